//! The functions of section 4.1 to nine digits, over a range that is beyond a double's.
//!
//! Doubles do the work. The exponent is kept apart where it could overflow, and the argument's
//! exact digits are used where a double's rounding of it would show in the result.

use std::f64::consts::{LN_2, LN_10, LOG10_2};

use super::Number;
use super::decimal::{Decimal, PLACES, POWERS, UNIT};
use crate::lang::alphacode::syntax::Elementary::{self, *};

/// Beyond this exponent, either way, only the first term of a function's series shows.
const EXTREME: i32 = 20;
/// From here up, e^-x is lost beside e^x.
const ONE_SIDED: f64 = 40.0;

pub(super) fn of_double(function: Elementary, x: f64) -> f64 {
    match function {
        Root => x.sqrt(),
        Log => libm::log(x),
        Exp => libm::exp(x),
        Sin => libm::sin(x),
        Cos => libm::cos(x),
        Tan => libm::tan(x),
        Arcsin => libm::asin(x),
        Arccos => libm::acos(x),
        Arctan => libm::atan(x),
        Sinh => libm::sinh(x),
        Cosh => libm::cosh(x),
        Tanh => libm::tanh(x),
        Arsinh => libm::asinh(x),
        Arcosh => libm::acosh(x),
        Artanh => libm::atanh(x),
    }
}

#[inline]
pub(super) fn of_decimal(function: Elementary, x: Decimal) -> Decimal {
    if function == Root { root(x) } else { transcendental(function, x) }
}

fn transcendental(function: Elementary, x: Decimal) -> Decimal {
    let value = x.value();
    let signed = |size: f64| size.copysign(value);
    let is_near_one = (0.5..2.0).contains(&value.abs());
    let result = match function {
        Sin | Tan | Arcsin | Arctan | Sinh | Tanh | Arsinh | Artanh if x.exponent < -EXTREME => {
            return x;
        }
        Exp => return exponential(value, 1.0),
        Sinh if value.abs() > ONE_SIDED => return exponential(value.abs(), signed(0.5)),
        Cosh if value.abs() > ONE_SIDED => return exponential(value.abs(), 0.5),
        Arsinh | Arcosh if x.exponent > EXTREME => signed(logarithm(x) + LN_2),
        Log if is_near_one => libm::log1p(excess(x)),
        Log => logarithm(x),
        Arccos if is_near_one && value > 0.0 => 2.0 * libm::asin((-excess(x) / 2.0).sqrt()),
        Arcosh if is_near_one => 2.0 * libm::asinh((excess(x) / 2.0).sqrt()),
        Artanh if is_near_one => signed(libm::log((2.0 + excess(x)) / -excess(x)) / 2.0),
        Sin | Cos | Tan if x.exponent >= 0 => circular(function, x, value),
        _ => of_double(function, value),
    };
    nearest(result, 0)
}

pub(super) fn modulus(a: Decimal, b: Decimal) -> Decimal {
    let exponent = a.exponent.max(b.exponent);
    let [a, b] = [a, b].map(|side| Decimal { exponent: side.exponent - exponent, ..side }.value());
    nearest((a * a + b * b).sqrt(), exponent)
}

/// Exact: the double's root is corrected in whole numbers.
#[inline]
fn root(x: Decimal) -> Decimal {
    if x.digits <= 0 {
        return Decimal::ZERO;
    }
    let square = i64::from(x.digits) * if x.exponent & 1 == 0 { UNIT } else { 10 * UNIT };
    let near = ((square as f64).sqrt() + 0.5) as i64;
    let size = match square - near * near {
        over if over > near => near + 1,
        under if under <= -near => near - 1,
        _ => near,
    };
    Decimal::carried(size, false, x.exponent >> 1)
}

/// `factor` × e^x.
fn exponential(x: f64, factor: f64) -> Decimal {
    let tens = (x / LN_10) as i32;
    nearest(factor * libm::exp(x - f64::from(tens) * LN_10), tens)
}

/// Of the size of `x`.
fn logarithm(x: Decimal) -> f64 {
    libm::log(f64::from(x.digits.abs()) / UNIT as f64) + f64::from(x.exponent) * LN_10
}

/// The size of `x` less one, for a size from 0.1 to 10.
fn excess(x: Decimal) -> f64 {
    let one = if x.exponent == 0 { UNIT } else { 10 * UNIT };
    (i64::from(x.digits.abs()) - one) as f64 / one as f64
}

/// Near a multiple of π the result is no larger than what `value` lacks of `x`.
fn circular(function: Elementary, x: Decimal, value: f64) -> f64 {
    let power = scale(1.0, PLACES - x.exponent);
    let lack = libm::fma(-value, power, x.digits.into()) / power;
    let (sin, cos) = libm::sincos(value);
    let (sin, cos) = (sin + lack * cos, cos - lack * sin);
    match function {
        Sin => sin,
        Cos => cos,
        _ => sin / cos,
    }
}

/// `value` × 10 ^ `tens`, with a single rounding where the power is a small one.
#[inline]
pub(super) fn scale(value: f64, tens: i32) -> f64 {
    match POWERS.get(tens.unsigned_abs() as usize) {
        Some(&power) if tens < 0 => value / power as f64,
        Some(&power) => value * power as f64,
        None => value * libm::exp10(tens.into()),
    }
}

/// `value` × 10 ^ `tens`, to nine digits.
fn nearest(value: f64, tens: i32) -> Decimal {
    if !value.is_normal() {
        return Decimal::ZERO;
    }
    let twos = (value.abs().to_bits() >> 52) as i32 - 1023;
    // The power of ten at or just below the power of two; the bias makes the cast round down.
    let mut exponent = (f64::from(twos) * LOG10_2 + 400.0) as i32 - 400;
    let mut size = scale(value.abs(), PLACES - exponent);
    if size >= (10 * UNIT) as f64 {
        (size, exponent) = (size / 10.0, exponent + 1);
    }
    Decimal::carried((size + 0.5) as i64, value < 0.0, exponent + tens)
}
