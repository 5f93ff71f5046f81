//! HEIC, as phones save it.

use heifer::heifer_isobmff::HeifFile;
use heifer::{Error, Options, heifer_hevc_dec};
use image::RgbaImage;
use image::metadata::Orientation;

use super::faults::{damaged, unsupported};
use super::picture::Picture;
use super::samples::opaque;
use super::size::check_size;
use crate::error::Result;

/// The coded planes, RGBA, and a turned copy of that.
const BYTES_A_PIXEL: u64 = 14;
/// A picture is coded in whole tiles, and may be cropped from them.
const LARGEST_TILE: u64 = 1024;

/// The file's main picture, already upright.
pub(super) fn decode(bytes: &[u8]) -> Result<Picture> {
    let file = HeifFile::parse(bytes).map_err(damaged)?;
    let (width, height) = file.image_size(file.primary_id).map_err(damaged)?.unwrap_or_default();
    check_size(width, height, BYTES_A_PIXEL)?;
    let max_pixels = (u64::from(width) + LARGEST_TILE) * (u64::from(height) + LARGEST_TILE);
    let image = heifer::decode_rgba8(bytes, &Options { max_pixels, ..Options::default() });
    let image = image.map_err(|error| match error {
        Error::Unsupported(_) | Error::Hevc(heifer_hevc_dec::Error::Unimplemented(_)) => {
            unsupported(format!("this kind of HEIC ({error})"))
        }
        _ => damaged(error),
    })?;
    let pixels = RgbaImage::from_raw(image.width, image.height, image.data)
        .ok_or_else(|| damaged("it has fewer pixels than its size says"))?;
    Ok(Picture::new(opaque(pixels.into()), Orientation::NoTransforms))
}
