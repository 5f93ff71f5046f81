//! Checks any bag against RFC 8493 and its drafts.

mod inventory;
mod manifest;
mod matching;
mod tags;

use std::collections::HashSet;
use std::fs::File;
use std::path::{Path, PathBuf};

use indicatif::ProgressBar;
use rayon::prelude::*;
use unicode_normalization::UnicodeNormalization;

use super::digest::{Algorithm, Digest, Sums};
use super::finding::{Finding, Problem, Verdict};
use inventory::{Entry, Inventory};
use manifest::Manifest;
use tags::Declaration;

pub(super) use inventory::{is_system_file, resolve_within};
pub(super) use manifest::{ManifestName, lines};

pub(super) const DECLARATION: &str = "bagit.txt";
pub(super) const INFO: &str = "bag-info.txt";
pub(super) const PAYLOAD: &str = "data";
const FETCH: &str = "fetch.txt";
/// What `bag-info.txt` was called before version 0.96.
const OLD_INFO: &str = "package-info.txt";

/// What one manifest says of a file.
pub(super) struct Claim {
    pub algorithm: Algorithm,
    pub digest: Digest,
}

/// Reads a file once, and gives its length and how it fails any of the claims.
pub(super) fn check_file(
    path: &Path,
    name: &str,
    claims: &[Claim],
) -> (Option<u64>, Option<Finding>) {
    let algorithms = claims.iter().map(|claim| claim.algorithm);
    let sums = match File::open(path).and_then(|file| Sums::of(file, algorithms)) {
        Ok(sums) => sums,
        Err(error) => return (None, Some(Finding::new(Problem::Unreadable, name, error))),
    };
    let pairs = || claims.iter().zip(&sums.digests);
    let failed = pairs().filter(|(claim, found)| claim.digest != **found);
    let finding = failed.max_by_key(|(claim, _)| claim.algorithm).map(|(claim, found)| {
        let (found, listed) = (hex::encode(found), hex::encode(&claim.digest));
        let mut detail = format!("its {} is {found}, not {listed}", claim.algorithm.name());
        if let Some((other, _)) = pairs().find(|(claim, found)| claim.digest == **found) {
            let other = other.algorithm.name();
            detail += &format!("; it matches a listed {other}, so the list may be what changed");
        }
        Finding::new(Problem::Changed, name, detail)
    });
    (Some(sums.bytes), finding)
}

/// A bag whose bytes have been checked.
pub(super) struct Bag {
    inventory: Inventory,
    /// For each entry of the inventory, whether it is listed and matches.
    is_sound: Vec<bool>,
    /// The listed files that could not be read, by their `normal` names.
    missing: HashSet<String>,
    info: Vec<(String, String)>,
}

impl Bag {
    pub fn check(root: &Path, bar: &ProgressBar, verdict: &mut Verdict) -> Self {
        let inventory = Inventory::of(root, verdict);
        let declaration = Declaration::read(&inventory, verdict);
        let info = declaration.info(&inventory, verdict);
        let fetched = declaration.fetched(&inventory, verdict);
        let claims = matching::claims(&inventory, &declaration, &fetched, verdict);
        let mut bag = Self { inventory, is_sound: Vec::new(), missing: HashSet::new(), info };
        let lengths = bag.check_files(&claims, bar, verdict);
        bag.check_oxum(&lengths, verdict);
        let is_unread = |found: &&Finding| {
            matches!(found.problem, Problem::Missing | Problem::Unsafe | Problem::Unreadable)
        };
        bag.missing.extend(
            verdict.findings.iter().filter(is_unread).map(|found| Self::normal(&found.file)),
        );
        bag
    }

    /// Gives the length of each file that was read.
    fn check_files(
        &mut self,
        claims: &[Vec<Claim>],
        bar: &ProgressBar,
        verdict: &mut Verdict,
    ) -> Vec<Option<u64>> {
        bar.inc_length(claims.len() as u64);
        let is_shown = !bar.is_hidden();
        let check = |(entry, claims): (&Entry, &Vec<Claim>)| {
            if is_shown {
                bar.inc(1);
            }
            match self.inventory.path(entry).filter(|_| !claims.is_empty()) {
                Some(path) => check_file(&path, &entry.name, claims),
                None => (None, None),
            }
        };
        // Short runs keep every core at work where a few files are far larger than the rest.
        let run = (claims.len() / 256).max(1);
        let pairs = self.inventory.entries.par_iter().zip(claims).with_max_len(run);
        let (lengths, findings): (Vec<_>, Vec<_>) = pairs.map(check).unzip();
        let outcomes = lengths.iter().zip(&findings);
        self.is_sound = outcomes.map(|(read, found)| read.is_some() && found.is_none()).collect();
        verdict.files = lengths.iter().flatten().count();
        verdict.bytes = lengths.iter().flatten().sum();
        verdict.findings.extend(findings.into_iter().flatten());
        lengths
    }

    /// Payload-Oxum is reported only where no named file accounts for it.
    fn check_oxum(&self, lengths: &[Option<u64>], verdict: &mut Verdict) {
        let Some(stated) = self.info("Payload-Oxum") else { return };
        let parts = stated.split_once('.');
        let Some(oxum) = parts.and_then(|(a, b)| a.parse().ok().zip(b.parse().ok())) else {
            let cause = format!("Payload-Oxum is `{stated}`, not BYTES.FILES");
            return verdict.add(Problem::Malformed, INFO, cause);
        };
        let explains = |found: &Finding| {
            found.problem != Problem::Irregular && found.file.split('/').next() == Some(PAYLOAD)
        };
        let payload =
            || self.inventory.entries.iter().zip(lengths).filter(|(entry, _)| entry.is_payload());
        let listed = total(payload().filter_map(|(_, length)| *length));
        let on_disk = |entry| Some(self.inventory.path(entry)?.metadata().ok()?.len());
        let all = || total(payload().filter_map(|(entry, read)| read.or_else(|| on_disk(entry))));
        if oxum != listed && !verdict.findings.iter().any(explains) && oxum != all() {
            let (bytes, files) = listed;
            let cause = format!("Payload-Oxum is {stated}, but the payload is {bytes}.{files}");
            verdict.add(Problem::Malformed, INFO, cause);
        }
    }

    pub fn info(&self, label: &str) -> Option<&str> {
        let found = self.info.iter().find(|(other, _)| other.eq_ignore_ascii_case(label));
        found.map(|(_, value)| value.as_str())
    }

    /// Where a file of the bag is, if it is there and safe to read.
    pub fn path(&self, name: &str) -> Option<PathBuf> {
        self.inventory.path(&self.inventory.entries[self.inventory.find_alike(name)?])
    }

    /// Whether the check has reported that it could not read this file.
    pub fn is_missing(&self, name: &str) -> bool {
        self.missing.contains(&Self::normal(name))
    }

    /// A name as it is compared, since a file system may have changed its normal form.
    pub fn normal(name: &str) -> String {
        name.nfc().collect()
    }

    pub fn is_sound(&self, name: &str) -> bool {
        self.inventory.find_alike(name).is_some_and(|index| self.is_sound[index])
    }
}

/// Bytes and files.
fn total(lengths: impl Iterator<Item = u64>) -> (u64, u64) {
    lengths.fold((0, 0), |(bytes, files), length| (bytes + length, files + 1))
}
