//! `chadless convert`.

use std::collections::{HashMap, HashSet};
use std::ffi::OsString;
use std::ops::Range;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::conversion::Conversion;
use super::input::InputFlags;
use super::output::{OutputFlags, check_destination, named_format, write_file};
use super::{Outcome, terminal};
use crate::dump::parse_columns;
use crate::error::{Error, Result, counted};
use crate::identify::{self, Hints};

const EXAMPLES: &str = "Examples:
  chadless convert tape.bin --to transcript
  chadless convert deck.cbn -o deck.h80
  chadless convert deck.h80 --to listing
  chadless convert box4/ -o listings/ --to text";

/// Turn pictures, dumps and text into one another
///
/// Several inputs make one tape or deck, unless OUT is a folder: then each file is converted by
/// itself. OUT is a folder if it is one already, ends in a slash, or has no extension while an
/// input is a folder.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Convert {
    /// Pictures, dumps, texts, folders of them, or - for standard input
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputFlags,
    /// Punch the same text in another code, or in a table of your own
    #[arg(long, value_name = "CODE")]
    to_code: Option<String>,
    /// Go on where the format or the code cannot hold everything
    #[arg(long)]
    lossy: bool,
    /// Splice the strips into one tape
    #[arg(long)]
    join: bool,
    /// The columns of each number for deuce-decimal, such as 7-15,24-26
    #[arg(long, value_name = "COLUMNS", value_delimiter = ',', value_parser = parse_columns)]
    fields: Vec<Range<usize>>,
    /// The resolution of a png [default: 200]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(25..=1200))]
    dpi: Option<u16>,
    /// How many frames a drawing has in a row, at most [default: 100]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(10..=2000))]
    frames_a_row: Option<u16>,
    #[command(flatten)]
    input: InputFlags,
}

/// A file, and the name of its result without the extension.
struct Task {
    input: PathBuf,
    stem: PathBuf,
}

impl Convert {
    pub fn execute(self) -> Result<Outcome> {
        let (hints, formats) = (self.input.hints()?, self.output.format()?);
        let conversion = Conversion {
            to_code: self.to_code.as_deref().map(identify::named_code).transpose()?,
            has_from_code: hints.code.is_some(),
            is_lossy: self.lossy,
            first_column: hints.first_column,
            fields: self.fields.clone(),
            dots_an_inch: self.dpi,
            frames_a_row: self.frames_a_row.map(usize::from),
        };
        if let Some(folder) = self.folder() {
            return self.convert_each(folder, &hints, &conversion);
        }
        let tables =
            hints.code.iter().chain(&conversion.to_code).map(|code| PathBuf::from(&code.name));
        let inputs: Vec<PathBuf> = self.inputs.iter().cloned().chain(tables).collect();
        if let Some(path) = self.output.file() {
            check_destination(path, self.output.force, &inputs)?;
        }
        let (items, outcome) = self.input.open_together(&self.inputs, &hints)?;
        if items.is_empty() {
            return Ok(outcome);
        }
        let product = conversion.prepare(items, formats, self.join)?;
        self.output.deliver(&product, &inputs)?;
        Ok(outcome.max(product.outcome()))
    }

    fn folder(&self) -> Option<&Path> {
        let path = self.output.file()?;
        let ends_in_slash = path.as_os_str().to_string_lossy().ends_with(std::path::is_separator);
        let is_implied = !path.exists()
            && path.extension().is_none()
            && self.inputs.iter().any(|input| input.is_dir());
        (path.is_dir() || ends_in_slash || is_implied).then_some(path)
    }

