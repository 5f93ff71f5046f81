//! The languages, a folder each, and what they share. They know nothing of files or pictures.

mod budget;
mod console;
mod diagnostic;
mod job;
mod setting;
mod source;
mod tape_punch;

mod alphacode;
mod csirac;
mod deuce;
mod easicode;
mod interprogram;
mod mercury;
mod pegasus;

use crate::error::{Error, Result};
use crate::medium::Piece;

pub(crate) use budget::Budget;
pub(crate) use console::{Console, Event};
pub(crate) use diagnostic::{Diagnostic, Severity};
pub(crate) use job::{Arithmetic, AtStop, Halt, Job, Report};
pub(crate) use setting::{Setting, SettingKind, Settings};
pub(crate) use source::{Place, Source, Span, Symbol};
pub(crate) use tape_punch::TapePunch;

pub(crate) static LANGUAGES: &[&dyn Language] = &[
    &pegasus::Pegasus,
    &interprogram::Interprogram,
    &csirac::Csirac,
    &mercury::Mercury,
    &alphacode::Alphacode,
    &easicode::Easicode,
];

pub(crate) trait Language: Sync {
    /// As `--lang` takes it.
    fn name(&self) -> &'static str;

    /// As a sentence names it.
    fn title(&self) -> &'static str;

    /// The codes that its programmes are punched in, the usual one first.
    fn codes(&self) -> &'static [&'static str];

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

    /// How much `source` looks like a programme in this language, faulty or not, from 0 to 1.
    /// It is taken for one from 0.5 up. This is asked of every input, so it has to be quick.
    fn recognise(&self, source: &Source) -> f32;

    /// Every fault that can be found without running the programme.
    fn check(&self, programme: &Source, settings: &Settings) -> Report;

    fn run(&self, job: &Job, console: &mut Console) -> std::result::Result<(), Halt>;

    /// The tape or deck that a typed programme stands for, in the first of its codes. None where
    /// the text is already a transcript, to be punched just as it is.
    fn punch(&self, typed: &Source) -> Option<std::result::Result<Vec<Piece>, Diagnostic>>;

    /// The programme for a person to read, with whatever kept a part of it from being read. None
    /// where its text is that already.
    fn listing(&self, _programme: &Source) -> Option<Report> {
        None
    }
}

pub(crate) fn named(name: &str) -> Result<&'static dyn Language> {
    let found = LANGUAGES.iter().find(|language| language.name() == name).copied();
    found.ok_or_else(|| {
        Error::unknown("language", name, LANGUAGES.iter().map(|language| language.name()))
    })
}
