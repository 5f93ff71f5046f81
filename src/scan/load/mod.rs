//! Picture files to pixels.

mod jpeg;
mod pdf;
mod samples;
mod size;
mod tiff;

use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

use glam::Vec2;
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageReader, RgbImage};

use crate::error::{Error, Result};
use size::check_size;

/// For what a decoder keeps beside the pixels, such as a colour profile that inflates.
const MOST_OTHER_BYTES: u64 = 32 << 20;
/// Takes each picture of a file in turn, or the reason why that one cannot be opened.
type Visitor<'a> = &'a mut dyn FnMut(Result<Picture>);

pub(crate) struct Picture {
    /// As stored. Turning 12 megapixels upright would take as long as reading the holes.
    pub pixels: RgbImage,
    pub orientation: Orientation,
    /// Damage to the file that may have moved or changed pixels.
    pub damage: Option<String>,
}

impl Picture {
    pub fn new(pixels: RgbImage, orientation: Orientation) -> Self {
        Self { pixels, orientation, damage: None }
    }

    pub fn into_upright(self) -> RgbImage {
        let mut picture = DynamicImage::ImageRgb8(self.pixels);
        picture.apply_orientation(self.orientation);
        picture.into_rgb8()
    }
}

/// Where a stored point lies once a picture of this stored size is upright.
pub(super) fn upright(point: Vec2, size: Vec2, orientation: Orientation) -> Vec2 {
    let (near, far) = (point, size - point);
    match orientation {
        Orientation::NoTransforms => near,
        Orientation::FlipHorizontal => Vec2::new(far.x, near.y),
        Orientation::Rotate180 => far,
        Orientation::FlipVertical => Vec2::new(near.x, far.y),
        Orientation::Rotate90FlipH => Vec2::new(near.y, near.x),
        Orientation::Rotate90 => Vec2::new(far.y, near.x),
        Orientation::Rotate270FlipH => Vec2::new(far.y, far.x),
        Orientation::Rotate270 => Vec2::new(near.y, far.x),
    }
}

/// The name of the picture format that `bytes` begin like. The marks are long enough that no
/// dump or text has one by chance.
pub(crate) fn format(bytes: &[u8]) -> Option<&'static str> {
    Some(match bytes {
        [0xff, 0xd8, 0xff, 0xc0..=0xfe, ..] => "jpeg",
        [0x89, b'P', b'N', b'G', b'\r', b'\n', ..] => "png",
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => "tiff",
        [b'B', b'M', _, _, _, _, _, _, _, _, _, _, 0, 0, 12..=124, 0, 0, 0, ..] => "bmp",
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => "webp",
        [b'%', b'P', b'D', b'F', b'-', ..] => "pdf",
        [0, 0, _, _, b'f', b't', b'y', b'p', b'a', b'v', b'i', ..] => "avif",
        [
            0,
            0,
            _,
            _,
            b'f',
            b't',
            b'y',
            b'p',
            b'h' | b'm',
            b'e' | b'i' | b's',
            b'i' | b'v' | b'f',
            ..,
        ] => "heic",
        [b'G', b'I', b'F', b'8', b'7' | b'9', b'a', ..] => "gif",
        _ => return None,
    })
}

/// Decodes the pictures of a file one at a time, so that a long file needs the memory of one.
pub(crate) fn each_picture(bytes: &[u8], visit: Visitor) {
    let opened = match format(bytes) {
        Some("tiff") => tiff::each_page(bytes, visit),
        Some("pdf") => pdf::each_image(bytes, visit),
        Some("jpeg") => guarded(|| jpeg::decode(bytes)).map(|picture| visit(Ok(picture))),
        Some("heic") => Err(Error::new(
            "HEIC cannot be opened; export it as JPEG (Photos: File > Export; Linux: heif-convert), \
             or set an iPhone's Settings > Camera > Formats to Most Compatible",
        )),
        Some(other @ ("avif" | "gif")) => Err(Error::new(format!(
            "{} cannot be opened; export it as PNG or JPEG",
            other.to_uppercase()
        ))),
        _ => guarded(|| single(bytes)).map(|picture| visit(Ok(picture))),
    };
    if let Err(error) = opened {
        visit(Err(error));
    }
}

fn single(bytes: &[u8]) -> Result<Picture> {
    let mut reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format()?;
    let mut limits = image::Limits::default();
    limits.max_alloc = Some(MOST_OTHER_BYTES);
    reader.limits(limits);
    let mut decoder = reader.into_decoder().map_err(damaged)?;
    let (width, height) = decoder.dimensions();
    check_size(width, height)?;
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    Ok(Picture::new(opaque(DynamicImage::from_decoder(decoder).map_err(damaged)?), orientation))
}

/// Lays a picture with see-through holes on a ground that no paper has.
fn opaque(picture: DynamicImage) -> RgbImage {
    if !picture.color().has_alpha() {
        return picture.into_rgb8();
    }
    let (width, height) = (picture.width(), picture.height());
    let mut bytes = picture.into_rgba8().into_raw();
    let count = bytes.len() / 4;
    for pixel in 0..count {
        let colour = [bytes[4 * pixel], bytes[4 * pixel + 1], bytes[4 * pixel + 2]];
        let seen = samples::over_ground(colour, bytes[4 * pixel + 3]);
        bytes[3 * pixel..3 * pixel + 3].copy_from_slice(&seen);
    }
    bytes.truncate(3 * count);
    RgbImage::from_raw(width, height, bytes).unwrap_or_default()
}

/// The decoders are others' work, and one that panics on a damaged file must not end a bulk job.
fn guarded<T>(decode: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(decode)).unwrap_or_else(|_| Err(damaged("its decoder failed")))
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the picture is damaged or truncated: {}", cause.to_string().trim()))
}
