//! Which format a file is in: by its shape, then by its extension, then by what reads as text.

use std::path::Path;

use super::codes::{Excerpt, Fit};
use super::{Hints, language};
use crate::dump::{Context, FORMATS, Format, Holds, Input, Likeness, Sign};
use crate::error::{Error, Result};
use crate::medium::Kind;

/// How many bytes a format is judged by.
const HEAD: usize = 96_000;
/// How many values a trial reading is judged by.
const TRIAL: usize = 800;
/// Bits of evidence that make a dump of what could be typed numbers, or cards of what could be tape.
const TELLING: f32 = 12.0;
const COMPELLING: f32 = 24.0;
/// Extensions that typed text has as often as dumps do.
const TYPED_TOO: [&str; 2] = ["csv", "csirac-dat"];

/// Files that are plainly something else, and what to do with them.
const FOREIGN: [(&[u8], &str); 5] = [
    (
        b"PK\x03\x04",
        "a ZIP archive or an office document; unpack it, or save it as CSV or plain text",
    ),
    (b"\xd0\xcf\x11\xe0\xa1\xb1", "an office document; save it as CSV or plain text"),
    (b"{\\rtf", "rich text; save it as plain text"),
    (b"\x1f\x8b\x08\x08", "compressed with gzip; unpack it"),
    (b"<svg ", "an SVG drawing, which is not read; export it as PNG"),
];

pub(super) struct Guess {
    pub format: &'static Format,
    pub reason: String,
    pub runner_up: Option<&'static Format>,
    pub is_close: bool,
}

impl Guess {
    pub fn certain(format: &'static Format, reason: &str) -> Self {
        Self { format, reason: reason.to_owned(), runner_up: None, is_close: false }
    }
}

struct Candidate {
    format: &'static Format,
    sign: Sign,
    has_extension: bool,
}

impl Candidate {
    fn chosen(&self, because: &str, all: &[Candidate], is_close: bool) -> Guess {
        let is_rival = |other: &&Candidate| {
            let least = if self.sign.likeness >= Likeness::Likely {
                Likeness::Numbers
            } else {
                Likeness::Possible
            };
            other.format.name != self.format.name && other.sign.likeness >= least
        };
        let rivals = all.iter().filter(is_rival).rev();
        let runner_up = rivals.max_by_key(|other| other.sign.likeness).map(|other| other.format);
        Guess {
            format: self.format,
            reason: format!("{}{because}", self.sign.reason),
            runner_up,
            is_close,
        }
    }
}

pub(super) fn guess(name: &str, bytes: &[u8], text: Option<&str>, hints: &Hints) -> Result<Guess> {
    if let Some((_, advice)) = FOREIGN.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Error::new(format!("this is {advice}")));
    }
    let input =
        Input { bytes: &bytes[..bytes.len().min(HEAD)], text: text.map(head), length: bytes.len() };
    let all = candidates(name, &input);
    let is_named_transcript =
        |found: &&Candidate| found.has_extension && found.format.name == "transcript";
    let shaped = all.iter().filter(|found| found.sign.likeness >= Likeness::Likely).rev();
    let shaped = shaped.max_by_key(|found| (found.sign.likeness, found.has_extension));
    if let Some(found) = all.iter().find(is_named_transcript).or(shaped) {
        return Ok(found.chosen("", &all, false));
    }
    let damaged = text.is_none().then(|| damaged_text(name, &input)).flatten();
    let found = damaged.or_else(|| weigh(&all, &input, hints));
    found.ok_or_else(|| Error::new("this is in no format that is known"))
}

/// The start of `text`, up to the end of a word.
fn head(text: &str) -> &str {
    let cut = &text[..text.floor_char_boundary(HEAD)];
    let end = cut.rfind('\n').filter(|&end| end > HEAD / 2).or_else(|| cut.rfind(' '));
    if text.len() > HEAD { &cut[..end.unwrap_or(cut.len())] } else { text }
}

fn candidates(name: &str, input: &Input) -> Vec<Candidate> {
    let extension =
        Path::new(name).extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let candidate = |&format: &&'static Format| {
        let has_extension = format.extensions.contains(&&*extension);
        Some(Candidate { format, sign: (format.recognise)(input)?, has_extension })
    };
    FORMATS.iter().filter_map(candidate).collect()
}

