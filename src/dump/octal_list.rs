//! Tape as octal numbers.

use std::io::Write;

use super::pieces::{frames, tape};
use super::{Context, Format, Holds, Input, Likeness, Sign, as_text, quoted};
use crate::error::{Error, Result};
use crate::medium::{CARD_ROWS, Reading};

const FRAMES_A_LINE: usize = 16;
/// Of so many different decimal numbers, some would have an 8 or a 9.
const TELLING: usize = 16;

pub(super) static FORMAT: Format = Format {
    name: "octal-list",
    summary: "frames as octal numbers",
    extensions: &["octals"],
    holds: Holds::Tape(CARD_ROWS),
    recognise,
    read: Some(read),
    write,
    ..Format::PLAIN
};

fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    let words = line.split('#').next().unwrap_or_default().split([' ', '\t', ',', ';']);
    words
        .filter(|word| !word.is_empty())
        .map(|word| word.trim_start_matches("0o").trim_start_matches('\\'))
}

fn value(word: &str) -> Option<u16> {
    u16::from_str_radix(word, 8)
        .ok()
        .filter(|value| value >> CARD_ROWS == 0 && !word.starts_with('+'))
}

fn recognise(input: &Input) -> Option<Sign> {
    const REASON: &str = "it is numbers with no 8 or 9";
    let all = input.lines().flat_map(words);
    let mut values: Vec<u16> = all.clone().map(value).collect::<Option<_>>()?;
    values.sort_unstable();
    values.dedup();
    let is_padded =
        all.clone().all(|word| word.len() == 3) && all.clone().any(|word| word.starts_with('0'));
    match (values.len() >= TELLING, is_padded) {
        _ if *values.last()? > 0xff => Likeness::Readable.since(REASON),
        (true, true) => Likeness::Likely.since(REASON),
        (true, false) | (false, true) if all.clone().count() >= super::decimal::FRAMES_A_LINE => {
            Likeness::Numbers.since(REASON)
        }
        _ => Likeness::Possible.since(REASON),
    }
}

fn read(bytes: &[u8], _: &Context) -> Result<Reading> {
    let mut values = Vec::new();
    for (number, line) in (1..).zip(as_text(bytes)?.lines()) {
        for word in words(line) {
            let fault = || Error::new(format!("{} is not a frame in octal", quoted(word)));
            values.push(value(word).ok_or_else(|| fault().at_line(number))?);
        }
    }
    Ok(Reading::of(vec![tape(values)]))
}

fn write(reading: &Reading, _: &Context, out: &mut dyn Write) -> Result<()> {
    let words: Vec<u16> = frames(reading).collect();
    for line in words.chunks(FRAMES_A_LINE) {
        writeln!(
            out,
            "{}",
            line.iter().map(|frame| format!("{frame:03o}")).collect::<Vec<_>>().join(" ")
        )?;
    }
    Ok(())
}
