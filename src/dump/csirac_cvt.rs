//! CSIRACEM's 12-hole tape, a row a line: `mm nnXY`, then any comment.
//!
//! A frame has p1 to p10 in bits 0 to 9, X (p19) as `0x400` and Y (p20) as `0x800`.

use std::io::Write;

use super::pieces::frames;
use super::{Context, Format, Holds, Input, Likeness, Sign, as_text, quoted, share};
use crate::error::{Error, Result};
use crate::medium::{Piece, Reading};

const CHANNELS: u8 = 12;
/// Each flag's letter, its column from 0, and its hole.
const FLAGS: [(char, usize, u16); 2] = [('X', 5, 0x400), ('Y', 6, 0x800)];

pub(super) static FORMAT: Format = Format {
    name: "csirac-cvt",
    summary: "CSIRAC 12-hole tape, a row a line",
    extensions: &["cvt"],
    holds: Holds::Tape(CHANNELS),
    keeps_width: true,
    recognise,
    read: Some(read),
    write,
    ..Format::PLAIN
};

/// The first seven columns, filled out with spaces.
fn columns(line: &str) -> [char; 7] {
    let mut glyphs = line.chars().map(|glyph| glyph.to_ascii_uppercase());
    std::array::from_fn(|_| glyphs.next().filter(|&glyph| glyph != '\t').unwrap_or(' '))
}

/// A base-32 digit in decimal. Blank is 0.
fn digit(pair: &[char]) -> Option<u16> {
    let mut figures = pair.iter().filter(|&&glyph| glyph != ' ');
    figures.try_fold(0, |digit, figure| Some(10 * digit + figure.to_digit(10)? as u16))
}

/// None for a heading or an empty line. A line that starts as a row does has to be one.
fn row(line: &str) -> Option<Result<u16>> {
    let at = columns(line);
    let is_number = |pair: &[char]| pair.iter().any(char::is_ascii_digit) && digit(pair).is_some();
    let is_bare_flag = at[..5] == [' '; 5] && matches!(line.trim(), "X" | "Y" | "XY");
    if !(is_number(&at[..2]) || at[2] == ' ' && is_number(&at[3..5]) || is_bare_flag) {
        return None;
    }
    let digits = [&at[..2], &at[3..5]].map(|pair| digit(pair).filter(|&digit| digit < 32));
    let are_flags = FLAGS.iter().all(|&(letter, column, _)| [letter, ' '].contains(&at[column]));
    let flags = FLAGS.iter().filter(|&&(letter, column, _)| at[column] == letter);
    Some(match digits {
        [Some(high), Some(low)] if are_flags && at[2] == ' ' => {
            Ok(flags.fold(high << 5 | low, |value, (_, _, hole)| value | hole))
        }
        _ => Err(Error::new(format!("{} is not a row `mm nnXY` of digits up to 31", quoted(line)))),
    })
}

fn recognise(input: &Input) -> Option<Sign> {
    let is_full = |line: &&str| columns(line)[4].is_ascii_digit();
    let rows = || input.lines().filter(is_full).filter_map(|line| row(line)?.ok());
    let has_rows = share(input.lines(), |line| is_full(&line) && matches!(row(line), Some(Ok(_))));
    if has_rows >= 0.7 && rows().any(|value| value >> 10 != 0) && rows().count() >= 4 {
        Likeness::Sure.since("its lines are two base-32 digits with X and Y flags")
    } else if has_rows >= 0.8
        && rows().count() >= 8
        && input.lines().all(|line| !line.contains('.'))
    {
        let is_padded = input.lines().any(|line| columns(line)[3] == ' ' && is_full(&line));
        let likeness = if is_padded { Likeness::Numbers } else { Likeness::Readable };
        likeness.since("its lines are two base-32 digits")
    } else {
        Likeness::Readable.since("it has rows of base-32 digits").filter(|_| has_rows > 0.0)
    }
}

fn read(bytes: &[u8], _: &Context) -> Result<Reading> {
    let value = |(number, line)| row(line).unwrap_or(Ok(0)).map_err(|error| error.at_line(number));
    let values = (1..).zip(as_text(bytes)?.lines()).map(value).collect::<Result<_>>()?;
    Ok(Reading::of(vec![Piece::tape(CHANNELS, values)]))
}

fn write(reading: &Reading, _: &Context, out: &mut dyn Write) -> Result<()> {
    for value in frames(reading) {
        let [x, y] = FLAGS.map(|(letter, _, hole)| if value & hole == 0 { ' ' } else { letter });
        write!(out, "{:2} {:2}{x}{y}\r\n", value >> 5 & 31, value & 31)?;
    }
    Ok(())
}
