//! Why a run ends early.

use super::{Diagnostic, Span};

#[derive(Debug)]
pub(crate) enum Halt {
    /// The programme has errors that `check` finds.
    Invalid(Vec<Diagnostic>),
    /// The programme or its data is at fault: the real machine would have stopped or run on.
    Fault(Box<Diagnostic>),
    /// The programme may be sound, but chadless cannot do what it asks, or not with these flags.
    Unable(Box<Diagnostic>),
    Output(std::io::Error),
}

impl Halt {
    pub fn invalid(diagnostic: Diagnostic) -> Self {
        Self::Invalid(vec![diagnostic])
    }

    pub fn fault(diagnostic: Diagnostic) -> Self {
        Self::Fault(Box::new(diagnostic))
    }

    pub fn unable(diagnostic: Diagnostic) -> Self {
        Self::Unable(Box::new(diagnostic))
    }

    /// Adds a note to a fault.
    pub fn noting(mut self, note: impl Into<String>) -> Self {
        if let Self::Fault(diagnostic) | Self::Unable(diagnostic) = &mut self {
            diagnostic.notes.push(note.into());
        }
        self
    }

    /// Gives a place to a fault that has none, such as the console's.
    pub fn or_at(mut self, span: Option<Span>) -> Self {
        if let Self::Fault(diagnostic) | Self::Unable(diagnostic) = &mut self {
            diagnostic.span = diagnostic.span.or(span);
        }
        self
    }
}
