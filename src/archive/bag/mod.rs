//! Checks any bag against RFC 8493 and its drafts.

mod inventory;
mod listed;
mod manifest;
mod matching;
mod names;
mod tags;

use std::collections::HashSet;
use std::path::Path;

use indicatif::ProgressBar;
use unicode_normalization::UnicodeNormalization;

use super::claim::{self, Checked, Claim};
use super::content::{Content, in_pack_order};
use super::finding::{Finding, Problem, Status, Verdict};
use super::pack::Pack;
use inventory::{Access, Inventory};

pub(super) use inventory::resolve_within;
pub(super) use listed::{Listed, ListedFile};
pub(super) use manifest::lines;
pub(super) use names::{
    DECLARATION, INFO, ManifestName, PAYLOAD, Signs, is_in_payload, is_standard_tag, root_of, roots,
};
pub(super) use tags::Declaration;

/// A bag whose bytes have been checked.
pub(super) struct Bag<'a> {
    inventory: Inventory<'a>,
    /// For each entry of the inventory, whether it is listed and matches.
    is_sound: Vec<bool>,
    /// The listed files that could not be read, by their `normal` names.
    missing: HashSet<String>,
    info: Vec<(String, String)>,
}

impl<'a> Bag<'a> {
    pub fn in_folder(root: &Path, bar: &ProgressBar, verdict: &mut Verdict) -> Self {
        Self::check(Inventory::of_folder(root, verdict), bar, verdict)
    }

    /// `root` is one of the pack's `roots`.
    pub fn in_pack(pack: &'a Pack, root: &str, bar: &ProgressBar, verdict: &mut Verdict) -> Self {
        Self::check(Inventory::of_pack(pack, root, verdict), bar, verdict)
    }

    fn check(inventory: Inventory<'a>, bar: &ProgressBar, verdict: &mut Verdict) -> Self {
        let declaration = Declaration::read(&inventory, verdict);
        let info = declaration.info(&inventory, verdict);
        let fetched = declaration.fetched(&inventory, verdict);
        let claims = matching::claims(&inventory, &declaration, &fetched, verdict);
        let mut bag = Self { inventory, is_sound: Vec::new(), missing: HashSet::new(), info };
        let lengths = bag.check_files(&claims, bar, verdict);
        bag.check_oxum(&lengths, verdict);
        let is_unread = |found: &&Finding| {
            matches!(
                found.problem,
                Problem::Missing | Problem::Unsafe | Problem::Unreadable | Problem::Unchecked
            )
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
        let entries = &self.inventory.entries;
        let check = |index: usize| {
            if is_shown {
                bar.inc(1);
            }
            let (entry, claims) = (&entries[index], &claims[index]);
            match self.inventory.content(entry).filter(|_| !claims.is_empty()) {
                Some(content) => claim::check(&content, &entry.name, claims),
                None => Checked::default(),
            }
        };
        let member = |index: usize| match entries[index].access {
            Access::Packed(member) => Some(member),
            _ => None,
        };
        let checked = in_pack_order(entries.len(), member, check);
        self.is_sound =
            checked.iter().map(|it| it.length.is_some() && it.finding.is_none()).collect();
        let lengths: Vec<_> = checked.iter().map(|it| it.length).collect();
        verdict.files = lengths.iter().flatten().count();
        verdict.bytes = lengths.iter().flatten().sum();
        verdict.findings.extend(checked.into_iter().filter_map(|it| Some(*it.finding?)));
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
            // A file that could not be read has no known length.
            let is_unread = found.problem.status() == Status::Unverified;
            is_unread
                || found.problem == Problem::Missing && found.file.starts_with("manifest-")
                || found.problem != Problem::Irregular
                    && found.file.split('/').next() == Some(PAYLOAD)
        };
        let payload =
            || self.inventory.entries.iter().zip(lengths).filter(|(entry, _)| entry.is_payload());
        let listed = total(payload().filter_map(|(_, length)| *length));
        let on_disk = |entry| self.inventory.content(entry)?.length();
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

    /// A file of the bag, if it is there and safe to read.
    pub fn content(&self, name: &str) -> Option<Content<'a>> {
        self.inventory.content(&self.inventory.entries[self.inventory.find_alike(name)?])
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
