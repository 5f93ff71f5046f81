//! Reads that come with no picture, joined by their order and their holes alone.

use super::run::{Gaps, join};
use super::tape::Tape;
use super::view::View;
use crate::medium::{Cause, Kind, Piece};
use crate::scan::{End, Paper};

/// One overlap by itself does not show that reads are in order.
const FEWEST: usize = 3;

/// Copies of reads that may be a run.
pub(crate) struct InOrder(Vec<Piece>);

impl InOrder {
    /// None, with nothing copied, unless there are enough and they are all tape.
    pub fn of<'a>(reads: impl Iterator<Item = &'a Piece> + Clone) -> Option<Self> {
        let is_run =
            reads.clone().count() >= FEWEST && reads.clone().all(|read| read.kind == Kind::Tape);
        is_run.then(|| Self(reads.cloned().collect()))
    }

    /// None unless most of them surely overlap the next.
    pub fn join(self) -> Option<Vec<Tape>> {
        let overlaps = self.0.len() - 1;
        let paper = Paper { ends: [End::Open; 2], ..Paper::default() };
        let view = |piece: Piece| View::photographed(piece, paper.clone(), false);
        let mut tapes = join(self.0.into_iter().map(view).collect(), Gaps::Apart);
        // A dump does not say whether its tape went on.
        for tape in &mut tapes {
            tape.piece.doubts.retain(|doubt| doubt.cause != Cause::Gap || doubt.holes != 0);
        }
        let unsure = |tape: &Tape| {
            let stretches = tape.piece.doubts.chunk_by(|one, next| next.index == one.index + 1);
            stretches
                .filter(|stretch| stretch.iter().any(|doubt| doubt.cause == Cause::Length))
                .count()
        };
        let in_doubt = tapes.len() - 1 + tapes.iter().map(unsure).sum::<usize>();
        (2 * in_doubt < overlaps).then_some(tapes)
    }
}
