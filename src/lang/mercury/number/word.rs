//! Mercury's 40-bit floating-point word: a 30-bit two's-complement fraction and a 10-bit exponent.

use super::{DoubleLength, Number, Rounding};
use crate::lang::mercury::store::wrap;

/// Binary places in a fraction.
const PLACES: i32 = 29;
const LEAST_EXPONENT: i32 = -256;
const GREATEST_EXPONENT: i32 = 255;
/// With exponents this far apart, the larger operand is the sum.
const OUT_OF_REACH: i32 = 32;
/// A fraction is standard if its `size` is at least this and less than twice this.
const HALF: u32 = 1 << (PLACES - 1);
/// Bits that an `i64` has beyond a fraction's thirty.
const SPARE_BITS: i32 = 34;

/// `fraction` · 2^(`exponent` − 29).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::lang::mercury) struct Word {
    pub fraction: i32,
    pub exponent: i32,
}

/// The magnitude, less one if the fraction is negative.
#[inline(always)]
fn size(fraction: i32) -> u32 {
    (fraction ^ fraction >> 31) as u32
}

impl Word {
    pub const GREATEST: Self = Self { fraction: (1 << PLACES) - 1, exponent: GREATEST_EXPONENT };

    /// A whole number below 2^29 as it stands in the last places of a fraction.
    pub const fn unstandardised(integer: i32, exponent: i32) -> Self {
        Self { fraction: integer, exponent }
    }

    /// From the store: the exponent, then the fraction from its low end.
    pub fn from_shorts([exponent, low, middle, high]: [i16; 4]) -> Self {
        let bits = |short: i16| i32::from(short) & 1023;
        let fraction = i32::from(high) << 20 | bits(middle) << 10 | bits(low);
        Self { fraction, exponent: exponent.into() }
    }

    pub fn shorts(self) -> [i16; 4] {
        [self.exponent, self.fraction, self.fraction >> 10, self.fraction >> 20].map(wrap)
    }

    /// Orders 54 and 55: the last 29 bits of the product, or of its negative.
    pub fn low_product(self, other: Self, sign: i64) -> Option<Self> {
        let product = sign * i64::from(self.fraction) * i64::from(other.fraction);
        Self::as_it_is(product & ((1 << PLACES) - 1), self.exponent + other.exponent - PLACES)
    }

    /// Orders 46 and 47: the sum or difference, one place down and not standardised.
    pub fn raw_sum(self, other: Self, sign: i64) -> Option<Self> {
        let (left, right, exponent) = self.aligned(other);
        Self::as_it_is((left + sign * right) >> 1, exponent + 1)
    }

    /// Order 78: the same value at another exponent, losing what does not fit.
    pub fn destandardised(self, exponent: i32) -> Option<Self> {
        let (fraction, down) = (i64::from(self.fraction), exponent - self.exponent);
        let moved = if down >= 0 { fraction >> down.min(63) } else { fraction << (-down).min(32) };
        Self::as_it_is(moved << SPARE_BITS >> SPARE_BITS, exponent)
    }

    pub fn is_within_reach(self, other: Self) -> bool {
        (self.exponent - other.exponent).abs() < OUT_OF_REACH
    }

    #[inline(always)]
    fn as_it_is(fraction: i64, exponent: i32) -> Option<Self> {
        if (exponent - LEAST_EXPONENT) as u32 > (GREATEST_EXPONENT - LEAST_EXPONENT) as u32 {
            std::hint::cold_path();
            return (exponent < 0).then_some(Self::ZERO);
        }
        Some(Self { fraction: fraction as i32, exponent })
    }

    /// `value` · 2^`scale`. Infinity has too large an exponent and zero too small a one, so neither
    /// is a special case.
    #[inline(always)]
    fn nearest_scaled(value: f64, scale: i32) -> Option<Self> {
        const DROPPED_BITS: u32 = f64::MANTISSA_DIGITS - PLACES as u32;
        let rounded = value.to_bits().wrapping_add(1 << (DROPPED_BITS - 1));
        let exponent = (rounded >> 52 & 0x7ff) as i32 - 1022 + scale;
        let magnitude = i64::from(((rounded >> DROPPED_BITS) as u32 % HALF) | HALF);
        match value.is_sign_negative() {
            false => Self::as_it_is(magnitude, exponent),
            true if magnitude == i64::from(HALF) => Self::as_it_is(-2 * magnitude, exponent - 1),
            true => Self::as_it_is(-magnitude, exponent),
        }
    }

    /// Both fractions at the larger exponent, with the dropped bits lost.
    fn aligned(self, other: Self) -> (i64, i64, i32) {
        let exponent = self.exponent.max(other.exponent);
        let lowered = |word: Self| i64::from(word.fraction) >> (exponent - word.exponent).min(63);
        (lowered(self), lowered(other), exponent)
    }

