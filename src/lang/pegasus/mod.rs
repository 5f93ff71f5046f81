//! Pegasus Autocode (The Pegasus Autocode, Ferranti CS 217A), with Sirius's additions.
//!
//! Typed text is first turned into the tape that it stands for (`typed`, `tape`), so that one
//! reader (`input`, `parse`, `data`) serves both. `check` reads that tape straight through;
//! `machine` reads it as the computer did, a piece at a time between spells of obeying.

mod allocation;
mod check;
mod data;
mod fault;
mod gist;
mod input;
mod machine;
mod number;
mod options;
mod outline;
mod parse;
mod print;
mod punch;
mod recognise;
mod sirius_orders;
mod store;
mod syntax;
mod tape;
mod typed;

#[cfg(test)]
mod tests;

use super::sirius_family::Keys;
use super::{
    Console, Diagnostic, Gist, Halt, Job, Language, Report, Role, Setting, Settings, Source,
};
use crate::medium::Piece;
use options::Options;
use tape::Tape;

const CODE: &str = "pegasus";

pub(super) struct Pegasus;

impl Language for Pegasus {
    fn name(&self) -> &'static str {
        "pegasus"
    }

    fn title(&self) -> &'static str {
        "Pegasus Autocode"
    }

    fn codes(&self) -> &'static [&'static str] {
        &[CODE]
    }

    fn settings(&self) -> &'static [Setting] {
        options::SETTINGS
    }

    fn accept(&self, settings: &Settings) -> Result<(), Diagnostic> {
        Keys::read(settings).and(Options::read(settings)).map(drop)
    }

    fn has_second_reader(&self) -> bool {
        true
    }

    fn likeness(&self, source: &Source) -> f32 {
        recognise::likeness(source)
    }

    fn examine(&self, programme: &Source, settings: &Settings) -> Report {
        match Options::read(settings) {
            Ok(options) => check::survey(&Tape::new(Some(programme), &[]), &options).report(),
            Err(fault) => Report::of(fault),
        }
    }

    fn obey(&self, job: &Job, console: &mut Console) -> Result<(), Halt> {
        let options = Options::read(job.settings).map_err(Halt::unable)?;
        let tapes = [Tape::new(Some(job.programme), job.data), Tape::new(None, job.data_b)];
        console.report_findings(check::survey(&tapes[0], &options).admit().map_err(Halt::Invalid)?);
        console.report_findings(tapes[1].adjustments.clone());
        machine::run(job, &options, &tapes, console)
    }

    fn pieces_for(&self, typed: &Source) -> Option<Result<Vec<Piece>, Diagnostic>> {
        punch::tape_for(typed)
    }

    fn understand(&self, source: &Source, role: Role) -> Gist {
        let tape = match role {
            Role::Programme => Tape::new(Some(source), &[]),
            Role::Data => Tape::new(None, std::slice::from_ref(source)),
        };
        let mut gist = if role == Role::Data { gist::of_data(&tape) } else { check::gist(&tape) };
        gist.adjustments = tape.adjustments;
        gist
    }
}
