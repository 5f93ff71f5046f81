//! Text that gives back the very same frames.

use std::io::Write;

use super::{Context, Format, Likeness};
use crate::code::notation::{self, Directive};
use crate::code::{builtin, transcribe};
use crate::error::{Error, Result};
use crate::medium::{Kind, Reading};

pub(super) static FORMAT: Format = Format {
    name: "transcript",
    summary: "text that gives back the very same holes",
    extensions: &["transcript"],
    recognise: |input| match notation::directives(input.text?).next() {
        Some(_) => Likeness::Sure.since("it has braces that say how it is punched"),
        None => Likeness::Readable.since("it is text"),
    },
    write,
    ..Format::PLAIN
};

/// Holes in no code are spelt in the code that text is punched in when none is named.
fn write(reading: &Reading, context: &Context, out: &mut dyn Write) -> Result<()> {
    let kind = reading.pieces.first().map_or(Kind::Tape, |piece| piece.kind);
    if reading.pieces.iter().any(|piece| piece.kind != kind) {
        return Err(Error::new("a transcript is of tape or of cards, not both; json holds both"));
    }
    if let Some(code) = context.code.filter(|code| code.kind == kind) {
        return Ok(transcribe(&reading.pieces, code, out)?);
    }
    if kind == Kind::Card {
        write!(out, "{}", Directive::Cards)?;
    }
    Ok(transcribe(&reading.pieces, builtin(kind.usual_code())?, out)?)
}
