//! The languages, a folder each, and what they share. They know nothing of files or pictures.

mod common;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;

// What two languages share because they were for the same machine or maker.
mod csirac_family;
mod deuce_family;
mod ferranti_family;
mod sirius_family;

mod alphacode;
mod csirac;
mod deuce;
mod easicode;
mod interprogram;
mod mercury;
mod pegasus;
mod sirius;

use crate::code::builtin;
use crate::error::{Error, Result};
use crate::medium::{Kind, Piece};
use common::limits;

pub(crate) use common::{
    Arithmetic, AtStop, Budget, Console, Diagnostic, Event, Gist, Halt, Job, Place, Report, Role,
    Setting, SettingKind, Settings, Severity, Source, Span, Symbol, TapePunch,
};

/// A source is taken for a programme of a language from this likeness up.
pub(crate) const LEAST_LIKENESS: f32 = 0.5;

pub(crate) static LANGUAGES: &[&dyn Language] = &[
    &pegasus::Pegasus,
    &interprogram::Interprogram,
    &csirac::Csirac,
    &mercury::Mercury,
    &alphacode::Alphacode,
    &easicode::Easicode,
    &deuce::Deuce,
    &sirius::Sirius,
];

/// What a language's folder gives. Others use it through the methods of `dyn Language`, which hold
/// every language to the same limits.
pub(crate) trait Language: Sync {
    /// As `--lang` takes it.
    fn name(&self) -> &'static str;

    /// As a sentence names it.
    fn title(&self) -> &'static str;

    /// The codes that its programmes are punched in, the usual one first.
    fn codes(&self) -> &'static [&'static str];

    fn is_on_cards(&self) -> bool {
        self.codes().iter().any(|name| builtin(name).is_ok_and(|code| code.kind == Kind::Card))
    }

    /// Whether a change of holes that clears an error is likely to be the right one, for `repair`.
    fn has_grammar(&self) -> bool {
        true
    }

    /// The code that its results are punched in.
    fn result_code(&self) -> Option<&'static str> {
        self.codes().first().copied()
    }

    /// Its own flags for `check` and `run`.
    fn settings(&self) -> &'static [Setting] {
        &[]
    }

    /// Refuses a value of its own flags that it cannot use, as a mistake of usage.
    fn accept(&self, _settings: &Settings) -> std::result::Result<(), Diagnostic> {
        Ok(())
    }

    /// Whether a run can read `Job::data_b`.
    fn has_second_reader(&self) -> bool {
        false
    }

    /// For `recognise`. This is asked of every input, so it has to be quick.
    fn likeness(&self, source: &Source) -> f32;

    /// For `check`.
    fn examine(&self, programme: &Source, settings: &Settings) -> Report;

    /// For `run`.
    fn obey(&self, job: &Job, console: &mut Console) -> std::result::Result<(), Halt>;

    /// For `punch`.
    fn pieces_for(&self, _typed: &Source) -> Option<std::result::Result<Vec<Piece>, Diagnostic>> {
        None
    }

    /// For `gist`. Machine code means its holes, and needs none.
    fn understand(&self, _source: &Source, _role: Role) -> Gist {
        Gist::default()
    }

    /// For `listing`.
    fn list(&self, _programme: &Source) -> Option<Report> {
        None
    }
}

impl dyn Language + '_ {
    /// How much `source` looks like a programme in this language, faulty or not, from 0 to 1.
    pub fn recognise(&self, source: &Source) -> f32 {
        self.likeness(source)
    }

    pub fn has_flag(&self, flag: &str) -> bool {
        self.settings().iter().any(|setting| setting.flag == flag)
    }

    /// Every fault that can be found without running the programme.
    pub fn check(&self, programme: &Source, settings: &Settings) -> Report {
        excess(programme).map_or_else(|| self.examine(programme, settings).cut_short(), Report::of)
    }

    pub fn run(&self, job: &Job, console: &mut Console) -> std::result::Result<(), Halt> {
        let data = job.data.iter().chain(job.data_b);
        if let Some(error) = excess(job.programme).or_else(|| limits::excess("the data", data)) {
            return Err(Halt::unable(error));
        }
        if !job.data_b.is_empty() && !self.has_second_reader() {
            let message = format!("{} has no second reader, so --data-b is not read", self.title());
            console.report(&Diagnostic::warning(message));
        }
        self.obey(job, console).map_err(|halt| match halt {
            Halt::Invalid(found) => Halt::Invalid(limits::most_telling(found)),
            halt => halt,
        })
    }

    /// The tape or deck that a typed programme stands for, in the first of its codes. None where
    /// the text is already a transcript, or too long for a programme, and is punched just as it is.
    pub fn punch(&self, typed: &Source) -> Option<std::result::Result<Vec<Piece>, Diagnostic>> {
        excess(typed).map_or_else(|| self.pieces_for(typed), |_| None)
    }

    /// What is not like a programme is taken for data.
    pub fn role_of(&self, source: &Source) -> Role {
        if self.recognise(source) >= LEAST_LIKENESS { Role::Programme } else { Role::Data }
    }

    /// What the source means, for comparing it with a copy in another form.
    pub fn gist(&self, source: &Source, role: Role) -> Gist {
        excess(source).map_or_else(|| self.understand(source, role), |_| Gist::default())
    }

    /// The programme for a person to read, with whatever kept a part of it from being read. None
    /// where its text is that already.
    pub fn listing(&self, programme: &Source) -> Option<Report> {
        excess(programme).map(Report::of).or_else(|| self.list(programme).map(Report::cut_short))
    }
}

fn excess(programme: &Source) -> Option<Diagnostic> {
    limits::excess("the programme", [programme])
}

pub(crate) fn named(name: &str) -> Result<&'static dyn Language> {
    let found = LANGUAGES.iter().find(|language| language.name() == name).copied();
    found.ok_or_else(|| {
        Error::unknown("language", name, LANGUAGES.iter().map(|language| language.name()))
    })
}
