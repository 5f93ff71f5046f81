//! The φ functions. Mercury's subroutines are lost, so each gives the nearest number to the truth.

use std::cmp::Ordering;

use super::Machine;
use super::op::{ARGUMENTS, INDEX_ARGUMENT};
use super::stop::{Obeyed, OrOverflow, Stop, Trouble, short};
use crate::lang::mercury::fault::Fault;
use crate::lang::mercury::number::{Number, Rounding, Word};
use crate::lang::mercury::store::FITS_I64;
use crate::lang::mercury::syntax::{Formula, Function, FunctionOfTwo, Quantity, Variable, Whole};

/// Fault 34 (Appendix 1).
const LARGE_EXPONENT: f64 = 177.0;
/// 43^5, as the recipe in Part 2 sets it up. That φ random used the same one is inferred.
const MULTIPLIER: Word = Word::unstandardised(147_008_443, 29);
const LARGEST_SEED: f64 = 1e6;
const VARIATES_IN_A_DEVIATE: i16 = 12;

pub(super) fn quotient<N: Number>(dividend: N, divisor: N) -> Result<N, Trouble> {
    dividend.over(divisor).ok_or_else(|| Trouble::in_dividing_by(divisor.value()))
}

/// `f64::floor` is a library call on the baseline x86-64.
#[inline]
pub(super) fn floor(value: f64) -> f64 {
    let truncated = if value.abs() < FITS_I64 { value as i64 as f64 } else { value };
    truncated - f64::from(u8::from(truncated > value))
}

#[inline]
pub(super) fn real(function: Function, x: f64) -> Result<f64, Trouble> {
    Ok(match function {
        Function::Sqrt if x < 0.0 => return Err(Trouble::Argument(Fault::NegativeRoot, x)),
        Function::Exp if x >= LARGE_EXPONENT => {
            return Err(Trouble::Argument(Fault::LargeExponent, x));
        }
        Function::Log if x <= 0.0 => return Err(Trouble::Argument(Fault::NegativeLogarithm, x)),
        Function::Sqrt => x.sqrt(),
        Function::Sin => libm::sin(x),
        Function::Cos => libm::cos(x),
        Function::Tan => libm::tan(x),
        Function::Exp => libm::exp(x),
        Function::Log => libm::log(x),
        Function::Modulus => x.abs(),
        Function::IntegralPart => floor(x),
        Function::FractionalPart => x - floor(x),
        Function::Sign if x < 0.0 => -1.0,
        Function::Sign => 1.0,
    })
}

impl<N: Number> Machine<'_, '_, N> {
    /// A formula that the run loop has left to the machine.
    pub(super) fn formula(&mut self, formula: &Formula, rounding: Rounding) -> Obeyed<N> {
        let [first, second] = ARGUMENTS.map(|cell| self.store.cells[usize::from(cell)]);
        let (x, y) = (first.value(), second.value());
        Ok(match *formula {
            Formula::Plain(_) | Formula::Function(..) => first,
            Formula::OfTwo(FunctionOfTwo::Divide, ..) => quotient(first, second)?,
            // Adding zero keeps a negative zero from turning π into -π.
            Formula::OfTwo(FunctionOfTwo::Arctan, ..) => {
                N::nearest(libm::atan2(y + 0.0, x + 0.0)).or_overflow()?
            }
            Formula::OfTwo(FunctionOfTwo::Radius, ..) => {
                N::nearest(libm::hypot(x, y)).or_overflow()?
            }
            Formula::Polynomial { coefficients, degree, .. } => {
                self.polynomial(first, coefficients, degree, rounding)?
            }
            Formula::Parity(_) => {
                N::from_index(1 - 2 * (self.store.indices[usize::from(INDEX_ARGUMENT)] & 1))
            }
            Formula::Random { previous, mode } => self.random(previous, mode)?,
            Formula::Determinant { matrix, order } => self.determinant(matrix, order)?,
        })
    }

    fn polynomial(
        &mut self,
        x: N,
        first: Variable,
        degree: Whole,
        rounding: Rounding,
    ) -> Obeyed<N> {
        let degree = self.count(degree, "the degree of a polynomial")?;
        self.work(2 * degree, 15 * degree as u64)?;
        let coefficients = &self.store.cells[self.store.block(first, degree + 1)?];
        let step = |sum: N, &next: &N| sum.times(x, rounding)?.plus(next, rounding);
        Ok(coefficients[..degree]
            .iter()
            .rev()
            .try_fold(coefficients[degree], step)
            .or_overflow()?)
    }

    /// φ max and φ min. Of equal elements, the first is taken.
    pub(super) fn extreme(
        &mut self,
        sought: Ordering,
        group: Variable,
        range: [Whole; 2],
    ) -> Obeyed<i32> {
        let [from, to] = range.map(|limit| self.store.whole(limit));
        let Ok(further) = usize::try_from(to - from) else {
            return Err(Stop::fault(format!("there are no elements from {from} to {to}")));
        };
        let cells = self.store.main_block(self.store.address(group) + from, further + 1)?;
        self.work(further, 10 * further as u64)?;
        let elements = (from..).zip(&self.store.cells[cells]);
        let best = elements
            .reduce(|best, next| if next.1.compare(*best.1) == sought { next } else { best });
        Ok(best.map_or(from, |(suffix, _)| suffix))
    }

    /// Appendix 4. A rectangular variate is not standardised, so that it can beget the next.
    fn random(&mut self, previous: Quantity, mode: Whole) -> Obeyed<N> {
        let last = self.store.quantity(previous)?;
        let next = |last: N| last.word().low_product(MULTIPLIER, 1).map(N::from_word).or_overflow();
        match (self.store.whole(mode), previous) {
            (0, _) => {
                self.work(1, 15)?;
                let seed = last.value().round();
                if seed % 2.0 != 1.0 || seed > LARGEST_SEED {
                    let rule = "a random sequence should start from an odd number up to a million";
                    self.warn(format!("{rule}, and this is {}", short(seed)));
                }
                Ok(N::from_word(Word::unstandardised(seed as i32 & ((1 << 29) - 1), 0)))
            }
            (1 | 2, _) if last.word().exponent != 0 => {
                Err(Stop::fault("this variable holds no random number; φ random (x, 0) starts one"))
            }
            (1, _) => {
                self.work(1, 20)?;
                Ok(next(last)?)
            }
            (2, Quantity::Variable(variable)) => {
                self.work(VARIATES_IN_A_DEVIATE as usize, 200)?;
                let (mut variate, mut sum) = (last, N::from_index(-VARIATES_IN_A_DEVIATE / 2));
                for _ in 0..VARIATES_IN_A_DEVIATE {
                    variate = next(variate)?;
                    sum = sum.plus(variate, Rounding::Rounded).or_overflow()?;
                }
                self.store.set(variable, variate)?;
                Ok(sum)
            }
            (mode, _) => Err(Stop::fault(format!("φ random does 0, 1 or 2, and not {mode}"))),
        }
    }
}
