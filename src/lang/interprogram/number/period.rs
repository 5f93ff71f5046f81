//! Scaled fractions as the numbers of a programme: reading, comparing and printing them.

use super::scaled::{HALF, PLACES, Scaled, UNIT};
use super::{Decimal, Number, functions};
use crate::lang::common::operation::Operator;
use crate::lang::interprogram::numeral::{Numeral, wrapped};
use crate::lang::interprogram::syntax::{Comparison, Function, Sign};

/// The difference of indices that makes one number MUCH GREATER than another.
const MUCH: i64 = 20;

const TEN: Scaled = Scaled::new(327_680, 4);
/// Both tenths are too large: a little for reading, and more for printing.
const TENTH_FOR_READING: Scaled = Scaled::new(419_431, -3);
const TENTH_FOR_PRINTING: Scaled = Scaled::new(419_432, -3);

/// The constants are inferred from what T754 prints for them.
impl Number for Scaled {
    const ZERO: Self = Self::new(523_264, -21);
    const ZERO_IN_THIS: Self = Self::new(393_216, -18);
    const ZERO_DIVIDEND: Self = Self::new(262_144, -29);
    const UNASSIGNED: Self = Self::new(-333_056, -5);
    /// It is the larger number in any sum, and makes a product of nothing.
    const ABSENT: Self = Self::new(0, 1 << 30);

    #[inline(always)]
    fn is_absent(self) -> bool {
        self.fraction == 0
    }

    /// A negative power of two gets the fraction -1, which no result of arithmetic has.
    #[inline]
    fn from_integer(integer: i32) -> Self {
        if integer == 0 {
            return Self::standard(0, 0);
        }
        let digits = i64::from(i32::BITS - (integer ^ integer >> 31).leading_zeros());
        Self::new(i64::from(integer) << (PLACES - digits), digits)
    }

    fn from_numeral(numeral: &Numeral) -> Self {
        let (digits, power) = numeral.significand();
        let whole = Self::standard(i64::from(digits), if digits == 0 { 0 } else { PLACES });
        let factor = if power > 0 { TEN } else { TENTH_FOR_READING };
        let size = (0..power.abs()).fold(whole, |size, _| size.multiply(factor));
        if numeral.is_negative { size.negated() } else { size }
    }

    fn calculate(self, operator: Operator, operand: Self) -> Option<Self> {
        let result = match operator {
            Operator::Add => return Some(self.add(operand)),
            Operator::Subtract => return Some(self.add(operand.negated())),
            Operator::Multiply => self.multiply(operand),
            Operator::Divide => self.divide(operand),
        };
        result.is_in_range().then_some(result)
    }

    #[inline(always)]
    fn calculate_plainly(self, operator: Operator, operand: Self) -> Option<Self> {
        let (units, index) = match operator {
            Operator::Multiply => return self.plain_product(operand).filter(|it| it.is_in_range()),
            _ if self.fraction == -HALF => return None,
            Operator::Add => self.sum(operand),
            Operator::Subtract if operand.fraction == -UNIT => return None,
            Operator::Subtract => self.sum(Self::new(-operand.fraction, operand.index)),
            // The numbers that stand for zero are smaller than this.
            Operator::Divide
                if !(1 - PLACES..UNIT).contains(&operand.index) || self.fraction == -UNIT =>
            {
                return None;
            }
            Operator::Divide => {
                let (units, index) = self.quotient(operand);
                return Self::nearly_standard(units, index).filter(|it| it.is_in_range());
            }
        };
        Self::nearly_standard(units, index)
    }

    #[inline(always)]
    fn function(self, function: Function) -> Option<Self> {
        functions::form(function, self)
    }

    fn integral_part(self) -> i32 {
        wrapped(self.fixed(0) as i32)
    }

    #[inline]
    fn is(self, sign: Sign) -> bool {
        match sign {
            Sign::Zero => self.index < -MUCH,
            Sign::Positive => self.fraction > 0,
            Sign::Negative => self.fraction < 0,
        }
    }

    #[inline(always)]
    fn compares(self, comparison: Comparison, other: Self) -> bool {
        let rank = |number: Self| {
            let size = (number.index + 2 * UNIT) << (PLACES + 1);
            number.fraction + if number.fraction < 0 { -size } else { size }
        };
        match comparison {
            Comparison::Greater => rank(self) > rank(other),
            Comparison::Smaller => rank(self) < rank(other),
            Comparison::MuchGreater => self.index - other.index > MUCH,
            Comparison::MuchSmaller => other.index - self.index >= MUCH,
        }
    }

    /// Tens and tenths bring the number below one, and it is then rounded to a 19-place fraction.
    fn decimal(self) -> Decimal {
        let mut size = Product::of(self.size());
        let mut power = 0;
        let mut is_small = size.standard().index < -1;
        while is_small {
            is_small = size.standard().index + TEN.index < 0;
            (size, power) = (size.times(TEN), power - 1);
        }
        while size.standard().index > 0 {
            (size, power) = (size.times(TENTH_FOR_PRINTING), power + 1);
        }
        let (fraction, is_negative) = (size.rounded(), self.fraction < 0);
        if fraction >= UNIT {
            let digits = "100000".to_owned();
            return Decimal { is_negative, digits, power: power + 1, is_misprinted: true };
        }
        // A fraction of 19 binary places has exactly 19 decimal ones.
        let digits = format!("{:019}", fraction as u64 * 5u64.pow(PLACES as u32));
        Decimal { is_negative, digits, power, is_misprinted: false }
    }

    #[inline(always)]
    fn is_in_range(self) -> bool {
        (-UNIT..UNIT).contains(&self.index)
    }

    #[inline(always)]
    fn other_form(self) -> Self {
        if self.fraction == -HALF { Self::new(-UNIT, self.index - 1) } else { self }
    }

    fn is_miscalculated(self, operator: Operator, operand: Self) -> bool {
        match operator {
            Operator::Add => false,
            Operator::Subtract => operand.fraction == -UNIT,
            Operator::Multiply => (self.fraction, operand.fraction) == (-UNIT, -UNIT),
            Operator::Divide => (self.fraction, operand.fraction) == (-UNIT, -HALF),
        }
    }

    #[inline(always)]
    fn mistake_in(self, function: Function) -> Option<&'static str> {
        match function {
            Function::Arctan if self.other_form() == Self::new(-UNIT, 0) => {
                Some("about -.5 for the ARCTAN of exactly -1")
            }
            Function::Arctan if self.fraction < 0 && self.other_form().index > PLACES => {
                Some("0 for the ARCTAN of a number below -524288")
            }
            Function::Log if self.fraction == -UNIT => {
                Some("the NATURAL LOG of half this negative power of two")
            }
            _ => None,
        }
    }
}

/// A positive double-length product, `units / 2^19 × 2^index`.
#[derive(Clone, Copy)]
struct Product {
    units: i64,
    index: i64,
}

impl Product {
    fn of(number: Scaled) -> Self {
        Self { units: number.fraction << PLACES, index: number.index - PLACES }
    }

    fn standard(self) -> Scaled {
        Scaled::standard(self.units, self.index)
    }

    /// One digit more than a fraction holds goes on into the next product.
    fn times(self, factor: Scaled) -> Self {
        let index = self.standard().index;
        let kept = self.units >> (index - self.index - 1);
        Self { units: kept * factor.fraction, index: index + factor.index - PLACES - 1 }
    }

    fn rounded(self) -> i64 {
        ((self.units >> (-self.index - 1)) + 1) >> 1
    }
}
