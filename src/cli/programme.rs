//! What `check` and `run` share: opening a programme, and the flags that languages declare.

use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Command};

use super::input::InputFlags;
use super::{Outcome, merge, terminal};
use crate::error::{Error, Result};
use crate::identify::{self, Hints, Item};
use crate::lang::{LANGUAGES, Language, Setting, SettingKind, Settings, Source};

#[derive(clap::Args)]
pub(super) struct ProgrammeFlags {
    /// The pieces of one programme, in order: pictures, dumps, texts, folders, or -
    #[arg(required = true, value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    settings: SettingFlags,
}

pub(super) struct Programme {
    pub items: Vec<Item>,
    pub source: Source,
    pub language: &'static dyn Language,
    pub settings: Settings,
    /// The worst that opening the inputs came to.
    pub outcome: Outcome,
}

impl ProgrammeFlags {
    pub fn open(&self) -> Result<Programme> {
        let (items, outcome) = self.input.open_together(&self.inputs, &self.input.hints()?)?;
        let items = merge::overlapping_pictures(items);
        let language =
            items.first().filter(|_| outcome < Outcome::NotDone).ok_or_else(unread)?.language;
        let language = language.ok_or_else(|| {
            let names: Vec<&str> = LANGUAGES.iter().map(|language| language.name()).collect();
            let cause = format!(
                "this is not like a programme in any language; name one with --lang ({})",
                names.join(", ")
            );
            Error::new(cause).at(&items[0].name)
        })?;
        let mut programme = Programme {
            source: identify::source(&items),
            items,
            language,
            settings: Settings::default(),
            outcome,
        };
        for (owner, setting, value) in &self.settings.given {
            if owner.name() != language.name() {
                terminal::warn(&format!(
                    "--{} is for {}, and has no effect here",
                    setting.flag,
                    owner.title()
                ));
            } else if matches!(setting.kind, SettingKind::Input) {
                let source =
                    self.open_other(value.into(), &Hints::default(), &mut programme.outcome)?;
                programme.settings.set_input(setting.flag, source);
            } else {
                programme.settings.set(setting.flag, value.to_string_lossy());
            }
        }
        language.accept(&programme.settings).map_err(|refusal| {
            Error::new([vec![refusal.message], refusal.notes].concat().join("; "))
        })?;
        Ok(programme)
    }

    /// Opens data, in the code of the programme that is to read it.
    pub fn open_data(&self, paths: &[PathBuf], programme: &mut Programme) -> Result<Vec<Source>> {
        // Machine code is in no code, and takes its data row for row.
        let language = Some(programme.language).filter(|language| !language.codes().is_empty());
        let Hints { first_column, salvage, .. } = self.input.hints()?;
        let hints = Hints {
            first_column,
            salvage,
            code: programme.source.code().cloned(),
            language,
            ..Hints::default()
        };
        paths
            .iter()
            .map(|path| self.open_other(path.clone(), &hints, &mut programme.outcome))
            .collect()
    }

    fn open_other(&self, path: PathBuf, hints: &Hints, worst: &mut Outcome) -> Result<Source> {
        let (items, outcome) = self.input.open_together(&[path], hints)?;
        *worst = outcome.max(*worst);
        (outcome < Outcome::NotDone).then(|| identify::source(&items)).ok_or_else(unread)
    }
}

fn unread() -> Error {
    Error::new("a programme cannot be used while an input of it is unread")
}

struct SettingFlags {
    given: Vec<(&'static dyn Language, &'static Setting, std::ffi::OsString)>,
}

fn declared() -> impl Iterator<Item = (&'static dyn Language, &'static Setting)> {
    LANGUAGES
        .iter()
        .flat_map(|&language| language.settings().iter().map(move |setting| (language, setting)))
}

impl clap::Args for SettingFlags {
    fn augment_args(command: Command) -> Command {
        command.args(declared().map(|(language, setting)| {
            let flag = Arg::new(setting.flag)
                .long(setting.flag)
                .help(setting.help)
                .help_heading(language.title());
            match setting.kind {
                SettingKind::Switch => flag.action(ArgAction::SetTrue),
                SettingKind::Choice(words) => {
                    flag.value_name("CHOICE").value_parser(words.to_vec())
                }
                SettingKind::Value(name) => {
                    flag.value_name(name).action(ArgAction::Append).allow_negative_numbers(true)
                }
                SettingKind::Input => {
                    flag.value_name("INPUT").value_parser(clap::value_parser!(PathBuf))
                }
            }
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for SettingFlags {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        let is_given =
            |flag: &str| matches.value_source(flag) == Some(clap::parser::ValueSource::CommandLine);
        let given = declared().filter(|(_, setting)| is_given(setting.flag)).flat_map(
            |(language, setting)| {
                let values = matches.get_raw(setting.flag).into_iter().flatten();
                values.map(move |value| (language, setting, value.to_owned()))
            },
        );
        Ok(Self { given: given.collect() })
    }

    fn update_from_arg_matches(
        &mut self,
        matches: &ArgMatches,
    ) -> std::result::Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|updated| *self = updated)
    }
}
