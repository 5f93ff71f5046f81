//! `chadless convert`.

use std::collections::HashSet;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::input::InputFlags;
use super::output::is_dash;
use super::writing::{OutputFlags, report_faults};
use super::{Outcome, interrupt, terminal, wildcards};
use crate::error::{Error, Result, counted};
use crate::identify::Hints;
use crate::restore::join::Gaps;
use crate::workflow::{self, BatchFile, Conversion, Destination};

const EXAMPLES: &str = "Examples:
  chadless convert tape.bin --to transcript
  chadless convert deck.cbn -o deck.h80
  chadless convert deck.cbn --to listing
  chadless convert box4/ -o listings/ --to text";

/// Turn pictures, dumps and text into one another
///
/// Several inputs make one tape or deck, unless OUT is a folder: then each file is converted by
/// itself. OUT is a folder if it is one already, ends in a slash, or has no extension while an
/// input is a folder.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Convert {
    /// Pictures, videos, dumps, texts, folders of them, or - for standard input
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// Make one tape of the strips: pictures by their overlaps, and the rest end to end
    #[arg(long)]
    join: bool,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    input: InputFlags,
}

impl Convert {
    pub fn execute(mut self) -> Result<Outcome> {
        wildcards::expand(&mut self.inputs);
        let hints = self.input.hints()?;
        let tables = self.output.form.tables();
        if let Some(folder) = self.folder() {
            return self.convert_each(folder, &hints, &self.input.files_read(&[&tables])?);
        }
        let inputs = self.input.files_read(&[&self.inputs, &tables])?;
        let writer = self.output.writer(&hints, &inputs)?.joining(self.join);
        let writer = writer.checking_meaning(self.input.judge_result(true));
        let (items, outcome) = self.input.open_together(&self.inputs, &hints, self.gaps())?;
        if items.is_empty() {
            return Ok(outcome);
        }
        Ok(outcome.max(writer.write(items)?))
    }

    fn gaps(&self) -> Option<Gaps> {
        self.join.then_some(Gaps::Spliced)
    }

    fn folder(&self) -> Option<&Path> {
        let path = self.output.output.as_deref().filter(|path| !is_dash(path))?;
        let ends_in_slash = path.to_string_lossy().ends_with(std::path::is_separator);
        let is_implied = !path.exists()
            && path.extension().is_none()
            && self.inputs.iter().any(|input| input.is_dir());
        (path.is_dir() || ends_in_slash || is_implied).then_some(path)
    }

    fn convert_each(&self, folder: &Path, hints: &Hints, tables: &[PathBuf]) -> Result<Outcome> {
        let conversion = self.output.form.conversion(None, hints)?;
        let conversion = Conversion { joins: self.join, checks_meaning: true, ..conversion };
        let files = workflow::batch(&self.inputs, folder);
        let inputs = files.iter().map(|file| &file.input).chain(tables);
        let inputs: HashSet<PathBuf> = inputs.flat_map(|input| input.canonicalize()).collect();
        let make = |folder: &Path| {
            let explain = |error: std::io::Error| match error.kind() {
                ErrorKind::AlreadyExists => Error::new("this is a file, and a folder is needed"),
                _ => error.into(),
            };
            std::fs::create_dir_all(folder).map_err(|error| explain(error).at(folder.display()))
        };
        make(folder)?;
        interrupt::watch();
        let bar = terminal::progress(files.len());
        let convert = |file: &BatchFile| -> Result<Outcome> {
            let item = workflow::open(&file.input, hints, self.gaps())?;
            let (name, outcome) = (item.name.clone(), bar.suspend(|| self.input.announce(&item)));
            let product = conversion.prepare(vec![item]).map_err(|error| error.within(&name))?;
            for warning in &product.warnings {
                bar.suspend(|| terminal::warn(&Error::new(warning).within(&name).to_string()));
            }
            let outcome = outcome.max(bar.suspend(|| report_faults(&product)));
            let outcome = outcome.max(self.input.judge_result(product.runs_otherwise));
            let path = &folder.join(&file.stem).with_added_extension(product.format.extensions[0]);
            let in_the_way = path.canonicalize().ok().filter(|path| inputs.contains(path));
            let in_the_way = in_the_way.or_else(|| is_dash(&file.input).then(|| "-".into()));
            make(workflow::folder_of(path))?;
            Destination { path, replaces: self.output.force, inputs: in_the_way.as_slice() }
                .write(|out| product.write(out))?;
            Ok(outcome)
        };
        let finish = |file: &BatchFile| {
            let outcome =
                convert(file).unwrap_or_else(|error| bar.suspend(|| terminal::failed(&error)));
            bar.inc(1);
            outcome
        };
        let outcomes: Vec<Outcome> = files.par_iter().with_max_len(1).map(finish).collect();
        drop(bar);
        let done = outcomes.iter().filter(|&&outcome| outcome < Outcome::NotDone).count();
        let all = counted(files.len(), "file");
        terminal::say(&format!("{done} of {all} converted into {}", folder.display()));
        Ok(outcomes.into_iter().max().unwrap_or(Outcome::Done))
    }
}
