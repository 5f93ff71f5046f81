//! How a code lies on one tape: in which channels, with what parity, and starting in which shift.

use std::fmt;

use super::Code;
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
    fn dress(self, value: u16, spare: u16) -> u16 {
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

    fn widen(self, value: u16) -> u16 {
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

fn check_hole(spare: u16) -> u16 {
    spare.checked_ilog2().map_or(0, |bit| 1 << bit)
}

fn all_holes(channels: u8) -> u16 {
    (1 << channels) - 1
}

impl Code {
    /// The paper's channels that carry no meaning.
    pub fn spare_holes(&self) -> u16 {
        let layout = self.fitting.layout;
        all_holes(layout.width) & !layout.widen(all_holes(self.channels) & !self.table.ignored)
    }

    /// Whether a frame breaks the parity, or has a hole in a channel that should be empty.
    /// Blank tape and deleted frames never do.
    pub fn breaks_parity(&self, value: u16) -> bool {
        let (is_odd, spare) = (value.count_ones() % 2 == 1, self.spare_holes());
        // One spare channel holds the parity, and any others are empty.
        let has_stray = || value & spare & !check_hole(spare) != 0;
        value != 0
            && !self.is_deleted(value)
            && match self.fitting.parity {
                Parity::Even => is_odd || has_stray(),
                Parity::Odd => !is_odd || has_stray(),
                parity => parity.dress(value, spare) != value,
            }
    }

    /// The table's value for a frame. None where the frame is wider than the paper.
    pub(super) fn inward(&self, value: u16) -> Option<u16> {
        let layout = self.fitting.layout;
        (value >> layout.width == 0).then(|| layout.narrow(value) & !self.table.ignored)
    }

    /// The frame for a value of the table.
    pub(super) fn outward(&self, value: u16) -> u16 {
        self.fitting.parity.dress(self.fitting.layout.widen(value), self.spare_holes())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::{Token, builtin};

    #[test]
    fn parity_fills_the_eighth_channel() {
        let ascii = builtin("ascii").unwrap();
        let with = |parity| ascii.fitted(Fitting { parity, ..ascii.fitting });
        let frames = Parity::ALL.map(|parity| b"AC".map(|byte| with(parity).outward(byte.into())));
        assert_eq!(frames, [[0x41, 0x43], [0x41, 0xc3], [0xc1, 0x43], [0xc1, 0xc3]]);
        assert!(with(Parity::Even).breaks_parity(0x43) && !with(Parity::Odd).breaks_parity(0));
    }

    #[test]
    fn a_narrow_code_lies_anywhere_on_wide_paper() {
        let ita2 = builtin("ita2").unwrap();
        let layout = Layout::parse("6-2 of 8").unwrap();
        let code = ita2.fitted(Fitting { layout, ..ita2.fitting });
        assert_eq!(code.meaning(0, 0b0010_0000), Token::Char('E'));
        assert_eq!((code.spare_holes(), layout.to_string().as_str()), (0b1100_0001, "6-2 of 8"));
    }
}
