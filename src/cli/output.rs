//! Where a result goes: to standard output, or to a file that appears whole or not at all.

use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};

use super::interrupt;
use crate::error::{Error, Result};
use crate::workflow::{Destination, Forgiving};

/// A closed pipe is quiet, and leaves the exit status to the work itself.
pub(super) fn write_stdout(content: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    Forgiving(std::io::stdout().lock()).stream(content).map_err(on_stdout)
}

pub(super) fn on_stdout(error: Error) -> Error {
    if matches!(error, Error::Io(_)) { error.at("standard output") } else { error }
}

pub(super) fn is_dash(path: &Path) -> bool {
    path == Path::new("-")
}

/// Holds no file for standard output.
pub(super) struct Output<'a>(Option<Destination<'a>>);

impl<'a> Output<'a> {
    /// Refuses at once a file that could not be written once the work is done.
    pub fn to(path: Option<&'a Path>, force: bool, inputs: &'a [PathBuf]) -> Result<Self> {
        let file = |path| Destination { path, replaces: force, inputs };
        let file = path.filter(|path| !is_dash(path)).map(file);
        let file = file.filter(|file| !file.is_standard_output());
        if let Some(file) = &file {
            interrupt::watch();
            file.probe()?;
        }
        Ok(Self(file))
    }

    pub fn is_stdout(&self) -> bool {
        self.0.is_none()
    }

    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        match &self.0 {
            Some(file) => file.write(content),
            None => write_stdout(content),
        }
    }

    /// Refuses to spill bytes in the format `name` on a terminal.
    pub fn take_binary(&self, name: &str) -> Result<()> {
        match self.is_stdout() && std::io::stdout().is_terminal() {
            true => Err(Error::new(format!("{name} is not for a terminal; name a file for it"))),
            false => Ok(()),
        }
    }
}
