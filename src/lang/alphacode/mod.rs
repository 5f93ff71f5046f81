//! DEUCE Alphacode (Alfasystemet: et lettkodingssystem for DEUCE, Statistisk Sentralbyrå, 1959).
//!
//! `read` makes the same instructions of cards, sheets, typed lines and code words; `check` is the
//! assembler's checks, and `machine` the interpretive programme.

mod check;
mod code_words;
mod data;
mod forms;
mod machine;
mod number;
mod options;
mod print;
mod read;
mod recognise;
mod syntax;
mod write;

use super::deuce::{self, Lettering};
use super::{
    Arithmetic, Console, Diagnostic, Halt, Job, Language, Report, Setting, Settings, Source,
};
use crate::error::counted;
use crate::medium::Piece;
use data::Datum;
use number::Decimal;
use read::Programme;
use syntax::Instruction;

pub(super) struct Alphacode;

impl Language for Alphacode {
    fn name(&self) -> &'static str {
        "alphacode"
    }

    fn title(&self) -> &'static str {
        "DEUCE Alphacode"
    }

    fn codes(&self) -> &'static [&'static str] {
        deuce::CODES
    }

    fn settings(&self) -> &'static [Setting] {
        options::SETTINGS
    }

    fn recognise(&self, source: &Source) -> f32 {
        recognise::likeness(source)
    }

    fn check(&self, programme: &Source, _: &Settings) -> Report {
        Report { diagnostics: checked(programme).findings.into_diagnostics(), listing: Vec::new() }
    }

    fn run(&self, job: &Job, console: &mut Console) -> Result<(), Halt> {
        let Programme { instructions, mut data, findings, lettering } = checked(job.programme);
        findings.admit(console)?;
        if job.settings.is_on(options::ASSEMBLE) {
            return assemble(&instructions, &data, console);
        } else if !job.settings.is_on(options::PUNCH_KEY)
            && instructions.iter().any(|it| it.punches)
        {
            let flag = options::PUNCH_KEY;
            console.report(&Diagnostic::note(format!("the mark P punches only with --{flag}")));
        }
        for source in job.data {
            data.extend(data::read_all(source, lettering));
            let doubt = (lettering == Lettering::Oslo).then(|| data::lettering_doubt(source));
            doubt.flatten().inspect(|doubt| console.report(doubt));
        }
        match job.arithmetic {
            Arithmetic::Period => machine::run::<Decimal>(&instructions, &data, job, console),
            Arithmetic::Double => machine::run::<f64>(&instructions, &data, job, console),
        }
    }

    fn punch(&self, typed: &Source) -> Option<Result<Vec<Piece>, Diagnostic>> {
        Some(match only_data(typed) {
            Some(data) => data.iter().map(write::data_card).collect(),
            None => write::deck(&deuce::lines(typed).collect::<Vec<_>>()),
        })
    }

    fn listing(&self, source: &Source) -> Option<Report> {
        let mut programme = match only_data(source) {
            Some(data) => Programme { data, ..Programme::default() },
            None => read::read(&deuce::lines(source).collect::<Vec<_>>()),
        };
        data::check(&programme.data, &mut programme.findings);
        let listing = write::listing(&programme);
        Some(Report { listing, diagnostics: programme.findings.into_errors() })
    }
}

fn checked(source: &Source) -> Programme {
    let mut programme = read::read(&deuce::lines(source).collect::<Vec<_>>());
    check::check(&mut programme, source.span(0..0));
    programme
}

/// The numbers of a source that holds nothing else.
fn only_data(source: &Source) -> Option<Vec<Datum>> {
    Some(data::read_all(source, Lettering::Deuce))
        .filter(|data| !data.is_empty() && data.iter().all(Datum::is_sound))
}

fn assemble(
    instructions: &[Instruction],
    data: &[Datum],
    console: &mut Console,
) -> Result<(), Halt> {
    let words = code_words::assemble(instructions).map_err(|fault| Halt::Invalid(vec![fault]))?;
    console.say(&format!("the code words are on {}, for --punch", counted(words.len(), "card")));
    for card in words.into_iter().map(Ok).chain(data.iter().map(write::data_card)) {
        console.punch_card(card.map_err(Halt::fault)?)?;
    }
    Ok(())
}
