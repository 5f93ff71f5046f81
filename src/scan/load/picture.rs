//! A decoded picture, and which way up it is to be seen.

use glam::Vec2;
use image::imageops::{self, FilterType};
use image::metadata::Orientation;
use image::{DynamicImage, RgbImage};

use super::size::check_size;
use crate::error::Result;

/// A fax's pixels are twice as tall as wide. Much beyond that, the file's figures are nonsense.
pub(super) const STRETCHES: std::ops::Range<f32> = 1.02..4.5;
/// Resizing goes by way of four floats a pixel.
const BYTES_A_RESIZED_PIXEL: u64 = 20;

/// Takes each picture of a file in turn, or the reason why that one cannot be opened.
pub(super) type Visitor<'a> = &'a mut dyn FnMut(Result<Picture>);

pub(crate) struct Picture {
    /// As stored. Turning 12 megapixels upright would take as long as reading the holes.
    pub pixels: RgbImage,
    pub orientation: Orientation,
    /// Why the pixels may not be as they should: damage, or what is left out of a PDF page.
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

    /// Stretches the coarser side. `density` is pixels to any one length, across and down.
    pub(super) fn with_square_pixels(self, density: Vec2) -> Result<Self> {
        let stretch = density.max_element() / density;
        if !STRETCHES.contains(&stretch.max_element()) || density.min_element() <= 0.0 {
            return Ok(self);
        }
        let size = Vec2::new(self.pixels.width() as f32, self.pixels.height() as f32);
        let [width, height] = (size * stretch).round().as_uvec2().to_array();
        check_size(width, height, BYTES_A_RESIZED_PIXEL)?;
        let pixels = imageops::resize(&self.pixels, width, height, FilterType::Triangle);
        Ok(Self { pixels, ..self })
    }
}

/// Where a stored point lies once a picture of this stored size is upright.
pub(in crate::scan) fn upright(point: Vec2, size: Vec2, orientation: Orientation) -> Vec2 {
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
