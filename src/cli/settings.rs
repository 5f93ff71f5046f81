//! The flags that the languages declare for themselves.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Command};

use crate::lang::{LANGUAGES, Setting, SettingKind};

pub(super) struct SettingFlags {
    pub given: Vec<(&'static Setting, OsString)>,
}

impl SettingFlags {
    pub fn files(&self) -> Vec<PathBuf> {
        let inputs = self.given.iter().filter(|given| matches!(given.0.kind, SettingKind::Input));
        inputs.map(|(_, path)| path.into()).collect()
    }
}

/// Each flag once, though several languages may share it.
fn declared() -> impl Iterator<Item = &'static Setting> {
    let mut seen = BTreeSet::new();
    let all = LANGUAGES.iter().flat_map(|language| language.settings());
    all.filter(move |setting| seen.insert(setting.flag))
}

/// The titles of the languages that have a flag.
pub(super) fn owners(flag: &str) -> String {
    let owners = LANGUAGES.iter().filter(|language| language.has_flag(flag));
    owners.map(|language| language.title()).collect::<Vec<_>>().join(" and ")
}

impl clap::Args for SettingFlags {
    fn augment_args(command: Command) -> Command {
        command.args(declared().map(|setting| {
            let flag = Arg::new(setting.flag)
                .long(setting.flag)
                .help(setting.help)
                .help_heading(owners(setting.flag));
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
        let given = declared().filter(|setting| is_given(setting.flag)).flat_map(|setting| {
            let values = matches.get_raw(setting.flag).into_iter().flatten();
            values.map(move |value| (setting, value.to_owned()))
        });
        Ok(Self { given: given.collect() })
    }

    fn update_from_arg_matches(
        &mut self,
        matches: &ArgMatches,
    ) -> std::result::Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|updated| *self = updated)
    }
}
