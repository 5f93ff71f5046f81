//! As much of an item as the index has room for.

use std::fmt::Write;
use std::io::Read;
use std::path::Path;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, RgbImage};

use super::derive::Derived;
use super::layout::{CHECK, OUTPUT, RUN_LOG};
use super::provenance::Condition;
use crate::dump::Context;
use crate::limits::FileSize;
use crate::medium::{Kind, Piece, Reading};
use crate::render::page::{Band, Hole, Page};
use crate::scan;

const MOST_TEXT_BYTES: usize = 32_000;
/// Of a file that is not recognised.
const MOST_OTHER_BYTES: usize = 2_000;
/// Shared by a bag's items, so that a large index opens and is searched as quickly as a small one.
const ALL_TEXT_BYTES: usize = 4_000_000;
const LEAST_TEXT_BYTES: usize = 1_000;
/// With more items than this, pictures are smaller, so as to have no more pixels in all.
const FULL_THUMBNAILS: usize = 200;
const LEAST_THUMBNAIL_PIXELS: u32 = 200;
const THUMBNAIL_PIXELS: u32 = 720;
const THUMBNAIL_QUALITY: u8 = 70;
/// Of a tape that has no picture, with so many frames of its leader.
const FRAMES_DRAWN: usize = 100;
const LEADER_DRAWN: usize = 4;

pub(super) struct Preview {
    /// A `data:` address, and what it shows.
    pub picture: Option<(String, &'static str)>,
    /// Headings and texts.
    pub panes: Vec<(&'static str, String)>,
}

impl Preview {
    /// For one of so many `items`.
    pub fn of(first_file: &Path, derived: &Derived, items: usize) -> Self {
        let area = THUMBNAIL_PIXELS.pow(2) as usize * FULL_THUMBNAILS / items.max(FULL_THUMBNAILS);
        let side = (area.isqrt() as u32).max(LEAST_THUMBNAIL_PIXELS);
        let photograph =
            thumbnail(first_file, side).map(|jpeg| (address("jpeg", &jpeg), "The picture"));
        let drawing = || {
            let svg = drawing(derived.reading.as_ref()?.pieces.first()?)?;
            Some((address("svg+xml", svg.as_bytes()), "A drawing of its first holes"))
        };
        let status = derived.found.status;
        let most =
            if status == Condition::Unrecognised { MOST_OTHER_BYTES } else { MOST_TEXT_BYTES };
        let most = most.min((ALL_TEXT_BYTES / items.max(1)).max(LEAST_TEXT_BYTES));
        let file =
            |name, is_shown: bool| derived.file(name).filter(|_| is_shown).unwrap_or_default();
        let panes = [
            ("Text", derived.text.as_bytes()),
            ("Output", file(OUTPUT, true)),
            ("Check", file(CHECK, status == Condition::Invalid)),
            ("Run", file(RUN_LOG, status == Condition::Stops)),
        ];
        let filled = panes.into_iter().filter(|(_, text)| !text.trim_ascii().is_empty());
        let panes = filled.map(|(heading, text)| (heading, shortened(text, most))).collect();
        Self { picture: photograph.or_else(drawing), panes }
    }
}

fn shortened(text: &[u8], most: usize) -> String {
    let text = String::from_utf8_lossy(text);
    let more = if text.len() > most { "\n… (the file has the rest)" } else { "" };
    format!("{}{more}", &text[..text.floor_char_boundary(most)])
}

fn address(kind: &str, bytes: &[u8]) -> String {
    format!("data:image/{kind};base64,{}", STANDARD.encode(bytes))
}

/// None where the file is no picture.
fn thumbnail(path: &Path, side: u32) -> Option<Vec<u8>> {
    const HEAD: u64 = 64;

    let (mut file, mut bytes) = (std::fs::File::open(path).ok()?, Vec::new());
    file.by_ref().take(HEAD).read_to_end(&mut bytes).ok()?;
    scan::format(&bytes)?;
    let bytes = FileSize::PICTURE.read_on(bytes, file, 0).ok()?;
    let mut first = None;
    scan::each_picture(&bytes, &mut |picture| {
        if let (Ok(mut picture), None) = (picture, &first) {
            picture.pixels = shrunk(picture.pixels, side);
            first = Some(picture.into_upright());
        }
    });
    let (mut first, mut jpeg) = (first?, Vec::new());
    // Upright, a long strip would be a sliver in the page.
    if first.height() > 2 * first.width() {
        first = image::imageops::rotate270(&first);
    }
    JpegEncoder::new_with_quality(&mut jpeg, THUMBNAIL_QUALITY).encode_image(&first).ok()?;
    Some(jpeg)
}

fn shrunk(pixels: RgbImage, side: u32) -> RgbImage {
    let side = side.min(pixels.width().max(pixels.height()));
    DynamicImage::ImageRgb8(pixels).thumbnail(side, side).into_rgb8()
}

/// A card, or the start of a tape. A hole is a stroke of one path, a tenth the size of `--to svg`.
fn drawing(piece: &Piece) -> Option<String> {
    let start = piece.values.iter().position(|&value| value != 0).unwrap_or(0);
    let shown = piece.values.iter().skip(start.saturating_sub(LEADER_DRAWN)).take(FRAMES_DRAWN);
    let reading = Reading::of(vec![match piece.kind {
        Kind::Card => Piece::card(piece.values.clone()),
        Kind::Tape => Piece::tape(piece.channels, shown.copied().collect()),
    }]);
    let page = Page::new(&reading, &Context::default()).ok()?;
    let band = page.bands.first()?;
    let corners = band.outline();
    let bound = |axis: usize, pick: fn(f32, f32) -> f32| {
        corners.iter().map(|corner| corner[axis]).reduce(pick).unwrap_or(0.0)
    };
    let (left, top) = (bound(0, f32::min), bound(1, f32::min));
    let (width, height) = (bound(0, f32::max) - left, bound(1, f32::max) - top);
    let points: Vec<String> = corners.iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect();
    Some(format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.1}mm" height="{height:.1}mm" viewBox="{left:.1} {top:.1} {width:.1} {height:.1}"><polygon points="{}" fill="#eee2be"/><g stroke="#24262c">{}</g></svg>"##,
        points.join(" "),
        holes(band)
    ))
}

fn holes(band: &Band) -> String {
    // The strokes of each width and ending.
    let mut paths = std::collections::BTreeMap::<(String, &str), String>::new();
    for hole in band.holes() {
        let (width, ending, [x, y], length) = match hole {
            Hole::Round(middle, radius) => (2.0 * radius, "round", middle, 0.0),
            Hole::Oblong([x, y], [width, height]) => (width, "butt", [x + width / 2.0, y], height),
        };
        let path = paths.entry((format!("{width:.1}"), ending)).or_default();
        let _ = write!(path, "M{x:.1} {y:.1}v{}", (length * 10.0).round() / 10.0);
    }
    let element = |((width, ending), path)| {
        format!(r#"<path stroke-width="{width}" stroke-linecap="{ending}" d="{path}"/>"#)
    };
    paths.into_iter().map(element).collect()
}
