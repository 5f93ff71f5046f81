//! IEEE double precision, for comparison.

use super::{DoubleLength, Number, Rounding, Word};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::lang::mercury) struct Double {
    value: f64,
    /// Where the number was made from bits, as a random number is, the exponent that they had.
    exponent: Option<i16>,
}

impl Number for Double {
    type Rank = f64;
    const ZERO: Self = Self { value: 0.0, exponent: None };

    #[inline]
    fn nearest(value: f64) -> Option<Self> {
        value.is_finite().then_some(Self { value, exponent: None })
    }

    #[inline]
    fn value(self) -> f64 {
        self.value
    }

    #[inline]
    fn from_index(index: i16) -> Self {
        Self { value: index.into(), exponent: None }
    }

    #[inline]
    fn plus(self, other: Self, _: Rounding) -> Option<Self> {
        Self::nearest(self.value + other.value)
    }

    #[inline]
    fn minus(self, other: Self, _: Rounding) -> Option<Self> {
        Self::nearest(self.value - other.value)
    }

    #[inline]
    fn times(self, other: Self, _: Rounding) -> Option<Self> {
        Self::nearest(self.value * other.value)
    }

    #[inline]
    fn over(self, other: Self) -> Option<Self> {
        Self::nearest(self.value / other.value)
    }

    #[inline]
    fn negated(self) -> Option<Self> {
        Self::nearest(-self.value)
    }

    #[inline]
    fn ranks(self, other: Self) -> (f64, f64) {
        (self.value, other.value)
    }

    fn from_word(word: Word) -> Self {
        Self { value: word.value(), exponent: Some(word.exponent as i16) }
    }

    fn word(self) -> Word {
        match self.exponent.map(i32::from) {
            Some(exponent) => {
                let last_place = Word::unstandardised(1, exponent).value();
                Word::unstandardised((self.value / last_place) as i32, exponent)
            }
            None => Word::nearest(self.value).unwrap_or(Word::GREATEST),
        }
    }

    fn halves(number: DoubleLength) -> Option<[Self; 2]> {
        let (upper, lower) = number.cut(f64::MANTISSA_DIGITS as i32);
        Some([Self::nearest(upper)?, Self::nearest(lower)?])
    }
}
