//! A document as JSON. The places of its holes are nine tenths of a filmed reel and seldom change,
//! so they are spelt out once, and each save only copies them.

use std::io::Write;
use std::sync::{Arc, OnceLock};

use serde::Serialize;

use super::notes::Notes;
use crate::dump::json;
use crate::error::{Error, Result};
use crate::limits::FileSize;
use crate::medium::{Piece, Reading};

/// The sightings of each piece, as JSON. To be replaced whenever a frame is moved.
#[derive(Clone, Default)]
pub(super) struct Places(Arc<OnceLock<Vec<Vec<u8>>>>);

impl Places {
    pub fn of(&self, reading: &Reading) -> Result<&[Vec<u8>]> {
        if let Some(known) = self.0.get() {
            return Ok(known);
        }
        let spelt = reading.pieces.iter().map(|piece| spell(&piece.sightings));
        let spelt = spelt.collect::<Result<_>>()?;
        Ok(self.0.get_or_init(|| spelt))
    }
}

pub(super) fn write(
    notes: &Notes,
    reading: &Reading,
    places: &Places,
    out: &mut dyn Write,
) -> Result<()> {
    let Reading { code, origins, pieces } = reading;
    let mut length = 0;
    let mut put = |parts: &[&[u8]]| {
        length += parts.iter().map(|part| part.len() as u64).sum::<u64>();
        parts.iter().try_for_each(|part| out.write_all(part))
    };
    put(&[br#"{"version":"#, &spell(&json::VERSION)?, br#","desk":"#, &spell(notes)?])?;
    if let Some(code) = code {
        put(&[br#","code":"#, &spell(code)?])?;
    }
    put(&[br#","origins":"#, &spell(origins)?, br#","pieces":["#])?;
    for (number, (piece, sightings)) in pieces.iter().zip(places.of(reading)?).enumerate() {
        let mut unclosed = spell(&without_sightings(piece))?;
        unclosed.pop();
        put(&[if number == 0 { b"" } else { b"," }, &unclosed])?;
        if !piece.sightings.is_empty() {
            put(&[br#","sightings":"#, sightings])?;
        }
        put(&[b"}"])?;
    }
    put(&[b"]}\n"])?;
    // A reading that could not be opened again must not replace one that can.
    FileSize::READING.check(length)
}

fn spell(value: &impl Serialize) -> Result<Vec<u8>> {
    serde_json::to_vec(value).map_err(Error::new)
}

pub(super) fn without_sightings(piece: &Piece) -> Piece {
    Piece {
        values: piece.values.clone(),
        doubts: piece.doubts.clone(),
        cautions: piece.cautions.clone(),
        sightings: Vec::new(),
        lettering: piece.lettering.clone(),
        edits: piece.edits.clone(),
        ..*piece
    }
}
