//! The formats that the `image` crate decodes: PNG, BMP, WebP, PNM and GIF.

use std::io::Cursor;

use glam::Vec2;
use image::codecs::gif::GifDecoder;
use image::codecs::webp::WebPDecoder;
use image::metadata::Orientation;
use image::{AnimationDecoder, DynamicImage, ImageDecoder, ImageError, ImageReader};

use super::faults::{damaged, unsupported};
use super::picture::Picture;
use super::samples::opaque;
use super::signatures::format;
use super::size::check_size;
use crate::error::{Error, Result};

/// For what a decoder keeps beside the pixels, such as a colour profile that inflates.
const MOST_OTHER_BYTES: u64 = 32 << 20;

/// The file's first picture, and whether it has more.
pub(super) fn decode(bytes: &[u8]) -> Result<(Picture, bool)> {
    let mut file = Cursor::new(bytes);
    let mut reader = ImageReader::new(&mut file).with_guessed_format()?;
    let mut limits = image::Limits::default();
    limits.max_alloc = Some(MOST_OTHER_BYTES);
    reader.limits(limits);
    let mut decoder = reader.into_decoder().map_err(fault)?;
    let (width, height) = decoder.dimensions();
    check_size(width, height, u64::from(decoder.color_type().bytes_per_pixel()) + 3)?;
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let pixels = opaque(DynamicImage::from_decoder(decoder).map_err(fault)?);
    let (density, is_animated) =
        png_header(bytes).unwrap_or_else(|| (bmp_density(bytes), is_animated_webp(bytes)));
    let picture =
        Picture::new(pixels, orientation).with_square_pixels(density.unwrap_or(Vec2::ONE))?;
    let rest = bytes.get(file.position() as usize..).unwrap_or_default();
    Ok((picture, is_animated || format(rest.trim_ascii_start()) == Some("pnm")))
}

/// Likewise.
pub(super) fn decode_gif(bytes: &[u8]) -> Result<(Picture, bool)> {
    let mut decoder = GifDecoder::new(Cursor::new(bytes)).map_err(fault)?;
    let (width, height) = decoder.dimensions();
    // The frame, the one before it and the two together. A frame may claim any size of its own.
    const BYTES_A_PIXEL: u64 = 16;
    check_size(width, height, BYTES_A_PIXEL)?;
    let mut limits = image::Limits::default();
    limits.max_alloc = Some(BYTES_A_PIXEL * u64::from(width) * u64::from(height) + (1 << 20));
    decoder.set_limits(limits).map_err(fault)?;
    let mut frames = decoder.into_frames();
    let first = frames.next().ok_or_else(|| damaged("it has no frame"))?.map_err(fault)?;
    let picture = Picture::new(opaque(first.into_buffer().into()), Orientation::NoTransforms);
    Ok((picture, frames.next().is_some_and(|frame| frame.is_ok())))
}

/// A PNG's density and whether it is animated, neither of which `image` tells.
fn png_header(bytes: &[u8]) -> Option<(Option<Vec2>, bool)> {
    let limits = png::Limits { bytes: MOST_OTHER_BYTES as usize };
    let header = png::Decoder::new_with_limits(Cursor::new(bytes), limits).read_info().ok()?;
    let info = header.info();
    let density = info.pixel_dims.map(|each| Vec2::new(each.xppu as f32, each.yppu as f32));
    // The picture that is decoded may stand before the animation, and be no frame of it.
    let before = u32::from(info.frame_control.is_none());
    let frames = info.animation_control.map(|control| control.num_frames.saturating_add(before));
    Some((density, frames.is_some_and(|frames| frames > 1)))
}

fn is_animated_webp(bytes: &[u8]) -> bool {
    WebPDecoder::new(Cursor::new(bytes)).is_ok_and(|webp| webp.has_animation())
}

fn bmp_density(bytes: &[u8]) -> Option<Vec2> {
    // Offsets in a BMP, and the length of BITMAPINFOHEADER, the first that gives a density.
    const HEADER_LENGTH: usize = 14;
    const ACROSS: usize = 38;
    const DOWN: usize = 42;
    const INFO_HEADER: u32 = 40;
    let at = |at: usize| Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?));
    let has_density = bytes.starts_with(b"BM") && at(HEADER_LENGTH)? >= INFO_HEADER;
    has_density.then_some(Vec2::new(at(ACROSS)? as f32, at(DOWN)? as f32))
}

fn fault(error: ImageError) -> Error {
    match error {
        ImageError::Unsupported(what) => unsupported(format!("this kind of file ({what})")),
        other => damaged(other),
    }
}
