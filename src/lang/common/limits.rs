//! The limits that all languages have. docs/limits.md states them.

use super::source::MOST_SYMBOLS;
use super::{Diagnostic, Severity, Source};

/// Bytes printed and values punched together. It ends a loop that prints without end.
pub(in crate::lang) const MOST_OUTPUT: usize = 32 << 20;
/// More errors and warnings than this help nobody, and each takes time to place.
pub(in crate::lang) const MOST_FINDINGS: usize = 200;
/// Of stops, hoots and prompts. A loop of them would bury the message that ends it.
pub(in crate::lang) const MOST_SIGNALS: usize = 1000;

/// The error for sources that are too long together. `what` they are has its article.
pub(in crate::lang) fn excess<'a>(
    what: &str,
    sources: impl IntoIterator<Item = &'a Source>,
) -> Option<Diagnostic> {
    let mut room = MOST_SYMBOLS;
    for source in sources {
        let Some(left) = room.checked_sub(source.symbols().len()) else {
            let message = format!("{what} has more than {MOST_SYMBOLS} characters or frames");
            return Some(Diagnostic::error(message).at(source.span(room..room + 1)));
        };
        room = left;
    }
    None
}

/// As many findings as may be shown, still in their order. Warnings give way to errors.
pub(in crate::lang) fn most_telling(mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let errors = found.iter().filter(|it| it.is_error()).count();
    let (mut errors_left, mut warnings_left) =
        (MOST_FINDINGS, MOST_FINDINGS.saturating_sub(errors));
    let mut unshown = 0;
    found.retain(|it| {
        let left = match it.severity {
            Severity::Error => &mut errors_left,
            Severity::Warning => &mut warnings_left,
            Severity::Note => return true,
        };
        let is_shown = *left > 0;
        *left -= usize::from(is_shown);
        unshown += usize::from(!is_shown);
        is_shown
    });
    found.extend((unshown > 0).then(|| Diagnostic::note(format!("{unshown} more are not shown"))));
    found
}
