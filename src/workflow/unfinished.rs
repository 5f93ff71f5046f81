//! The files and folders that are still being written, so that an interrupt can remove them.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

static PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// While it lives nothing is removed. Hold one to make or rename anything unfinished.
pub(crate) struct Hold(MutexGuard<'static, Vec<PathBuf>>);

/// A path that an interrupt removes, until this is dropped.
pub(crate) struct Listed(PathBuf);

pub(crate) fn hold() -> Hold {
    Hold(PATHS.lock().unwrap_or_else(PoisonError::into_inner))
}

impl Hold {
    pub fn list(mut self, path: &Path) -> Listed {
        self.0.push(path.to_owned());
        Listed(path.to_owned())
    }

    /// For a process that is about to end, and keeps the hold until it has.
    pub fn remove_all(&self) {
        for path in self.0.iter() {
            // What cannot be removed has a hidden name, and is never taken for a result.
            let _ = std::fs::remove_file(path).or_else(|_| std::fs::remove_dir_all(path));
        }
    }
}

impl Drop for Listed {
    fn drop(&mut self) {
        hold().0.retain(|path| *path != self.0);
    }
}
