//! INTERPROGRAM (INTERPROGRAM: Automatic Programming System for CSIRAC, 1960).
//!
//! Typed text is first turned into the tape that it stands for (`tape`, `typed`), so that one
//! reader serves both, and the 1960 compiler T754 can be given the very same tape. Where T754 is
//! cited, the behaviour is inferred from what it prints.

mod capacity;
mod check;
mod cursor;
mod data;
mod directory;
mod flow;
mod machine;
mod number;
mod numeral;
mod parse;
mod print;
mod recognise;
mod syntax;
mod tape;
mod typed;
mod vocabulary;

#[cfg(test)]
mod tests;

use super::csirac::run_compiler;
use super::{
    Arithmetic, Console, Diagnostic, Halt, Job, Language, Report, Setting, SettingKind, Settings,
    Source,
};
use crate::medium::Piece;
use check::Survey;
use number::Scaled;

const CODE: &str = "csirac-flexowriter";
const COMPILER: &str = "compiler";
const KEEP_THIS: &str = "keep-this";

static SETTINGS: &[Setting] = &[
    Setting {
        flag: COMPILER,
        help: "Run the programme on an emulated CSIRAC, with this copy of the compiler tape T754",
        kind: SettingKind::Input,
    },
    Setting {
        flag: KEEP_THIS,
        help: "Leave THIS unchanged by a comparison with a scaled variable, as the manual says",
        kind: SettingKind::Switch,
    },
];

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
        SETTINGS
    }

    fn recognise(&self, source: &Source) -> f32 {
        recognise::likeness(source)
    }

    fn check(&self, programme: &Source, settings: &Settings) -> Report {
        Report { diagnostics: survey(programme, settings).findings, ..Report::default() }
    }

    fn run(&self, job: &Job, console: &mut Console) -> Result<(), Halt> {
        let survey = survey(job.programme, job.settings);
        if !job.data_b.is_empty() {
            let message = "--data-b has no effect: INTERPROGRAM uses one reader, for --data";
            console.report(&Diagnostic::warning(message));
        }
        match job.settings.input(COMPILER) {
            Some(compiler) => compile(&survey, compiler, job, console),
            None => interpret(&survey, job, console),
        }
    }

    fn punch(&self, typed: &Source) -> Option<Result<Vec<Piece>, Diagnostic>> {
        typed::tape_for(typed, &Survey::of(typed, false))
    }
}

fn survey(programme: &Source, settings: &Settings) -> Survey {
    Survey::of(programme, settings.is_on(KEEP_THIS) && settings.input(COMPILER).is_none())
}

fn interpret(survey: &Survey, job: &Job, console: &mut Console) -> Result<(), Halt> {
    if survey.has_errors() {
        return Err(Halt::Invalid(survey.findings.clone()));
    }
    survey.findings.iter().for_each(|finding| console.report(finding));
    let data = data::Data::new(data::tape(survey, job.data).for_interpreter());
    match job.arithmetic {
        Arithmetic::Period => machine::run::<Scaled>(&survey.programme, data, job, console),
        Arithmetic::Double => machine::run::<f64>(&survey.programme, data, job, console),
    }
}

/// The compiler is the judge of the programme here, and what `check` finds only explains it.
fn compile(
    survey: &Survey,
    compiler: &Source,
    job: &Job,
    console: &mut Console,
) -> Result<(), Halt> {
    if (job.date.month(), job.date.year()) != (6, 1960) {
        let message = "the compiler is told only the day, and prints every date as in June 1960";
        console.report(&Diagnostic::note(message));
    }
    if job.arithmetic == Arithmetic::Double || job.settings.is_on(KEEP_THIS) {
        let message = "--arithmetic and --keep-this have no effect with --compiler";
        console.report(&Diagnostic::warning(message));
    }
    for finding in &survey.findings {
        let severity = finding.severity.min(super::Severity::Warning);
        console.report(&Diagnostic { severity, ..finding.clone() });
    }
    let data = data::tape(survey, job.data).whole();
    let frames = survey.frames[..survey.programme.length].iter().chain(&data);
    let rows = frames.map(|frame| (frame.holes_or_space(), frame.span)).collect();
    run_compiler(compiler, rows, job, console)
}
