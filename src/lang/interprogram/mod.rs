//! INTERPROGRAM (INTERPROGRAM: Automatic Programming System for CSIRAC, 1960).
//!
//! Typed text is first turned into the tape that it stands for (`tape`, `typed`), so that one
//! reader serves both, and the 1960 compiler T754 can be given the very same tape. Where T754 is
//! cited, the behaviour is inferred from what it prints.

mod check;
mod compiler;
mod cursor;
mod data;
mod data_tape;
mod gist;
mod machine;
mod number;
mod numeral;
mod options;
mod parse;
mod print;
mod punch;
mod recognise;
mod syntax;
mod tape;
mod typed;
mod vocabulary;

#[cfg(test)]
mod tests;

use super::csirac_family::FLEXOWRITER as CODE;
use super::{
    Arithmetic, Console, Diagnostic, Gist, Halt, Job, Language, Report, Role, Setting, Settings,
    Source,
};
use crate::medium::Piece;
use check::Survey;
use number::Scaled;
use options::{COMPILER, KEEP_THIS};

pub(super) struct Interprogram;

impl Language for Interprogram {
    fn name(&self) -> &'static str {
        "interprogram"
    }

    fn title(&self) -> &'static str {
        "CSIRAC INTERPROGRAM"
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

    fn examine(&self, programme: &Source, settings: &Settings) -> Report {
        Report { diagnostics: survey(programme, settings).findings, ..Report::default() }
    }

    fn obey(&self, job: &Job, console: &mut Console) -> Result<(), Halt> {
        let survey = survey(job.programme, job.settings);
        match job.settings.input(COMPILER) {
            Some(compiler) => compiler::run(&survey, compiler, job, console),
            None => interpret(&survey, job, console),
        }
    }

    fn pieces_for(&self, typed: &Source) -> Option<Result<Vec<Piece>, Diagnostic>> {
        punch::tape_for(typed).map(|tape| Ok(vec![tape]))
    }

    fn understand(&self, source: &Source, role: Role) -> Gist {
        gist::of(source, role)
    }
}

fn survey(programme: &Source, settings: &Settings) -> Survey {
    Survey::of(programme, settings.is_on(KEEP_THIS) && settings.input(COMPILER).is_none())
}

fn interpret(survey: &Survey, job: &Job, console: &mut Console) -> Result<(), Halt> {
    if survey.has_errors() {
        return Err(Halt::Invalid(survey.findings.clone()));
    }
    console.report_findings(survey.findings.clone());
    let data = survey.following(job.data).for_interpreter();
    match job.arithmetic {
        Arithmetic::Period => machine::run::<Scaled>(&survey.programme, data, job, console),
        Arithmetic::Double => machine::run::<f64>(&survey.programme, data, job, console),
    }
}
