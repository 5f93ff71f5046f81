//! Scaled numbers: the machine's own, or doubles for comparison.

mod double;
mod functions;
mod period;
mod scaled;

use super::numeral::Numeral;
use super::syntax::{Comparison, Function, Sign};
use crate::lang::common::operation::Operator;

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
    const UNASSIGNED: Self;
    /// Fills a cell that holds no number, and makes `calculate_plainly` give up.
    const ABSENT: Self;

    fn is_absent(self) -> bool;

    fn from_integer(integer: i32) -> Self;

    /// A constant of a statement, whose zero is not `ZERO`.
    fn from_numeral(numeral: &Numeral) -> Self;

    /// None where the result is out of range.
    fn calculate(self, operator: Operator, operand: Self) -> Option<Self>;

    /// The same as `calculate`, but quick. It is None wherever either number is absent or T754
    /// might do anything special with them, and may be so for any other rare case.
    fn calculate_plainly(self, operator: Operator, operand: Self) -> Option<Self>;

    /// None where the result is out of range.
    fn function(self, function: Function) -> Option<Self>;

    /// Rounded down, modulo 1024.
    fn integral_part(self) -> i32;

    fn is(self, sign: Sign) -> bool;

    fn compares(self, comparison: Comparison, other: Self) -> bool;

    fn decimal(self) -> Decimal;

    fn is_in_range(self) -> bool;

    /// A negative power of two can be held with the fraction -1 as well as with -1/2. This is the
    /// number with the fraction -1, if it has that form.
    fn other_form(self) -> Self {
        self
    }

    /// Whether T754 gets the sign of this calculation wrong, for it cannot negate the fraction -1.
    fn is_miscalculated(self, _: Operator, _operand: Self) -> bool {
        false
    }

    /// What T754 makes of this argument, where that is not the function's value.
    fn mistake_in(self, _: Function) -> Option<&'static str> {
        None
    }
}
