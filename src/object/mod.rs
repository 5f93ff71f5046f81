//! Binary formats that carry their own checksums: one file a format, and the table that lists them.

mod elliott_t23;
mod format;
mod hp2100;
mod ibm_row;
mod mercury;
mod nova;
mod pdp1;
mod pdp11;
mod pdp8;
mod proof;
mod records;
mod s_record;

use crate::medium::{Kind, Piece};

pub(crate) use format::{Format, Sum};
pub(crate) use proof::Proof;

pub(crate) static FORMATS: &[&Format] = &[
    &mercury::FORMAT,
    &pdp8::BIN,
    &pdp8::RIM,
    &pdp11::FORMAT,
    &pdp1::FORMAT,
    &elliott_t23::FORMAT,
    &hp2100::ABSOLUTE,
    &hp2100::RELOCATABLE,
    &nova::FORMAT,
    &ibm_row::FORMAT,
    &s_record::FORMAT,
];

/// How many values a format is known by: two full reels.
pub(crate) const OPENING: usize = 240_000;

/// The likeliest of the formats that are `wanted`, if the values are in any.
pub(crate) fn prove(kind: Kind, values: &[u16], wanted: fn(&Format) -> bool) -> Option<Proof> {
    let opening = &values[..values.len().min(OPENING)];
    let used = opening.iter().fold(0, |used, value| used | value);
    let formats = FORMATS.iter().filter(|format| format.suits(kind, used) && wanted(format));
    let best = (formats.map(|format| Proof::of(format, opening)).filter(Proof::is_convincing))
        .max_by(|one, other| one.evidence.total_cmp(&other.evidence))?;
    Some(if opening.len() < values.len() { Proof::of(best.format, values) } else { best })
}

/// The same for strips laid end to end, or for a deck.
pub(crate) fn prove_pieces(pieces: &[Piece]) -> Option<Proof> {
    let kind = pieces.first()?.kind;
    pieces.iter().all(|piece| piece.kind == kind).then(|| prove(kind, &values(pieces), |_| true))?
}

/// The values that a proof's places count through.
pub(crate) fn values(pieces: &[Piece]) -> Vec<u16> {
    pieces.iter().flat_map(|piece| piece.values.iter().copied()).collect()
}

/// The same for typed text, whose places count its bytes.
pub(crate) fn prove_text(text: &str) -> Option<Proof> {
    let has_records = text.lines().take(3).any(s_record::begins_record);
    let bytes = || text.bytes().map(u16::from).collect::<Vec<_>>();
    has_records.then(|| prove(Kind::Tape, &bytes(), |format| format.is_text))?
}

#[cfg(test)]
mod tests;
