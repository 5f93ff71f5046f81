//! The failure stops of section 7.2.4, and the limits that the machine did not watch.

use crate::lang::alphacode::number::Number;
use crate::lang::alphacode::syntax::Elementary;
use crate::lang::{Diagnostic, Halt};

const STOP: &str = "failure stop";
const LEAST_TOO_LARGE_EXPONENT: f64 = (1 << 12) as f64;
const LEAST_TOO_LARGE_ANGLE: f64 = (1 << 29) as f64;
/// A cosine below half a unit of the ninth digit is taken for zero.
const LEAST_COSINE: f64 = 5e-9;

#[derive(Clone, Copy)]
pub(super) enum Failure {
    GraphTooShort,
    BelowGraph,
    AboveGraph,
    ArcoshBelowOne,
    NotEntered,
    EmptySeries,
    TooLargeForParameter,
    NegativeRoot,
    ParameterTooLargeToDivide,
    ParameterDivisionByZero,
    ExponentTooLarge,
    BeyondOne,
    LogarithmNotPositive,
    DivisionByZero,
    InfiniteTangent,
    RepeatedArgument,
    MispunchedData,
    EmptyIntegral,
    AngleTooLarge,
    InfiniteArtanh,
    UnorderedGraph,
}

impl Failure {
    /// What TS COUNT shows, where the manual lists a stop, and the cause.
    fn stop(self) -> (Option<&'static str>, &'static str) {
        let (code, cause) = match self {
            Self::GraphTooShort => ("7,1-1", "the GRAPH has fewer than two points"),
            Self::BelowGraph => ("7,2-2", "the argument is below the least of the GRAPH"),
            Self::AboveGraph => ("7,3-3", "the argument is above the greatest of the GRAPH"),
            Self::ArcoshBelowOne => ("0,16-0", "COSH-1 of a number less than 1"),
            Self::NotEntered => {
                ("0,18-14", "END OF a subroutine that was not entered by JUMP or DIFF")
            }
            Self::EmptySeries => ("0,21-21", "the SERIES has no terms"),
            Self::TooLargeForParameter => ("0,30-21", "2^31 or more is too large for a parameter"),
            Self::NegativeRoot => ("0,31-21", "square ROOT of a negative number"),
            Self::ParameterTooLargeToDivide => {
                ("1,1-1", "division with a parameter of 16384 or more")
            }
            Self::ParameterDivisionByZero => ("1,2-2", "division of a parameter by zero"),
            Self::ExponentTooLarge => {
                ("1,30-21", "EXP, SINH, COSH or TANH of 4096 or more in size")
            }
            Self::BeyondOne => ("1,30-15", "SIN-1 or COS-1 of a number greater than 1 in size"),
            Self::LogarithmNotPositive => ("2,30-21", "LOG of a negative number or of zero"),
            Self::DivisionByZero => ("3,14-28", "division by zero"),
            Self::InfiniteTangent => ("3,14-28", "the tangent is infinite"),
            Self::RepeatedArgument => {
                ("3,14-28", "division by zero: the GRAPH repeats an argument")
            }
            Self::MispunchedData => ("3,12-24", "a data card is mispunched"),
            Self::EmptyIntegral => ("0,16-0", "the INTEGRAL has no steps"),
            Self::AngleTooLarge => ("7,30-21", "SIN, COS or TAN of 2^29 or more in size"),
            Self::InfiniteArtanh => return (None, "TANH-1 of 1 or more in size"),
            Self::UnorderedGraph => return (None, "the GRAPH's arguments are not in rising order"),
        };
        (Some(code), cause)
    }

    pub fn message(self) -> String {
        match self.stop() {
            (Some(code), cause) => format!("{STOP} {code}: {cause}"),
            (None, cause) => cause.to_owned(),
        }
    }

    /// Why `function` cannot take this argument.
    #[inline]
    pub fn of_argument<N: Number>(function: Elementary, argument: N) -> Option<Self> {
        use Elementary::*;
        let size = || argument.value().abs();
        Some(match function {
            Root if argument.rank() < N::ZERO.rank() => Self::NegativeRoot,
            Log if argument.rank() <= N::ZERO.rank() => Self::LogarithmNotPositive,
            Exp | Sinh | Cosh | Tanh if size() >= LEAST_TOO_LARGE_EXPONENT => {
                Self::ExponentTooLarge
            }
            Sin | Cos | Tan if size() >= LEAST_TOO_LARGE_ANGLE => Self::AngleTooLarge,
            Tan if libm::cos(size()).abs() < LEAST_COSINE => Self::InfiniteTangent,
            Arcsin | Arccos if size() > 1.0 => Self::BeyondOne,
            Arcosh if argument.rank() < N::ONE.rank() => Self::ArcoshBelowOne,
            Artanh if size() >= 1.0 => Self::InfiniteArtanh,
            _ => return None,
        })
    }
}

impl From<Failure> for Halt {
    fn from(failure: Failure) -> Self {
        fault(failure.message())
    }
}

/// The code of a fault that is one of the manual's stops.
pub(super) fn stop_code(fault: &Diagnostic) -> Option<&str> {
    Some(fault.message.strip_prefix(STOP)?.split_once(':')?.0.trim())
}

pub(super) fn fault(message: String) -> Halt {
    Halt::fault(Diagnostic::error(message))
}
