//! The failures of Appendix II, and what the machine would have let pass unseen.

#[derive(Clone, Copy)]
pub(super) enum Failure {
    ScaleUp,
    SquareRoot,
    Division,
    OutsideTable,
    BadTable,
    Overflow,
    IntegerOverflow,
    NotInteger,
    NotEntered,
    OutOfSteps,
}

impl Failure {
    /// The lamp of the O.P.S. that it lights, if any, and the cause.
    pub fn describe(self) -> (Option<&'static str>, &'static str) {
        match self {
            Self::ScaleUp => (Some("P1"), "scaling up makes the result one or more in size"),
            Self::SquareRoot => (Some("P2"), "square root of a negative number"),
            Self::Division => {
                (Some("P3"), "division by zero, or with a quotient of one or more in size")
            }
            Self::OutsideTable => (Some("P4"), "linear interpolation outside the table"),
            Self::BadTable => (
                Some("P4"),
                "linear interpolation needs an integer from 2 to 15, then that many rising arguments",
            ),
            Self::Overflow => {
                (None, "overflow: the result is one or more in size, before any scaling")
            }
            Self::IntegerOverflow => (None, "overflow: the integer is 32768 or more in size"),
            Self::NotInteger => {
                (None, "a modifier or a count should be an integer, but its word holds a number")
            }
            Self::NotEntered => (None, "End of Subroutine, where none has been entered"),
            Self::OutOfSteps => (None, "the step limit is reached"),
        }
    }
}
