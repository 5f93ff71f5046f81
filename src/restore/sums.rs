//! What a block's own sum says of the values in it that are in doubt.
//!
//! Almost any sum can be made to come right by some hole or other. So only values that were seen,
//! by the scanner or in another read, are ever tried.

use std::ops::Range;

use crate::medium::{Cause, Doubt, Kind};
use crate::object::{Proof, Sum};

/// So many frames of filler beside a block may be its own, misread.
const MARGIN: usize = 8;
/// Frames of leader that a block is tried between.
const LEADER: usize = 8;
/// A doubt about more holes than this is tried a hole at a time.
const MOST_HOLES: u32 = 4;
const MOST_TRIES: usize = 4096;
/// How many values may be summed in all the tries for one block.
const EFFORT: usize = 50_000_000;
/// The tries have to be fewer than the values of the sum by so many bits, or one may hold by chance.
const BITS_TO_SPARE: u8 = 3;

/// A value that is in doubt.
pub(super) struct Open {
    pub at: usize,
    /// What else it may be. None is no frame at all.
    pub others: Vec<Option<u16>>,
}

impl Open {
    /// None where it was not seen, and so could be anything.
    pub fn of(at: usize, value: u16, channels: u8, doubt: &Doubt) -> Option<Self> {
        let holes = if doubt.holes == 0 { (1 << channels) - 1 } else { doubt.holes };
        let is_tried = |flipped: &u16| {
            flipped & !holes == 0 && (holes.count_ones() <= MOST_HOLES || flipped.count_ones() == 1)
        };
        let mut others: Vec<_> = doubt.alternatives.iter().copied().map(Some).collect();
        match doubt.cause {
            Cause::Hidden | Cause::Incomplete | Cause::Gap | Cause::Length => return None,
            Cause::Conflict if others.is_empty() => others.push(None),
            Cause::Conflict => {}
            _ => others.extend((1..=holes).filter(is_tried).map(|flipped| Some(value ^ flipped))),
        }
        others.sort_unstable();
        others.dedup();
        others.retain(|&other| other != Some(value));
        Some(Self { at, others })
    }
}

/// Values changed, each with its place, in order.
pub(super) type Changes = Vec<(usize, Option<u16>)>;

/// One block, with the filler on either side of it.
pub(super) struct Trial<'a> {
    proof: &'a Proof,
    values: &'a [u16],
    length: usize,
    pub window: Range<usize>,
}

impl<'a> Trial<'a> {
    /// Of the block with this index.
    pub fn of(proof: &'a Proof, values: &'a [u16], block: usize) -> Self {
        let own = &proof.blocks[block].values;
        let floor = block.checked_sub(1).map_or(0, |before| proof.blocks[before].values.end);
        let ceiling = proof.blocks.get(block + 1).map_or(values.len(), |next| next.values.start);
        let margin = if proof.format.kind == Kind::Card { 0 } else { MARGIN };
        let is_filler = |&at: &usize| (proof.format.is_filler)(values[at]);
        let before = (floor..own.start).rev().take(margin).take_while(is_filler).count();
        let after = (own.end..ceiling).take(margin).take_while(is_filler).count();
        Self { proof, values, length: own.len(), window: own.start - before..own.end + after }
    }

    pub fn holds_with(&self, changes: &[(usize, Option<u16>)]) -> bool {
        let format = self.proof.format;
        let leader = vec![format.leader; if format.kind == Kind::Tape { LEADER } else { 0 }];
        let mut own = self.values[self.window.clone()].to_vec();
        for &(at, value) in changes.iter().rev() {
            own.splice(at - self.window.start..=at - self.window.start, value);
        }
        let blocks = (format.read)(&[&leader[..], &own, &leader].concat());
        let sound = blocks.iter().filter(|block| block.sum == Sum::Holds);
        let proved: usize = sound.map(|block| block.values.len()).sum();
        proved > 0
            && proved + MARGIN > self.length
            && blocks.iter().all(|block| block.sum != Sum::Fails)
    }

    /// Every choice among the open values under which the sum holds. None where there are so many
    /// choices that some would by chance.
    pub fn solutions(&self, open: &[Open]) -> Option<Vec<Changes>> {
        let by_chance = 1 << self.proof.format.sum_bits.saturating_sub(BITS_TO_SPARE).min(20);
        let most = MOST_TRIES.min(by_chance).min(EFFORT / self.window.len().max(1));
        let count =
            open.iter().try_fold(1usize, |count, open| count.checked_mul(open.others.len() + 1));
        let choice = |mut number: usize| -> Changes {
            let change = |open: &Open| {
                let taken = number % (open.others.len() + 1);
                number /= open.others.len() + 1;
                Some((open.at, open.others[taken.checked_sub(1)?]))
            };
            open.iter().filter_map(change).collect()
        };
        let choices = (0..count.filter(|&count| count <= most)?).map(choice);
        Some(choices.filter(|changes| self.holds_with(changes)).collect())
    }

    /// Those of the first so many changes to one value under which the sum holds.
    pub fn single_changes(&self, open: &[Open]) -> Vec<Changes> {
        let all =
            open.iter().flat_map(|open| open.others.iter().map(|&other| vec![(open.at, other)]));
        let tried = all.take(MOST_TRIES.min(EFFORT / self.window.len().max(1)));
        tried.filter(|changes| self.holds_with(changes)).collect()
    }
}
