//! DEUCE's own order code on binary cards, which load themselves at INITIAL INPUT.

mod check;
mod damage;
mod ending;
mod hopper;
mod layout;
mod operator;
mod options;
mod recognise;
mod tabulator;
mod tracks;

use super::{Console, Diagnostic, Halt, Job, Language, Report, Setting, Settings, Source};
use options::Options;

pub(super) struct Deuce;

impl Language for Deuce {
    fn name(&self) -> &'static str {
        "deuce"
    }

    fn title(&self) -> &'static str {
        "DEUCE machine code"
    }

    /// The rows of a binary card are words, not characters.
    fn codes(&self) -> &'static [&'static str] {
        &[]
    }

    fn is_on_cards(&self) -> bool {
        true
    }

    fn result_code(&self) -> Option<&'static str> {
        Some("deuce")
    }

    fn settings(&self) -> &'static [Setting] {
        options::SETTINGS
    }

    fn accept(&self, settings: &Settings) -> Result<(), Diagnostic> {
        Options::read(settings).map(drop)
    }

    /// Any row is some instruction, and most errors are of cards that are missing or misplaced.
    fn has_grammar(&self) -> bool {
        false
    }

    fn likeness(&self, source: &Source) -> f32 {
        recognise::likeness(source)
    }

    fn examine(&self, programme: &Source, _: &Settings) -> Report {
        check::report(programme)
    }

    fn obey(&self, job: &Job, console: &mut Console) -> Result<(), Halt> {
        operator::run(job, Options::read(job.settings).map_err(Halt::unable)?, console)
    }

    fn list(&self, programme: &Source) -> Option<Report> {
        let report = check::report(programme);
        let is_listed = !report.listing.is_empty();
        Some(if is_listed { Report { diagnostics: Vec::new(), ..report } } else { report })
    }
}
