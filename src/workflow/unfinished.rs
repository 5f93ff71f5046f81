//! The files and folders that are still being written, so that an interrupt can remove them.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::patience::patiently;

struct Entry {
    path: PathBuf,
    lock: Option<File>,
}

static ENTRIES: Mutex<Vec<Entry>> = Mutex::new(Vec::new());

/// While it lives nothing is removed. Hold one to make or rename anything unfinished.
pub(crate) struct Hold(MutexGuard<'static, Vec<Entry>>);

/// A path that an interrupt removes, until this is dropped.
pub(crate) struct Listed(PathBuf);

pub(crate) fn hold() -> Hold {
    Hold(ENTRIES.lock().unwrap_or_else(PoisonError::into_inner))
}

impl Hold {
    pub fn list(self, path: &Path) -> Listed {
        self.add(path, None)
    }

    /// The lock is a file in the folder, and stays open for as long as that is listed.
    pub fn list_locked(self, folder: &Path, lock: File) -> Listed {
        self.add(folder, Some(lock))
    }

    fn add(mut self, path: &Path, lock: Option<File>) -> Listed {
        self.0.push(Entry { path: path.to_owned(), lock });
        Listed(path.to_owned())
    }

    /// For a process that is about to end, and keeps the hold until it has.
    pub fn remove_all(&mut self) {
        for Entry { path, lock } in self.0.iter_mut() {
            if remove(path).is_err() {
                // On a memory stick or a share, Windows removes a file only once it is closed.
                drop(lock.take());
                // What cannot be removed has a hidden name, and is never taken for a result.
                let _ = patiently(|| remove(path));
            }
        }
    }
}

fn remove(path: &Path) -> io::Result<()> {
    match fs::remove_file(path).or_else(|_| fs::remove_dir_all(path)) {
        Err(error) if error.kind() == ErrorKind::NotFound && !path.exists() => Ok(()),
        outcome => outcome,
    }
}

impl Drop for Listed {
    fn drop(&mut self) {
        hold().0.retain(|entry| entry.path != self.0);
    }
}
