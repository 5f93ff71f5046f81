//! A message that points at a line, a frame and a place in the picture.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use serde::Serialize;

use super::{Place, Source, Span};
use crate::code::Token;

/// Symbols shown on each side of a fault in a very long line.
const CONTEXT: usize = 100;
const MOST_DOUBTS_NOTED: usize = 3;
/// The sizes of number that a message writes without an exponent.
const WRITTEN_IN_FULL: std::ops::Range<f64> = 1e-5..1e10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Severity {
    Note,
    Warning,
    Error,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    #[serde(skip)]
    pub span: Option<Span>,
    /// Shown under the span.
    pub label: Option<String>,
    pub notes: Vec<String>,
}

impl Diagnostic {
    fn new(severity: Severity, message: impl Into<String>) -> Self {
        Self { severity, message: message.into(), span: None, label: None, notes: Vec::new() }
    }

    pub fn error(message: impl Into<String>) -> Self {
        Self::new(Severity::Error, message)
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, message)
    }

    pub fn note(message: impl Into<String>) -> Self {
        Self::new(Severity::Note, message)
    }

    pub fn at(self, span: Span) -> Self {
        Self { span: Some(span), ..self }
    }

    pub fn labelled(self, label: impl Into<String>) -> Self {
        Self { label: Some(label.into()), ..self }
    }

    pub fn noting(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// An error becomes a warning, for a fault that a run goes on past.
    pub fn softened(self) -> Self {
        Self { severity: self.severity.min(Severity::Warning), ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn place(&self, sources: &[&Source]) -> Option<Place> {
        self.located(sources).map(|(source, span)| source.place(span.start))
    }

    fn located<'a>(&self, sources: &[&'a Source]) -> Option<(&'a Source, Span)> {
        let span = self.span?;
        Some((sources.iter().find(|source| source.holds(span))?, span))
    }

    /// The message with its line, and with any doubtful frames on that line.
    pub fn render(&self, sources: &[&Source]) -> String {
        let level = match self.severity {
            Severity::Note => Level::NOTE,
            Severity::Warning => Level::WARNING,
            Severity::Error => Level::ERROR,
        };
        let mut group = Group::with_title(level.primary_title(&self.message));
        let mut notes = self.notes.clone();
        if let Some((source, span)) = self.located(sources) {
            let place = source.place(span.start);
            let (line, marked) = excerpt(source, span);
            let mark = AnnotationKind::Primary.span(marked).label(self.label.as_deref());
            let snippet = Snippet::source(line).line_start(place.line).annotation(mark);
            group = group.element(Origin::path(place.to_string()));
            // A card in no code has no text to show.
            let symbols = &source.symbols()[source.line_around(span.start)];
            let has_text = symbols.iter().any(|symbol| !matches!(symbol.token, Token::Value(_)));
            if has_text || place.card.is_none() {
                group = group.element(snippet);
            }
            notes.extend(doubt_notes(source, span));
        }
        let group = group.elements(notes.iter().map(|note| Level::NOTE.message(note)));
        let rendered = Renderer::plain().render(&[group]);
        // The renderer gives the snippet an empty heading of its own, under our fuller one.
        rendered.lines().filter(|line| line.trim() != ":::").collect::<Vec<_>>().join("\n")
    }
}

/// Puts findings in the order of their places. Those with none come last.
pub(in crate::lang) fn sort_by_place(found: &mut [Diagnostic]) {
    found.sort_by_key(|diagnostic| diagnostic.span.map_or(usize::MAX, |span| span.start));
}

/// A number for a message or a trace, to so many significant figures.
pub(in crate::lang) fn to_figures(value: f64, figures: usize) -> String {
    // Adding zero takes the sign off a negative zero.
    let rounded = format!("{value:.*e}", figures - 1).parse().unwrap_or(value) + 0.0;
    let is_plain = rounded == 0.0 || WRITTEN_IN_FULL.contains(&rounded.abs());
    if is_plain { rounded.to_string() } else { format!("{rounded:e}") }
}

/// The line that `span` starts on, and the bytes of it that the span covers.
fn excerpt(source: &Source, span: Span) -> (String, std::ops::Range<usize>) {
    let line = source.line_around(span.start);
    let start = span.start.clamp(line.start, line.end);
    let end = span.end.clamp(start, line.end).min(start + CONTEXT);
    let show = |from: usize, to: usize| -> String {
        let tokens = source.symbols()[from..to].iter().map(|symbol| symbol.token);
        let shown = tokens.filter(|token| {
            matches!(token, Token::Char(_) | Token::Value(_) | Token::Tab | Token::Stop)
        });
        shown
            .map(|token| if token == Token::Tab { " ".to_owned() } else { token.to_string() })
            .collect()
    };
    let before = show(line.start.max(start.saturating_sub(CONTEXT)), start);
    let (marked, after) = (show(start, end), show(end, line.end.min(end + CONTEXT)));
    (format!("{before}{marked}{}", after.trim_end()), before.len()..before.len() + marked.len())
}

fn doubt_notes(source: &Source, span: Span) -> Vec<String> {
    let doubts =
        source.line_around(span.start).filter_map(|index| Some((index, source.doubt_at(index)?)));
    let notes = doubts.take(MOST_DOUBTS_NOTED).map(|(index, doubt)| {
        let place = source.place(index);
        let what = place
            .frame
            .map_or(format!("column {}", place.column), |frame| format!("frame {frame}"));
        format!("{what} of this line is {}", doubt.cause.describe())
    });
    notes.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::builtin;
    use crate::medium::{Cause, Doubt, Piece};

    #[test]
    fn points_at_line_and_frame() {
        let mut piece = Piece::tape(5, vec![1, 30, 13, 20, 7, 30, 13]);
        piece.doubts.push(Doubt { index: 4, cause: Cause::Unclear, ..Doubt::default() });
        let source = Source::punched("box/tape.bin", &[piece], builtin("pegasus").ok());
        let shown = Diagnostic::error("no label 7")
            .at(source.span(4..5))
            .labelled("here")
            .render(&[&source]);
        for part in [
            "box/tape.bin, line 2 (frame 5)",
            ")\n  |\n2 | →7",
            "|  ^ here",
            "frame 5 of this line is unclear",
        ] {
            assert!(shown.contains(part), "{shown}");
        }
    }
}
