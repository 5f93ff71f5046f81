//! The two arithmetics that a programme can run in.

mod double;
mod double_length;
mod word;

use std::cmp::Ordering;

pub(super) use double::Double;
pub(super) use double_length::DoubleLength;
pub(super) use word::Word;

/// `=` or `≈`. The value is the bit that is forced into a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum Rounding {
    Unrounded = 0,
    Rounded = 1,
}

/// `None` is accumulator overflow.
pub(super) trait Number: Copy + PartialEq {
    type Rank: PartialOrd;
    const ZERO: Self;

    fn nearest(value: f64) -> Option<Self>;
    fn value(self) -> f64;
    fn from_index(index: i16) -> Self;

    fn plus(self, other: Self, rounding: Rounding) -> Option<Self>;
    fn minus(self, other: Self, rounding: Rounding) -> Option<Self>;
    fn times(self, other: Self, rounding: Rounding) -> Option<Self>;
    /// The division subroutine is lost, so this is the nearest number to the true quotient.
    fn over(self, other: Self) -> Option<Self>;
    fn negated(self) -> Option<Self>;
    /// Two quantities that compare as these numbers do.
    fn ranks(self, other: Self) -> (Self::Rank, Self::Rank);

    fn compare(self, other: Self) -> Ordering {
        let (left, right) = self.ranks(other);
        left.partial_cmp(&right).unwrap_or(Ordering::Equal)
    }

    /// Machine orders 51 and 53.
    fn negative_product(self, other: Self, rounding: Rounding) -> Option<Self> {
        self.negated()?.times(other, rounding)
    }

    /// The bits that machine orders see. A word that is not standardised comes back unchanged.
    fn from_word(word: Word) -> Self;
    fn word(self) -> Word;

    /// The more and less significant halves.
    fn halves(number: DoubleLength) -> Option<[Self; 2]>;
}