/// Text with a stray control byte, which is to be reported and not read as frames. Its shape or its
/// extension has to show it, and blank tape at either end speaks against it.
fn damaged_text(name: &str, input: &Input) -> Option<Guess> {
    let is_text = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    let text: String = input.bytes.iter().copied().filter(is_text).map(char::from).collect();
    let has_blank_end = input.bytes.starts_with(&[0]) || input.bytes.ends_with(&[0, 0]);
    if has_blank_end || (input.bytes.len() - text.len()) * 50 > text.len() {
        return None;
    }
    let all = candidates(name, &Input { text: Some(&text.replace('\r', "")), ..*input });
    let of_text = || all.iter().filter(|found| !found.format.is_binary);
    let shaped = of_text()
        .find(|found| found.format.read.is_some() && found.sign.likeness >= Likeness::Likely);
    shaped
        .or_else(|| of_text().find(|found| found.has_extension))
        .map(|found| found.chosen("", &all, false))
}

/// Chooses among formats whose shapes prove nothing.
fn weigh(all: &[Candidate], input: &Input, hints: &Hints) -> Option<Guess> {
    let default = all
        .iter()
        .find(|found| found.format.name == if input.text.is_some() { "text" } else { "raw" })?;
    let dumps = || all.iter().filter(|found| found.format.read.is_some());
    let named: Vec<&Candidate> =
        dumps().filter(|found| found.has_extension && !is_typed(found, input, hints)).collect();
    let tried: Vec<&Candidate> = match named.is_empty() {
        true => dumps().filter(|found| found.sign.likeness >= Likeness::Possible).collect(),
        false => named.clone(),
    };
    let fallback = named.iter().rev().max_by_key(|found| found.sign.likeness).copied();
    let is_contested =
        tried.iter().any(|found| found.format.name != fallback.unwrap_or(default).format.name);
    let trials = tried
        .iter()
        .filter(|_| is_contested)
        .filter_map(|&found| Some((found, trial(found, input, hints)?)));
    if let Some((found, _)) = trials.reduce(|best, next| if next.1 > best.1 { next } else { best })
    {
        return Some(found.chosen(", and they read as text", all, false));
    } else if let Some(found) = fallback {
        return Some(found.chosen(", and its extension says so", all, false));
    }
    let are_numbers_expected = hints.language.is_some() || default.has_extension;
    let numbers = dumps().rfind(|found| found.sign.likeness == Likeness::Numbers);
    Some(match numbers.filter(|_| !are_numbers_expected) {
        Some(found) => found.chosen("", all, true),
        None => default.chosen("", all, numbers.is_some() && hints.language.is_none()),
    })
}

/// Whether a file with a dump's extension is a programme or its data as someone typed it.
fn is_typed(found: &Candidate, input: &Input, hints: &Hints) -> bool {
    let language = || hints.language.or_else(|| language::of_text(input.text?));
    let is_its_own = |codes: &[&str]| found.format.code.is_some_and(|code| codes.contains(&code));
    TYPED_TOO.contains(&found.format.name)
        && language().is_some_and(|language| !is_its_own(language.codes()))
}

/// The evidence that the start of the file is text when read in this format, where there is enough.
fn trial(found: &Candidate, input: &Input, hints: &Hints) -> Option<f32> {
    let bytes = input.text.filter(|_| !found.format.is_binary).map_or(input.bytes, str::as_bytes);
    let reading = found.format.read?(bytes, &Context { salvage: true, ..hints.context() }).ok()?;
    let excerpt = Excerpt::of(reading.pieces.iter(), TRIAL)?;
    let is_of_stated_kind = hints.code.as_ref().is_none_or(|code| code.kind == excerpt.kind);
    let ways = match excerpt.kind {
        Kind::Tape => super::turn::rank(&excerpt, hints).into_iter().map(|(_, fit)| fit).collect(),
        Kind::Card => excerpt.rank(hints),
    };
    // Any text is also a dump of ASCII tape.
    let is_trivial =
        |fit: &Fit| input.text.is_some() && found.format.is_binary && fit.code.name == "ascii";
    let is_surprising = hints.language.is_some() || found.format.holds == Holds::Cards;
    let least = if is_surprising { COMPELLING } else { TELLING };
    let fit = ways
        .into_iter()
        .next()
        .filter(|fit| is_of_stated_kind && fit.is_text() && !is_trivial(fit))?;
    Some(fit.evidence).filter(|&evidence| evidence >= least)
}
