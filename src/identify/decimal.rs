//! Decks of signed decimal numbers, as DEUCE punched them. The models of text make little of these.

use crate::code::deuce::numbers::Numbers;
use crate::medium::{Kind, Piece};

/// The code in which a Y hole alone is plus.
pub(super) const CODE: &str = "deuce";
/// With fewer on a card, it could as well be a label such as `A1`.
const LEAST_DIGITS: usize = 3;

/// How a deck that has only signed numbers shows its signs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Signs {
    /// Some plus has a column to itself, which in other codes is no sign.
    DeucesOwn,
    /// Minus signs, or signs over digits, which other codes read as text too.
    Common,
}

pub(super) fn signs(pieces: &[Piece]) -> Option<Signs> {
    let mut signs = None;
    for piece in pieces.iter().filter(|piece| piece.punched_length() > 0) {
        let numbers = (piece.kind == Kind::Card).then(|| Numbers::read(&piece.values))??;
        if !numbers.is_signed() || numbers.digits() < LEAST_DIGITS {
            return None;
        }
        let has_plus = numbers.0.iter().any(|it| it.sign == Some('+') && !it.is_overpunched);
        signs = if has_plus { Some(Signs::DeucesOwn) } else { signs.or(Some(Signs::Common)) };
    }
    signs
}
