//! One image of a PDF to pixels (ISO 32000-1, section 8.9).

use hayro_syntax::Filter;
use hayro_syntax::object::stream::{ImageColorSpace, ImageDecodeParams};
use hayro_syntax::object::{Object, Stream};
use image::metadata::Orientation;
use image::{Rgb, RgbImage, imageops};

use super::colour;
use super::streams::{image_data, is_unpacked};
use crate::error::Result;
use crate::scan::load::faults::damaged;
use crate::scan::load::picture::Picture;
use crate::scan::load::samples::{Layout, Model};
use crate::scan::load::size::check_size;
use crate::scan::load::{jpeg, jpeg2000};

const UNCHECKED: &str =
    "the PDF packs its JPEG in a way that keeps it from being checked for damage";
/// Four inks of 16 bits, and RGB.
const BYTES_A_PIXEL: u64 = 11;

/// An image and its mask, which may be of another size.
pub(super) struct Paint {
    pub colours: Picture,
    pub opacity: Option<Picture>,
}

impl Paint {
    /// `fill` is the colour for an image that is only a stencil.
    pub fn of(image: &Stream, fill: [u8; 3]) -> Result<Self> {
        if is_stencil(image) {
            let colours =
                Picture::new(RgbImage::from_pixel(1, 1, Rgb(fill)), Orientation::NoTransforms);
            return Ok(Self { colours, opacity: Some(opacity(image)?) });
        }
        Ok(Self {
            colours: decode(image)?,
            opacity: mask(image).as_ref().map(opacity).transpose()?,
        })
    }
}

pub(super) fn is_opaque(image: &Stream) -> bool {
    !is_stencil(image) && mask(image).is_none()
}

pub(super) fn has_unread_mask(image: &Stream) -> bool {
    let entries = image.dict();
    let is_named = |key: &&str| entries.get_ref(key).is_some();
    let has_key = matches!(entries.get(b"Mask"), Some(Object::Array(_)));
    mask(image).is_none() && (has_key || ["SMask", "Mask"].iter().any(is_named))
}

/// Of an image, and of any mask.
pub(super) fn sizes(image: &Stream) -> impl Iterator<Item = (u32, u32)> + use<> {
    [Some(size(image)), mask(image).as_ref().map(size)].into_iter().flatten()
}

pub(super) fn size(image: &Stream) -> (u32, u32) {
    [&b"Width"[..], b"Height"].map(|key| image.dict().get::<u32>(key).unwrap_or(0)).into()
}

pub(super) fn is_stencil(image: &Stream) -> bool {
    image.dict().get(b"ImageMask") == Some(true)
}

fn mask<'a>(image: &Stream<'a>) -> Option<Stream<'a>> {
    image.dict().get(b"SMask").or_else(|| image.dict().get(b"Mask"))
}

/// A stencil paints where it is 0.
fn opacity(mask: &Stream) -> Result<Picture> {
    let mut picture = decode(mask)?;
    if is_stencil(mask) {
        imageops::invert(&mut picture.pixels);
    }
    Ok(picture)
}

fn decode(image: &Stream) -> Result<Picture> {
    let (width, height) = size(image);
    check_size(width, height, 0)?;
    let data = image_data(image, width, height)?;
    let bits = image.dict().get::<u8>(b"BitsPerComponent").unwrap_or(1);
    let (model, inverted) = colour::model(image.dict(), bits)?;
    // The PDF reader's own decoders pass over damage.
    let checked = match &image.filters()[..] {
        [packing @ .., Filter::DctDecode] if packing.iter().all(is_unpacked) => {
            Some(jpeg::as_stored(&data)?)
        }
        [packing @ .., Filter::JpxDecode] if packing.iter().all(is_unpacked) => {
            Some(jpeg2000::decode(&data)?)
        }
        _ => None,
    };
    // What follows unpacks its own copy, which may be large.
    drop(data);
    let damage = match checked {
        Some(mut picture) if matches!(model, Model::Grey | Model::Rgb) => {
            if inverted {
                imageops::invert(&mut picture.pixels);
            }
            return Ok(picture);
        }
        // Inks and indices are wanted as they are stored, so those are decoded again.
        Some(picture) => picture.damage,
        None => matches!(image.filters().last(), Some(Filter::DctDecode | Filter::JpxDecode))
            .then(|| UNCHECKED.to_owned()),
    };
    let stated = Layout { width, height, bits, samples: model.samples(), model, inverted };
    Ok(Picture { pixels: pixels(image, stated)?, orientation: Orientation::NoTransforms, damage })
}

/// `layout` is what the image's dictionary states. Its data may say otherwise.
fn pixels(image: &Stream, mut layout: Layout) -> Result<RgbImage> {
    check_size(layout.width, layout.height, if layout.bits > 1 { BYTES_A_PIXEL } else { 0 })?;
    let request = ImageDecodeParams {
        is_indexed: matches!(layout.model, Model::Palette(_)),
        bpc: Some(layout.bits),
        width: layout.width,
        height: layout.height,
        ..Default::default()
    };
    let decoded =
        image.decoded_image(&request).map_err(|_| damaged("its data cannot be decoded"))?;
    if let Some(found) = &decoded.image_data {
        check_size(found.width, found.height, 0)?;
        let model = match found.color_space {
            Some(ImageColorSpace::Rgb) => Model::Rgb,
            Some(ImageColorSpace::Cmyk) => Model::Cmyk,
            _ if request.is_indexed => layout.model,
            _ => Model::Grey,
        };
        let (width, height, bits) = (found.width, found.height, found.bits_per_component);
        layout = Layout { width, height, bits, samples: model.samples(), model, ..layout };
    }
    layout.to_rgb(&decoded.data)
}
