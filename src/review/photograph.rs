//! The pictures that a reading came from, small enough to go in a page.

use std::collections::BTreeMap;

use base64::Engine;
use image::codecs::jpeg::JpegEncoder;
use image::{RgbImage, imageops};
use serde::Serialize;

use super::originals::{Access, ViewKey, each_view};
use super::ribbon::Ribbon;
use crate::identify::Item;
use crate::medium::{Kind, Piece};

/// More pixels than this to a pitch show nothing new.
const ENOUGH_PITCH: f32 = 28.0;
/// What every browser can draw.
const LONGEST_SIDE: f32 = 16_000.0;
/// A picture is not shrunk by less than this.
const WORTH_SHRINKING: f32 = 0.9;
const JPEG_QUALITY: u8 = 85;

#[derive(Default, Serialize)]
pub(crate) struct Pictures {
    photographs: Vec<Photograph>,
    /// For each piece: the tiles of its straightened strip, if it is from many views.
    ribbons: Vec<Vec<Option<String>>>,
}

#[derive(Serialize)]
struct Photograph {
    url: String,
    /// That the sightings are measured in.
    size: [u32; 2],
    pieces: Vec<usize>,
}

/// What one view is wanted for: whole pieces, and single frames of ribbons.
#[derive(Default)]
struct Uses {
    pieces: Vec<usize>,
    frames: Vec<(usize, usize)>,
}

fn key(piece: &Piece, index: usize) -> Option<ViewKey> {
    Some((piece.origin_at(index)?, piece.sightings.get(index)?.time.map(f32::to_bits)))
}

impl Pictures {
    /// Adds those of the item's pieces, which follow the pieces added so far.
    pub fn add(&mut self, item: &Item, access: Access, warnings: &mut Vec<String>) {
        let (pieces, earlier) = (item.pieces(), self.ribbons.len());
        let (mut uses, mut ribbons) = (BTreeMap::<ViewKey, Uses>::new(), BTreeMap::new());
        for (number, piece) in pieces.iter().enumerate() {
            let keys =
                || (0..piece.sightings.len()).filter_map(|index| Some((index, key(piece, index)?)));
            let Some((_, first)) = keys().next() else { continue };
            if piece.kind == Kind::Card || keys().all(|(_, key)| key == first) {
                uses.entry(first).or_default().pieces.push(number);
            } else {
                keys().for_each(|(frame, key)| {
                    uses.entry(key).or_default().frames.push((number, frame))
                });
                ribbons.insert(number, Ribbon::new(piece, address));
            }
        }
        each_view(item, access, &uses.keys().copied().collect(), warnings, &mut |key, view| {
            let Uses { pieces: whole, frames } = uses.remove(&key).unwrap_or_default();
            for (piece, frame) in frames {
                ribbons.entry(piece).and_modify(|ribbon| ribbon.add(frame, &view));
            }
            let sightings = whole.iter().flat_map(|&piece| &pieces[piece].sightings);
            let (size, pitch) =
                (view.dimensions().into(), sightings.map(|seen| seen.pitch).reduce(f32::min));
            let url = pitch.and_then(|pitch| address(&shrunk(view, pitch)));
            let pieces = whole.iter().map(|piece| earlier + piece).collect();
            self.photographs.extend(url.map(|url| Photograph { url, size, pieces }));
        });
        let tiles =
            |piece: usize| ribbons.remove(&piece).map(Ribbon::into_tiles).unwrap_or_default();
        self.ribbons.extend((0..pieces.len()).map(tiles));
    }
}

fn shrunk(pixels: RgbImage, pitch: f32) -> RgbImage {
    let scale =
        (ENOUGH_PITCH / pitch).min(LONGEST_SIDE / pixels.width().max(pixels.height()) as f32);
    if scale >= WORTH_SHRINKING {
        return pixels;
    }
    let [width, height] =
        [pixels.width(), pixels.height()].map(|side| ((side as f32 * scale) as u32).max(1));
    imageops::resize(&pixels, width, height, imageops::FilterType::Triangle)
}

/// As a `data:` address.
pub(crate) fn address(pixels: &RgbImage) -> Option<String> {
    let mut jpeg = Vec::new();
    JpegEncoder::new_with_quality(&mut jpeg, JPEG_QUALITY).encode_image(pixels).ok()?;
    Some(format!("data:image/jpeg;base64,{}", base64::prelude::BASE64_STANDARD.encode(jpeg)))
}
