//! The tape for a typed programme or its data.

use super::check::Survey;
use super::tape::Frame;
use super::{CODE, data_tape, gist, recognise};
use crate::code::{Token, builtin};
use crate::lang::common::keyboard::Keyboard;
use crate::lang::{LEAST_LIKENESS, Role, Source};
use crate::medium::Piece;

const CHANNELS: u8 = 5;

/// None where `typed` is a transcript, to be punched just as it is. That of a damaged tape or of a
/// fragment must keep its faults, so text that can be punched as it stands is mended only where it
/// is sound, and would otherwise mean something else.
pub(super) fn tape_for(typed: &Source) -> Option<Piece> {
    let survey = Survey::of(typed, false);
    let is_programme = recognise::likeness(typed) >= LEAST_LIKENESS || !survey.has_errors();
    let role = if is_programme { Role::Programme } else { Role::Data };
    if let Some(literal) = literally(typed) {
        let meant = gist::of(typed, role);
        let is_same = meant.difference(&gist::of(&literal, role)).is_none();
        if meant.is_faulty || is_same && !survey.is_mended && !typed.last_line_is_open() {
            return None;
        }
    }
    let frames = if is_programme { survey.whole_tape(&[]) } else { data_tape::separate(typed) };
    Some(Piece::tape(CHANNELS, frames.iter().map(Frame::holes_or_space).collect()))
}

/// The tape of the text as it stands, if the Flexowriter has all its keys. A small x is its ×.
fn literally(typed: &Source) -> Option<Source> {
    let key = |token| if token == Token::Char('x') { Token::Char('×') } else { token };
    let keys = typed.symbols().iter().map(|symbol| key(symbol.token));
    let values = Keyboard::new(CODE).ok()?.punch(keys).ok()?;
    Some(Source::punched("", &[Piece::tape(CHANNELS, values)], builtin(CODE).ok()))
}