    fn convert_each(
        &self,
        folder: &Path,
        hints: &Hints,
        conversion: &Conversion,
    ) -> Result<Outcome> {
        let formats: Vec<_> =
            self.output.to.as_deref().map(named_format).transpose()?.into_iter().collect();
        let tasks = tasks(&self.inputs, folder)?;
        let inputs: HashSet<PathBuf> =
            tasks.iter().flat_map(|task| task.input.canonicalize()).collect();
        std::fs::create_dir_all(folder).map_err(|error| Error::from(error).at(folder.display()))?;
        let bar = terminal::progress(tasks.len());
        let convert = |task: &Task| -> Result<Outcome> {
            let item = identify::open(&task.input, hints)?;
            let (name, outcome) = (item.name.clone(), bar.suspend(|| self.input.announce(&item)));
            let product = conversion.prepare(vec![item], formats.clone(), self.join);
            let product = product.map_err(|error| error.within(&name))?;
            for warning in &product.warnings {
                bar.suspend(|| terminal::warn(&Error::new(warning).within(&name).to_string()));
            }
            product.faults().iter().for_each(|fault| bar.suspend(|| terminal::say(fault)));
            let path = folder.join(&task.stem).with_added_extension(product.format.extensions[0]);
            let overwritten = path.canonicalize().ok().filter(|path| inputs.contains(path));
            std::fs::create_dir_all(path.parent().unwrap_or(folder))?;
            write_file(&path, self.output.force, overwritten.as_slice(), |out| product.write(out))?;
            Ok(outcome.max(product.outcome()))
        };
        let finish = |task: &Task| {
            let outcome =
                convert(task).unwrap_or_else(|error| bar.suspend(|| terminal::failed(&error)));
            bar.inc(1);
            outcome
        };
        let outcomes: Vec<Outcome> = tasks.par_iter().with_max_len(1).map(finish).collect();
        drop(bar);
        let done = outcomes.iter().filter(|&&outcome| outcome < Outcome::NotDone).count();
        terminal::say(&format!(
            "{done} of {} converted into {}",
            counted(tasks.len(), "file"),
            folder.display()
        ));
        Ok(outcomes.into_iter().max().unwrap_or(Outcome::Done))
    }
}

/// Results keep their places within an input folder. Files that differ only in extension keep
/// that too, and any that still clash are numbered.
fn tasks(inputs: &[PathBuf], output: &Path) -> Result<Vec<Task>> {
    let output = output.canonicalize().ok();
    let mut files = Vec::new();
    for input in inputs {
        // Results of an earlier run, in a folder within the input, are not converted again.
        let earlier = output.as_ref().filter(|&output| {
            input.is_dir()
                && input
                    .canonicalize()
                    .is_ok_and(|input| *output != input && output.starts_with(input))
        });
        let is_result = |file: &PathBuf| {
            earlier.is_some_and(|output| {
                file.canonicalize().is_ok_and(|file| file.starts_with(output))
            })
        };
        let base = if input.is_dir() && (inputs.len() == 1 || input.file_name().is_none()) {
            Some(&**input)
        } else {
            input.parent()
        };
        for file in identify::expand(std::slice::from_ref(input))?
            .into_iter()
            .filter(|file| !is_result(file))
        {
            let within =
                base.and_then(|base| file.strip_prefix(base).ok()).unwrap_or(Path::new("input"));
            files.push((within.to_owned(), file));
        }
    }
    let key = |path: &Path| -> OsString { path.as_os_str().to_ascii_lowercase() };
    let mut stems: HashMap<OsString, usize> = HashMap::new();
    files
        .iter()
        .for_each(|(within, _)| *stems.entry(key(&within.with_extension(""))).or_default() += 1);
    let mut taken = HashSet::new();
    let task = |(within, input): (PathBuf, PathBuf)| {
        let short = within.with_extension("");
        let wanted = if stems[&key(&short)] == 1 { short } else { within };
        let numbered = (2..).map(|number: usize| wanted.with_added_extension(number.to_string()));
        let stem =
            std::iter::once(wanted.clone()).chain(numbered).find(|stem| taken.insert(key(stem)));
        Task { input, stem: stem.unwrap_or(wanted) }
    };
    Ok(files.into_iter().map(task).collect())
}
