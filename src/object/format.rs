//! What an object format is, and what it finds.

use std::ops::Range;

use crate::medium::Kind;

pub(crate) struct Format {
    pub name: &'static str,
    pub title: &'static str,
    pub kind: Kind,
    pub channels: u8,
    /// Whether its frames are characters too.
    pub is_text: bool,
    /// How many bits a sum has.
    pub sum_bits: u8,
    /// What a tape opens and closes with.
    pub leader: u16,
    /// Whether the loader passes over a frame between blocks.
    pub is_filler: fn(u16) -> bool,
    /// The blocks, in order and apart.
    pub read: fn(&[u16]) -> Vec<Block>,
    /// Whether the last block, or the values after it, end the programme as the format requires.
    pub is_ended: fn(last: &[u16], after: &[u16]) -> bool,
}

impl Format {
    /// What a format is like unless it says otherwise.
    pub(super) const PLAIN: Self = Self {
        name: "",
        title: "",
        kind: Kind::Tape,
        channels: 8,
        is_text: false,
        sum_bits: 0,
        leader: 0,
        is_filler: |frame| frame == 0,
        read: |_| Vec::new(),
        is_ended: |_, _| true,
    };

    /// Whether values that punch the channels in `used` could be in it.
    pub(super) fn suits(&self, kind: Kind, used: u16) -> bool {
        let is_too_narrow = self.kind == Kind::Tape && self.channels == 8 && used >> 6 == 0;
        kind == self.kind && used >> self.channels == 0 && !is_too_narrow
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Block {
    pub values: Range<usize>,
    pub sum: Sum,
    /// How unlikely, in bits, its form and its sum are by chance.
    pub(super) evidence: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Sum {
    Holds,
    Fails,
    /// The block has the format's form, but carries no sum.
    Absent,
}

impl Sum {
    pub(super) fn of(holds: bool) -> Self {
        if holds { Self::Holds } else { Self::Fails }
    }
}

/// Adds words of so many bits with end-around carry.
pub(super) fn end_around_sum(words: impl Iterator<Item = u64>, bits: u8) -> u64 {
    let mask = (1 << bits) - 1;
    words.fold(0, |sum, word| ((sum + word) & mask) + ((sum + word) >> bits))
}
