//! CSIRAC itself, which loads and obeys 12-hole tape.
//!
//! `machine` is the bare computer, and `sitting` joins it to the console. `operator` and `compiler`
//! are the two people who may sit at it: one follows the flags, one knows the INTERPROGRAM tape.

mod command;
mod compiler;
mod hoot;
mod listing;
mod machine;
mod operator;
mod options;
mod sitting;
mod tape;
mod teleprinter;

#[cfg(test)]
mod tests;

use super::{Console, Diagnostic, Halt, Job, Language, Report, Setting, Settings, Source};
use crate::medium::Piece;
use options::Options;

pub(super) use compiler::run_compiler;

/// The code of the 5-hole reader and punch.
const FLEXOWRITER: &str = "csirac-flexowriter";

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

    fn recognise(&self, source: &Source) -> f32 {
        if tape::is_twelve_hole(source) { 0.9 } else { 0.0 }
    }

    fn check(&self, programme: &Source, _: &Settings) -> Report {
        listing::report(programme)
    }

    fn run(&self, job: &Job, console: &mut Console) -> Result<(), Halt> {
        operator::run(job, &Options::read(job.settings).map_err(Halt::unable)?, console)
    }

    fn punch(&self, _: &Source) -> Option<Result<Vec<Piece>, Diagnostic>> {
        None
    }
}
