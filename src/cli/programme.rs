//! What `check` and `run` share: opening a programme, with its language's flags and its data.

use std::path::PathBuf;

use super::input::InputFlags;
use super::settings::{self, SettingFlags};
use super::{Outcome, terminal};
use crate::error::{Error, Result};
use crate::identify::{self, Hints, Item};
use crate::lang::{SettingKind, Source};
use crate::restore::join::Gaps;
use crate::workflow::Programme;

#[derive(clap::Args)]
pub(super) struct ProgrammeFlags {
    /// The pieces of one programme, in order: pictures, videos, dumps, texts, folders, or - for standard
    /// input
    #[arg(required = true, value_name = "INPUT", help_heading = None)]
    inputs: Vec<PathBuf>,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    settings: SettingFlags,
}

pub(super) struct Opened {
    pub items: Vec<Item>,
    pub programme: Programme,
    /// The worst that opening the inputs came to.
    pub outcome: Outcome,
}

impl ProgrammeFlags {
    pub fn expand_wildcards(&mut self) {
        super::wildcards::expand(&mut self.inputs);
    }

    pub fn hints(&self) -> Result<Hints> {
        self.input.hints()
    }

    /// Everything that these flags name, and the `others`.
    pub fn files_read(&self, others: &[&[PathBuf]]) -> Result<Vec<PathBuf>> {
        self.input.files_read(&[&self.inputs, &self.settings.files(), &others.concat()])
    }

    pub fn open(&self, hints: &Hints) -> Result<Opened> {
        let (items, outcome) = self.open_items(hints)?;
        self.programme(items, outcome)
    }

    pub fn open_items(&self, hints: &Hints) -> Result<(Vec<Item>, Outcome)> {
        let mut outcome = Outcome::Done;
        let items = self.open_all(&self.inputs, hints, &mut outcome)?;
        Ok((items, outcome))
    }

    pub fn programme(&self, items: Vec<Item>, mut outcome: Outcome) -> Result<Opened> {
        let mut programme = Programme::of(&items)?;
        for (setting, value) in &self.settings.given {
            if !programme.language.has_flag(setting.flag) {
                let (flag, owner) = (setting.flag, settings::owners(setting.flag));
                terminal::warn(&format!("--{flag} is for {owner}, and has no effect here"));
            } else if matches!(setting.kind, SettingKind::Input) {
                let items = self.open_all(&[value.into()], &Hints::default(), &mut outcome)?;
                programme.set_input(setting.flag, identify::source(&items))?;
            } else {
                programme.set(setting.flag, &value.to_string_lossy())?;
            }
        }
        programme.accept_settings()?;
        Ok(Opened { items, programme, outcome })
    }

    /// A source for each path.
    pub fn open_data(
        &self,
        programme: &Programme,
        paths: &[PathBuf],
        hints: &Hints,
        worst: &mut Outcome,
    ) -> Result<Vec<Source>> {
        let open = |path| {
            let data = programme.data(&self.open_all(path, hints, worst)?);
            data.remarks.iter().for_each(|remark| terminal::say(remark));
            Ok(data.source)
        };
        paths.chunks(1).map(open).collect()
    }

    /// With --strict, a language's warning is a doubt like any other.
    pub fn judge_warnings(&self, has_warned: bool) -> Outcome {
        self.input.judge_result(has_warned)
    }

    fn open_all(&self, paths: &[PathBuf], hints: &Hints, worst: &mut Outcome) -> Result<Vec<Item>> {
        let (items, outcome) = self.input.open_together(paths, hints, Some(Gaps::Spliced))?;
        *worst = outcome.max(*worst);
        match outcome {
            Outcome::NotDone => Err(Error::new("the programme needs every one of its inputs")),
            _ => Ok(items),
        }
    }
}
