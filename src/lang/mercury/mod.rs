//! Mercury Autocode (Brooker, Richards, Berg and Kerr, "Mercury Autocode Manual", second edition).
//!
//! `load` reads chapters off a `tape` through `spelling` and `parse`, `check` judges them, and
//! `machine` compiles and obeys them.

mod chapter;
mod check;
mod data;
mod estimate;
mod fault;
mod gist;
mod library;
mod load;
mod logger;
mod machine;
mod number;
mod options;
mod parse;
mod print;
mod punch;
mod recognise;
mod spelling;
mod store;
mod syntax;
mod tape;
#[cfg(test)]
mod tests;

use super::{
    Arithmetic, Console, Diagnostic, Gist, Halt, Job, Language, Report, Role, Setting, Settings,
    Source,
};
use crate::medium::Piece;

const CODE: &str = "mercury";

pub(super) struct Mercury;

impl Language for Mercury {
    fn name(&self) -> &'static str {
        "mercury"
    }

    fn title(&self) -> &'static str {
        "Mercury Autocode"
    }

    fn codes(&self) -> &'static [&'static str] {
        &[CODE]
    }

    fn settings(&self) -> &'static [Setting] {
        options::SETTINGS
    }

    fn likeness(&self, source: &Source) -> f32 {
        recognise::likeness(source)
    }

    fn examine(&self, programme: &Source, _: &Settings) -> Report {
        Report { diagnostics: check::Survey::of(programme).diagnostics, ..Report::default() }
    }

    fn obey(&self, job: &Job, console: &mut Console) -> Result<(), Halt> {
        match job.arithmetic {
            Arithmetic::Period => machine::run::<number::Word>(job, console),
            Arithmetic::Double => machine::run::<number::Double>(job, console),
        }
    }

    fn pieces_for(&self, typed: &Source) -> Option<Result<Vec<Piece>, Diagnostic>> {
        punch::tape_for(typed)
    }

    fn understand(&self, source: &Source, _: Role) -> Gist {
        gist::of(source)
    }
}
