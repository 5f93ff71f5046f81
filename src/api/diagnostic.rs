//! What a check or a run has to say, and where.

use std::fmt;

use crate::lang::{self, Source};
use crate::workflow::Stretch;

/// One message of a check or a run. It displays as the command shows it, with its line.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    severity: Severity,
    message: String,
    place: Option<Place>,
    shown: String,
}

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// Nothing is wrong: a guess, a stop that was passed, a prompt for the operator.
    Note,
    /// The programme runs, but perhaps not as was meant.
    Warning,
    /// The programme cannot run, or has stopped.
    Error,
}

/// Where a [`Diagnostic`] points. All but the pixel count from 1.
#[derive(Clone, Debug)]
pub struct Place(lang::Place);

impl Severity {
    fn of(severity: lang::Severity) -> Self {
        match severity {
            lang::Severity::Note => Self::Note,
            lang::Severity::Warning => Self::Warning,
            lang::Severity::Error => Self::Error,
        }
    }
}

impl Diagnostic {
    pub(super) fn new(found: &lang::Diagnostic, sources: &[&Source]) -> Self {
        let severity = Severity::of(found.severity);
        let place = found.place(sources).map(Place);
        Self { severity, message: found.message.clone(), place, shown: found.render(sources) }
    }

    pub(super) fn of_sum(stretch: &Stretch) -> Self {
        let severity = Severity::of(stretch.severity());
        let place = Some(Place(stretch.first.clone()));
        Self { severity, message: stretch.message(), place, shown: stretch.to_string() }
    }

    pub(super) fn plain(severity: Severity, line: &str) -> Self {
        Self { severity, message: line.to_owned(), place: None, shown: line.to_owned() }
    }

    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The message alone, without its place, line or notes.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Where it points, if anywhere.
    pub fn place(&self) -> Option<&Place> {
        self.place.as_ref()
    }
}

impl Place {
    /// The name of the input.
    pub fn file(&self) -> &str {
        &self.0.file
    }

    /// The line of the input's text.
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The character or frame within the line, or the column of the card.
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// The card within the input, or the strip where the input has several.
    pub fn piece(&self) -> Option<usize> {
        self.0.card.or(self.0.strip)
    }

    /// The frame within the strip.
    pub fn frame(&self) -> Option<usize> {
        self.0.frame
    }

    /// Where it lies in its picture, if it has one: x and y from the top left, as it is shown.
    pub fn pixel(&self) -> Option<(u32, u32)> {
        self.0.pixel.map(Into::into)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.shown)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
