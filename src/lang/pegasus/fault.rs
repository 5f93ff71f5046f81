//! Why the machine stops in the middle of an instruction (section 3.16).

use crate::lang::Diagnostic;

pub(super) const RANGE: &str = "in period arithmetic a variable lies within about ±2.9 × 10^76";
const INDEX_RANGE: &str =
    "in period arithmetic an index lies between -8191 and 8191; on Sirius it has ten digits";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Fault {
    NegativeRoot,
    DivisionByZero,
    InfiniteFunction,
    IndexDivisionByZero,
    InverseOutOfRange,
    LogOfZero,
    LogOfNegative,
    Overflow,
    IndexOverflow,
    // At the rest, the real machine went wrong and did not stop.
    NoSuchVariable(i64),
    NoSuchIndex(i32),
    NoSuchLabel(i64),
    NoSuchStyle(i32),
    BadTolerance(i32),
    BadCount(i32),
}

impl Fault {
    pub fn diagnostic(self) -> Diagnostic {
        let loop_stop =
            |code: &str, cause: &str| Diagnostic::error(format!("{cause} (loop stop {code})"));
        match self {
            Self::NegativeRoot => loop_stop("0.0 663", "SQRT of a negative number"),
            Self::DivisionByZero => loop_stop("0.0+ 760", "division by zero"),
            Self::InfiniteFunction => loop_stop("0.0+ 760", "the function is infinite here"),
            Self::IndexDivisionByZero => loop_stop("0.1 760", "division by zero in indices"),
            Self::InverseOutOfRange => {
                loop_stop("0.2+ 463", "ARCSIN or ARCCOS of a number outside the range -1 to 1")
            }
            Self::LogOfZero => loop_stop("0.3+ 660", "LOG of zero"),
            Self::LogOfNegative => loop_stop("0.4+ 663", "LOG of a negative number"),
            Self::Overflow => loop_stop("1.4 060", "floating-point overflow").noting(RANGE),
            Self::IndexOverflow => {
                Diagnostic::error("index overflow (write with overflow stop)").noting(INDEX_RANGE)
            }
            Self::NoSuchVariable(number) => {
                Diagnostic::error(format!("variable number {number} is outside the store"))
            }
            Self::NoSuchIndex(number) => {
                Diagnostic::error(format!("index number {number} is outside the store"))
            }
            Self::NoSuchLabel(label) => {
                Diagnostic::error(format!("no instruction is labelled {label}"))
            }
            Self::NoSuchStyle(style) => Diagnostic::error(format!("{style} is not a style number"))
                .noting("a style is 1000a + 20b + c, with a from 1 to 4"),
            Self::BadTolerance(digits) => Diagnostic::error(format!(
                "approximate equality needs n0 from 1 to 28, but n0 is {digits}"
            )),
            Self::BadCount(count) => Diagnostic::error(format!(
                "an input instruction reads one number at least, but this one is told {count}"
            )),
        }
    }
}
