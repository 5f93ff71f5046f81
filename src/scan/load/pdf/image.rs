//! One image of a PDF to pixels.

use glam::{Mat2, Vec2};
use hayro_syntax::object::stream::ImageDecodeParams;
use hayro_syntax::object::{Array, Object, Stream};
use image::metadata::Orientation;

use super::streams::{check_image, unpacked_length};
use crate::error::Result;
use crate::scan::load::samples::{Layout, Model};
use crate::scan::load::{Picture, check_size, damaged};

/// Of 256 colours with four inks, and to spare.
const MOST_PALETTE_BYTES: usize = 4096;

pub(super) fn size(image: &Stream) -> (u32, u32) {
    [&b"Width"[..], b"Height"].map(|key| image.dict().get::<u32>(key).unwrap_or(0)).into()
}

pub(super) fn decode(image: &Stream, placing: Mat2) -> Result<Picture> {
    let entries = image.dict();
    let (width, height) = size(image);
    check_size(width, height)?;
    check_image(image, width, height)?;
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
    check_size(width, height)?;
    // The length of the data tells the number of colours, whatever profile describes them.
    let samples =
        decoded.data.len() * 8 / (width as usize * height as usize * usize::from(bits.max(1)));
    let (model, samples) = match (palette, samples) {
        (Some(palette), _) => (Model::Palette(palette), 1),
        (None, 3) => (Model::Rgb, 3),
        (None, 4) => (Model::Cmyk, 4),
        (None, _) => (Model::Grey, 1),
    };
    let inverted =
        entries.get::<Array>(b"Decode").and_then(|range| range.iter::<f32>().next()) == Some(1.0);
    let layout = Layout { width, height, bits, samples, model, inverted };
    Ok(Picture::new(layout.to_rgb(&decoded.data)?, orientation(placing)))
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

fn orientation(placing: Mat2) -> Orientation {
    let (across, up): (Vec2, Vec2) = (placing.x_axis, placing.y_axis);
    if across.x.abs() >= across.y.abs() {
        match (across.x >= 0.0, up.y >= 0.0) {
            (true, true) => Orientation::NoTransforms,
            (true, false) => Orientation::FlipVertical,
            (false, true) => Orientation::FlipHorizontal,
            (false, false) => Orientation::Rotate180,
        }
    } else {
        match (across.y < 0.0, up.x >= 0.0) {
            (true, true) => Orientation::Rotate90,
            (true, false) => Orientation::Rotate90FlipH,
            (false, true) => Orientation::Rotate270FlipH,
            (false, false) => Orientation::Rotate270,
        }
    }
}
