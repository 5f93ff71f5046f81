//! The images that a scanner has put on the pages of a PDF.

use glam::{Mat2, Vec2};
use hayro_syntax::Pdf;
use hayro_syntax::content::UntypedIter;
use hayro_syntax::object::stream::ImageDecodeParams;
use hayro_syntax::object::{Array, Dict, Name, Object, Stream};
use hayro_syntax::page::{Resources, Rotation};
use image::metadata::Orientation;

use super::samples::{Layout, Model};
use super::{Picture, Visitor, check_size, damaged};
use crate::error::{Error, Result};

const DEEPEST_FORM: usize = 4;
/// Forms can draw one another many times over.
const MOST_DRAWN_A_PAGE: usize = 200;

pub(super) fn each_image(bytes: &[u8], visit: Visitor) -> Result<()> {
    let pdf = Pdf::new(bytes.to_vec())
        .map_err(|fault| Error::new(format!("the PDF cannot be opened ({fault:?})")))?;
    for page in pdf.pages().iter() {
        let clockwise: f32 = match page.rotation() {
            Rotation::None => 0.0,
            Rotation::Horizontal => 90.0,
            Rotation::Flipped => 180.0,
            Rotation::FlippedHorizontal => 270.0,
        };
        let mut found = Found { images: Vec::new(), drawn: 0 };
        found.walk(
            page.operations(),
            page.resources(),
            Mat2::from_angle(-clockwise.to_radians()),
            0,
        );
        if found.images.is_empty() {
            visit(Err(Error::new("the PDF page has no scanned image; export the page as PNG")));
        }
        for (image, placing) in found.images {
            visit(decode(&image, placing));
        }
    }
    Ok(())
}

struct Found<'a> {
    /// Each with the matrix that places it on the page as shown, where y runs up.
    images: Vec<(Stream<'a>, Mat2)>,
    drawn: usize,
}

impl<'a> Found<'a> {
    fn walk(
        &mut self,
        mut content: UntypedIter,
        resources: &Resources<'a>,
        mut placing: Mat2,
        depth: usize,
    ) {
        let mut saved = Vec::new();
        while let Some(instruction) = content.next() {
            match &**instruction.operator {
                b"q" => saved.push(placing),
                b"Q" => placing = saved.pop().unwrap_or(placing),
                b"cm" => {
                    placing *= matrix(
                        instruction.operands().filter_map(|operand| operand.clone().into_f32()),
                    )
                }
                b"Do" if self.drawn < MOST_DRAWN_A_PAGE => {
                    self.drawn += 1;
                    let name = instruction
                        .operands()
                        .next()
                        .and_then(|operand| operand.clone().into_name());
                    if let Some(object) = name.and_then(|name| resources.get_x_object(&name)) {
                        self.draw(object, resources, placing, depth);
                    }
                }
                _ => {}
            }
        }
    }

    fn draw(&mut self, object: Stream<'a>, resources: &Resources<'a>, placing: Mat2, depth: usize) {
        let entries = object.dict();
        if entries.get::<Name>(b"Subtype").is_some_and(|kind| &*kind == b"Image") {
            self.images.push((object, placing));
        } else if depth < DEEPEST_FORM
            && let Ok(content) = object.decoded()
        {
            let own = entries.get::<Dict>(b"Resources").map(Resources::new);
            let form = entries
                .get::<Array>(b"Matrix")
                .map_or(Mat2::IDENTITY, |numbers| matrix(numbers.iter::<f32>()));
            self.walk(
                UntypedIter::new(&content),
                own.as_ref().unwrap_or(resources),
                placing * form,
                depth + 1,
            );
        }
    }
}

fn matrix(numbers: impl Iterator<Item = f32>) -> Mat2 {
    let numbers: Vec<f32> = numbers.take(4).collect();
    numbers.try_into().map_or(Mat2::IDENTITY, |numbers| Mat2::from_cols_array(&numbers))
}

fn decode(image: &Stream, placing: Mat2) -> Result<Picture> {
    let entries = image.dict();
    let [width, height] =
        [&b"Width"[..], b"Height"].map(|key| entries.get::<u32>(key).unwrap_or(0));
    check_size(width, height)?;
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
        Object::Stream(table) => table.decoded().ok()?.into_owned(),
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
