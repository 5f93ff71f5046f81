//! The tape for a typed programme.

use super::CODE;
use super::check::Survey;
use super::tape::Frame;
use crate::code::Token;
use crate::lang::common::keyboard;
use crate::lang::{Diagnostic, Source};
use crate::medium::Piece;

const CHANNELS: u8 = 5;

/// None where `typed` is a transcript, to be punched just as it is. That of a damaged tape or of a
/// fragment must keep its faults, so capitals are mended only where that makes a sound programme.
pub(super) fn tape_for(typed: &Source) -> Option<Result<Vec<Piece>, Diagnostic>> {
    let survey = Survey::of(typed, false);
    let mut tokens = typed.symbols().iter().map(|symbol| symbol.token);
    let has_small_letters = tokens.any(|token| matches!(token, Token::Char('a'..='w' | 'y' | 'z')));
    if !has_small_letters && (survey.has_errors() || !survey.is_mended) {
        return None;
    }
    let holes =
        |frame: Frame| frame.holes.ok_or_else(|| keyboard::lacks(CODE, frame.token).at(frame.span));
    let values = survey.whole_tape(&[]).into_iter().map(holes);
    Some(values.collect::<Result<_, _>>().map(|values| vec![Piece::tape(CHANNELS, values)]))
}
