//! What reading a tape through has found, and what each finding means for a run.

use crate::lang::{Diagnostic, Gist, Report};

/// Of machine orders and the ways to them. Each takes time to place.
const MOST_LISTED: usize = 1000;

/// When a run tells of a finding.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Timing {
    /// Before it starts, which an error prevents.
    Before,
    /// On getting there, after printing what comes first.
    During,
    /// Before it starts, as a warning: the manual forbids it, but the machine went on.
    Tolerated,
}

struct Finding {
    frame: usize,
    timing: Timing,
    diagnostic: Diagnostic,
}

#[derive(Default)]
pub(in crate::lang::pegasus) struct Survey {
    findings: Vec<Finding>,
    listing: Vec<String>,
    pub(super) errors: usize,
    pub(super) is_entered: bool,
    /// Kept only where it is asked for.
    pub(super) gist: Option<Gist>,
}

impl Survey {
    pub(super) fn new(gist: Option<Gist>) -> Self {
        Self { gist, ..Self::default() }
    }

    pub(super) fn add(&mut self, timing: Timing, frame: usize, diagnostic: Diagnostic) {
        self.errors += usize::from(diagnostic.is_error());
        self.findings.push(Finding { frame, timing, diagnostic });
    }

    pub(super) fn list(&mut self, line: impl FnOnce() -> String) {
        if self.listing.len() < MOST_LISTED {
            self.listing.push(line());
        }
    }

    pub(super) fn has_findings(&self) -> bool {
        !self.findings.is_empty()
    }

    pub(super) fn has_listing(&self) -> bool {
        !self.listing.is_empty()
    }

    pub(super) fn in_tape_order(mut self) -> Self {
        self.findings.sort_by_key(|found| found.frame);
        self
    }

    pub fn report(self) -> Report {
        let diagnostics = self.findings.into_iter().map(|found| found.diagnostic).collect();
        Report { diagnostics, listing: self.listing }
    }

    pub fn is_whole_and_sound(&self) -> bool {
        self.is_entered && self.errors == 0
    }

    /// The warnings to give before a run, or every finding if the programme cannot be run.
    pub fn admit(self) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        let prevents =
            |found: &Finding| found.timing == Timing::Before && found.diagnostic.is_error();
        if self.findings.iter().any(prevents) {
            return Err(self.report().diagnostics);
        }
        let told = self.findings.into_iter().filter(|found| found.timing != Timing::During);
        Ok(told.map(|found| found.diagnostic.softened()).collect())
    }
}