    /// The same as `standardised` on the aligned fractions, but quick where nothing has to move.
    #[inline(always)]
    fn sum(self, other: Self, sign: i32, rounding: Rounding) -> Option<Self> {
        let apart = self.exponent - other.exponent;
        let (sum, exponent) = if (0..OUT_OF_REACH).contains(&apart) {
            (self.fraction + sign * (other.fraction >> apart), self.exponent)
        } else if (0..OUT_OF_REACH).contains(&-apart) {
            ((self.fraction >> -apart) + sign * other.fraction, other.exponent)
        } else {
            std::hint::cold_path();
            return match (apart > 0, sign > 0) {
                (true, _) => Some(self),
                (false, true) => Some(other),
                (false, false) => other.negated(),
            };
        };
        let fraction = sum | rounding as i32;
        if (HALF..2 * HALF).contains(&size(fraction)) {
            Some(Self { fraction, exponent })
        } else if size(fraction) < HALF {
            Self::standardised(fraction.into(), exponent, Rounding::Unrounded)
        } else {
            Self::as_it_is((fraction >> 1 | rounding as i32).into(), exponent + 1)
        }
    }

    /// Rounds by making the last place odd, and only then standardises. A result that has grown
    /// by a place moves down and stays odd, so that a rounded 1 + 1 is not 2.
    #[inline]
    fn standardised(fraction: i64, exponent: i32, rounding: Rounding) -> Option<Self> {
        let odd = rounding as i64;
        let fraction = fraction | odd;
        if fraction == 0 {
            return Some(Self::ZERO);
        }
        let up = (fraction ^ (fraction << 1)).leading_zeros() as i32;
        let raised = fraction << up;
        let fraction = (raised >> SPARE_BITS) | ((raised >> (SPARE_BITS - 1)) & odd);
        Self::as_it_is(fraction, exponent + SPARE_BITS - up)
    }
}

impl Number for Word {
    type Rank = i64;
    const ZERO: Self = Self { fraction: 0, exponent: LEAST_EXPONENT };

    #[inline(always)]
    fn nearest(value: f64) -> Option<Self> {
        Self::nearest_scaled(value, 0)
    }

    #[inline]
    fn value(self) -> f64 {
        f64::from(self.fraction) * f64::from_bits(((self.exponent - PLACES + 1023) as u64) << 52)
    }

    #[inline]
    fn from_index(index: i16) -> Self {
        Self::standardised(index.into(), PLACES, Rounding::Unrounded).unwrap_or(Self::ZERO)
    }

    #[inline(always)]
    fn plus(self, other: Self, rounding: Rounding) -> Option<Self> {
        self.sum(other, 1, rounding)
    }

    #[inline(always)]
    fn minus(self, other: Self, rounding: Rounding) -> Option<Self> {
        self.sum(other, -1, rounding)
    }

    #[inline(always)]
    fn times(self, other: Self, rounding: Rounding) -> Option<Self> {
        let product = (i64::from(self.fraction) * i64::from(other.fraction)) >> PLACES;
        let (fraction, exponent) =
            (product as i32 | rounding as i32, self.exponent + other.exponent);
        // A product of standard fractions is standard or one place short. Which it is cannot be
        // foreseen, so that is settled without a branch.
        let short = i32::from(size(fraction) < HALF);
        if !(HALF / 2..2 * HALF).contains(&size(fraction)) {
            std::hint::cold_path();
            return Self::standardised(fraction.into(), exponent, rounding);
        }
        Self::as_it_is((fraction << short).into(), exponent - short)
    }

    #[inline(always)]
    fn over(self, other: Self) -> Option<Self> {
        let quotient = f64::from(self.fraction) / f64::from(other.fraction);
        Self::nearest_scaled(quotient, self.exponent - other.exponent)
    }

    /// The sign changes before any bits are dropped.
    fn negative_product(self, other: Self, rounding: Rounding) -> Option<Self> {
        Self { fraction: -self.fraction, ..self }.times(other, rounding)
    }

    #[inline]
    fn negated(self) -> Option<Self> {
        Self::standardised(-i64::from(self.fraction), self.exponent, Rounding::Unrounded)
    }

    /// Both fractions at the smaller exponent. Once one is out of reach, further makes no difference.
    #[inline(always)]
    fn ranks(self, other: Self) -> (i64, i64) {
        let (left, right) = (i64::from(self.fraction), i64::from(other.fraction));
        match self.exponent - other.exponent {
            apart @ 0.. => (left << apart.min(OUT_OF_REACH), right),
            apart => (left, right << (-apart).min(OUT_OF_REACH)),
        }
    }

    fn from_word(word: Word) -> Self {
        word
    }

