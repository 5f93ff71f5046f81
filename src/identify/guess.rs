//! Which format a file is in: by its shape, then by its extension, then by what reads as text.

use std::path::Path;

use super::hints::Hints;
use super::language;
use super::way::{Holes, Way};
use crate::dump::{Context, FORMATS, Format, Holds, Input, Likeness, Sign};
use crate::error::{Error, Result};
use crate::medium::Kind;

/// How many bytes a format is judged by.
const HEAD: usize = 96_000;
/// Bits of evidence that make a dump of what could be typed numbers, or cards of what could be tape.
const TELLING: f32 = 12.0;
const COMPELLING: f32 = 24.0;
/// Extensions that typed text has as often as dumps do.
const TYPED_TOO: [&str; 2] = ["csv", "csirac-dat"];
/// Damaged text has so many sound bytes at least for each stray one.
const TEXT_A_STRAY: usize = 50;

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
    /// Whether nothing but its content speaks for a card format, so that it may be tape after all.
    pub may_be_tape: bool,
}

impl Guess {
    pub fn certain(format: &'static Format, reason: &str) -> Self {
        Self {
            format,
            reason: reason.to_owned(),
            runner_up: None,
            is_close: false,
            may_be_tape: false,
        }
    }
}

struct Candidate {
    format: &'static Format,
    sign: Sign,
    has_extension: bool,
}

impl Candidate {
    fn is_named_raw(&self) -> bool {
        self.has_extension && self.format.name == "raw"
    }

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
        let is_named = self.has_extension && !all.iter().any(Candidate::is_named_raw);
        Guess {
            may_be_tape: self.format.is_binary && self.format.holds == Holds::Cards && !is_named,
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
        return Ok(unless_tape(found, &all, &input, hints));
    }
    let damaged = text.is_none().then(|| damaged_text(name, &input)).flatten();
    let found = damaged.or_else(|| weigh(&all, &input, hints));
    found.ok_or_else(|| Error::new("this is in no format that is known"))
}

/// Tape can have another format's shape by chance, and what is punched on it then gives it away.
fn unless_tape(shaped: &Candidate, all: &[Candidate], input: &Input, hints: &Hints) -> Guess {
    let guess = shaped.chosen("", all, false);
    let Some(raw) = all.iter().find(|found| found.format.name == "raw") else { return guess };
    if !guess.may_be_tape {
        // ASCII tape may spell anything, even a dump.
        let is_close =
            raw.has_extension && shaped.sign.likeness == Likeness::Likely && input.text.is_some();
        return if is_close {
            Guess { runner_up: Some(raw.format), is_close, ..guess }
        } else {
            guess
        };
    }
    match trial(raw.format, input, hints) {
        Some(bits) if trial(shaped.format, input, hints).is_none_or(|as_cards| as_cards < bits) => {
            Guess::certain(
                raw.format,
                &format!("it makes more sense as tape than as {}", shaped.format.name),
            )
        }
        _ => guess,
    }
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
    if has_blank_end || (input.bytes.len() - text.len()) * TEXT_A_STRAY > text.len() {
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
        .filter_map(|&found| Some((found, trial(found.format, input, hints)?)));
    if let Some((found, _)) = trials.reduce(|best, next| if next.1 > best.1 { next } else { best })
    {
        return Some(found.chosen(", and they read as text", all, false));
    }
    let numbers = dumps().rfind(|found| found.sign.likeness == Likeness::Numbers);
    if let Some(found) = fallback {
        let guess = found.chosen(", and its extension says so", all, false);
        let rival = numbers.filter(|_| found.is_named_raw() && hints.language.is_none());
        return Some(match rival {
            Some(other) => Guess { runner_up: Some(other.format), is_close: true, ..guess },
            None => guess,
        });
    }
    let are_numbers_expected = hints.language.is_some() || default.has_extension;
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

/// The evidence that the start of the file is text or object code when read in this format, where
/// there is enough.
fn trial(format: &Format, input: &Input, hints: &Hints) -> Option<f32> {
    let bytes = input.text.filter(|_| !format.is_binary).map_or(input.bytes, str::as_bytes);
    let reading = format.read?(bytes, &Context { salvage: true, ..hints.context() }).ok()?;
    let kind = reading.pieces.first()?.kind;
    let is_of_stated_kind = hints.code.as_ref().is_none_or(|code| code.kind == kind);
    let holes = Holes { pieces: &reading.pieces, may_turn: kind == Kind::Tape, may_resize: true };
    let ways = is_of_stated_kind.then(|| holes.ways(hints))?;
    let best = ways.iter().max_by(|one, other| one.evidence().total_cmp(&other.evidence()))?;
    // Any text is also a dump of ASCII tape.
    let is_trivial = |way: &Way| input.text.is_some() && format.is_binary && way.name() == "ascii";
    let is_surprising = hints.language.is_some() || format.holds == Holds::Cards;
    let least = if is_surprising { COMPELLING } else { TELLING };
    (best.makes_sense() && !is_trivial(best)).then(|| best.evidence()).filter(|&bits| bits >= least)
}
