//! Colour spaces (ISO 32000-1, section 8.6). Profiles are passed over, as they move no hole.

use hayro_syntax::object::{Array, Dict, Object};

use super::streams::unpacked_length;
use crate::error::Result;
use crate::scan::load::faults::{damaged, unsupported};
use crate::scan::load::samples::{Model, from_inks};

/// Of 256 colours with four inks, and to spare.
const MOST_PALETTE_BYTES: usize = 4096;
/// A decode array's ends may be this far from 0 and 1, which only changes the contrast a little.
const NEARLY: f32 = 0.05;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Space {
    Grey,
    Rgb,
    Cmyk,
    /// One ink, so that 0 is white.
    Black,
}

impl Space {
    pub fn of(space: &Object) -> Option<Self> {
        let parts = parts(space);
        let Some(Object::Name(family)) = parts.first() else { return None };
        match (&**family, parts.get(1)) {
            (b"DeviceGray" | b"CalGray", _) => Some(Self::Grey),
            (b"DeviceRGB" | b"CalRGB", _) => Some(Self::Rgb),
            (b"DeviceCMYK", _) => Some(Self::Cmyk),
            (b"ICCBased", Some(Object::Stream(profile))) => [Self::Grey, Self::Rgb, Self::Cmyk]
                .into_iter()
                .find(|space| profile.dict().get(b"N") == Some(space.samples())),
            (b"Separation", Some(Object::Name(ink))) => {
                matches!(&**ink, b"Black" | b"All").then_some(Self::Black)
            }
            _ => None,
        }
    }

    fn samples(self) -> usize {
        match self {
            Self::Grey | Self::Black => 1,
            Self::Rgb => 3,
            Self::Cmyk => 4,
        }
    }

    pub fn colour(self, levels: &[u8]) -> Option<[u8; 3]> {
        match (self, levels) {
            (Self::Grey, &[grey]) => Some([grey; 3]),
            (Self::Black, &[ink]) => Some([!ink; 3]),
            (Self::Rgb, _) => levels.try_into().ok(),
            (Self::Cmyk, _) => levels.try_into().ok().map(from_inks),
            _ => None,
        }
    }
}

/// What an image's samples mean, and whether they are inverted.
pub(super) fn model(image: &Dict, bits: u8) -> Result<(Model, bool)> {
    let decode = numbers(image, b"Decode");
    let space = match image.get::<Object>(b"ColorSpace") {
        // A stencil has none, and nor need JPEG 2000.
        None | Some(Object::Null(_)) => Space::Grey,
        Some(space) => match &parts(&space)[..] {
            [Object::Name(family), base, _, table] if &**family == b"Indexed" => {
                let palette = palette(known(base)?, table)?;
                return Ok((Model::Palette(reordered(palette, &decode, bits)), false));
            }
            _ => known(&space)?,
        },
    };
    let runs = |from: f32, to: f32| {
        let is_near = |ends: &[f32]| (ends[0] - from).abs().max((ends[1] - to).abs()) < NEARLY;
        decode.chunks_exact(2).all(is_near)
    };
    let is_inverted = !runs(0.0, 1.0);
    if is_inverted && !runs(1.0, 0.0) {
        return Err(unsupported("a PDF image whose colours are changed by a decode array"));
    }
    Ok(match space {
        Space::Grey => (Model::Grey, is_inverted),
        Space::Black => (Model::Grey, !is_inverted),
        Space::Rgb => (Model::Rgb, is_inverted),
        Space::Cmyk => (Model::Cmyk, is_inverted),
    })
}

/// No array that is read has more than a decode array for four inks.
pub(super) fn numbers(entries: &Dict, key: &[u8]) -> Vec<f32> {
    entries.get::<Array>(key).iter().flat_map(|array| array.iter::<f32>()).take(8).collect()
}

/// A space is a name, or an array of up to four things that begins with one.
fn parts<'a>(space: &Object<'a>) -> Vec<Object<'a>> {
    match space {
        Object::Array(parts) => parts.iter::<Object>().take(4).collect(),
        name => vec![name.clone()],
    }
}

fn known(space: &Object) -> Result<Space> {
    Space::of(space)
        .ok_or_else(|| unsupported("a PDF image in Lab, spot colours or an unknown colour space"))
}

fn palette(base: Space, table: &Object) -> Result<Vec<[u8; 3]>> {
    let table = match table {
        Object::Stream(table) => {
            unpacked_length(table, MOST_PALETTE_BYTES)?;
            table.decoded().ok().map(|table| table.into_owned())
        }
        Object::String(table) => Some(table.to_vec()),
        _ => None,
    };
    let table = table.ok_or_else(|| damaged("its palette is missing"))?;
    Ok(table.chunks_exact(base.samples()).filter_map(|levels| base.colour(levels)).collect())
}

/// A decode array gives the indices that the least and the greatest sample stand for.
fn reordered(palette: Vec<[u8; 3]>, decode: &[f32], bits: u8) -> Vec<[u8; 3]> {
    let &[first, last] = decode else { return palette };
    let greatest = u8::MAX >> (8 - bits.clamp(1, 8));
    let index = |sample: u8| first + (last - first) * f32::from(sample) / f32::from(greatest);
    let colour = |sample: u8| palette.get(index(sample).round() as usize).or(palette.last());
    (0..=greatest).filter_map(colour).copied().collect()
}
