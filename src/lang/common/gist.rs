//! What a source means to its language, however it is spelt or punched. Two sources that have the
//! same gist run the same.

use super::diagnostic::Diagnostic;
use super::source::Span;

/// What a source is given to the machine as.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    /// With any data that follows it.
    Programme,
    Data,
}

#[derive(Debug, Default)]
pub(crate) struct Gist {
    /// Each statement, title and datum as it was understood, and where it stands.
    parts: Vec<(String, Option<Span>)>,
    /// Whether it has an error, so that there is no run for a copy to be true to.
    pub is_faulty: bool,
    /// What punching has to decide or to alter in typed text.
    pub adjustments: Vec<Diagnostic>,
}

impl Gist {
    pub(in crate::lang) fn add(&mut self, meaning: impl Into<String>, span: Option<Span>) {
        self.parts.push((meaning.into(), span));
    }

    /// A warning, placed in this source, where `copy` first means something else.
    pub fn difference(&self, copy: &Self) -> Option<Diagnostic> {
        let same = self.parts.iter().zip(&copy.parts).take_while(|(a, b)| a.0 == b.0).count();
        let is_same = same == self.parts.len().max(copy.parts.len());
        (!is_same || copy.is_faulty != self.is_faulty).then(|| {
            let span = self.parts.get(same).or(self.parts.last()).and_then(|part| part.1);
            Diagnostic { span, ..Diagnostic::warning("the result will not run the same") }
        })
    }
}
