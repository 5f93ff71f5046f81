//! The formats that the `image` crate decodes: PNG, BMP, WebP, PNM and GIF.

use std::io::Cursor;

use glam::Vec2;
use image::codecs::gif::GifDecoder;
use image::metadata::Orientation;
use image::{AnimationDecoder, DynamicImage, ImageDecoder, ImageError, ImageReader};

use super::faults::{damaged, unsupported};
use super::picture::Picture;
use super::samples::opaque;
use super::size::check_size;
use crate::error::{Error, Result};

/// For what a decoder keeps beside the pixels, such as a colour profile that inflates.
const MOST_OTHER_BYTES: u64 = 32 << 20;

pub(super) fn decode(bytes: &[u8]) -> Result<Picture> {
    let mut reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format()?;
    let mut limits = image::Limits::default();
    limits.max_alloc = Some(MOST_OTHER_BYTES);
    reader.limits(limits);
    let mut decoder = reader.into_decoder().map_err(fault)?;
    let (width, height) = decoder.dimensions();
    check_size(width, height, u64::from(decoder.color_type().bytes_per_pixel()) + 3)?;
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let pixels = opaque(DynamicImage::from_decoder(decoder).map_err(fault)?);
    Picture::new(pixels, orientation).with_square_pixels(density(bytes).unwrap_or(Vec2::ONE))
}

/// Its first frame, and whether it has more.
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

fn density(bytes: &[u8]) -> Option<Vec2> {
    if bytes.starts_with(b"BM") && bytes.get(14).is_some_and(|&header| header >= 40) {
        let at = |at: usize| Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?) as f32);
        return Some(Vec2::new(at(38)?, at(42)?));
    }
    let limits = png::Limits { bytes: MOST_OTHER_BYTES as usize };
    let header = png::Decoder::new_with_limits(Cursor::new(bytes), limits).read_info().ok()?;
    header.info().pixel_dims.map(|each| Vec2::new(each.xppu as f32, each.yppu as f32))
}

fn fault(error: ImageError) -> Error {
    match error {
        ImageError::Unsupported(what) => unsupported(format!("this kind of file ({what})")),
        other => damaged(other),
    }
}
