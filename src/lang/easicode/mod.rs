//! DEUCE EASICODE (Preliminary Report on EASICODE, English Electric W/AT 216, 1958).
//!
//! `parse` takes the fields of cards, sheets and tables; `check` translates them, with the
//! translator's checks; `machine` obeys the result.

mod check;
mod data;
mod library;
mod listing;
mod machine;
mod number;
mod options;
mod parse;
mod punch;
mod recognise;
mod syntax;
#[cfg(test)]
mod tests;

use super::deuce_family::{self, Card, Findings, Lettering, Line};
use super::{
    Arithmetic, Console, Diagnostic, Gist, Halt, Job, LEAST_LIKENESS, Language, Report, Role,
    Setting, Settings, Source,
};
use crate::medium::Piece;
use check::Translation;
use data::{Datum, Group};
use number::Fixed;
use options::Options;
use parse::Programme;
use punch::Layout;

pub(super) struct Easicode;

impl Language for Easicode {
    fn name(&self) -> &'static str {
        "easicode"
    }

    fn title(&self) -> &'static str {
        "DEUCE EASICODE"
    }

    fn codes(&self) -> &'static [&'static str] {
        &deuce_family::CODES[..1]
    }

    fn settings(&self) -> &'static [Setting] {
        options::SETTINGS
    }

    fn accept(&self, settings: &Settings) -> Result<(), Diagnostic> {
        Options::read(settings).map(drop)
    }

    fn likeness(&self, source: &Source) -> f32 {
        recognise::likeness(source)
    }

    fn examine(&self, programme: &Source, settings: &Settings) -> Report {
        match Options::read(settings).map(|options| translated(programme, &options)) {
            Ok(Translation { orders, findings, .. }) => {
                Report { diagnostics: findings.into_diagnostics(), listing: listing::flow(&orders) }
            }
            Err(fault) => Report::of(fault),
        }
    }

    fn obey(&self, job: &Job, console: &mut Console) -> Result<(), Halt> {
        let options = Options::read(job.settings).map_err(Halt::unable)?;
        let mut translation = translated(job.programme, &options);
        let mut data = std::mem::take(&mut translation.data);
        let mut findings = std::mem::take(&mut translation.findings);
        data.extend(job.data.iter().flat_map(|source| data::read_all(source, &mut findings)));
        findings.admit(console)?;
        let last = translation.orders.len();
        if let Some(place) =
            options.request_stops.iter().chain(&options.jump).find(|&&it| it >= last)
        {
            let message = format!("there is no code number {}; the last is {last}", place + 1);
            return Err(Halt::unable(Diagnostic::error(message)));
        } else if !options.punches_optionally
            && translation.orders.iter().any(|order| order.punches)
        {
            let flag = options::OPTIONAL_PUNCH;
            console.report(&Diagnostic::note(format!("the P digit punches only with --{flag}")));
        }
        match job.arithmetic {
            Arithmetic::Period => {
                machine::run::<Fixed>(&translation, &data, &options, job, console)
            }
            Arithmetic::Double => machine::run::<f64>(&translation, &data, &options, job, console),
        }
    }

    fn pieces_for(&self, typed: &Source) -> Option<Result<Vec<Piece>, Diagnostic>> {
        let lines: Vec<Line> = deuce_family::lines(typed).collect();
        let programme = parse::programme(&lines);
        let is_all_cards = programme.is_deck && programme.numbers.iter().all(|group| group.is_card);
        Some(match (only_data(typed), programme.findings.first_error()) {
            (Some(data), _) => Layout::of_lines(data).pieces(),
            _ if is_all_cards => {
                let cards = lines.iter().filter(|line| line.glyphs.first() != Some(&'#'));
                cards.map(|line| Card::new(line, Lettering::Deuce).piece()).collect()
            }
            (_, Some(fault)) => Err(fault.clone()),
            (_, None) => {
                let translation = translated(typed, &Options::default());
                let numbers = Layout::of(&programme.numbers, &translation, typed).pieces();
                numbers.map(|numbers| [punch::orders(&programme), numbers].concat())
            }
        })
    }

    fn understand(&self, source: &Source, role: Role) -> Gist {
        let mut gist = Gist::default();
        let layout = if role == Role::Data {
            Layout::of_lines(data::read_all(source, &mut Findings::default()))
        } else {
            let programme = parsed(source);
            gist.is_faulty = programme.findings.first_error().is_some();
            programme.bindings.iter().for_each(|(it, span)| gist.add(it.to_string(), Some(*span)));
            programme.orders.iter().for_each(|it| gist.add(listing::row(it), Some(it.span)));
            Layout::of(&programme.numbers, &translated(source, &Options::default()), source)
        };
        for datum in layout.cards.iter().flat_map(|card| &card.data) {
            gist.is_faulty |= datum.digits().is_err();
            gist.add(datum.digits().unwrap_or_default().to_string(), Some(datum.span));
        }
        gist.adjustments.extend(layout.adjustment);
        gist
    }

    fn list(&self, source: &Source) -> Option<Report> {
        let mut programme = match only_data(source) {
            Some(numbers) => Programme { numbers, ..Programme::default() },
            None => parsed(source),
        };
        let listing = listing::lines(&programme, &translated(source, &Options::default()).orders);
        let data = programme.numbers.iter().flat_map(|group| &group.data);
        data.filter_map(Datum::fault).for_each(|fault| programme.findings.add(fault));
        Some(Report { listing, diagnostics: programme.findings.into_errors() })
    }
}

fn parsed(source: &Source) -> Programme {
    parse::programme(&deuce_family::lines(source).collect::<Vec<_>>())
}

fn translated(source: &Source, options: &Options) -> Translation {
    check::translate(parsed(source), options, source.span(0..0))
}

/// The numbers of a source that holds nothing else, and is not like a programme.
fn only_data(source: &Source) -> Option<Vec<Group>> {
    let data = data::read_all(source, &mut Findings::default());
    (data.iter().all(Group::is_sound) && recognise::likeness(source) < LEAST_LIKENESS)
        .then_some(data)
}
