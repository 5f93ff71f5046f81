//! What the machine has to tell whoever runs it.

/// Why the current instruction is not obeyed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stop {
    /// It waits for a row, and the hopper is empty.
    OutOfCards,
    /// It is a stopper, and neither the reader nor the punch is running.
    ForOperator,
    /// It leads to itself and changes nothing.
    Idle,
    Unknown(Unknown),
}

/// What the machine would do here is not recorded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Unknown {
    Trigger,
    StartInEvenMinorCycle,
    Ds21InDivision,
    LongModification,
}

/// The run goes on, but its results may not be the real machine's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Caution {
    QuotientOutOfRange,
    Ts16Changed,
}
