//! A bag is built in a hidden folder beside its place, and renamed once it is all on the disk.

use std::fs::{self, File, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::archive::layout::UNFINISHED;
use crate::error::{Error, Result};
use crate::workflow::unfinished::{self, Listed};

/// Removes its folder when dropped or interrupted. What a killed process leaves, the next one removes.
pub(super) struct Staging {
    folder: PathBuf,
    destination: PathBuf,
    /// The system frees it however the process ends.
    _lock: File,
    listed: Option<Listed>,
}

impl Staging {
    pub fn begin(destination: &Path) -> Result<Self> {
        let name = destination.file_name().unwrap_or_default().to_string_lossy();
        let folder = destination.with_file_name(format!(".{name}{UNFINISHED}"));
        let hold = unfinished::hold();
        let is_fresh = match fs::create_dir(&folder) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists && !folder.is_symlink() => false,
            made => made.map(|()| true)?,
        };
        // Windows cannot lock a file that is open only for appending.
        let lock =
            File::options().read(true).append(true).create(true).open(folder.join("lock"))?;
        match lock.try_lock() {
            Ok(()) => {}
            // Some network file systems have no locks.
            Err(TryLockError::Error(_)) if is_fresh => {}
            Err(_) => {
                let cause = format!("another chadless is making this bag in {}", folder.display());
                return Err(Error::new(cause));
            }
        }
        let destination = destination.to_owned();
        let mut staging = Self { folder, destination, _lock: lock, listed: None };
        staging.restore_replaced()?;
        staging.listed = Some(hold.list(&staging.folder));
        for stale in [staging.bag(), staging.replaced()].iter().filter(|path| path.exists()) {
            fs::remove_dir_all(stale)?;
        }
        fs::create_dir(staging.bag())?;
        Ok(staging)
    }

    pub fn bag(&self) -> PathBuf {
        self.folder.join("new")
    }

    fn replaced(&self) -> PathBuf {
        self.folder.join("old")
    }

    /// Puts back a bag that was moved aside for one that never took its place.
    fn restore_replaced(&self) -> std::io::Result<()> {
        match self.replaced().exists() && !self.destination.exists() {
            true => fs::rename(self.replaced(), &self.destination),
            false => Ok(()),
        }
    }

    pub fn finish(self, replaces: bool) -> Result<()> {
        let walk = walkdir::WalkDir::new(self.bag()).into_iter().flatten();
        walk.filter(|entry| entry.file_type().is_dir()).for_each(|entry| sync_folder(entry.path()));
        let _hold = unfinished::hold();
        if replaces && self.destination.exists() {
            fs::rename(&self.destination, self.replaced())?;
        }
        fs::rename(self.bag(), &self.destination)?;
        self.destination.parent().inspect(|folder| sync_folder(folder));
        Ok(())
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        if self.restore_replaced().is_ok() {
            // Whatever stays is reported by `verify`, and removed by the next `create`.
            let _ = fs::remove_dir_all(&self.folder);
        }
    }
}

/// Not every system can do this for a folder.
fn sync_folder(folder: &Path) {
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bag_moved_aside_by_a_killed_process_comes_back() {
        let scratch = tempfile::tempdir().unwrap();
        let (bag, left) = (scratch.path().join("bag"), format!(".bag{UNFINISHED}"));
        fs::create_dir_all(scratch.path().join(&left).join("old/data")).unwrap();
        let staging = Staging::begin(&bag).unwrap();
        assert!(bag.join("data").is_dir());
        assert!(Staging::begin(&bag).is_err_and(|error| error.to_string().contains("another")));
        drop(staging);
        assert!(bag.join("data").is_dir() && !scratch.path().join(left).exists());
    }
}
