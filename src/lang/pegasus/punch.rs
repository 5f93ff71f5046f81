//! The tape for a typed programme.

use super::options::Options;
use super::tape::{Cursor, Tape};
use super::typed::has_stand_in;
use super::{CODE, check};
use crate::code::Token;
use crate::lang::common::keyboard::Keyboard;
use crate::lang::{Diagnostic, Source};
use crate::medium::Piece;

const CHANNELS: u8 = 5;

/// None where `typed` is a transcript, to be punched just as it is.
pub(super) fn tape_for(typed: &Source) -> Option<Result<Vec<Piece>, Diagnostic>> {
    let tape = Tape::new(Some(typed), &[]);
    if let Some(at) = tape.frames.iter().position(|frame| frame.holes.is_none()) {
        return Some(Err(Cursor { tape: &tape, at }.unexpected("a character")));
    }
    let values: Vec<u16> = tape.frames.iter().filter_map(|frame| frame.holes).collect();
    if literally(typed).is_some_and(|literal| is_transcript(typed, &tape, literal == values)) {
        return None;
    }
    Some(Ok(vec![Piece::tape(CHANNELS, values)]))
}

/// The frames of the text as it stands, if it has no stand-in and nothing else that the code lacks.
fn literally(typed: &Source) -> Option<Vec<u16>> {
    typed.typed_text().filter(|text| !has_stand_in(text))?;
    Keyboard::new(CODE).ok()?.punch(typed.symbols().iter().map(|symbol| symbol.token)).ok()
}

/// The transcript of a damaged tape or of a fragment must keep its faults. So text is mended only
/// where that makes a whole, sound programme, or where it is plainly typed in capitals.
fn is_transcript(typed: &Source, tape: &Tape, is_unchanged: bool) -> bool {
    let mut tokens = typed.symbols().iter().map(|symbol| symbol.token);
    let last = tokens.clone().nth_back(1);
    let lacks_line_end = typed.last_line_is_open() && matches!(last, Some(Token::Char('0'..='9')));
    if is_unchanged && !lacks_line_end {
        return true;
    }
    let is_in_capitals = !tokens.any(|token| matches!(token, Token::Char('v' | 'n')));
    !is_in_capitals && !check::survey(tape, &Options::default()).is_whole_and_sound()
}
