//! Data that a run has left unread, which is as sure a sign of a miscount as data that runs out.

use super::diagnostic::Diagnostic;
use super::source::Span;

/// `first` is where the unread data begins.
pub(in crate::lang) fn warning(first: Option<Span>) -> Diagnostic {
    let warning = Diagnostic::warning("the run has ended with the data unread from here on");
    Diagnostic {
        span: first,
        ..warning.noting("there may be more data than the programme expects")
    }
}
