//! The pictures that a reading came from, small enough to go in a page.

use std::path::Path;

use base64::Engine;
use image::codecs::jpeg::JpegEncoder;
use image::imageops;
use serde::Serialize;
use sha2::{Digest, Sha256};

use crate::identify::Item;
use crate::limits::FileSize;
use crate::medium::{Origin, Reading};
use crate::scan::{self, Picture};

/// More pixels than this to a pitch show nothing new.
const ENOUGH_PITCH: f32 = 28.0;
/// What every browser can draw.
const LONGEST_SIDE: f32 = 16_000.0;

#[derive(Serialize)]
pub(super) struct Photograph {
    url: String,
}

/// One for each origin of the item. A saved reading finds its pictures again by path and hash.
pub(super) fn of_origins(item: &Item, warnings: &mut Vec<String>) -> Vec<Option<Photograph>> {
    let Some(reading) = item.reading() else { return Vec::new() };
    let mut photographs: Vec<Option<Photograph>> = reading.origins.iter().map(|_| None).collect();
    let mut first = 0;
    for pages in
        reading.origins.chunk_by(|one, next| one.sha256 == next.sha256 && one.page < next.page)
    {
        let origins = first..first + pages.len();
        first = origins.end;
        if pages[0].size.is_none() {
            continue;
        }
        let kept = item.scanned.as_ref().and_then(|scanned| scanned.file.clone());
        let Some(file) = kept.or_else(|| find(&pages[0], Path::new(&item.name))) else {
            warnings.push(format!(
                "{} is missing or has changed, so its holes are shown drawn",
                pages[0].path
            ));
            continue;
        };
        let mut page = 0;
        scan::each_picture(&file, &mut |picture| {
            page += 1;
            let origin =
                origins.clone().find(|&origin| reading.origins[origin].page.unwrap_or(1) == page);
            if let Some((origin, picture)) = origin.zip(picture.ok()) {
                photographs[origin] = embed(picture, pitch(reading, origin));
            }
        });
    }
    photographs
}

fn find(origin: &Origin, reading: &Path) -> Option<Vec<u8>> {
    let (path, folder) = (Path::new(&origin.path), reading.parent()?);
    let places = [path.to_owned(), folder.join(path), folder.join(path.file_name()?)];
    let mut files = places
        .into_iter()
        .filter(|place| place.is_file())
        .filter_map(|place| FileSize::PICTURE.read(&place).ok());
    files.find(|bytes| hex::encode(Sha256::digest(bytes)) == origin.sha256)
}

fn pitch(reading: &Reading, origin: usize) -> Option<f32> {
    let pieces = reading.pieces.iter().filter(|piece| piece.origin == Some(origin));
    pieces.flat_map(|piece| &piece.sightings).map(|sighting| sighting.pitch).reduce(f32::min)
}

fn embed(picture: Picture, pitch: Option<f32>) -> Option<Photograph> {
    let mut pixels = picture.into_upright();
    let scale =
        (ENOUGH_PITCH / pitch?).min(LONGEST_SIDE / pixels.width().max(pixels.height()) as f32);
    if scale < 0.9 {
        let [width, height] =
            [pixels.width(), pixels.height()].map(|side| ((side as f32 * scale) as u32).max(1));
        pixels = imageops::resize(&pixels, width, height, imageops::FilterType::Triangle);
    }
    let mut jpeg = Vec::new();
    JpegEncoder::new_with_quality(&mut jpeg, 88).encode_image(&pixels).ok()?;
    Some(Photograph {
        url: format!("data:image/jpeg;base64,{}", base64::prelude::BASE64_STANDARD.encode(jpeg)),
    })
}
