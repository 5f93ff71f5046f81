//! The whole reading, lossless and versioned.

use std::borrow::Cow;
use std::io::Write;

use serde::{Deserialize, Serialize};

use super::{Context, Format, Likeness, as_text};
use crate::error::{Error, Result};
use crate::medium::{CARD_COLUMNS, CARD_ROWS, Kind, MOST_PIECES, Piece, Reading};

const VERSION: u32 = 1;
const MOST_LETTERINGS: usize = 256;

pub(super) static FORMAT: Format = Format {
    name: "json",
    summary: "the whole reading, with its doubts and origins",
    extensions: &["json"],
    keeps_width: true,
    recognise: |input| {
        let text = input.text.or(std::str::from_utf8(input.bytes).ok())?;
        let is_reading =
            is_object(text) && (text.contains("\"pieces\"") || text.contains("\"version\""));
        match is_reading {
            true => Likeness::Sure.since("it is a JSON reading"),
            false => Likeness::Readable.since("it is text"),
        }
    },
    read: Some(read),
    write,
    ..Format::PLAIN
};

#[derive(Deserialize)]
struct Header {
    version: u32,
}

#[derive(Serialize)]
struct Versioned<'a> {
    version: u32,
    #[serde(flatten)]
    reading: &'a Reading,
}

fn is_object(text: &str) -> bool {
    text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
}

fn read(bytes: &[u8], _: &Context) -> Result<Reading> {
    // Cleaning would alter the names of files within it.
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let text = std::str::from_utf8(bytes).ok().filter(|text| is_object(text)).map(Cow::from);
    let text = text.map_or_else(|| as_text(bytes).map(Cow::from), Ok)?;
    let Header { version } = serde_json::from_str(&text).map_err(Error::new)?;
    if version != VERSION {
        return Err(Error::new(format!(
            "the reading is of version {version}; this chadless reads version {VERSION}"
        )));
    }
    let mut reading: Reading = serde_json::from_str(&text).map_err(Error::new)?;
    if reading.pieces.len() > MOST_PIECES {
        return Err(Error::new(format!("a reading has {MOST_PIECES} pieces at most")));
    }
    for (number, piece) in (1..).zip(&mut reading.pieces) {
        piece.doubts.sort_by_key(|doubt| doubt.index);
        if let Some(fault) = fault(piece, reading.origins.len()) {
            return Err(Error::new(format!("piece {number}: {fault}")));
        }
    }
    Ok(reading)
}

fn fault(piece: &Piece, origins: usize) -> Option<String> {
    let (count, channels) = (piece.values.len(), piece.channels);
    let doubted =
        piece.doubts.iter().flat_map(|doubt| doubt.alternatives.iter().chain([&doubt.holes]));
    if !(5..=CARD_ROWS).contains(&channels) {
        Some(format!("{channels} channels is not from 5 to 12"))
    } else if piece.kind == Kind::Card && (channels != CARD_ROWS || count != CARD_COLUMNS) {
        Some("a card has 12 channels and 80 values".into())
    } else if let Some(index) = piece.values.iter().position(|value| value >> channels != 0) {
        Some(format!("the value at index {index} does not fit in {channels} channels"))
    } else if let Some(doubt) = piece.doubts.iter().find(|doubt| doubt.index >= count) {
        Some(format!("the doubt at index {} is beyond its {count} values", doubt.index))
    } else if !piece.sightings.is_empty() && piece.sightings.len() != count {
        Some("it needs a sighting for each value, or none".into())
    } else if piece.lettering.len() > MOST_LETTERINGS
        || piece.lettering.iter().any(|frames| frames.is_empty() || frames.end > count)
    {
        Some("its lettering is not a few stretches within its values".into())
    } else if piece.margins.iter().flatten().chain(doubted).any(|value| value >> channels != 0) {
        Some(format!("a margin or a doubt does not fit in {channels} channels"))
    } else {
        piece
            .origin
            .filter(|&origin| origin >= origins)
            .map(|origin| format!("there is no origin {origin}"))
    }
}

fn write(reading: &Reading, _: &Context, out: &mut dyn Write) -> Result<()> {
    serde_json::to_writer(&mut *out, &Versioned { version: VERSION, reading })
        .map_err(std::io::Error::from)?;
    Ok(writeln!(out)?)
}
