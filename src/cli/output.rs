//! Results: to standard output, or to a file that appears whole or not at all.

use std::borrow::Cow;
use std::io::{BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::conversion::{Conversion, Part, Product};
use super::{listing, terminal};
use crate::code::Code;
use crate::dump::{self, Format};
use crate::error::{Error, Result};
use crate::identify::Item;
use crate::medium::Reading;
use crate::render;

#[derive(clap::Args)]
#[command(next_help_heading = "Writing the result")]
pub(super) struct OutputFlags {
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// The output's format [default: by the extension of OUT; else text, or holes where no code fits]
    #[arg(long, value_name = "FORMAT")]
    pub to: Option<String>,
    /// Replace an output file that exists
    #[arg(long)]
    pub force: bool,
}

impl OutputFlags {
    /// Writes the items as one reading, with their strips spliced if `join`.
    pub fn write_items(&self, items: Vec<Item>, join: bool, inputs: &[PathBuf]) -> Result<()> {
        let conversion = Conversion::default();
        self.deliver(&conversion.prepare(items, self.format()?, join)?, inputs)
    }

    pub fn write(&self, reading: &Reading, code: Option<&Code>, inputs: &[PathBuf]) -> Result<()> {
        let conversion = Conversion::default();
        let part = Part { reading: Cow::Borrowed(reading), code: code.cloned().map(Arc::new) };
        self.deliver(&conversion.check(vec![part], self.format()?, Vec::new())?, inputs)
    }

    pub fn deliver(&self, product: &Product, inputs: &[PathBuf]) -> Result<()> {
        product.warnings.iter().for_each(|warning| terminal::warn(warning));
        product.faults().iter().for_each(|fault| terminal::say(fault));
        match self.file() {
            Some(path) => write_file(path, self.force, inputs, |out| product.write(out)),
            None if product.format.is_binary && std::io::stdout().is_terminal() => {
                let name = product.format.name;
                Err(Error::new(format!("{name} is not for a terminal; name a file with -o")))
            }
            None => write_stdout(|out| product.write(out)),
        }
    }

    /// None for standard output.
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| *path != Path::new("-"))
    }

    /// The formats that the flags allow: the one named, or those with the file's extension.
    pub fn format(&self) -> Result<Vec<&'static Format>> {
        let extension = self.file().and_then(Path::extension).unwrap_or_default();
        let extension = extension.to_string_lossy().to_lowercase();
        match &self.to {
            Some(name) => Ok(vec![named_format(name)?]),
            None => Ok(all_formats()
                .filter(|format| format.extensions.contains(&&*extension))
                .collect()),
        }
    }
}

pub(super) fn all_formats() -> impl Iterator<Item = &'static Format> {
    dump::FORMATS.iter().chain(render::FORMATS).copied().chain([&listing::FORMAT])
}

pub(super) fn named_format(name: &str) -> Result<&'static Format> {
    let found = all_formats().find(|format| format.name.eq_ignore_ascii_case(name));
    found.ok_or_else(|| {
        Error::unknown("output format", name, all_formats().map(|format| format.name))
    })
}

pub(super) fn write_stdout(content: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let mut out = BufWriter::new(std::io::stdout().lock());
    content(&mut out)?;
    Ok(out.flush()?)
}

/// Refuses a path that is one of the inputs, or that exists unless `force`.
pub(super) fn check_destination(path: &Path, force: bool, inputs: &[PathBuf]) -> Result<()> {
    let Ok(target) = path.canonicalize() else {
        return Ok(());
    };
    if inputs
        .iter()
        .filter_map(|input| input.canonicalize().ok())
        .any(|input| target.starts_with(input))
    {
        Err(Error::new("this is an input, and inputs are never altered").at(path.display()))
    } else if target.is_dir() {
        Err(Error::new("this is a folder; name a file in it").at(path.display()))
    } else if force || !target.is_file() {
        Ok(())
    } else {
        Err(Error::new("the file exists; --force replaces it").at(path.display()))
    }
}

pub(super) fn write_file(
    path: &Path,
    force: bool,
    inputs: &[PathBuf],
    content: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    check_destination(path, force, inputs)?;
    let write = || -> Result<()> {
        // A device or a pipe is written to, never replaced.
        if path.exists() && !path.is_file() {
            let mut out = BufWriter::new(std::fs::File::options().write(true).open(path)?);
            content(&mut out)?;
            return Ok(out.flush()?);
        }
        let folder =
            path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        // Opening the file ourselves gives it the usual permissions, not a temporary file's.
        let create = |path: &Path| std::fs::File::create_new(path);
        let mut file = tempfile::Builder::new().prefix(".chadless").make_in(folder, create)?;
        let mut out = BufWriter::new(file.as_file_mut());
        content(&mut out)?;
        out.into_inner().map_err(std::io::IntoInnerError::into_error)?.sync_all()?;
        let placed = if force { file.persist(path) } else { file.persist_noclobber(path) };
        placed.map(drop).map_err(|failure| failure.error.into())
    };
    write().map_err(|error| error.at(path.display()))
}
