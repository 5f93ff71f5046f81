//! What several sightings of one frame or column come to, hole by hole.
//!
//! Sightings see the same holes, and each may be unsure of a different one. Reads from a reader are
//! right or wrong in a whole frame, or lack it, so `merge` has a vote of its own on whole values.

use crate::medium::{Cause, Doubt, Piece};

/// What a doubtful sighting of a hole weighs at most, against a sure one. Ink that misleads one
/// view misleads them all, so doubtful ones never add up to a sure one.
const DOUBTFUL: f32 = 0.25;
/// The lead that settles a hole: one sure sighting, and one doubtful one against it.
const SETTLED: f32 = 1.0 - DOUBTFUL;
/// A view with no more than one frame in this many unclear is not to blame for them.
const CLEAN: usize = 10;
/// What a sighting of a place that is hidden or torn off weighs.
const UNSEEN: f32 = DOUBTFUL / 16.0;
/// However unsure, a sighting leans this much to the value that it gave.
const LEAST_LEAN: f32 = 0.1;
const MOST_ALTERNATIVES: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct Witness<'a> {
    pub piece: &'a Piece,
    pub index: usize,
    /// Whether it may be cut by the picture's edge.
    pub is_at_edge: bool,
}

impl Witness<'_> {
    /// From -1 for surely paper to 1 for surely a hole.
    fn lean(&self, bit: u8, is_alone: bool) -> f32 {
        let sign = if self.piece.values[self.index] >> bit & 1 == 1 { 1.0 } else { -1.0 };
        let doubt = self.piece.doubt_at(self.index);
        sign * match doubt.filter(|doubt| doubt.holes == 0 || doubt.holes >> bit & 1 == 1) {
            Some(Doubt { cause: Cause::Hidden | Cause::Incomplete, .. }) => UNSEEN,
            Some(_) => {
                DOUBTFUL * (2.0 * self.piece.confidence(self.index, bit) - 1.0).max(LEAST_LEAN)
            }
            None if self.is_at_edge && !is_alone => DOUBTFUL,
            None => 1.0,
        }
    }

    /// Whether it found the place itself unclear, as ink makes it, and did not just see it badly.
    fn is_uneasy(&self, bit: u8) -> bool {
        let is_unclear = |doubt: &Doubt| doubt.cause == Cause::Unclear && doubt.holes == 1 << bit;
        !self.is_at_edge
            && self.piece.doubt_at(self.index).is_some_and(is_unclear)
            && CLEAN * self.piece.doubts.len() <= self.piece.values.len()
    }
}

/// The value, and any doubt that is left, which is given `index`.
pub(super) fn tally(witnesses: &[Witness], index: usize) -> (u16, Option<Doubt>) {
    let channels = witnesses.iter().map(|witness| witness.piece.channels).max().unwrap_or(0);
    let is_alone = witnesses.iter().all(|witness| witness.is_at_edge);
    let (mut value, mut holes, mut is_disputed) = (0, 0, false);
    for bit in 0..channels {
        let (mut total, mut sure) = (0.0, [0u32; 2]);
        for lean in witnesses.iter().map(|witness| witness.lean(bit, is_alone)) {
            total += lean;
            sure[usize::from(lean > 0.0)] += u32::from(lean.abs() >= 1.0);
        }
        let (with, against) = (sure[usize::from(total > 0.0)], sure[usize::from(total <= 0.0)]);
        value |= u16::from(total > 0.0) << bit;
        let is_in_question = |witness: &&Witness| {
            witness.is_uneasy(bit) && (total > 0.0 || witness.lean(bit, is_alone) > 0.0)
        };
        let uneasy = witnesses.iter().filter(is_in_question).count() as u32;
        if with <= (2 * against).max(uneasy) || total.abs() < SETTLED {
            holes |= 1 << bit;
            is_disputed |= with > 0 && against > 0;
        }
    }
    let causes = witnesses.iter().filter_map(|witness| witness.piece.doubt_at(witness.index));
    let cause = causes.map(|doubt| doubt.cause).min_by_key(|&cause| cause != Cause::Unclear);
    let cause = if is_disputed { Cause::Conflict } else { cause.unwrap_or(Cause::Unclear) };
    let is_seen = !matches!(cause, Cause::Hidden | Cause::Incomplete);
    let flipped = (0..channels).filter(|bit| is_seen && holes >> bit & 1 == 1);
    let alternatives = flipped.take(MOST_ALTERNATIVES).map(|bit| value ^ 1 << bit).collect();
    (value, (holes != 0).then_some(Doubt { index, cause, holes, alternatives }))
}

/// One card from several sightings of it, placed as the least doubtful shows it.
pub(crate) fn one_card(mut sightings: Vec<Piece>) -> Piece {
    sightings.sort_by_key(|card| card.doubts.len());
    let mut card = sightings.first().cloned().unwrap_or_default();
    card.doubts.clear();
    for index in 0..card.values.len() {
        let witness = |piece| Witness { piece, index, is_at_edge: false };
        let (value, doubt) = tally(&sightings.iter().map(witness).collect::<Vec<_>>(), index);
        card.values[index] = value;
        card.doubts.extend(doubt);
    }
    card
}
