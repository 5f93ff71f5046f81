//! Paints a page's layers and strips into one picture.

use glam::{Affine2, UVec2, Vec2};
use image::imageops::interpolate_bilinear;
use image::metadata::Orientation;
use image::{Rgb, RgbImage};

use super::content::{Bounds, Layer, too_many_parts};
use super::image::{Paint, sizes};
use crate::error::{Error, Result};
use crate::scan::load::picture::{Picture, STRETCHES};
use crate::scan::load::size::check_size;

/// An image with less than this share of the largest one's area, such as a logo, has no say in the
/// resolution.
const MINOR: f32 = 0.25;
/// How many times over a page may be painted.
const MOST_COATS: f32 = 8.0;

pub(super) struct Canvas<'a> {
    layers: Vec<Layer<'a>>,
    from_page: Affine2,
    size: UVec2,
}

impl<'a> Canvas<'a> {
    /// It reaches as far as the images do.
    pub fn new(layers: Vec<Layer<'a>>) -> Result<Self> {
        if layers.is_empty() {
            return Err(Error::new("the PDF page has no scanned image; export the page as PNG"));
        }
        let areas = || layers.iter().map(|layer| layer.state.clip.area());
        let bounds = Bounds::round(
            layers.iter().flat_map(|layer| [layer.state.clip.low, layer.state.clip.high]),
        );
        if areas().sum::<f32>() > MOST_COATS * bounds.area() {
            return Err(too_many_parts());
        }
        let largest = areas().fold(0.0, f32::max);
        let major = layers.iter().filter(|layer| layer.state.clip.area() >= MINOR * largest);
        let densities =
            major.flat_map(|layer| sizes(&layer.image).map(|size| density(layer, size)));
        let scale = densities
            .map(|each| each.max_element().min(STRETCHES.end * each.min_element()))
            .fold(0.0, f32::max);
        let from_page =
            Affine2::from_scale(Vec2::splat(scale)) * Affine2::from_translation(-bounds.low);
        Ok(Self {
            size: from_page.transform_point2(bounds.high).round().as_uvec2(),
            layers,
            from_page,
        })
    }

    /// Of all that has to be decoded or painted.
    pub fn sizes(&self) -> impl Iterator<Item = (u32, u32)> {
        let own = self.sole_image().is_none().then_some(self.size.into());
        self.layers.iter().flat_map(|layer| sizes(&layer.image)).chain(own)
    }

    /// Most pages are just one image, which need not be resampled.
    fn sole_image(&self) -> Option<&Layer<'a>> {
        let [layer] = &self.layers[..] else { return None };
        let whole = Bounds::of(Vec2::ZERO, Vec2::ONE, layer.state.placing).area();
        let is_upright = layer.state.placing.matrix2.determinant().abs() > 0.999 * whole;
        (is_upright && layer.state.clip.area() > 0.999 * whole && Paint::is_opaque(&layer.image))
            .then_some(layer)
    }

    pub fn paint(&self) -> Result<Picture> {
        if let Some(layer) = self.sole_image() {
            let picture = Paint::of(&layer.image, layer.state.fill)?.colours;
            let density = density(layer, picture.pixels.dimensions());
            return Picture { orientation: orientation(layer.state.placing), ..picture }
                .with_square_pixels(density);
        }
        check_size(self.size.x, self.size.y, 3)?;
        let white = RgbImage::from_pixel(self.size.x, self.size.y, Rgb([255; 3]));
        let mut page = Picture::new(white, Orientation::NoTransforms);
        for layer in &self.layers {
            let paint = Paint::of(&layer.image, layer.state.fill)?;
            self.coat(&mut page.pixels, layer, &paint);
            page.damage =
                page.damage.or(paint.colours.damage).or(paint.opacity.and_then(|mask| mask.damage));
        }
        Ok(page)
    }

    fn coat(&self, page: &mut RgbImage, layer: &Layer, paint: &Paint) {
        let to_image = (self.from_page * layer.state.placing).inverse();
        let [low, high] = [layer.state.clip.low, layer.state.clip.high].map(|corner| {
            self.from_page.transform_point2(corner).round().as_uvec2().min(self.size)
        });
        for (x, y) in (low.y..high.y).flat_map(|y| (low.x..high.x).map(move |x| (x, y))) {
            let share = to_image.transform_point2(UVec2::new(x, y).as_vec2() + 0.5);
            // A little is allowed for rounding, so that strips leave no seam.
            if (share - 0.5).abs().max_element() < 0.501 {
                let opacity =
                    paint.opacity.as_ref().map_or(255, |mask| sample(&mask.pixels, share)[0]);
                let (over, under) =
                    (sample(&paint.colours.pixels, share), page.get_pixel_mut(x, y));
                for (under, over) in under.0.iter_mut().zip(over) {
                    let mixed = u16::from(over) * u16::from(opacity)
                        + u16::from(*under) * u16::from(!opacity);
                    *under = (mixed / 255) as u8;
                }
            }
        }
    }
}

fn sample(image: &RgbImage, share: Vec2) -> [u8; 3] {
    let size = UVec2::from(image.dimensions()).as_vec2();
    let at = (share.with_y(1.0 - share.y) * size - 0.5).min(size - 1.0).max(Vec2::ZERO);
    interpolate_bilinear(image, at.x, at.y).map_or([0; 3], |pixel| pixel.0)
}

/// An image's pixels to a unit of the page, across it and down it.
fn density(layer: &Layer, size: (u32, u32)) -> Vec2 {
    let axes = layer.state.placing.matrix2;
    UVec2::from(size).as_vec2() / Vec2::new(axes.x_axis.length(), axes.y_axis.length())
}

fn orientation(placing: Affine2) -> Orientation {
    let (across, down) = (placing.matrix2.x_axis, -placing.matrix2.y_axis);
    match (across.x.abs() >= across.y.abs(), across.element_sum() > 0.0, down.element_sum() > 0.0) {
        (true, true, true) => Orientation::NoTransforms,
        (true, true, false) => Orientation::FlipVertical,
        (true, false, true) => Orientation::FlipHorizontal,
        (true, false, false) => Orientation::Rotate180,
        (false, true, false) => Orientation::Rotate90,
        (false, true, true) => Orientation::Rotate90FlipH,
        (false, false, false) => Orientation::Rotate270FlipH,
        (false, false, true) => Orientation::Rotate270,
    }
}
