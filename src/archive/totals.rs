//! The summary of a whole `verify`.

use std::fmt::{self, Display};

use serde::Serialize;

use super::finding::{Status, Verdict};
use crate::error::counted;

#[derive(Default, Serialize)]
pub(crate) struct Totals {
    pub valid: usize,
    pub warning: usize,
    pub damaged: usize,
    pub unverified: usize,
    pub files: usize,
    pub bytes: u64,
    /// Files that no bag or list covers.
    pub uncovered: usize,
}

impl Totals {
    pub fn of(verdicts: &[Verdict], uncovered: usize) -> Self {
        let count = |status| verdicts.iter().filter(|verdict| verdict.status() == status).count();
        Self {
            valid: count(Status::Valid),
            warning: count(Status::Warning),
            damaged: count(Status::Damaged),
            unverified: count(Status::Unverified),
            files: verdicts.iter().map(|verdict| verdict.files).sum(),
            bytes: verdicts.iter().map(|verdict| verdict.bytes).sum(),
            uncovered,
        }
    }
}

impl Display for Totals {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { valid, warning, damaged, unverified, files, uncovered, .. } = *self;
        let parts = [(warning, "with warnings"), (damaged, "damaged"), (unverified, "unverified")];
        write!(out, "{valid} valid")?;
        for (count, what) in parts.into_iter().filter(|(count, _)| *count > 0) {
            write!(out, ", {count} {what}")?;
        }
        write!(out, "; {} read; ", counted(files, "file"))?;
        write!(out, "{} that no bag or list covers", counted(uncovered, "file"))
    }
}
