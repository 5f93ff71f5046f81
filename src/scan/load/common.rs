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
    let picture = Picture::new(pixels, orientation)
        .with_square_pixels(density(bytes).unwrap_or(Vec2::ONE))?;
    let rest = bytes.get(file.position() as usize..).unwrap_or_default();
    Ok((picture, is_animated(bytes) || format(rest.trim_ascii_start()) == Some("pnm")))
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

fn is_animated(bytes: &[u8]) -> bool {
    let frames = png_header(bytes).and_then(|header| {
        // The picture that is decoded may stand before the animation, and be no frame of it.
        let info = header.info();
        Some(info.animation_control?.num_frames.saturating_add(info.frame_control.is_none().into()))
    });
    frames.is_some_and(|frames| frames > 1)
        || WebPDecoder::new(Cursor::new(bytes)).is_ok_and(|webp| webp.has_animation())
}

fn density(bytes: &[u8]) -> Option<Vec2> {
    // Offsets in a BMP, and the length of BITMAPINFOHEADER, the first that gives a density.
    const HEADER_LENGTH: usize = 14;
    const ACROSS: usize = 38;
    const DOWN: usize = 42;
    const INFO_HEADER: u32 = 40;
    let at = |at: usize| Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?));
    if bytes.starts_with(b"BM") && at(HEADER_LENGTH)? >= INFO_HEADER {
        return Some(Vec2::new(at(ACROSS)? as f32, at(DOWN)? as f32));
    }
    png_header(bytes)?.info().pixel_dims.map(|each| Vec2::new(each.xppu as f32, each.yppu as f32))
}

fn png_header(bytes: &[u8]) -> Option<png::Reader<Cursor<&[u8]>>> {
    let limits = png::Limits { bytes: MOST_OTHER_BYTES as usize };
    png::Decoder::new_with_limits(Cursor::new(bytes), limits).read_info().ok()
}

fn fault(error: ImageError) -> Error {
    match error {
        ImageError::Unsupported(what) => unsupported(format!("this kind of file ({what})")),
        other => damaged(other),
    }
}
