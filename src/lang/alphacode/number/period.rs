//! Nine-digit decimals as the numbers of a programme.

use super::decimal::{Decimal, LIMIT, MOST_EXPONENT, PLACES, POWERS, UNIT};
use super::{Number, functions};
use crate::lang::alphacode::syntax::Elementary;
use crate::lang::deuce_family::Figures;

/// An exponent that a double holds with room to spare, either way.
const WITHIN_A_DOUBLE: i32 = 290;

impl Number for Decimal {
    type Rank = i64;
    const ZERO: Self = Self { digits: 0, exponent: -MOST_EXPONENT };
    const ONE: Self = Self { digits: UNIT as i32, exponent: 0 };
    const RANGE: &'static str = "exponents from -999 to +999";

    fn written(figures: Figures) -> Self {
        Self::rounded(figures.digits, figures.tens)
    }

    #[inline]
    fn whole(number: i32) -> Self {
        // Most are counts, which are quick to place.
        let exponent = match number {
            1..10 => 0,
            10..100 => 1,
            100..1000 => 2,
            1000..10_000 => 3,
            _ => return Self::rounded(number.into(), 0),
        };
        Self { digits: number * POWERS[(PLACES - exponent) as usize] as i32, exponent }
    }

    #[inline(always)]
    fn is_in_range(self) -> bool {
        (-MOST_EXPONENT..=MOST_EXPONENT).contains(&self.exponent)
    }

    #[inline(always)]
    fn rank(self) -> i64 {
        let magnitude = i64::from(self.exponent + MOST_EXPONENT) << 32;
        i64::from(self.digits) + if self.digits < 0 { -magnitude } else { magnitude }
    }

    #[inline(always)]
    fn negated(self) -> Self {
        Self { digits: -self.digits, ..self }
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        if self.exponent >= other.exponent { self.exact_sum(other) } else { other.exact_sum(self) }
    }

    #[inline(always)]
    fn plain_sum(self, other: Self) -> Option<Self> {
        if self.exponent >= other.exponent {
            self.plus_smaller(other)
        } else {
            other.plus_smaller(self)
        }
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        let product = i64::from(self.digits) * i64::from(other.digits);
        Self::rounded(product, self.exponent + other.exponent - 2 * PLACES)
    }

    #[inline(always)]
    fn plain_product(self, other: Self) -> Option<Self> {
        let product = i64::from(self.digits) * i64::from(other.digits);
        let (size, exponent) = (product.unsigned_abs(), self.exponent + other.exponent);
        let shortened = |by: i64| ((size + by as u64 / 2) / by as u64) as i64;
        let (size, exponent) = if size < (UNIT * LIMIT) as u64 {
            (shortened(UNIT), exponent)
        } else {
            (shortened(LIMIT), exponent + 1)
        };
        let digits = if product < 0 { -size } else { size } as i32;
        (UNIT..LIMIT).contains(&size).then_some(Self { digits, exponent })
    }

    #[inline(always)]
    fn over(self, divisor: Self) -> Option<Self> {
        let [above, below] = [self, divisor].map(|it| u64::from(it.digits.unsigned_abs()));
        if above == 0 || below == 0 {
            return (below != 0).then_some(Self::ZERO);
        }
        let (scale, lost) = if above >= below { (UNIT, 0) } else { (LIMIT, 1) };
        let size = ((above * scale as u64 + below / 2) / below) as i64;
        let is_negative = (self.digits ^ divisor.digits) < 0;
        Some(Self::carried(size, is_negative, self.exponent - divisor.exponent - lost))
    }

    fn modulus(self, other: Self) -> Self {
        functions::modulus(self, other)
    }

    #[inline]
    fn apply(self, function: Elementary) -> Self {
        functions::of_decimal(function, self)
    }

    #[inline]
    fn value(self) -> f64 {
        let exponent = self.exponent.clamp(-WITHIN_A_DOUBLE, WITHIN_A_DOUBLE);
        functions::scale(self.digits.into(), exponent - PLACES)
    }

    fn nine_digits(self) -> Decimal {
        self
    }
}
