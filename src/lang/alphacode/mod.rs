//! DEUCE Alphacode (Alfasystemet: et lettkodingssystem for DEUCE, Statistisk Sentralbyrå, 1959).
//!
//! `parse` makes the same instructions of cards, sheets, typed lines and code words; `check` is the
//! assembler's checks, and `machine` the interpretive programme.

mod check;
mod code_words;
mod data;
mod forms;
mod listing;
mod machine;
mod number;
mod number_card;
mod options;
mod parse;
mod print;
mod punch;
mod recognise;
mod syntax;
#[cfg(test)]
mod tests;

use super::deuce_family::{self, Lettering};
use super::{
    Arithmetic, Console, Diagnostic, Gist, Halt, Job, Language, Report, Role, Setting, Settings,
    Source,
};
use crate::error::counted;
use crate::medium::Piece;
use data::Datum;
use number::{Decimal, Number};
use parse::Programme;
use syntax::{Function, Instruction, Letter, MOST_PARAMETER, Origin};

pub(super) struct Alphacode;

impl Language for Alphacode {
    fn name(&self) -> &'static str {
        "alphacode"
    }

    fn title(&self) -> &'static str {
        "DEUCE Alphacode"
    }

    fn codes(&self) -> &'static [&'static str] {
        deuce_family::CODES
    }

    fn settings(&self) -> &'static [Setting] {
        options::SETTINGS
    }

    fn likeness(&self, source: &Source) -> f32 {
        recognise::likeness(source)
    }

    fn examine(&self, programme: &Source, _: &Settings) -> Report {
        Report { diagnostics: checked(programme).findings.into_diagnostics(), ..Report::default() }
    }

    fn obey(&self, job: &Job, console: &mut Console) -> Result<(), Halt> {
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
            if lettering == Lettering::Oslo
                && let Some(doubt) = data::lettering_doubt(source)
            {
                console.report(&doubt);
            }
        }
        if let Some(doubt) = data.iter().find_map(Datum::doubt) {
            console.report(&doubt);
        }
        match job.arithmetic {
            Arithmetic::Period => machine::run::<Decimal>(&instructions, &data, job, console),
            Arithmetic::Double => machine::run::<f64>(&instructions, &data, job, console),
        }
    }

    fn pieces_for(&self, typed: &Source) -> Option<Result<Vec<Piece>, Diagnostic>> {
        Some(match only_data(typed) {
            Some(data) => data.iter().map(punch::data_card).collect(),
            None => punch::deck(&deuce_family::lines(typed).collect::<Vec<_>>()),
        })
    }

    fn understand(&self, source: &Source, role: Role) -> Gist {
        let programme = match role {
            Role::Data => {
                Programme { data: data::read_all(source, Lettering::Deuce), ..Programme::default() }
            }
            Role::Programme => parsed(source),
        };
        let mut gist = Gist::default();
        gist.is_faulty = programme.findings.first_error().is_some()
            || !programme.data.iter().all(Datum::is_sound);
        for (instruction, line) in programme.instructions.iter().zip(listing::lines(&programme)) {
            gist.add(line, Some(instruction.spans.whole));
        }
        for datum in &programme.data {
            let value = datum.value.clone().unwrap_or_default();
            // A parameter has a tenth digit, for which a card has no room.
            let parameter = value
                .whole()
                .filter(|whole| (1_000_000_000..=MOST_PARAMETER).contains(&whole.abs()));
            gist.add(format!("{} {parameter:?}", Decimal::written(value)), Some(datum.span));
        }
        gist
    }

    fn list(&self, source: &Source) -> Option<Report> {
        let mut programme = match only_data(source) {
            Some(data) => Programme { data, ..Programme::default() },
            None => parsed(source),
        };
        data::check(&programme.data, &mut programme.findings);
        let listing = listing::lines(&programme);
        Some(Report { listing, diagnostics: programme.findings.into_errors() })
    }
}

fn parsed(source: &Source) -> Programme {
    parse::programme(&deuce_family::lines(source).collect::<Vec<_>>())
}

fn checked(source: &Source) -> Programme {
    let mut programme = parsed(source);
    check::check(&mut programme, source.span(0..0));
    programme
}

/// The numbers of a source that holds nothing else, with any that are mistyped.
fn only_data(source: &Source) -> Option<Vec<Datum>> {
    let is_mistyped_data = || {
        let lines: Vec<_> = deuce_family::lines(source).collect();
        let is_figures = |line: &deuce_family::Line| {
            let glyphs = line.before_remark();
            let has_operand = glyphs
                .windows(2)
                .any(|pair| Letter::of(pair[0]).is_some() && pair[1].is_ascii_digit());
            !has_operand && glyphs.iter().any(char::is_ascii_digit)
        };
        let is_unread = |it: &Instruction| {
            it.function() == Function::Unknown && matches!(it.origin, Origin::Typed(_))
        };
        lines.iter().any(is_figures) && parse::programme(&lines).instructions.iter().all(is_unread)
    };
    Some(data::read_all(source, Lettering::Deuce))
        .filter(|data| !data.is_empty() && (data.iter().all(Datum::is_sound) || is_mistyped_data()))
}

fn assemble(
    instructions: &[Instruction],
    data: &[Datum],
    console: &mut Console,
) -> Result<(), Halt> {
    let words = code_words::assemble(instructions).map_err(Halt::invalid)?;
    console.say(&format!("the code words are on {}, for --punch", counted(words.len(), "card")));
    for card in words.into_iter().map(Ok).chain(data.iter().map(punch::data_card)) {
        console.punch_card(card.map_err(Halt::fault)?)?;
    }
    Ok(())
}
