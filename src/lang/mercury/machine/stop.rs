//! Why the machine does not simply go on to the next instruction.

use crate::lang::common::diagnostic::to_figures;
use crate::lang::mercury::fault::Fault;
use crate::lang::mercury::store::MAIN_VARIABLES;
use crate::lang::{Diagnostic, Halt};

pub(super) type Obeyed<T = ()> = Result<T, Stop>;

pub(super) enum Stop {
    Trouble(Trouble),
    Halt(Halt),
    /// The run is over, and nothing is wrong.
    Finished,
    MoreProgramme,
}

/// What can go wrong in arithmetic, before it is put into words.
#[derive(Clone, Copy, Debug)]
pub(super) enum Trouble {
    Overflow,
    DivisionByZero,
    /// A main variable at this location.
    Suffix(i32),
    /// Faults 33 to 35, which label 100 traps.
    Argument(Fault, f64),
    OutOfSteps,
}

impl Stop {
    pub fn fault(message: impl Into<String>) -> Self {
        Diagnostic::error(message).into()
    }

    pub fn not_emulated(message: impl Into<String>) -> Self {
        Self::Halt(Halt::unable(Diagnostic::error(message)))
    }
}

impl From<Trouble> for Stop {
    fn from(trouble: Trouble) -> Self {
        Self::Trouble(trouble)
    }
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Self {
        Self::Halt(halt)
    }
}

impl From<Diagnostic> for Stop {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Halt(Halt::fault(diagnostic))
    }
}

/// Turns the `None` of arithmetic into its trouble.
pub(super) trait OrOverflow<T> {
    fn or_overflow(self) -> Result<T, Trouble>;
}

impl<T> OrOverflow<T> for Option<T> {
    #[inline]
    fn or_overflow(self) -> Result<T, Trouble> {
        self.ok_or(Trouble::Overflow)
    }
}

impl Trouble {
    pub fn in_dividing_by(divisor: f64) -> Self {
        if divisor == 0.0 { Self::DivisionByZero } else { Self::Overflow }
    }

    /// None for the step limit, which the budget words.
    pub fn diagnostic(self) -> Option<Diagnostic> {
        Some(match self {
            Self::Overflow => {
                Diagnostic::error("accumulator overflow: a number has grown too large")
                    .noting("Mercury's numbers stop below 2^255, which is about 5.8 × 10^76")
            }
            Self::DivisionByZero => Diagnostic::error("accumulator overflow: division by zero"),
            Self::Suffix(location) => Diagnostic::error(format!(
                "a suffix is outside the store: it is location {location}"
            ))
            .noting(format!("the main variables are 0 to {}", MAIN_VARIABLES - 1)),
            Self::Argument(fault, argument) => fault
                .error(format!("the argument is {}", short(argument)))
                .noting("a sequence labelled 100 in this chapter would be entered instead"),
            Self::OutOfSteps => return None,
        })
    }
}

/// A number for a message, to the nine figures that the machine has.
pub(super) fn short(value: f64) -> String {
    to_figures(value, 9)
}
