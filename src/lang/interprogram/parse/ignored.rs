//! What translation passes over in silence, though the writer may have meant it to count.

use std::ops::Range;

use crate::code::Token;
use crate::lang::Diagnostic;
use crate::lang::interprogram::cursor::{self, is_ignored, is_ignored_sign};
use crate::lang::interprogram::tape::Frame;

fn is_digit(frame: &Frame) -> bool {
    matches!(frame.token, Token::Char('0'..='9' | '.'))
}

/// The first ignored sign that is not the one `customary` in a statement: the `*` of a label, or
/// the `=` of SET. Neither stands within a number, or last.
pub(super) fn stray_sign(statement: &[Frame], mut customary: Option<char>) -> Option<Diagnostic> {
    let counts = |frame: &&Frame| !is_ignored(frame.token);
    let stray = statement.iter().enumerate().find(|&(at, frame)| {
        if !is_ignored_sign(frame) {
            return false;
        }
        let (before, after) = (&statement[..at], &statement[at + 1..]);
        let is_in_number = before.iter().rfind(counts).is_some_and(is_digit)
            && after.iter().find(counts).is_some_and(is_digit);
        let is_last = !after.iter().filter(counts).any(Frame::prints);
        let is_customary = customary.take_if(|sign| frame.token == Token::Char(*sign)).is_some();
        !is_customary || is_in_number || is_last
    });
    stray.map(|(_, frame)| cursor::ignored_warning(frame))
}

/// Whether figures that come after this `gap` have no asterisk and follow a comma, as the end of
/// `1,5` does.
pub(super) fn is_loose_number(frames: &[Frame], gap: Range<usize>) -> bool {
    let is_starred = frames[gap.clone()].iter().any(|frame| frame.token == Token::Char('*'));
    !is_starred && frames[..gap.start].last().is_some_and(|last| last.token == Token::Char(','))
}
