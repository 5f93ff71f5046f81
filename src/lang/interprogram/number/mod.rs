//! Scaled numbers: the machine's own, or doubles for comparison.

mod double;
mod functions;
mod scaled;

use super::numeral::Numeral;
use super::syntax::{Comparison, Function, Operator, Sign};

pub(super) use scaled::Scaled;

/// A number ready to print: a point, the digits, and a power of ten.
#[derive(Debug, PartialEq)]
pub(super) struct Decimal {
    pub is_negative: bool,
    /// At least six. Any after them are zeros.
    pub digits: String,
    pub power: i32,
    /// Whether T754 loses the carry in rounding this number, and prints it as zeros.
    pub is_misprinted: bool,
}

pub(super) trait Number: Copy + PartialEq {
    /// What a zero in the data, or in SET, stands for.
    const ZERO: Self;
    /// What an integer THIS of 0 counts as, when it meets a scaled constant.
    const ZERO_IN_THIS: Self;
    /// What it counts as when it is divided by an integer.
    const ZERO_DIVIDEND: Self;
    /// What a variable holds where the compiler has called it unassigned.
    const RUBBISH: Self;

    fn from_integer(integer: i32) -> Self;

    /// A constant of a statement, whose zero is not `ZERO`.
    fn from_numeral(numeral: &Numeral) -> Self;

    /// None where the result is out of range.
    fn calculate(self, operator: Operator, operand: Self) -> Option<Self>;

    /// None where the result is out of range.
    fn function(self, function: Function) -> Option<Self>;

    /// Rounded down, modulo 1024.
    fn integral_part(self) -> i32;

    fn is(self, sign: Sign) -> bool;

    fn compares(self, comparison: Comparison, other: Self) -> bool;

    /// Whether it is as small as the numbers that stand for zero.
    fn is_tiny(self) -> bool;

    fn decimal(self) -> Decimal;

    fn is_in_range(self) -> bool;

    /// A negative power of two can be held with the fraction -1 as well as with -1/2.
    fn has_other_form(self) -> bool {
        false
    }

    /// The number with the fraction -1, if it has that form.
    fn other_form(self) -> Self {
        self
    }
}
