//! Mercury Autocode (Brooker, Richards, Berg and Kerr, "Mercury Autocode Manual", second edition).
//!
//! `load` reads chapters off a `tape` through `spelling` and `parse`, `check` judges them, and
//! `machine` obeys what `compile` makes of them.

mod chapter;
mod check;
mod compile;
mod data;
mod estimate;
mod fault;
mod library;
mod load;
mod machine;
mod number;
mod op;
mod parse;
mod print;
mod punch;
mod recognise;
mod spelling;
mod store;
mod survey;
mod syntax;
mod tape;
#[cfg(test)]
mod tests;

use super::{
    Arithmetic, Console, Diagnostic, Halt, Job, Language, Report, Setting, SettingKind, Settings,
    Source,
};
use crate::medium::Piece;

const CODE: &str = "mercury";
const TIME: &str = "time";
const NO_QUERIES: &str = "no-queries";

pub(crate) struct Mercury;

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
        &[
            Setting {
                flag: TIME,
                help: "Estimate how long the real machine would have taken",
                kind: SettingKind::Switch,
            },
            Setting {
                flag: NO_QUERIES,
                help: "Leave out the ? printing, as with handswitch 4 down",
                kind: SettingKind::Switch,
            },
        ]
    }

    fn recognise(&self, source: &Source) -> f32 {
        recognise::likeness(source)
    }

    fn check(&self, programme: &Source, _: &Settings) -> Report {
        Report { diagnostics: survey::Survey::of(programme).diagnostics, listing: Vec::new() }
    }

    fn run(&self, job: &Job, console: &mut Console) -> Result<(), Halt> {
        match job.arithmetic {
            Arithmetic::Period => machine::run::<number::Word>(job, console),
            Arithmetic::Double => machine::run::<number::Double>(job, console),
        }
    }

    fn punch(&self, typed: &Source) -> Option<Result<Vec<Piece>, Diagnostic>> {
        punch::punch(typed)
    }
}
