//! Complex and double-length arithmetic (Part 2).

use super::stop::{Obeyed, OrOverflow, Trouble};
use super::{Machine, functions};
use crate::lang::common::operation::Operator;
use crate::lang::mercury::number::{DoubleLength, Number, Rounding};
use crate::lang::mercury::syntax::{Function, PairOperation, Pairs, Quantity};

impl<N: Number> Machine<'_, '_, N> {
    pub(super) fn pairs(&mut self, pairs: &Pairs) -> Obeyed {
        let pair = |[first, second]: [Quantity; 2]| -> Result<[N; 2], Trouble> {
            Ok([self.store.quantity(first)?, self.store.quantity(second)?])
        };
        let left = pair(pairs.left)?;
        let result = match pairs.operation {
            PairOperation::Copy => left,
            PairOperation::Reciprocal => {
                double_length([N::from_index(1), N::ZERO], Operator::Divide, left)?
            }
            PairOperation::Function(function) => {
                nearest(complex_function(function, left.map(N::value))?)?
            }
            PairOperation::Arithmetic(operator, right) if pairs.is_double_length => {
                double_length(left, operator, pair(right)?)?
            }
            PairOperation::Arithmetic(operator, right) => {
                complex(left, operator, pair(right)?, pairs.rounding)?
            }
        };
        self.store.set(pairs.target[0], result[0])?;
        Ok(self.store.set(pairs.target[1], result[1])?)
    }
}

fn nearest<N: Number>([real, imaginary]: [f64; 2]) -> Result<[N; 2], Trouble> {
    N::nearest(real).zip(N::nearest(imaginary)).map(Into::into).or_overflow()
}

fn double_length<N: Number>(
    left: [N; 2],
    operator: Operator,
    right: [N; 2],
) -> Result<[N; 2], Trouble> {
    let [left, right] = [left, right].map(|pair| pair.map(N::value));
    if operator == Operator::Divide && right[0] + right[1] == 0.0 {
        return Err(Trouble::DivisionByZero);
    }
    let [left, right] = [left, right].map(|[upper, lower]| DoubleLength::of(upper, lower));
    N::halves(left.apply(operator, right)).or_overflow()
}

fn complex<N: Number>(
    [x, y]: [N; 2],
    operator: Operator,
    [a, b]: [N; 2],
    rounding: Rounding,
) -> Result<[N; 2], Trouble> {
    let product = || {
        let real = x.times(a, rounding)?.minus(y.times(b, rounding)?, rounding);
        real.zip(x.times(b, rounding)?.plus(y.times(a, rounding)?, rounding))
    };
    let parts = match operator {
        Operator::Add => x.plus(a, rounding).zip(y.plus(b, rounding)),
        Operator::Subtract => x.minus(a, rounding).zip(y.minus(b, rounding)),
        Operator::Multiply => product(),
        Operator::Divide => {
            let [x, y, a, b] = [x, y, a, b].map(N::value);
            let norm = a * a + b * b;
            if norm == 0.0 {
                return Err(Trouble::DivisionByZero);
            }
            return nearest([(x * a + y * b) / norm, (y * a - x * b) / norm]);
        }
    };
    parts.map(Into::into).or_overflow()
}

/// The principal square root, logarithm or exponential.
fn complex_function(function: Function, [x, y]: [f64; 2]) -> Result<[f64; 2], Trouble> {
    let modulus = libm::hypot(x, y);
    Ok(match function {
        Function::Exp => {
            let size = functions::real(function, x)?;
            [size * libm::cos(y), size * libm::sin(y)]
        }
        Function::Log => [functions::real(function, modulus)?, libm::atan2(y + 0.0, x)],
        _ if modulus == 0.0 => [0.0, 0.0],
        _ => {
            // The smaller part comes by division, as a subtraction would lose its figures.
            let larger = ((modulus + x.abs()) / 2.0).sqrt();
            let smaller = y.abs() / (2.0 * larger);
            let [real, imaginary] = if x < 0.0 { [smaller, larger] } else { [larger, smaller] };
            [real, if y < 0.0 { -imaginary } else { imaginary }]
        }
    })
}
