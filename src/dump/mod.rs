//! File formats for holes: one file a format, and the table that lists them.

mod bcd;
mod bits;
mod card_bin;
mod cbn;
mod column;
mod context;
mod csirac_cvt;
mod csirac_dat;
mod csv;
mod decimal;
mod deck;
mod deuce;
mod ebcdic;
mod hex;
mod holes;
mod jones;
pub(crate) mod json;
mod lookalike;
mod loss;
mod octal;
mod octal_list;
mod od;
mod pieces;
mod raw;
mod text;
mod transcript;

use std::io::Write;

use crate::error::{Error, Result};
use crate::medium::{Kind, Reading};

pub(crate) use context::Context;
pub(crate) use deuce::parse_columns;
pub(crate) use holes::draw_frame;
pub(crate) use lookalike::shape_of_dump;
pub(crate) use loss::{beyond_channel, losses};

/// Where formats share an extension or fit a file equally well, the earlier is taken.
pub(crate) static FORMATS: &[&Format] = &[
    &text::FORMAT,
    &transcript::FORMAT,
    &json::FORMAT,
    &holes::FORMAT,
    &raw::FORMAT,
    &decimal::FORMAT,
    &hex::FORMAT,
    &octal_list::FORMAT,
    &od::FORMAT,
    &bits::FORMAT,
    &csv::FORMAT,
    &csirac_dat::FORMAT,
    &csirac_cvt::FORMAT,
    &jones::H80,
    &jones::H82,
    &cbn::SIMH,
    &cbn::PDP11,
    &bcd::FORMAT,
    &deuce::crd::FORMAT,
    &card_bin::FORMAT,
    &card_bin::BIG_ENDIAN,
    &card_bin::LOW,
    &card_bin::LOW_BIG_ENDIAN,
    &octal::FORMAT,
    &ebcdic::FORMAT,
    &deuce::words::FORMAT,
    &deuce::decimal::FORMAT,
];

pub(crate) struct Format {
    pub name: &'static str,
    pub summary: &'static str,
    /// The first is the one that is written.
    pub extensions: &'static [&'static str],
    pub holds: Holds,
    /// Whether its files are no use on a terminal.
    pub is_binary: bool,
    /// Whether its files say how wide the tape is.
    pub keeps_width: bool,
    /// The code that typed text is punched in for it, where it has one of its own.
    pub code: Option<&'static str>,
    pub recognise: fn(&Input) -> Option<Sign>,
    /// None for text, which is kept as it was typed, and for drawings.
    pub read: Option<Reader>,
    /// Drops what the format cannot hold, so ask `losses` first.
    pub write: fn(&Reading, &Context, &mut dyn Write) -> Result<()>,
    /// What writing would drop, beyond what `holds` rules out.
    pub drops: fn(&Reading, &Context) -> Option<String>,
}

type Reader = fn(&[u8], &Context) -> Result<Reading>;

impl Format {
    /// What a format is like unless it says otherwise.
    pub const PLAIN: Self = Self {
        name: "",
        summary: "",
        extensions: &[],
        holds: Holds::Either,
        is_binary: false,
        keeps_width: false,
        code: None,
        recognise: |_| None,
        read: None,
        write: |_, _, _| Ok(()),
        drops: |_, _| None,
    };
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Holds {
    /// Up to so many channels.
    Tape(u8),
    Cards,
    Either,
}

impl Holds {
    pub fn kind(self) -> Option<Kind> {
        match self {
            Self::Tape(_) => Some(Kind::Tape),
            Self::Cards => Some(Kind::Card),
            Self::Either => None,
        }
    }
}

/// The start of a file whose format is not known.
pub(crate) struct Input<'a> {
    pub bytes: &'a [u8],
    /// Clean, where the file is text.
    pub text: Option<&'a str>,
    /// Of the whole file, in bytes.
    pub length: usize,
}

impl Input<'_> {
    fn lines(&self) -> impl Iterator<Item = &str> + Clone {
        self.text.unwrap_or_default().lines().filter(|line| !line.trim().is_empty())
    }

    fn has_lines(&self) -> bool {
        self.text.is_some_and(|text| text.contains('\n'))
    }
}

/// Why a file may be in a format. A damaged file still shows it, so that the damage is reported.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sign {
    pub likeness: Likeness,
    pub reason: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Likeness {
    /// Only if the extension says so.
    Readable,
    /// If the extension says so, or the holes make sense.
    Possible,
    /// Also possible as typed numbers, which is the less likely unless numbers are expected.
    Numbers,
    Likely,
    Sure,
}

impl Likeness {
    fn since(self, reason: &'static str) -> Option<Sign> {
        Some(Sign { likeness: self, reason })
    }
}

/// The share of `items` that pass `test`; 0 of none.
fn share<T>(items: impl IntoIterator<Item = T>, test: impl Fn(T) -> bool) -> f32 {
    let count = |(passed, all), item| (passed + u32::from(test(item)), all + 1u32);
    let (passed, all) = items.into_iter().fold((0, 0), count);
    passed as f32 / all.max(1) as f32
}

pub(crate) fn as_text(bytes: &[u8]) -> Result<String> {
    crate::code::typed::clean(bytes).ok_or_else(|| {
        let is_stray = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
        let Some(offset) = bytes.iter().position(is_stray) else {
            return Error::new("this is not a text file");
        };
        let line = 1 + bytes[..offset].iter().filter(|&&byte| byte == b'\n').count();
        let cause = format!("byte {:02x} at offset {offset} is not text", bytes[offset]);
        Error::new(cause).at_line(line)
    })
}

/// A word of the user's, short enough to quote.
fn quoted(word: &str) -> String {
    const LONGEST: usize = 24;
    let more = if word.chars().nth(LONGEST).is_some() { "…" } else { "" };
    format!("`{}{more}`", word.chars().take(LONGEST).collect::<String>())
}

#[cfg(test)]
mod tests;
