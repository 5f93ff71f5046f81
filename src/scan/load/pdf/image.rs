//! One image of a PDF to pixels (ISO 32000-1, section 8.9).

use hayro_syntax::Filter;
use hayro_syntax::object::stream::ImageDecodeParams;
use hayro_syntax::object::{Array, Object, Stream};
use image::metadata::Orientation;
use image::{Rgb, RgbImage, imageops};

use super::streams::{check_image, unpacked, unpacked_length};
use crate::error::Result;
use crate::scan::load::faults::damaged;
use crate::scan::load::jpeg;
use crate::scan::load::picture::Picture;
use crate::scan::load::samples::{Layout, Model};
use crate::scan::load::size::check_size;

/// Of 256 colours with four inks, and to spare.
const MOST_PALETTE_BYTES: usize = 4096;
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

    pub fn is_opaque(image: &Stream) -> bool {
        !is_stencil(image) && mask(image).is_none()
    }
}

/// Of an image, and of any mask.
pub(super) fn sizes(image: &Stream) -> impl Iterator<Item = (u32, u32)> + use<> {
    [Some(size(image)), mask(image).as_ref().map(size)].into_iter().flatten()
}

fn size(image: &Stream) -> (u32, u32) {
    [&b"Width"[..], b"Height"].map(|key| image.dict().get::<u32>(key).unwrap_or(0)).into()
}

fn is_stencil(image: &Stream) -> bool {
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
    let entries = image.dict();
    let (width, height) = size(image);
    check_size(width, height, 0)?;
    check_image(image, width, height)?;
    let inverted =
        entries.get::<Array>(b"Decode").and_then(|range| range.iter::<f32>().next()) == Some(1.0);
    if let [packing @ .., Filter::DctDecode] = &image.filters()[..]
        && packing.iter().all(|&filter| filter == Filter::FlateDecode)
    {
        let file = unpacked(image, usize::MAX - 1)?;
        let mut picture = jpeg::as_stored(&file)?;
        // The decoder has already allowed for the way that four inks are stored.
        if inverted
            && entries.get::<Array>(b"Decode").is_some_and(|range| range.iter::<f32>().count() < 8)
        {
            imageops::invert(&mut picture.pixels);
        }
        return Ok(picture);
    }
    let is_deep = entries.get::<u8>(b"BitsPerComponent").is_some_and(|bits| bits > 1);
    check_size(width, height, if is_deep { BYTES_A_PIXEL } else { 0 })?;
    let palette = entries.get::<Array>(b"ColorSpace").and_then(|space| palette(&space));
    let bits = entries.get::<u8>(b"BitsPerComponent").unwrap_or(1);
    let request = ImageDecodeParams {
        is_indexed: palette.is_some(),
        bpc: Some(bits),
        width,
        height,
        ..Default::default()
    };
    let decoded = image.decoded_image(&request).map_err(|fault| damaged(format!("{fault:?}")))?;
    let (width, height, bits) =
        decoded.image_data.as_ref().map_or((width, height, bits), |found| {
            (found.width, found.height, found.bits_per_component)
        });
    check_size(width, height, 0)?;
    // The length of the data tells the number of colours, whatever profile describes them.
    let samples =
        decoded.data.len() * 8 / (width as usize * height as usize * usize::from(bits.max(1)));
    let (model, samples) = match (palette, samples) {
        (Some(palette), _) => (Model::Palette(palette), 1),
        (None, 3) => (Model::Rgb, 3),
        (None, 4) => (Model::Cmyk, 4),
        (None, _) => (Model::Grey, 1),
    };
    let layout = Layout { width, height, bits, samples, model, inverted };
    Ok(Picture::new(layout.to_rgb(&decoded.data)?, Orientation::NoTransforms))
}

/// From `[/Indexed base highest table]`.
fn palette(space: &Array) -> Option<Vec<[u8; 3]>> {
    let parts: Vec<Object> = space.iter::<Object>().take(4).collect();
    let [Object::Name(_), _, highest, table] = &parts[..] else { return None };
    let entries = highest.clone().into_f32()? as usize % 256 + 1;
    let table = match table {
        Object::Stream(table) => {
            unpacked_length(table, MOST_PALETTE_BYTES).ok()?;
            table.decoded().ok()?.into_owned()
        }
        Object::String(table) => table.to_vec(),
        _ => return None,
    };
    let colours = table.chunks_exact((table.len() / entries).max(1));
    Some(colours.map(|colour| [0, 1, 2].map(|channel| colour[channel % colour.len()])).collect())
}
