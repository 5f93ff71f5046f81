//! The numbers that variables hold: nine decimal digits, or doubles for comparison.

mod decimal;
mod functions;
mod period;

use super::syntax::Elementary;
use crate::lang::deuce_family::Figures;

pub(super) use decimal::{DIGITS, Decimal};

/// A result may lie outside the range, which `is_in_range` is there to tell.
pub(super) trait Number: Copy {
    /// Numbers compare as these do.
    type Rank: PartialOrd;
    const ZERO: Self;
    const ONE: Self;
    /// The range, for a message.
    const RANGE: &'static str;

    fn written(figures: Figures) -> Self;
    fn whole(number: i32) -> Self;
    fn is_in_range(self) -> bool;
    fn rank(self) -> Self::Rank;
    fn negated(self) -> Self;
    fn plus(self, other: Self) -> Self;
    fn times(self, other: Self) -> Self;
    /// None for a divisor of zero.
    fn over(self, divisor: Self) -> Option<Self>;
    fn modulus(self, other: Self) -> Self;
    /// For an argument that the function takes.
    fn apply(self, function: Elementary) -> Self;
    /// The nearest double, or for a vast or a minute number some other such double.
    fn value(self) -> f64;
    fn nine_digits(self) -> Decimal;

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        self.plus(other.negated())
    }

    /// The sum, or None where it is out of range or not quick to find.
    #[inline(always)]
    fn plain_sum(self, other: Self) -> Option<Self> {
        Some(self.plus(other)).filter(|sum| sum.is_in_range())
    }

    /// The product, or None where it is not quick to find.
    #[inline(always)]
    fn plain_product(self, other: Self) -> Option<Self> {
        Some(self.times(other))
    }
}

impl Number for f64 {
    type Rank = f64;
    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;
    const RANGE: &'static str = "the range of a double";

    fn written(figures: Figures) -> Self {
        figures.value()
    }

    fn whole(number: i32) -> Self {
        number.into()
    }

    fn is_in_range(self) -> bool {
        self.is_finite()
    }

    fn rank(self) -> f64 {
        self
    }

    fn negated(self) -> Self {
        -self
    }

    fn plus(self, other: Self) -> Self {
        self + other
    }

    fn times(self, other: Self) -> Self {
        self * other
    }

    fn over(self, divisor: Self) -> Option<Self> {
        (divisor != 0.0).then(|| self / divisor)
    }

    fn modulus(self, other: Self) -> Self {
        libm::hypot(self, other)
    }

    fn apply(self, function: Elementary) -> Self {
        functions::of_double(function, self)
    }

    fn value(self) -> f64 {
        self
    }

    fn nine_digits(self) -> Decimal {
        Figures::parse(&format!("{self:.8e}")).map_or(Decimal::ZERO, Decimal::written)
    }
}
