//! `--arithmetic double`: IEEE doubles, with a true zero and correctly rounded printing.

use std::f64::consts::PI;

use super::{Decimal, Number};
use crate::lang::common::operation::Operator;
use crate::lang::interprogram::numeral::{Numeral, wrapped};
use crate::lang::interprogram::syntax::{Comparison, Function, Sign};

/// The ratio that makes one number MUCH GREATER than another.
const MUCH: f64 = (1 << 20) as f64;
const PRINTED_DIGITS: i32 = 6;
const SURE_DIGITS: i32 = 17;

impl Number for f64 {
    const ZERO: Self = 0.0;
    const ZERO_IN_THIS: Self = 0.0;
    const ZERO_DIVIDEND: Self = 0.0;
    const UNASSIGNED: Self = 0.0;
    const ABSENT: Self = Self::NAN;

    fn is_absent(self) -> bool {
        self.is_nan()
    }

    fn from_integer(integer: i32) -> Self {
        Self::from(integer)
    }

    fn from_numeral(numeral: &Numeral) -> Self {
        numeral.exact()
    }

    #[inline(always)]
    fn calculate(self, operator: Operator, operand: Self) -> Option<Self> {
        let result = match operator {
            Operator::Add => self + operand,
            Operator::Subtract => self - operand,
            Operator::Multiply => self * operand,
            Operator::Divide => self / operand,
        };
        result.is_in_range().then_some(result)
    }

    #[inline(always)]
    fn calculate_plainly(self, operator: Operator, operand: Self) -> Option<Self> {
        self.calculate(operator, operand)
    }

    fn function(self, function: Function) -> Option<Self> {
        let radians = self % 2.0 * PI;
        let result = match function {
            Function::SquareRoot => self.sqrt(),
            Function::Sine => libm::sin(radians),
            Function::Cosine => libm::cos(radians),
            Function::Tangent => libm::tan(radians),
            Function::Arctan => libm::atan(self) / PI,
            Function::Log => libm::log(self.abs()),
            Function::Exponential => libm::exp(self),
        };
        result.is_in_range().then_some(result)
    }

    fn integral_part(self) -> i32 {
        wrapped((self.floor() % 1024.0) as i32)
    }

    fn is(self, sign: Sign) -> bool {
        match sign {
            Sign::Zero => self.abs() * MUCH <= 1.0,
            Sign::Positive => self >= 0.0,
            Sign::Negative => self < 0.0,
        }
    }

    fn compares(self, comparison: Comparison, other: Self) -> bool {
        match comparison {
            Comparison::Greater => self > other,
            Comparison::Smaller => self < other,
            Comparison::MuchGreater => self.abs() > other.abs() * MUCH,
            Comparison::MuchSmaller => self.abs() * MUCH < other.abs(),
        }
    }

    fn decimal(self) -> Decimal {
        let whole_digits = libm::log10(self.abs().max(1.0)) as i32 + 1;
        let decimals = whole_digits.clamp(PRINTED_DIGITS, SURE_DIGITS) as usize - 1;
        let text = format!("{:.decimals$e}", self.abs());
        let (digits, power) = text.split_once('e').unwrap_or_default();
        let power = if self == 0.0 { 0 } else { power.parse().unwrap_or(0) + 1 };
        Decimal {
            is_negative: self < 0.0,
            digits: digits.replace('.', ""),
            power,
            is_misprinted: false,
        }
    }

    #[inline(always)]
    fn is_in_range(self) -> bool {
        self.is_finite()
    }
}
