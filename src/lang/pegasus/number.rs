//! Arithmetic (sections 3.2, 3.7 to 3.9 and 3.17). Variables and indices are both held in doubles.
//!
//! `PERIOD` rounds each result to 28 significant bits. That reproduces the manual's printed
//! results, but the machine's true rule is not known.

use super::fault::Fault;
use super::syntax::Function;
use crate::machine::sirius;

pub(super) const LARGEST_INDEX: f64 = 8191.0;
/// In double arithmetic. The product of two is still exact enough to be seen to overflow.
const LARGEST_WIDE_INDEX: f64 = i32::MAX as f64;

/// Of the fraction. It and the range of sizes, `BOTTOM` to `TOP`, are those of section 3.2.
const BITS: u32 = 28;
const DROPPED: u32 = f64::MANTISSA_DIGITS - BITS;
const TOP: f64 = power_of_two(254);
const BOTTOM: f64 = power_of_two(-257);

const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

fn round(value: f64) -> f64 {
    // A carry out of the fraction raises the exponent, as it should.
    f64::from_bits(value.to_bits().wrapping_add(1 << (DROPPED - 1)) & (u64::MAX << DROPPED))
}

/// `value` as a variable holds it, if that is well within the range, and so not zero.
#[inline(always)]
pub(super) fn ordinary<const PERIOD: bool>(value: f64) -> Option<f64> {
    if !PERIOD {
        return value.is_finite().then_some(value);
    }
    // Without its sign, a double's bits are in the order of its size.
    let size = |value: f64| value.to_bits() << 1;
    let (least, beyond) = (size(2.0 * BOTTOM), size(TOP / 2.0));
    (size(value).wrapping_sub(least) < beyond - least).then(|| round(value))
}

/// `value` as a variable holds it.
#[inline(always)]
pub(super) fn fit<const PERIOD: bool>(value: f64) -> Result<f64, Fault> {
    if let Some(held) = ordinary::<PERIOD>(value) {
        return Ok(held);
    }
    let rounded = round(value);
    std::hint::cold_path();
    // The fraction is in two's complement, so the range is lopsided at both ends.
    if (-BOTTOM..BOTTOM).contains(&rounded) {
        Ok(0.0)
    } else if (-TOP..TOP).contains(&rounded) {
        Ok(rounded)
    } else {
        Err(Fault::Overflow)
    }
}

/// Sirius keeps n0 in an accumulator, so its indices are taken to be whole words.
pub(super) fn largest_index<const PERIOD: bool>(is_sirius: bool) -> f64 {
    match is_sirius {
        true => sirius::LARGEST as f64,
        false if PERIOD => LARGEST_INDEX,
        false => LARGEST_WIDE_INDEX,
    }
}

/// A whole `value` as an index holds it.
#[inline(always)]
pub(super) fn fit_index(value: f64, largest: f64) -> Result<f64, Fault> {
    if value.abs() <= largest { Ok(value) } else { Err(Fault::IndexOverflow) }
}

/// The value of an index. Adding this constant leaves it in the low bits, quicker than a cast.
#[inline(always)]
pub(super) fn whole(index: f64) -> i64 {
    const BIAS: f64 = 1.5 * power_of_two(52);
    (index + BIAS).to_bits().wrapping_sub(BIAS.to_bits()).cast_signed()
}

pub(super) fn nearest_integer(value: f64) -> f64 {
    (value + 0.5).floor()
}

/// The quotient rounded down, and a remainder with the divisor's sign. None for a zero divisor.
#[inline(always)]
pub(super) fn divide_indices(dividend: f64, divisor: f64) -> Option<(f64, f64)> {
    let (dividend, divisor) = (whole(dividend), whole(divisor));
    let (quotient, remainder) = (dividend.checked_div(divisor)?, dividend % divisor);
    let went_up = remainder != 0 && (remainder < 0) != (divisor < 0);
    let (quotient, remainder) =
        if went_up { (quotient - 1, remainder + divisor) } else { (quotient, remainder) };
    Some((quotient as f64, remainder as f64))
}

/// Whether they differ by less than one in the last of `digits` binary digits of the larger.
pub(super) fn agree<const PERIOD: bool>(a: f64, b: f64, digits: f64) -> Result<bool, Fault> {
    let most = if PERIOD { BITS } else { f64::MANTISSA_DIGITS };
    if !(1.0..=f64::from(most)).contains(&digits) {
        return Err(Fault::BadTolerance(digits as i32));
    }
    let (_, exponent) = libm::frexp(a.abs().max(b.abs()));
    Ok(a == b || (a - b).abs() < libm::ldexp(1.0, exponent - digits as i32))
}

pub(super) fn apply(function: Function, x: f64) -> Result<f64, Fault> {
    let reciprocal = |y: f64| if y == 0.0 { Err(Fault::InfiniteFunction) } else { Ok(1.0 / y) };
    Ok(match function {
        Function::Mod => x.abs(),
        Function::Int => x.floor(),
        Function::Frac => x - x.floor(),
        Function::Sqrt if x < 0.0 => return Err(Fault::NegativeRoot),
        Function::Sqrt => x.sqrt(),
        Function::Sin => libm::sin(x),
        Function::Cos => libm::cos(x),
        Function::Tan => libm::tan(x),
        Function::Csc => reciprocal(libm::sin(x))?,
        Function::Sec => reciprocal(libm::cos(x))?,
        Function::Cot => reciprocal(libm::tan(x))?,
        Function::Arcsin | Function::Arccos if x.abs() > 1.0 => {
            return Err(Fault::InverseOutOfRange);
        }
        Function::Arcsin => libm::asin(x),
        Function::Arccos => libm::acos(x),
        Function::Arctan => libm::atan(x),
        Function::Log if x == 0.0 => return Err(Fault::LogOfZero),
        Function::Log if x < 0.0 => return Err(Fault::LogOfNegative),
        Function::Log => libm::log(x),
        Function::Exp => libm::exp(x),
        Function::Expm => libm::exp(-x),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_are_exact_up_to_two_to_the_28() {
        let top = f64::from(1 << 28);
        assert_eq!(fit::<true>(top - 1.0), Ok(top - 1.0));
        assert_eq!(fit::<true>(top + 1.0), Ok(top + 2.0));
        assert_eq!(fit::<true>(top + 0.9), Ok(top));
    }

    #[test]
    fn the_range_is_that_of_section_3_2() {
        let just_below = 1.0 - power_of_two(-28);
        for held in [-TOP, TOP * just_below, BOTTOM] {
            assert_eq!(fit::<true>(held), Ok(held));
        }
        for lost in [-BOTTOM, BOTTOM * just_below] {
            assert_eq!(fit::<true>(lost), Ok(0.0));
        }
        for large in [TOP, -TOP * 1.000_001, f64::INFINITY, f64::MAX] {
            assert_eq!(fit::<true>(large), Err(Fault::Overflow));
        }
    }
}
