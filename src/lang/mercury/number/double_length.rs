//! Double-length arithmetic (Part 2). Mercury's 57 bits are more than a double holds, so a number
//! is worked on as the exact sum of two.

use crate::lang::common::operation::Operator;

#[derive(Clone, Copy, Debug)]
pub(in crate::lang::mercury) struct DoubleLength {
    high: f64,
    low: f64,
}

impl DoubleLength {
    /// The exact sum.
    pub fn of(a: f64, b: f64) -> Self {
        let high = a + b;
        let from_b = high - a;
        Self { high, low: (a - (high - from_b)) + (b - from_b) }
    }

    pub fn apply(self, operator: Operator, other: Self) -> Self {
        match operator {
            Operator::Add => self.plus(other),
            Operator::Subtract => self.plus(Self { high: -other.high, low: -other.low }),
            Operator::Multiply => self.times(other),
            Operator::Divide => {
                let first = self.high / other.high;
                let left_over = self.plus(other.times(Self::of(-first, 0.0)));
                Self::of(first, left_over.high / other.high)
            }
        }
    }

    /// The number floored to `bits` significant bits, and the remainder.
    pub fn cut(self, bits: i32) -> (f64, f64) {
        let unit = libm::ldexp(1.0, libm::frexp(self.high).1 - bits).max(f64::MIN_POSITIVE);
        let mut upper = (self.high / unit).floor() * unit;
        // A shortfall too small for the lower half to show is no reason to step down.
        if (self.high - upper) + self.low < -libm::ldexp(unit, -bits - 2) {
            upper -= unit;
        }
        (upper, ((self.high - upper) + self.low).max(0.0))
    }

    fn plus(self, other: Self) -> Self {
        let (highs, lows) = (Self::of(self.high, other.high), Self::of(self.low, other.low));
        let sum = Self::of(highs.high, highs.low + lows.high);
        Self::of(sum.high, sum.low + lows.low)
    }

    fn times(self, other: Self) -> Self {
        let high = self.high * other.high;
        let lost = libm::fma(self.high, other.high, -high);
        Self::of(high, lost + self.high * other.low + self.low * other.high)
    }
}
