//! How a code lies on one tape: in which channels, with what parity, and starting in which shift.

use std::fmt;

use crate::medium::{CARD_ROWS, mirrored};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fitting {
    pub layout: Layout,
    pub parity: Parity,
    /// The shift of the first frame.
    pub start: usize,
}

/// Which channels of the paper hold the code.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Layout {
    /// The paper's channels.
    pub width: u8,
    /// The code's channels.
    pub count: u8,
    /// The lowest bit that the code takes.
    pub first: u8,
    pub is_mirrored: bool,
}

/// What is punched in the channels that carry no meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Parity {
    None,
    Even,
    Odd,
    /// They are always punched.
    Mark,
}

impl Parity {
    pub const ALL: [Self; 4] = [Self::None, Self::Even, Self::Odd, Self::Mark];

    pub fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Even => "even",
            Self::Odd => "odd",
            Self::Mark => "mark",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|parity| parity.name().eq_ignore_ascii_case(name))
    }

    /// `value` with its `spare` channels set as they should be.
    pub(super) fn dress(self, value: u16, spare: u16) -> u16 {
        let bare = value & !spare;
        match (self, bare.count_ones() % 2) {
            (Self::Mark, _) => bare | spare,
            (Self::Even, 1) | (Self::Odd, 0) => bare | check_hole(spare),
            _ => bare,
        }
    }
}

impl Layout {
    /// A code of `count` channels in the lowest of `width`.
    pub fn low(count: u8, width: u8) -> Self {
        Self { width: width.max(count), count, first: 0, is_mirrored: false }
    }

    /// Reads `2-6 of 8`, or `5-1 of 8` for a mirrored code. Holes count from 1.
    pub fn parse(text: &str) -> Option<Self> {
        let (holes, width) = text.split_once("of")?;
        let (from, to) = holes.split_once('-')?;
        let number = |text: &str| text.trim().parse::<u8>().ok().filter(|&number| number > 0);
        let (from, to, width) = (number(from)?, number(to)?, number(width)?);
        (from.max(to) <= width && width <= CARD_ROWS).then(|| Self {
            width,
            count: from.abs_diff(to) + 1,
            first: from.min(to) - 1,
            is_mirrored: from > to,
        })
    }

    fn turn(self, value: u16) -> u16 {
        if self.is_mirrored { mirrored(value, self.count) } else { value }
    }

    /// The code's channels of a frame, as on paper of the code's own width.
    pub fn narrow(self, value: u16) -> u16 {
        self.turn(value >> self.first & all_holes(self.count))
    }

    pub(super) fn widen(self, value: u16) -> u16 {
        self.turn(value) << self.first
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (low, high) = (self.first + 1, self.first + self.count);
        let (from, to) = if self.is_mirrored { (high, low) } else { (low, high) };
        write!(f, "{from}-{to} of {}", self.width)
    }
}

pub(super) fn check_hole(spare: u16) -> u16 {
    spare.checked_ilog2().map_or(0, |bit| 1 << bit)
}

pub(super) fn all_holes(channels: u8) -> u16 {
    (1 << channels) - 1
}
