//! Items as a programme: its language's flags, its check and its run.

use std::io::Write;

use super::data::{self, Data};
use crate::code::{self, Code, Decoder, Token};
use crate::error::{Error, Result, counted};
use crate::identify::{self, Content, Hints, Item, Nature};
use crate::lang::{
    Console, Diagnostic, Event, Halt, Job, LANGUAGES, Language, Report, Setting, SettingKind,
    Settings, Source,
};
use crate::medium::{Piece, Reading};
use crate::restore::repair;

const MOST_SUGGESTIONS: usize = 5;

pub(crate) struct Programme {
    pub source: Source,
    pub language: &'static dyn Language,
    pub settings: Settings,
}

pub(crate) struct Ran {
    pub ending: Ending,
    /// Why it did not finish.
    pub faults: Vec<Diagnostic>,
    pub punched: Vec<Piece>,
    /// Whether anything was said against the programme, its data or its result.
    pub has_warned: bool,
}

/// As `Halt` tells them apart.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ending {
    Finished,
    Invalid,
    Fault,
    Unable,
}

impl Programme {
    pub fn of(items: &[Item]) -> Result<Self> {
        let language = items.iter().find_map(|item| item.language).ok_or_else(|| {
            let names: Vec<&str> = LANGUAGES.iter().map(|language| language.name()).collect();
            let is_plain_binary = |item: &Item| {
                item.findings.nature == Nature::Binary && item.findings.proof.is_none()
            };
            let binary = match items.iter().any(is_plain_binary) {
                true => "binary that no known object format fits, and is ",
                false => "",
            };
            let cause = format!(
                "this is {binary}not like a programme in any language; name one with --lang ({})",
                names.join(", ")
            );
            Error::new(cause).at(items.first().map_or("the input", |item| &item.name))
        })?;
        Ok(Self { source: identify::source(items), language, settings: Settings::default() })
    }

    /// Gives one of the language's flags a value. A switch takes `true`.
    pub fn set(&mut self, flag: &str, value: &str) -> Result<()> {
        let setting = self.setting(flag)?;
        let refusal = match setting.kind {
            SettingKind::Switch if value != "true" => "no value".to_owned(),
            SettingKind::Choice(words) if !words.contains(&value) => words.join(" or "),
            SettingKind::Input => "an input".to_owned(),
            _ => {
                self.settings.set(setting.flag, value);
                return Ok(());
            }
        };
        Err(Error::new(format!("--{flag} takes {refusal}, not `{value}`")))
    }

    pub fn set_input(&mut self, flag: &str, source: Source) -> Result<()> {
        let setting = self.setting(flag)?;
        if !matches!(setting.kind, SettingKind::Input) {
            return Err(Error::new(format!("--{flag} takes no input")));
        }
        self.settings.set_input(setting.flag, source);
        Ok(())
    }

    fn setting(&self, flag: &str) -> Result<&'static Setting> {
        let found = self.language.settings().iter().find(|setting| setting.flag == flag);
        found.ok_or_else(|| Error::new(format!("--{flag} is not for {}", self.language.title())))
    }

    /// Whether the language can use its flags, once they are all set.
    pub fn accept_settings(&self) -> Result<()> {
        self.language.accept(&self.settings).map_err(|refusal| {
            Error::new([vec![refusal.message], refusal.notes].concat().join("; "))
        })
    }

    /// For opening its data, given the hints that it was opened with itself.
    pub fn data_hints(&self, own: &Hints) -> Hints {
        Hints {
            first_column: own.first_column,
            salvage: own.salvage,
            code: self.source.code().cloned(),
            // Machine code on tape is in no code, and takes its data row for row.
            language: Some(self.language).filter(|it| !it.codes().is_empty() || it.is_on_cards()),
            ..Hints::default()
        }
    }

    /// Items that were opened with `data_hints`, as one lot of data.
    pub fn data(&self, items: &[Item]) -> Data {
        data::of(items, self.language)
    }

    /// All that a diagnostic of `check` may point into.
    pub fn sources(&self) -> Vec<&Source> {
        std::iter::once(&self.source).chain(self.settings.sources()).collect()
    }

    pub fn check(&self) -> Report {
        self.language.check(&self.source, &self.settings)
    }

    /// The check, with what `repair` would make of each error in the programme's `items`.
    pub fn check_and_suggest(&self, mut items: Vec<Item>) -> Report {
        let mut report = self.check();
        if report.errors() == 0 || self.source.pieces().next().is_none() {
            return report;
        }
        for proposal in repair::repair(&mut items, &self.settings, repair::QUICK).0 {
            let is_its_error = |error: &&mut Diagnostic| {
                let line = || error.place(&[&self.source]).map(|place| place.line);
                error.message == proposal.fault && line() == Some(proposal.place.line)
            };
            let Some(error) = report.diagnostics.iter_mut().find(is_its_error) else { continue };
            let verb = if proposal.is_made { "`repair` would take" } else { "perhaps" };
            let candidates = proposal.candidates.iter().take(MOST_SUGGESTIONS);
            error.notes.extend(candidates.map(|candidate| format!("{verb} {candidate}")));
        }
        report
    }

    /// The last line of a check.
    pub fn summary(&self, report: &Report) -> String {
        let (errors, warnings) =
            (counted(report.errors(), "error"), counted(report.warnings(), "warning"));
        format!("{}: {errors}, {warnings}", self.language.title())
    }

    /// A job with no data and the usual choices. Without a date it is today.
    pub fn job(&self, date: Option<jiff::civil::Date>) -> Job<'_> {
        let date = date.unwrap_or_else(|| jiff::ZonedDateTime::now().date());
        Job::new(&self.source, &self.settings, date)
    }

    /// Fails only if `page` does.
    pub fn run(
        &self,
        job: &Job,
        page: &mut dyn Write,
        listener: &mut dyn FnMut(Event),
    ) -> Result<Ran> {
        let mut console = Console::new(page, listener);
        let (ending, faults) = match self.language.run(job, &mut console) {
            Ok(()) => (Ending::Finished, Vec::new()),
            Err(Halt::Invalid(faults)) => (Ending::Invalid, faults),
            Err(Halt::Fault(fault)) => (Ending::Fault, vec![*fault]),
            Err(Halt::Unable(fault)) => (Ending::Unable, vec![*fault]),
            Err(Halt::Output(error)) => return Err(error.into()),
        };
        Ok(Ran { ending, faults, has_warned: console.has_warned(), punched: console.finish()? })
    }

    /// What a run punched, in the code of the machine's punch.
    pub fn result(&self, pieces: Vec<Piece>) -> Result<Item> {
        let code = self.language.result_code().map(code::builtin).transpose()?;
        let code = code.filter(|code| pieces.iter().all(|piece| piece.channels == code.channels));
        // Machine code may punch binary cards, which are in no code.
        let is_machine_code = self.language.codes().is_empty() && self.language.is_on_cards();
        let is_binary = |code: &Code| {
            let (mut decoder, mut columns) =
                (Decoder::new(code), pieces.iter().flat_map(|it| &it.values));
            columns.any(|&column| matches!(decoder.decode(column), Token::Value(_)))
        };
        let code = code.filter(|code| !(is_machine_code && is_binary(code)));
        let content = Content::Punched(Reading::of(pieces));
        Ok(Item { code: code.cloned(), ..Item::new("the result", "json", content) })
    }
}
