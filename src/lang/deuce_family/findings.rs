//! What reading and checking a programme have found.

use std::collections::BTreeSet;

use crate::lang::common::diagnostic::sort_by_place;
use crate::lang::{Console, Diagnostic, Halt};

#[derive(Default)]
pub(in crate::lang) struct Findings {
    found: Vec<Diagnostic>,
    tolerated: Vec<Diagnostic>,
    errors: usize,
    said_once: BTreeSet<String>,
}

impl Findings {
    pub fn add(&mut self, diagnostic: Diagnostic) {
        self.errors += usize::from(diagnostic.is_error());
        self.found.push(diagnostic);
    }

    /// For what holds of a whole column, and would be found in every row.
    pub fn add_once(&mut self, diagnostic: Diagnostic) {
        if self.said_once.insert(diagnostic.message.clone()) {
            self.add(diagnostic);
        }
    }

    /// An error to `check` that the machine would not have noticed, so that a run only warns.
    pub fn add_tolerated(&mut self, error: Diagnostic) {
        self.tolerated.push(error);
    }

    /// The value, or None once its fault is recorded.
    pub fn keep<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|fault| self.add(fault)).ok()
    }

    pub fn errors(&self) -> usize {
        self.errors
    }

    pub fn first_error(&self) -> Option<&Diagnostic> {
        self.found.iter().find(|found| found.is_error())
    }

    /// In the order of the programme.
    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        let mut all = self.found;
        all.extend(self.tolerated);
        sort_by_place(&mut all);
        all
    }

    pub fn into_errors(self) -> Vec<Diagnostic> {
        self.into_diagnostics().into_iter().filter(Diagnostic::is_error).collect()
    }

    /// Refuses a run, or gives its warnings.
    pub fn admit(mut self, console: &mut Console) -> Result<(), Halt> {
        if self.first_error().is_some() {
            return Err(Halt::Invalid(self.into_diagnostics()));
        }
        self.tolerated = self.tolerated.into_iter().map(Diagnostic::softened).collect();
        console.report_findings(self.into_diagnostics());
        Ok(())
    }
}
