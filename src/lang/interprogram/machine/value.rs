//! A value with its mode, and the five rules for the mode of THIS ("Scaled and integer values").

use crate::lang::interprogram::number::Number;
use crate::lang::interprogram::print::{self, Layout};
use crate::lang::interprogram::syntax::{Comparison, Operator, Sign, wrapped};

/// Marks that take the place of an integer. One word for both keeps the run loop's tests few.
const SCALED: i32 = 1 << 16;
const UNSET: i32 = 1 << 17;
const INTEGERS: usize = 1024;

#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub(super) struct Value<N> {
    /// The value as a scaled number, even if it is an integer.
    pub scaled: N,
    integer: i32,
}

impl<N: Number> Value<N> {
    #[inline(always)]
    pub fn scaled(scaled: N) -> Self {
        Self { scaled, integer: SCALED }
    }

    #[inline(always)]
    pub fn integer(integer: i32) -> Self {
        let integer = wrapped(integer);
        Self { scaled: N::from_integer(integer), integer }
    }

    /// What nothing has been assigned to.
    pub fn unset(content: N) -> Self {
        Self { scaled: content, integer: UNSET }
    }

    #[inline(always)]
    pub fn is_unset(&self) -> bool {
        self.integer == UNSET
    }

    #[inline(always)]
    pub fn is_scaled(&self) -> bool {
        self.integer == SCALED
    }

    #[inline(always)]
    pub fn as_integer(self) -> Option<i32> {
        (self.integer < SCALED).then_some(self.integer)
    }

    /// The value as an integer or scaled variable would hold it.
    #[inline(always)]
    pub fn converted(self, to_integer: bool) -> Self {
        match self.as_integer() {
            _ if !to_integer => Self::scaled(self.scaled),
            Some(_) => self,
            None => Self::integer(self.scaled.integral_part()),
        }
    }

    /// None where the result is out of range.
    #[inline(always)]
    pub fn calculate(self, operator: Operator, operand: Self, is_variable: bool) -> Option<Self> {
        let this = match (self.as_integer().zip(operand.as_integer()), operator) {
            (Some((a, b)), Operator::Add) => return Some(Self::integer(a + b)),
            (Some((a, b)), Operator::Subtract) => return Some(Self::integer(a - b)),
            (Some((a, b)), Operator::Multiply) => return Some(Self::integer(a * b)),
            (Some((0, _)), Operator::Divide) => N::ZERO_DIVIDEND,
            _ => self.meeting(operand, is_variable),
        };
        this.calculate(operator, operand.scaled).map(Self::scaled)
    }

    /// Whether a calculation on these two is one on their scaled values.
    #[inline(always)]
    pub fn is_scaled_with(&self, operand: &Self) -> bool {
        match self.is_scaled() {
            true => !operand.is_unset(),
            false => operand.is_scaled() && self.integer != 0 && !self.is_unset(),
        }
    }

    /// THIS as a scaled number, which T754 takes a little differently before a scaled variable.
    #[inline(always)]
    fn meeting(self, operand: Self, is_variable: bool) -> N {
        match is_variable && operand.is_scaled() {
            true => self.scaled.other_form(),
            false if self.integer == 0 => N::ZERO_IN_THIS,
            false => self.scaled,
        }
    }

    /// The integer 0 is both positive and zero.
    #[inline(always)]
    pub fn is(self, sign: Sign) -> bool {
        match (self.as_integer(), sign) {
            (Some(integer), Sign::Zero) => integer == 0,
            _ => self.scaled.is(sign),
        }
    }

    /// No integer is MUCH GREATER or MUCH SMALLER than another.
    #[inline(always)]
    pub fn compares(self, comparison: Comparison, other: Self, is_variable: bool) -> bool {
        match (self.as_integer().zip(other.as_integer()), comparison) {
            (Some((a, b)), Comparison::Greater) => a > b,
            (Some((a, b)), Comparison::Smaller) => a < b,
            (Some(_), _) => false,
            (None, _) => self.meeting(other, is_variable).compares(comparison, other.scaled),
        }
    }

    /// For a trace.
    pub fn describe(self) -> String {
        match self.as_integer() {
            Some(integer) => integer.to_string(),
            None if self.is_unset() => "nothing yet".to_owned(),
            None => print::scaled(&self.scaled.decimal(), Layout::Free).trim_start().to_owned(),
        }
    }
}

/// Every integer as a scaled number, which is quicker to look up than to work out.
pub(super) struct Integers<N>(Box<[N; INTEGERS]>);

impl<N: Number> Integers<N> {
    pub fn new() -> Self {
        Self(Box::new(std::array::from_fn(|integer| N::from_integer(wrapped(integer as i32)))))
    }

    /// `integer` is from -512 to 511.
    #[inline(always)]
    pub fn value(&self, integer: i32) -> Value<N> {
        Value { scaled: self.0[integer as usize % INTEGERS], integer }
    }
}
