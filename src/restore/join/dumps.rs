//! Reads that come with no picture, joined by their order and their holes alone.

use super::run::{Gaps, join};
use super::tape::Tape;
use super::view::View;
use crate::medium::{Cause, Kind, Piece};
use crate::scan::{End, Paper};

/// One overlap by itself does not show that reads are in order.
const FEWEST: usize = 3;

/// None unless they are all tape, and most surely overlap the next.
pub(crate) fn in_order(strips: Vec<Piece>) -> Option<Vec<Tape>> {
    let count = strips.len();
    if count < FEWEST || strips.iter().any(|strip| strip.kind != Kind::Tape) {
        return None;
    }
    let paper = Paper { ends: [End::Open; 2], ..Paper::default() };
    let view = |piece: Piece| View::photographed(piece, paper.clone(), false);
    let mut tapes = join(strips.into_iter().map(view).collect(), Gaps::Apart);
    // A dump does not say whether its tape went on.
    tapes.iter_mut().for_each(|tape| {
        tape.piece.doubts.retain(|doubt| doubt.cause != Cause::Gap || doubt.holes != 0)
    });
    let unsure = |tape: &Tape| {
        let stretches = tape.piece.doubts.chunk_by(|one, next| next.index == one.index + 1);
        stretches.filter(|stretch| stretch.iter().any(|doubt| doubt.cause == Cause::Length)).count()
    };
    (2 * (tapes.len() - 1 + tapes.iter().map(unsure).sum::<usize>()) < count - 1).then_some(tapes)
}