    fn word(self) -> Word {
        self
    }

    /// The upper half has 28 bits, and the lower half is never negative.
    fn halves(number: DoubleLength) -> Option<[Self; 2]> {
        let (upper, lower) = number.cut(PLACES - 1);
        Some([Self::nearest(upper)?, Self::nearest(lower)?])
    }
}

#[cfg(test)]
mod tests {
    use super::Rounding::{Rounded, Unrounded};
    use super::*;

    fn word(value: f64) -> Word {
        Word::nearest(value).unwrap()
    }

    /// The rules followed a bit at a time.
    fn slowly(mut fraction: i128, mut exponent: i32, rounding: Rounding) -> Option<Word> {
        const ONE: i128 = 1 << 29;
        if !(-ONE..ONE).contains(&fraction) {
            (fraction, exponent) = (fraction.div_euclid(2), exponent + 1);
        }
        if rounding == Rounded && fraction % 2 == 0 {
            fraction += 1;
        }
        while fraction != 0 && (-ONE / 2..ONE / 2).contains(&fraction) {
            (fraction, exponent) = (fraction * 2, exponent - 1);
        }
        if fraction == 0 || exponent < -256 {
            return Some(Word::ZERO);
        }
        (exponent <= 255).then_some(Word { fraction: fraction as i32, exponent })
    }

    #[test]
    fn agrees_with_the_rules_followed_slowly() {
        let mut random = fastrand::Rng::with_seed(225);
        let mut fraction = || match random.u8(..8) {
            0 => [0, 1, -1, 1 << 28, -(1 << 29), (1 << 29) - 1][random.usize(..6)],
            _ => random.i32(-(1 << 29)..1 << 29),
        };
        for round in 0..50_000 {
            let a = Word { fraction: fraction(), exponent: round % 512 - 256 };
            let exponent = (a.exponent - round % 63 + 31).clamp(-256, 255);
            let b = Word { fraction: fraction(), exponent };
            if let Some(quotient) = a.over(b).filter(|it| *it != Word::ZERO) {
                let error = (quotient.value() - a.value() / b.value()).abs();
                assert!(error <= 2f64.powi(quotient.exponent - 29), "{a:?} {b:?}");
                assert_eq!(size(quotient.fraction) / HALF, 1);
            }
            assert_eq!(Some(a.compare(b)), a.value().partial_cmp(&b.value()));
            let exponent = a.exponent.max(b.exponent);
            let down = |w: Word| i128::from(w.fraction).div_euclid(1 << (exponent - w.exponent));
            let product = (i128::from(a.fraction) * i128::from(b.fraction)).div_euclid(1 << 29);
            for rounding in [Rounded, Unrounded] {
                assert_eq!(a.plus(b, rounding), slowly(down(a) + down(b), exponent, rounding));
                assert_eq!(a.minus(b, rounding), slowly(down(a) - down(b), exponent, rounding));
                assert_eq!(
                    a.times(b, rounding),
                    slowly(product, a.exponent + b.exponent, rounding)
                );
            }
        }
    }

    #[test]
    fn only_unrounded_sums_of_integers_are_exact() {
        let one = word(1.0);
        assert_eq!(one.plus(one, Unrounded).unwrap().value(), 2.0);
        assert_eq!(one.plus(one, Rounded).unwrap().value(), 2.0 + 2f64.powi(-27));
        assert_eq!(one.minus(one, Unrounded), Some(Word::ZERO));
        assert_eq!(one.minus(one, Rounded).unwrap().value(), 2f64.powi(-28));
    }

    #[test]
    fn a_far_smaller_operand_leaves_the_larger_alone() {
        let (one, tiny) = (word(1.0), word(2f64.powi(-32)));
        assert_eq!(one.plus(tiny, Rounded), Some(one));
        assert_eq!(tiny.minus(one, Rounded), Some(word(-1.0)));
        assert_ne!(one.plus(word(2f64.powi(-31)), Rounded), Some(one));
    }

    #[test]
    fn standard_forms_and_limits() {
        assert_eq!(word(-1.0), Word { fraction: -(1 << 29), exponent: 0 });
        assert_eq!(word(1.0), Word { fraction: 1 << 28, exponent: 1 });
        assert_eq!([word(0.0), word(-0.0), word(1e-100)], [Word::ZERO; 3]);
        assert_eq!([1e78, f64::INFINITY, f64::NAN].map(Word::nearest), [None; 3]);
    }

    #[test]
    fn the_manuals_four_indices_are_43_to_the_fifth() {
        let multiplier = Word::from_shorts([29, 955, 202, 140].map(wrap));
        assert_eq!(multiplier.value(), 43f64.powi(5));
        assert_eq!(Word::from_shorts(word(-0.3).shorts()), word(-0.3));
    }
}
