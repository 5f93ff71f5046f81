//! A bag is built in a hidden folder beside its place, and renamed once it is all on the disk.

use std::fs::{self, File, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::discover::is_bag;
use super::finding::Status;
use super::layout::UNFINISHED;
use super::pack::{self, Form, Pack};
use super::survey::Survey;
use super::verify::Verifier;
use crate::error::{Error, Result};
use crate::input::shown;
use crate::limits::MOST_INFLATED_MEGABYTES;
use crate::workflow::unfinished::{self, Listed};
use crate::workflow::{check_new_name, folder_of, patiently};

/// Where a bag is to go.
pub(super) struct Destination {
    /// Without links.
    pub path: PathBuf,
    /// None for a folder.
    form: Option<Form>,
    /// Whether a bag that exists is replaced.
    replaces: bool,
}

impl Destination {
    /// A name that ends as a pack's does asks for one.
    pub fn of(bag: &Path, replaces: bool) -> Result<Self> {
        let (mut missing, mut existing) = (Vec::new(), bag);
        while !existing.exists() {
            missing.push(existing.file_name().ok_or_else(|| Error::new("this names no folder"))?);
            check_new_name(existing)?;
            existing = folder_of(existing);
        }
        let path =
            missing.iter().rev().fold(existing.canonicalize()?, |path, part| path.join(part));
        let form = Form::named(&bag.to_string_lossy()).map(|(form, _)| form);
        Ok(Self { path, form, replaces })
    }

    fn check_vacant(&self) -> Result<()> {
        let is_empty = self.path.read_dir().is_ok_and(|mut inside| inside.next().is_none());
        let is_packed_bag = |form| {
            Pack::open(&self.path, form, MOST_INFLATED_MEGABYTES).is_ok_and(|pack| {
                let Survey { roots, loose, .. } = Survey::of(&pack);
                roots.len() == 1 && loose.is_empty()
            })
        };
        if is_empty && self.form.is_none() || self.path.symlink_metadata().is_err() {
            Ok(())
        } else if !is_bag(&self.path)
            && !self.form.filter(|_| self.path.is_file()).is_some_and(is_packed_bag)
        {
            Err(Error::new("this exists and is not a bag, so it is never replaced"))
        } else if self.replaces {
            Ok(())
        } else {
            Err(Error::new("the bag exists; --force replaces it"))
        }
    }
}

/// Removes its folder when dropped or interrupted. What a killed process leaves, the next one removes.
pub(super) struct Staging {
    folder: PathBuf,
    destination: Destination,
    /// It keeps the lock, which the system frees however the process ends.
    listed: Option<Listed>,
}

impl Staging {
    pub fn begin(destination: Destination) -> Result<Self> {
        fs::create_dir_all(folder_of(&destination.path))?;
        let name = destination.path.file_name().unwrap_or_default().to_string_lossy();
        let folder = destination.path.with_file_name(format!(".{name}{UNFINISHED}"));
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
                return Err(
                    Error::new("another chadless is making this bag here").at(shown(&folder))
                );
            }
        }
        let mut staging = Self { folder, destination, listed: None };
        staging.restore_replaced()?;
        staging.listed = Some(hold.list_locked(&staging.folder, lock));
        for stale in [staging.bag(), staging.replaced(), staging.packed()] {
            if stale.exists() {
                fs::remove_file(&stale).or_else(|_| fs::remove_dir_all(&stale))?;
            }
        }
        staging.destination.check_vacant()?;
        fs::create_dir(staging.bag())?;
        Ok(staging)
    }

    pub fn bag(&self) -> PathBuf {
        self.folder.join("new")
    }

    /// Removes what has been put in the bag so far.
    pub fn clear(&self) -> Result<()> {
        let _hold = unfinished::hold();
        fs::remove_dir_all(self.bag())?;
        Ok(fs::create_dir(self.bag())?)
    }

    /// A place for a pack. What is there is lost when the bag is finished.
    pub fn packed(&self) -> PathBuf {
        self.folder.join("packed")
    }

    fn replaced(&self) -> PathBuf {
        self.folder.join("old")
    }

    /// Puts back a bag that was moved aside for one that never took its place.
    fn restore_replaced(&self) -> std::io::Result<()> {
        match self.replaced().exists() && !self.destination.path.exists() {
            true => fs::rename(self.replaced(), &self.destination.path),
            false => Ok(()),
        }
    }

    pub fn finish(self) -> Result<()> {
        let Destination { path, form, replaces } = &self.destination;
        let finished = match form {
            Some(form) => self.pack(*form).map(|()| self.packed())?,
            None => sync_all(&self.bag()).map(|()| self.bag())?,
        };
        let _hold = unfinished::hold();
        if path.is_file() && !replaces {
            return Err(Error::new("a file of this name has appeared meanwhile"));
        } else if *replaces && path.is_dir() {
            patiently(|| fs::rename(path, self.replaced()))?;
        } else if path.is_dir() {
            // It goes only if it is still empty. Windows renames nothing onto a folder.
            fs::remove_dir(path)?;
        }
        patiently(|| fs::rename(&finished, path))?;
        sync_folder(folder_of(path));
        Ok(())
    }

    /// Packs the bag, and reads it back.
    fn pack(&self, form: Form) -> Result<()> {
        let name = self.destination.path.file_name().unwrap_or_default().to_string_lossy();
        let stem = Form::named(&name).map_or(&*name, |(_, stem)| stem);
        let is_usable = !stem.trim_matches('.').is_empty() && !stem.contains(['\\', ':']);
        let (path, hold) = (self.packed(), unfinished::hold());
        let file =
            File::options().read(true).write(true).create(true).truncate(true).open(&path)?;
        drop(hold);
        pack::write(&self.bag(), if is_usable { stem } else { "bag" }, form, &file)?;
        file.sync_all()?;
        let pack = Pack::open(&path, form, u64::MAX).map_err(|flaw| Error::new(flaw.cause))?;
        let audit = Verifier::default().verify_pack(&path, &pack, form, true);
        let mut findings = audit.verdicts.iter().flat_map(|verdict| &verdict.findings);
        match findings.find(|found| found.problem.status() > Status::Warning) {
            Some(found) => Err(Error::new(&found.detail).at(&found.file).at("packed, it fails")),
            None => Ok(()),
        }
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        if self.restore_replaced().is_ok() {
            // Whatever stays is reported by `verify`, and removed by the next `create`.
            let _ = fs::remove_dir_all(&self.folder);
            // On a memory stick or a share, Windows removes the lock only once it is closed.
            drop(self.listed.take());
            let _ = fs::remove_dir(&self.folder);
        }
    }
}

/// Writes a folder and all that is in it through to the disk.
fn sync_all(root: &Path) -> std::io::Result<()> {
    let entries =
        walkdir::WalkDir::new(root).into_iter().collect::<std::result::Result<Vec<_>, _>>()?;
    entries.par_iter().try_for_each(|entry| {
        if entry.file_type().is_dir() {
            sync_folder(entry.path());
            return Ok(());
        }
        File::options().write(true).open(entry.path())?.sync_all()
    })
}

/// Not every system can do this for a folder.
fn sync_folder(folder: &Path) {
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
}
