//! Floating binary with a 20-bit fraction and a 20-bit index, and no true zero.
//!
//! The manual does not say how results are rounded. These rules are inferred from what T754
//! prints, and the corpus tests compare the two.

use super::{Decimal, Number, functions};
use crate::lang::common::operation::Operator;
use crate::lang::interprogram::numeral::Numeral;
use crate::lang::interprogram::syntax::{Comparison, Function, Sign, wrapped};

/// Binary places in a word.
pub(super) const PLACES: i64 = 19;
pub(super) const UNIT: i64 = 1 << PLACES;
pub(super) const HALF: i64 = UNIT / 2;
/// The difference of indices that makes one number MUCH GREATER than another.
const MUCH: i64 = 20;

const TEN: Scaled = Scaled::new(327_680, 4);
/// Both tenths are too large: a little for reading, and more for printing.
const TENTH_FOR_READING: Scaled = Scaled::new(419_431, -3);
const TENTH_FOR_PRINTING: Scaled = Scaled::new(419_432, -3);

/// `fraction / 2^19 × 2^index`, with the fraction from a half to one in size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::lang::interprogram) struct Scaled {
    pub(super) fraction: i64,
    pub(super) index: i64,
}

/// The product of two fixed-point fractions, to the nearest unit.
#[inline(always)]
pub(super) fn rounded_product(a: i64, b: i64) -> i64 {
    (a * b + HALF) >> PLACES
}

impl Scaled {
    pub(super) const ONE: Self = Self::new(HALF, 1);

    pub(super) const fn new(fraction: i64, index: i64) -> Self {
        Self { fraction, index }
    }

    /// `units / 2^19 × 2^index`, rounded down. Zero becomes half a unit.
    #[inline]
    pub(super) fn standard(units: i64, index: i64) -> Self {
        if units == 0 {
            return Self::new(HALF, index - PLACES);
        }
        let spare = i64::from(units.unsigned_abs().leading_zeros()) - 1;
        let shift = 63 - PLACES;
        Self::new(units << spare >> shift, index + shift - spare)
    }

    /// The same, but quicker for `units` that are standard already. None for a number that is absent.
    #[inline(always)]
    fn nearly_standard(units: i64, index: i64) -> Option<Self> {
        if (HALF..UNIT).contains(&units.abs()) {
            return Some(Self::new(units, index));
        }
        std::hint::cold_path();
        (index < UNIT).then(|| Self::standard(units, index))
    }

    #[inline(always)]
    fn negated(self) -> Self {
        match -self.fraction {
            fraction if fraction == UNIT => Self::new(fraction / 2, self.index + 1),
            fraction => Self::new(fraction, self.index),
        }
    }

    pub(super) fn size(self) -> Self {
        if self.fraction < 0 { self.negated() } else { self }
    }

    /// The units and index of a sum. The smaller number is cut towards zero, and to an even unit if
    /// it is positive.
    #[inline(always)]
    fn sum(self, other: Self) -> (i64, i64) {
        let with_smaller = |large: Self, fraction: i64, gap: i64| {
            let aligned = if fraction > 0 {
                ((fraction + 1) >> gap) & !1
            } else {
                std::hint::cold_path();
                -(-fraction >> gap)
            };
            (large.fraction + aligned, large.index)
        };
        let gap = self.index - other.index;
        if (1..=PLACES).contains(&gap) {
            with_smaller(self, other.fraction, gap)
        } else if (1..=PLACES).contains(&-gap) {
            with_smaller(other, self.fraction, -gap)
        } else if gap == 0 {
            (self.fraction + other.fraction, self.index)
        } else {
            let large = if gap > 0 { self } else { other };
            (large.fraction, large.index)
        }
    }

    fn add(self, other: Self) -> Self {
        let (units, index) = self.sum(other);
        Self::standard(units, index)
    }

    pub(super) fn multiply(self, other: Self) -> Self {
        Self::standard(self.fraction * other.fraction, self.index + other.index - PLACES)
    }

    /// A product of standard fractions is one of two lengths, and which cannot be foreseen. So that
    /// is settled without a branch.
    #[inline(always)]
    fn plain_product(self, other: Self) -> Option<Self> {
        let product = self.fraction * other.fraction;
        // The size is from a quarter to one. Exactly a half, like one, comes only from the fraction
        // -1 and another negative power of two.
        let quarters = product.abs() >> (2 * PLACES - 2);
        if !(1..4).contains(&quarters) || product == HALF * UNIT {
            std::hint::cold_path();
            return None;
        }
        let extra = quarters >> 1;
        Some(Self::new(product >> (PLACES - 1) >> extra, self.index + other.index - 1 + extra))
    }

    /// The units and index of a quotient. CSIRAC could not divide. With c = 1 - d, 1/d is
    /// (1 + c)(1 + c²)(1 + c⁴)...
    #[inline(always)]
    fn quotient(self, divisor: Self) -> (i64, i64) {
        let dividend = if divisor.fraction < 0 { -self.fraction } else { self.fraction };
        let mut quotient = dividend >> 1;
        let mut shortfall = UNIT - divisor.fraction.abs();
        // The shortfall is at most a half, so its fifth square is nothing.
        for _ in 0..5 {
            quotient = rounded_product(quotient, UNIT + shortfall);
            shortfall = rounded_product(shortfall, shortfall);
        }
        (2 * quotient, self.index - divisor.index)
    }

    pub(super) fn divide(self, divisor: Self) -> Self {
        let (units, index) = self.quotient(divisor);
        Self::standard(units, index)
    }

    /// In units of `2^-places`, rounded down. Only the low 32 digits are sure.
    pub(super) fn fixed(self, places: i64) -> i64 {
        match self.index + places - PLACES {
            shift @ 0.. => self.fraction << shift.min(40),
            shift => self.fraction >> (-shift).min(40),
        }
    }
}

impl Number for Scaled {
    const ZERO: Self = Self::new(523_264, -21);
    const ZERO_IN_THIS: Self = Self::new(393_216, -18);
    const ZERO_DIVIDEND: Self = Self::new(262_144, -29);
    const RUBBISH: Self = Self::new(-333_056, -5);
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
