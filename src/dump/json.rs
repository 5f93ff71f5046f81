//! The whole reading, lossless and versioned.

use std::io::Write;

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::{Context, Format, Likeness, as_text};
use crate::code::{check_version, typed};
use crate::error::{Error, Result};
use crate::limits::MOST_VALUES;
use crate::medium::{CARD_COLUMNS, CARD_ROWS, Kind, Piece, Reading, Sighting, check_pieces};

pub(crate) const VERSION: u64 = 1;

pub(crate) static FORMAT: Format = Format {
    name: "json",
    summary: "the whole reading, with its doubts and origins",
    extensions: &["json"],
    keeps_width: true,
    recognise: |input| {
        let text = input.text.or(std::str::from_utf8(input.bytes).ok())?;
        match is_reading(text) {
            true => Likeness::Sure.since("it is a JSON reading"),
            false => Likeness::Readable.since("it is text"),
        }
    },
    read: Some(read),
    write,
    ..Format::PLAIN
};

/// All that every version has.
#[derive(Deserialize)]
struct Header {
    version: u64,
}

/// How much there is, found without keeping any of it.
#[derive(Deserialize)]
struct Outline {
    version: u64,
    pieces: Vec<Extent>,
}

#[derive(Deserialize)]
struct Extent {
    values: Vec<IgnoredAny>,
}

#[derive(Serialize)]
struct Versioned<'a> {
    version: u64,
    #[serde(flatten)]
    reading: &'a Reading,
}

/// Judges by the start of the text.
pub(crate) fn is_reading(text: &str) -> bool {
    let inside = text.trim_start_matches('\u{feff}').trim_start().strip_prefix('{');
    inside.is_some_and(|rest| rest.trim_start().starts_with('"'))
        && ["\"pieces\"", "\"version\"", "\"origins\""].iter().any(|key| text.contains(key))
}

pub(crate) fn read(bytes: &[u8], _: &Context) -> Result<Reading> {
    // Cleaning would alter the names and sentences within it, so it is only a last resort.
    match typed::decoded(bytes).map(|text| (serde_json::from_str(&text), text)) {
        Some((outline, text)) if outline.as_ref().err().is_none_or(serde_json::Error::is_data) => {
            parse(&text, outline)
        }
        _ => as_text(bytes).and_then(|text| parse(&text, serde_json::from_str(&text))),
    }
}

fn parse(text: &str, outline: serde_json::Result<Outline>) -> Result<Reading> {
    let header = || serde_json::from_str(text).map(|Header { version }| version);
    let version = outline.as_ref().map_or_else(|_| header(), |outline| Ok(outline.version));
    check_version("reading", version.map_err(Error::new)?, VERSION)?;
    let extents = outline.map_err(Error::new)?.pieces;
    check_pieces(extents.len())?;
    if extents.iter().map(|piece| piece.values.len()).sum::<usize>() > MOST_VALUES {
        return Err(Error::new(format!("there are more than {MOST_VALUES} frames and columns")));
    }
    let mut reading: Reading = serde_json::from_str(text).map_err(Error::new)?;
    for (number, piece) in (1..).zip(&mut reading.pieces) {
        put_in_order(piece);
        if let Some(fault) = fault(piece, reading.origins.len()) {
            return Err(Error::new(format!("piece {number}: {fault}")));
        }
    }
    Ok(reading)
}

/// Several doubts about one value become one, about all their holes.
fn put_in_order(piece: &mut Piece) {
    piece.lettering.sort_by_key(|frames| frames.start);
    piece.doubts.sort_by_key(|doubt| doubt.index);
    piece.doubts.dedup_by(|next, kept| {
        let is_same = next.index == kept.index;
        if is_same {
            let is_any_hole = kept.holes == 0 || next.holes == 0;
            kept.holes = if is_any_hole { 0 } else { kept.holes | next.holes };
            kept.alternatives.append(&mut next.alternatives);
        }
        is_same
    });
}

/// Why a reading with this piece in it would be refused.
pub(crate) fn fault(piece: &Piece, origins: usize) -> Option<String> {
    let (count, channels, lettering) = (piece.values.len(), piece.channels, &piece.lettering);
    let doubted =
        piece.doubts.iter().flat_map(|doubt| doubt.alternatives.iter().chain([&doubt.holes]));
    let edited = piece.edits.iter().flat_map(|edit| edit.from.iter().chain(&edit.to));
    let mut others = piece.margins.iter().flatten().chain(doubted).chain(edited);
    Some(if !(5..=CARD_ROWS).contains(&channels) {
        format!("{channels} channels is not from 5 to 12")
    } else if piece.kind == Kind::Card && (channels != CARD_ROWS || count != CARD_COLUMNS) {
        "a card has 12 channels and 80 values".into()
    } else if let Some(index) = piece.values.iter().position(|value| value >> channels != 0) {
        format!("the value at index {index} does not fit in {channels} channels")
    } else if let Some(doubt) = piece.doubts.iter().find(|doubt| doubt.index >= count) {
        format!("the doubt at index {} is beyond its {count} values", doubt.index)
    } else if piece.has_edit_beyond_end() {
        "an edit is beyond the values that it had then".into()
    } else if !piece.sightings.is_empty() && piece.sightings.len() != count {
        "it needs a sighting for each value, or none".into()
    } else if let Some(index) = piece.sightings.iter().position(|seen| !is_sound(seen)) {
        format!("the sighting at index {index} has no holes, or a number that is too large")
    } else if lettering.iter().any(|frames| frames.is_empty() || frames.end > count)
        || lettering.windows(2).any(|pair| pair[0].end > pair[1].start)
    {
        "its lettering is not separate stretches within its values".into()
    } else if others.any(|value| value >> channels != 0) {
        format!("a margin, a doubt or an edit does not fit in {channels} channels")
    } else {
        let named = piece.sightings.iter().filter_map(|seen| seen.origin).chain(piece.origin);
        format!("there is no origin {}", named.max().filter(|&origin| origin >= origins)?)
    })
}

fn is_sound(seen: &Sighting) -> bool {
    let numbers = seen.holes.iter().flat_map(|hole| [hole.x, hole.y, hole.confidence]);
    !seen.holes.is_empty()
        && numbers.chain([seen.x, seen.y, seen.pitch]).chain(seen.time).all(f32::is_finite)
}

fn write(reading: &Reading, _: &Context, out: &mut dyn Write) -> Result<()> {
    serde_json::to_writer(&mut *out, &Versioned { version: VERSION, reading })
        .map_err(std::io::Error::from)?;
    Ok(writeln!(out)?)
}
