//! Tape as decimal numbers, split by anything that is not a digit.

use std::io::Write;

use super::pieces::tape;
use super::{Context, Format, Holds, Input, Likeness, Sign, as_text, quoted};
use crate::error::{Error, Result};
use crate::medium::{CARD_ROWS, Piece, Reading};

pub(super) const FRAMES_A_LINE: usize = 20;

pub(super) static FORMAT: Format = Format {
    name: "decimal",
    summary: "frames as decimal numbers, split by anything that is not a digit",
    extensions: &["ptr", "dec"],
    holds: Holds::Tape(CARD_ROWS),
    recognise,
    read: Some(read),
    write,
    ..Format::PLAIN
};

fn numbers(text: &str) -> impl Iterator<Item = &str> {
    text.split(|glyph: char| !glyph.is_ascii_digit()).filter(|digits| !digits.is_empty())
}

fn recognise(input: &Input) -> Option<Sign> {
    let text = input.text?;
    let count = numbers(text).count();
    let letters = text.chars().filter(|glyph| glyph.is_alphabetic()).count();
    if count == 0 || letters > count {
        None
    } else if letters > 0 || numbers(text).any(|digits| digits.parse::<u8>().is_err()) {
        Likeness::Readable.since("it is mostly numbers")
    } else if count < FRAMES_A_LINE || text.contains(['.', '+', '-']) {
        Likeness::Possible.since("it is whole numbers that fit in frames")
    } else {
        Likeness::Numbers.since("it is whole numbers that fit in frames")
    }
}

fn read(bytes: &[u8], _: &Context) -> Result<Reading> {
    let (mut values, mut cautions) = (Vec::new(), Vec::new());
    for (number, line) in (1..).zip(as_text(bytes)?.lines()) {
        if cautions.is_empty() && is_more_than_frames(line) {
            cautions.push(format!(
                "line {number}: each run of digits in {} is taken for a frame",
                quoted(line)
            ));
        }
        for digits in numbers(line) {
            let value = digits.parse::<u16>().ok().filter(|value| value >> CARD_ROWS == 0);
            let fault = || Error::new(format!("{} is too large for a frame", quoted(digits)));
            values.push(value.ok_or_else(|| fault().at_line(number))?);
        }
    }
    Ok(Reading::of(vec![Piece { cautions, ..tape(values) }]))
}

/// Such as the title `Box 4`, or the `27.0` of a spreadsheet.
fn is_more_than_frames(line: &str) -> bool {
    let is_fraction = |three: &[u8]| matches!(three, [b'0'..=b'9', b'.', b'0'..=b'9']);
    numbers(line).next().is_some()
        && (line.contains(char::is_alphabetic) || line.as_bytes().windows(3).any(is_fraction))
}

fn write(reading: &Reading, _: &Context, out: &mut dyn Write) -> Result<()> {
    for line in reading.pieces.iter().flat_map(|piece| piece.values.chunks(FRAMES_A_LINE)) {
        for (index, value) in line.iter().enumerate() {
            write!(out, "{}{value:02}", if index == 0 { "" } else { " " })?;
        }
        writeln!(out)?;
    }
    Ok(())
}
