//! The one error of the public API.

use std::fmt;

use super::Run;

/// Why a job failed. It displays as the place and the cause.
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    run: Option<Box<Run>>,
}

/// What is to blame for an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The job could not be done: an option or a file is unusable, a picture shows no tape or
    /// card, or holes would be lost.
    NotDone,
    /// Something is in doubt, and [`strict`](crate::OpenOptions::strict) is set.
    Doubtful,
    /// The programme has errors, and was not started.
    Invalid,
    /// The machine stopped on a fault of the programme or its data, or reached the step limit.
    Fault,
    /// The programme may be sound, but needs what chadless cannot do, such as an order that is not
    /// emulated.
    Unable,
}

impl Error {
    pub(super) fn new(kind: ErrorKind, message: String, run: Option<Run>) -> Self {
        Self { kind, message, run: run.map(Box::new) }
    }

    // A `From` would put the crate's own error in the public API.
    pub(super) fn not_done(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::NotDone, cause.to_string(), None)
    }

    /// What is to blame.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// For a run that did not reach its end: what it had printed and punched, and its faults.
    pub fn run(&self) -> Option<&Run> {
        self.run.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
