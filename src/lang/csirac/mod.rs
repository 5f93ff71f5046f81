//! CSIRAC's own order code on 12-hole tape, loaded and obeyed as the flags direct.

mod listing;
mod operator;
mod options;

#[cfg(test)]
mod tests;

use super::csirac_family::{FLEXOWRITER, tape};
use super::{Console, Diagnostic, Halt, Job, Language, Report, Setting, Settings, Source};
use options::Options;

pub(super) struct Csirac;

impl Language for Csirac {
    fn name(&self) -> &'static str {
        "csirac"
    }

    fn title(&self) -> &'static str {
        "CSIRAC machine code"
    }

    /// The rows of 12-hole tape are numbers, not characters.
    fn codes(&self) -> &'static [&'static str] {
        &[]
    }

    fn result_code(&self) -> Option<&'static str> {
        Some(FLEXOWRITER)
    }

    fn settings(&self) -> &'static [Setting] {
        options::SETTINGS
    }

    fn accept(&self, settings: &Settings) -> Result<(), Diagnostic> {
        Options::read(settings).map(drop)
    }

    fn has_second_reader(&self) -> bool {
        true
    }

    fn likeness(&self, source: &Source) -> f32 {
        if tape::is_twelve_hole(source) { 0.9 } else { 0.0 }
    }

    fn examine(&self, programme: &Source, _: &Settings) -> Report {
        listing::report(programme)
    }

    fn obey(&self, job: &Job, console: &mut Console) -> Result<(), Halt> {
        operator::run(job, &Options::read(job.settings).map_err(Halt::unable)?, console)
    }
}
