//! A programme's data. It is opened in the programme's own code, but may have been punched in
//! another.

use std::sync::Arc;

use super::opening::open_together;
use crate::code::{self, Code};
use crate::identify::{self, Hints, Item};
use crate::input::Input;
use crate::lang::{Language, Source};
use crate::medium::Kind;

/// Tried after whatever `identify` makes of the tape, which may be too short for it to judge.
const LIKELY_CODES: [&str; 2] = ["ascii", "ita2"];
/// Another code has to make numbers of this much more of the tape's words.
const CLEARLY_BETTER: f32 = 0.4;
/// No number is punched with more characters.
const LONGEST_NUMBER: usize = 24;
/// A tape is in a wider code if its spare channels change at more than one frame in so many.
const SELDOM: usize = 10;

pub(crate) struct Data {
    pub source: Source,
    /// Of each item that is not in the language's code.
    pub remarks: Vec<String>,
}

pub(super) fn of(items: &[Item], language: &dyn Language) -> Data {
    let foreign: Vec<_> = items.iter().map(|item| foreign_text(item, language)).collect();
    if foreign.iter().all(Option::is_none) {
        return Data { source: identify::source(items), remarks: Vec::new() };
    }
    let mut data = Data { source: Source::new(), remarks: Vec::new() };
    for (item, foreign) in items.iter().zip(foreign) {
        let Some((code, text)) = foreign else {
            data.source.append(identify::source([item]));
            continue;
        };
        let (name, own) = (&item.name, language.codes()[0]);
        let remark = format!("{name}: this data is in the {} code, not {own}", code.name);
        data.remarks.push(format!("{remark}, and is read as if it were typed"));
        data.source.add_typed(name, &text);
    }
    data
}

/// The code that a tape is really in and its text, where it was opened in the language's.
fn foreign_text(item: &Item, language: &dyn Language) -> Option<(Arc<Code>, String)> {
    let is_own = |code: &Code| language.codes().contains(&code.name.as_str());
    let own = item.code.as_ref().filter(|code| code.kind == Kind::Tape && is_own(code))?;
    let frames = || item.pieces().iter().flat_map(|piece| piece.values.iter().copied());
    // A narrow code on wide tape leaves the other channels alike in every frame.
    let spare = frames().filter(|&frame| frame != 0).map(|frame| frame & own.spare_holes());
    let spare: Vec<u16> = spare.collect();
    let changes = spare.windows(2).filter(|pair| pair[0] != pair[1]).count();
    let is_wide = changes * SELDOM > spare.len();
    let share = share_of_numbers(&code::print(item.pieces(), own).collect::<String>());
    if spare.is_empty() || !is_wide && share + CLEARLY_BETTER > 1.0 {
        return None;
    }
    let bytes: Vec<u8> = frames().map(|frame| frame as u8).collect();
    let read = |code: Option<&Arc<Code>>| {
        let hints = Hints { format: Some("raw".into()), code: code.cloned(), ..Hints::default() };
        let input = Input::Bytes(&item.name, &bytes);
        let other = open_together([input], &hints, None, &|_| ()).items.pop()?;
        let found = other.code.clone().filter(|found| !is_own(found))?;
        let text: String = code::print(other.pieces(), &found).collect();
        let is_numbers = share_of_numbers(&text) >= share + CLEARLY_BETTER;
        let is_plain = is_wide && code.is_none() && found.channels > own.channels;
        (is_plain || is_numbers && !other.is_doubtful()).then_some((found, text))
    };
    let likely = LIKELY_CODES.into_iter().filter_map(|name| code::builtin(name).ok());
    std::iter::once(None).chain(likely.map(Some)).find_map(read)
}

fn share_of_numbers(text: &str) -> f32 {
    let is_number = |word: &&str| {
        let mut parts = word.split(',').filter(|part| !part.is_empty());
        word.len() <= LONGEST_NUMBER && parts.all(|part| part.parse::<f64>().is_ok())
    };
    let words = text.split_whitespace();
    words.clone().filter(is_number).count() as f32 / words.count().max(1) as f32
}
