//! A value with its mode, and the five rules for the mode of THIS ("Scaled and integer values").

use crate::lang::common::operation::Operator;
use crate::lang::interprogram::number::Number;
use crate::lang::interprogram::numeral::{Numeral, wrapped};
use crate::lang::interprogram::print::{self, Layout};
use crate::lang::interprogram::syntax::{Comparison, Sign};
use crate::lang::{Diagnostic, Halt};

#[derive(Clone, Copy, Debug)]
pub(super) enum Value<N> {
    /// From -512 to 511.
    Integer(i32),
    Scaled(N),
}

pub(super) fn out_of_range() -> Halt {
    Halt::fault(Diagnostic::error("the result is beyond the range of scaled numbers"))
}

/// None for a division, whose result is scaled.
#[inline(always)]
pub(super) fn of_integers(a: i32, operator: Operator, b: i32) -> Option<i32> {
    Some(wrapped(match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::Divide => return None,
    }))
}

impl<N: Number> Value<N> {
    pub fn integer(integer: i32) -> Self {
        Self::Integer(wrapped(integer))
    }

    /// A scaled constant.
    pub fn written(numeral: &Numeral) -> Result<Self, Halt> {
        let number = Some(N::from_numeral(numeral)).filter(|number| number.is_in_range());
        number.map(Self::Scaled).ok_or_else(|| out_of_range().or_at(Some(numeral.span)))
    }

    /// A scaled number as INPUT reads it.
    pub fn datum(numeral: &Numeral) -> Result<Self, Halt> {
        if numeral.is_zero() { Ok(Self::Scaled(N::ZERO)) } else { Self::written(numeral) }
    }

    #[inline(always)]
    pub fn as_integer(self) -> Option<i32> {
        if let Self::Integer(integer) = self { Some(integer) } else { None }
    }

    /// The value as a scaled number, even if it is an integer.
    #[inline(always)]
    pub fn scaled(self) -> N {
        match self {
            Self::Integer(integer) => N::from_integer(integer),
            Self::Scaled(number) => number,
        }
    }

    pub fn stands_for_zero(self) -> bool {
        [N::ZERO, N::from_integer(0)].contains(&self.scaled())
    }

    /// The value as an integer or scaled variable would hold it.
    #[inline(always)]
    pub fn converted(self, to_integer: bool) -> Self {
        match self {
            _ if !to_integer => Self::Scaled(self.scaled()),
            Self::Integer(_) => self,
            Self::Scaled(number) => Self::Integer(number.integral_part()),
        }
    }

    /// None where the result is out of range.
    pub fn calculate(self, operator: Operator, operand: Self, is_variable: bool) -> Option<Self> {
        let this = match (self, operand) {
            (Self::Integer(a), Self::Integer(b)) if operator != Operator::Divide => {
                return of_integers(a, operator, b).map(Self::Integer);
            }
            (Self::Integer(0), Self::Integer(_)) => N::ZERO_DIVIDEND,
            _ => self.scaled_before(operand, is_variable),
        };
        this.calculate(operator, operand.scaled()).map(Self::Scaled)
    }

    /// Whether T754 would not give what `calculate` does.
    pub fn is_miscalculated(self, operator: Operator, operand: Self, is_variable: bool) -> bool {
        let is_whole =
            self.as_integer().and(operand.as_integer()).is_some() && operator != Operator::Divide;
        !is_whole
            && self.scaled_before(operand, is_variable).is_miscalculated(operator, operand.scaled())
    }

    /// THIS as a scaled number, which T754 takes a little differently before a scaled variable.
    #[inline(always)]
    fn scaled_before(self, operand: Self, is_variable: bool) -> N {
        match (self, operand) {
            (_, Self::Scaled(_)) if is_variable => self.scaled().other_form(),
            (Self::Integer(0), _) => N::ZERO_IN_THIS,
            _ => self.scaled(),
        }
    }

    /// The integer 0 is both positive and zero.
    #[inline(always)]
    pub fn is(self, sign: Sign) -> bool {
        match (self, sign) {
            (Self::Integer(integer), Sign::Zero) => integer == 0,
            (Self::Integer(integer), Sign::Positive) => integer >= 0,
            (Self::Integer(integer), Sign::Negative) => integer < 0,
            (Self::Scaled(number), _) => number.is(sign),
        }
    }

    /// No integer is MUCH GREATER or MUCH SMALLER than another.
    #[inline(always)]
    pub fn compares(self, comparison: Comparison, other: Self, is_variable: bool) -> bool {
        match (self.as_integer().zip(other.as_integer()), comparison) {
            (Some((a, b)), Comparison::Greater) => a > b,
            (Some((a, b)), Comparison::Smaller) => a < b,
            (Some(_), _) => false,
            (None, _) => {
                self.scaled_before(other, is_variable).compares(comparison, other.scaled())
            }
        }
    }

    /// For a trace or a message.
    pub fn describe(self) -> String {
        match self {
            Self::Integer(integer) => integer.to_string(),
            Self::Scaled(number) => {
                print::scaled(&number.decimal(), Layout::Free).trim_start().to_owned()
            }
        }
    }
}
