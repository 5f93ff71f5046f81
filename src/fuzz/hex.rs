//! Pieces as the bytes that are mutated.

use crate::code::Code;
use crate::dump::{self, Context, Format};
use crate::identify::input_format;
use crate::medium::{Piece, Reading};

/// Nothing where the bytes are not hex.
pub(super) fn from_hex(bytes: &[u8]) -> Vec<Piece> {
    let read = input_format("hex").unwrap().read.unwrap();
    read(bytes, &Context::default()).map_or(Vec::new(), |reading| reading.pieces)
}

pub(super) fn to_hex(pieces: Vec<Piece>) -> Vec<u8> {
    lossless(&Reading::of(pieces), input_format("hex").unwrap(), None).unwrap_or_default()
}

pub(super) fn lossless(reading: &Reading, format: &Format, code: Option<&Code>) -> Option<Vec<u8>> {
    let (context, mut bytes) = (Context { code, ..Context::default() }, Vec::new());
    let is_held = dump::losses(format, reading, &context).is_empty();
    (format.write)(reading, &context, &mut bytes).ok().filter(|()| is_held).map(|()| bytes)
}
