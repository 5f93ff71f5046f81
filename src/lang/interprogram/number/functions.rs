//! The FORM functions in the machine's arithmetic. Angles are in half-turns.
//!
//! The methods are the usual ones of the period. The choice among them, their rounding and the
//! coefficients are fitted to what T754 prints.

use super::Number;
use super::scaled::{HALF, PLACES, Scaled, UNIT, rounded_product};
use crate::lang::interprogram::syntax::Function;

/// Coefficients in units of the last place, highest power first.
const SINE: [i64; 4] = [-18_298, 166_698, -677_297, 823_549];
const TANGENT: [i64; 5] = [717_795, 222_265, 347_406, 338_057, 411_784];
const ARCTAN: [i64; 6] = [-1_956, 8_787, -19_431, 32_300, -55_510, 166_882];
const LOG_OF_TWO: Scaled = Scaled::new(363_404, 0);
/// What a sine or tangent of nothing comes to.
const NO_ANGLE: Scaled = Scaled::new(HALF, 1 - PLACES);

#[inline(always)]
pub(super) fn form(function: Function, x: Scaled) -> Option<Scaled> {
    Some(match function {
        Function::SquareRoot => square_root(x),
        Function::Sine => sine(x.fixed(PLACES)),
        Function::Cosine => sine(x.fixed(PLACES) + HALF),
        Function::Tangent => tangent(x.fixed(PLACES + 1)),
        Function::Arctan => arctan(x),
        Function::Log => log(x.size()),
        Function::Exponential => exponential(x)?,
    })
}

fn polynomial(coefficients: &[i64], x: i64) -> i64 {
    coefficients.iter().fold(0, |sum, coefficient| ((sum * x) >> PLACES) + coefficient)
}

/// `units` as a word of twenty digits.
fn word(units: i64) -> i64 {
    (units + UNIT).rem_euclid(2 * UNIT) - UNIT
}

/// An iteration without division, in which `error` is the square of the estimate over x, less one.
/// The sign of a negative number is taken for one more digit.
#[inline(always)]
fn square_root(x: Scaled) -> Scaled {
    let x = Scaled::standard(x.fraction, x.index);
    let digits = x.fraction.rem_euclid(2 * UNIT);
    let mut root = if x.index & 1 == 0 { word(digits) } else { (digits + 1) >> 1 };
    let mut error = word(root - UNIT);
    for _ in 0..PLACES {
        let half = error >> 1;
        root -= rounded_product(root, half);
        error = -((((half * half) >> PLACES) * (3 * UNIT - 2 * half)) >> PLACES);
        if error == 0 {
            break;
        }
    }
    // The root of a power of four comes out just short of a half, and is left so.
    Scaled::new(root, (x.index + 1) >> 1)
}

fn sine(angle: i64) -> Scaled {
    let angle = (angle + HALF).rem_euclid(2 * UNIT) - HALF;
    let angle = if angle > HALF { UNIT - angle } else { angle };
    let series = polynomial(&SINE, rounded_product(2 * angle, angle));
    if angle == 0 { NO_ANGLE } else { Scaled::standard(series * angle, 1 - PLACES) }
}

/// `angle` is a fraction of a right angle. Beyond half of one, this is the reciprocal of the
/// tangent of the rest.
fn tangent(angle: i64) -> Scaled {
    let series = |angle: i64| match polynomial(&TANGENT, (angle * angle) >> PLACES) * angle {
        0 => NO_ANGLE,
        product => Scaled::standard(product, 1 - PLACES),
    };
    match word(angle) {
        angle if (-HALF..HALF).contains(&angle) => series(angle),
        angle => Scaled::ONE.divide(series(word(UNIT - angle))),
    }
}

fn arctan(x: Scaled) -> Scaled {
    let series = |x: i64| polynomial(&ARCTAN, (x * x) >> PLACES) * x;
    if x.index <= 0 {
        return match x.fixed(PLACES) {
            0 => Scaled::new(HALF, x.index),
            // One unit gives what two do.
            1 => Scaled::standard(series(2), -PLACES),
            x => Scaled::standard(series(x), -PLACES),
        };
    }
    let reciprocal = -Scaled::new(-HALF, 1).divide(x).fixed(PLACES);
    let right_angle = x.fraction.signum() * HALF * UNIT;
    Scaled::standard(right_angle - series(reciprocal), -PLACES)
}

/// Each squaring of the fraction gives a binary digit of its logarithm to base 2.
fn log(x: Scaled) -> Scaled {
    const DIGITS: i64 = PLACES + 1;
    let (mut fraction, mut log) = (x.fraction, x.index);
    for _ in 0..DIGITS {
        let square = fraction * fraction;
        let digit = i64::from(square < HALF * UNIT);
        fraction = square >> (PLACES - digit);
        log = 2 * log - digit;
    }
    let log = match x.index {
        // Ones come in behind a negative logarithm as it is shifted up.
        0 => Scaled::standard(((log + 1) << DIGITS) - 1, -DIGITS - 1),
        _ => Scaled::standard(log >> 1, 0),
    };
    log.multiply(LOG_OF_TWO)
}

/// Squares 1 + x/2^n again and again, keeping only what is over one. So the error doubles with
/// each doubling of x.
fn exponential(x: Scaled) -> Option<Scaled> {
    let mut excess = Scaled::new(x.fraction, x.index.min(0)).fixed(PLACES - 1);
    for halvings in (1..=PLACES).rev() {
        let small = (excess + (1 << (halvings - 1))) >> halvings;
        excess += (excess * small + UNIT) >> (PLACES + 1);
    }
    let root = Scaled::standard((excess >> 1) + HALF, 1);
    (0..=x.index.max(0))
        .try_fold(root, |root, _| Some(root.multiply(root)).filter(|square| square.is_in_range()))
}
