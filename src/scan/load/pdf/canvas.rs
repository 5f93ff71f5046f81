//! Paints a page's layers and strips into one picture.

use glam::{Affine2, UVec2, Vec2};
use image::imageops::interpolate_bilinear;
use image::metadata::Orientation;
use image::{Rgb, RgbImage};

use super::bounds::Bounds;
use super::content::{Drawing, Layer, too_many_parts};
use super::image::{Paint, is_opaque, size, sizes};
use super::state::{BLACK, WHITE};
use crate::error::{Error, Result};
use crate::scan::load::picture::{Picture, STRETCHES};
use crate::scan::load::size::check_size;

/// An image with less than this share of the largest one's area, such as a logo, has no say in the
/// resolution, unless it has the most pixels.
const MINOR: f32 = 0.25;
/// How many times over a page may be painted.
const MOST_COATS: f32 = 8.0;
/// A share of an image's area that is all of it, but for rounding.
const ALL: f32 = 0.999;
/// From an image's middle to its edge, and a little for rounding, so that strips leave no seam.
const TO_THE_EDGE: f32 = 0.501;

pub(super) struct Canvas<'a> {
    layers: Vec<Layer<'a>>,
    from_page: Affine2,
    size: UVec2,
    /// Of what a viewer would show otherwise.
    warning: Option<String>,
}

impl<'a> Canvas<'a> {
    /// It reaches as far as the images do.
    pub fn new(drawing: Drawing<'a>) -> Result<Self> {
        let (layers, warning) = (drawing.layers, drawing.omissions.warning());
        if layers.is_empty() {
            let bare = "the PDF page has no scanned image; export the page as PNG";
            return Err(Error::new(warning.as_deref().unwrap_or(bare)));
        }
        let areas = || layers.iter().map(|layer| layer.state.clip.area());
        let bounds = Bounds::round(
            layers.iter().flat_map(|layer| [layer.state.clip.low, layer.state.clip.high]),
        );
        if areas().sum::<f32>() > MOST_COATS * bounds.area() {
            return Err(too_many_parts());
        }
        let scale = resolution(&layers);
        let from_page =
            Affine2::from_scale(Vec2::splat(scale)) * Affine2::from_translation(-bounds.low);
        Ok(Self {
            size: from_page.transform_point2(bounds.high).round().as_uvec2(),
            layers,
            from_page,
            warning,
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
        let whole = Bounds::of_image(layer.state.placing).area();
        let is_upright = layer.state.placing.matrix2.determinant().abs() > ALL * whole;
        let density = density(layer, size(&layer.image));
        let can_be_squared = density.max_element() < STRETCHES.end * density.min_element();
        let is_whole = layer.state.clip.area() > ALL * whole && is_opaque(&layer.image);
        (is_upright && can_be_squared && is_whole).then_some(layer)
    }

    pub fn paint(&self) -> Result<Picture> {
        let picture = self.paint_layers()?;
        let said = [picture.damage, self.warning.clone()].into_iter().flatten();
        Ok(Picture { damage: said.reduce(|one, other| format!("{one}; and {other}")), ..picture })
    }

    fn paint_layers(&self) -> Result<Picture> {
        if let Some(layer) = self.sole_image() {
            let picture = Paint::of(&layer.image, layer.state.fill.unwrap_or(BLACK))?.colours;
            let density = density(layer, picture.pixels.dimensions());
            return Picture { orientation: orientation(layer.state.placing), ..picture }
                .with_square_pixels(density);
        }
        check_size(self.size.x, self.size.y, 3)?;
        let white = RgbImage::from_pixel(self.size.x, self.size.y, Rgb(WHITE));
        let mut page = Picture::new(white, Orientation::NoTransforms);
        for layer in &self.layers {
            let paint = Paint::of(&layer.image, layer.state.fill.unwrap_or(BLACK))?;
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
            if (share - 0.5).abs().max_element() < TO_THE_EDGE {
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

/// The scan's own, in pixels to a unit of the page.
fn resolution(layers: &[Layer]) -> f32 {
    let pixels = |layer: &&Layer| UVec2::from(size(&layer.image)).as_u64vec2().element_product();
    let largest = layers.iter().map(|layer| layer.state.clip.area()).fold(0.0, f32::max);
    let major = layers.iter().filter(|layer| layer.state.clip.area() >= MINOR * largest);
    major
        .chain(layers.iter().max_by_key(pixels))
        .flat_map(|layer| sizes(&layer.image).map(|size| density(layer, size)))
        .map(|each| each.max_element().min(STRETCHES.end * each.min_element()))
        .fold(0.0, f32::max)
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
