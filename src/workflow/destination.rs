//! A file that appears whole or not at all, and never in place of an input.

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::NamedTempFile;

use super::unfinished::{self, Listed};
use crate::error::{Error, Result};
use crate::input::{shown, windows_objection};

#[derive(Clone, Copy)]
pub(crate) struct Destination<'a> {
    pub path: &'a Path,
    /// Whether a file that exists is replaced.
    pub replaces: bool,
    /// Files, folders and `-`.
    pub inputs: &'a [PathBuf],
}

impl Destination<'_> {
    /// Finds out before the work is done whether its result can be written.
    pub fn probe(&self) -> Result<()> {
        let probed = self.target().and_then(|target| match is_device(&target) {
            true => Ok(()),
            false => temporary_beside(&target).map(drop),
        });
        probed.map_err(|error| error.at(self.path.display()))
    }

    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        let written = self.target().and_then(|target| match is_device(&target) {
            true => Forgiving(File::options().write(true).open(target)?).stream(content),
            false => self.write_whole(&target, content),
        });
        written.map_err(|error| error.at(self.path.display()))
    }

    /// The path with its links followed, unless it is refused.
    fn target(&self) -> Result<PathBuf> {
        if is_null_of_windows(self.path) {
            return Ok(self.path.to_owned());
        }
        check_new_name(self.path)?;
        let target = self.path.canonicalize().unwrap_or_else(|_| unmade(self.path));
        let is_input = |input: &PathBuf| match input == Path::new("-") {
            true => is_file_of(Handle::stdin(), &target),
            false => input.canonicalize().is_ok_and(|input| target.starts_with(input)),
        };
        let ends_in_slash = self.path.to_string_lossy().ends_with(std::path::is_separator);
        if target.is_dir() || ends_in_slash {
            Err(Error::new("this is a folder; name a file in it"))
        } else if target.symlink_metadata().is_err() || is_device(&target) {
            Ok(target)
        } else if self.inputs.iter().any(is_input) {
            Err(Error::new("this is an input, and inputs are never altered"))
        } else if self.replaces {
            Ok(target)
        } else {
            Err(Error::new("the file exists; --force replaces it"))
        }
    }

    /// Whether this is the file that standard output has been sent to, under some other name.
    pub fn is_standard_output(&self) -> bool {
        self.path.is_symlink() && is_file_of(Handle::stdout(), self.path)
    }

    fn write_whole(
        &self,
        target: &Path,
        content: impl FnOnce(&mut dyn Write) -> Result<()>,
    ) -> Result<()> {
        let temporary = temporary_beside(target)?;
        let file = temporary.file;
        if let Ok(replaced) = target.metadata() {
            // A file system that keeps no permissions still keeps the bytes.
            let _ = file.as_file().set_permissions(replaced.permissions());
        }
        let mut out = BufWriter::new(file.as_file());
        content(&mut out)?;
        out.into_inner().map_err(io::IntoInnerError::into_error)?.sync_all()?;
        let placed =
            if self.replaces { file.persist(target) } else { file.persist_noclobber(target) };
        placed.map(drop).map_err(|failure| match failure.error {
            error if cfg!(windows) && error.kind() == ErrorKind::PermissionDenied => {
                Error::from(error).at("it is read-only, or another program has it open")
            }
            error => error.into(),
        })
    }
}

/// Windows would write to a device, to a hidden part of another file, or under another name.
pub(crate) fn check_new_name(path: &Path) -> Result<()> {
    let name = path.file_name().filter(|_| cfg!(windows)).unwrap_or_default();
    windows_objection(&name.to_string_lossy()).map_or(Ok(()), |cause| Err(Error::new(cause)))
}

/// Of a file that is not there yet. Windows renames to a path of over 260 characters only if that
/// is resolved.
fn unmade(path: &Path) -> PathBuf {
    let resolved = |name| Some(folder_of(path).canonicalize().ok()?.join(name));
    path.file_name().filter(|_| cfg!(windows)).and_then(resolved).unwrap_or_else(|| path.to_owned())
}

fn is_null_of_windows(path: &Path) -> bool {
    cfg!(windows) && path.as_os_str().eq_ignore_ascii_case("NUL")
}

/// A device or a pipe is written to, never replaced.
fn is_device(path: &Path) -> bool {
    is_null_of_windows(path) || path.exists() && !path.is_file()
}

/// Opening anything but a plain file to compare it could block.
fn is_file_of(stream: io::Result<Handle>, path: &Path) -> bool {
    path.is_file() && stream.is_ok_and(|own| Handle::from_path(path).is_ok_and(|it| it == own))
}

/// The file is removed before it leaves the list, as fields are dropped in order.
struct Temporary {
    file: NamedTempFile,
    _listed: Listed,
}

fn temporary_beside(target: &Path) -> Result<Temporary> {
    let (folder, hold) = (folder_of(target), unfinished::hold());
    // Opening the file ourselves gives it the usual permissions, not a temporary file's.
    let create = |path: &Path| File::create_new(path);
    match tempfile::Builder::new().prefix(".chadless").make_in(folder, create) {
        Ok(file) => Ok(Temporary { _listed: hold.list(file.path()), file }),
        Err(_) if !folder.is_dir() => {
            Err(Error::new(format!("there is no folder {}", shown(folder))))
        }
        Err(error) => Err(Error::from(error).at("nothing can be written in its folder")),
    }
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A stream whose reader may leave. The work goes on, so that its outcome is still known.
pub(crate) struct Forgiving<W>(pub W);

impl<W: Write> Forgiving<W> {
    pub fn stream(self, content: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        let mut out = BufWriter::new(self);
        content(&mut out)?;
        Ok(out.flush()?)
    }
}

fn forgive<T>(result: io::Result<T>, instead: T) -> io::Result<T> {
    result.or_else(|error| match error.kind() {
        ErrorKind::BrokenPipe => Ok(instead),
        _ => Err(error),
    })
}

impl<W: Write> Write for Forgiving<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        forgive(self.0.write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        forgive(self.0.flush(), ())
    }
}
