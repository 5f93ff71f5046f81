//! Makes every item of a bag again, and tells what differs and why.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use indicatif::ProgressBar;
use rayon::prelude::*;

use super::bag::Bag;
use super::damage::parse;
use super::derive::{self, Derived};
use super::digest::Algorithm;
use super::finding::{Finding, Problem, Verdict};
use super::provenance::{Provenance, Record, Software};
use super::{difference, layout};
use crate::error::Error;
use crate::limits::FileSize;
use crate::medium::Reading;

pub(super) fn rerun(bag: &Bag, provenance: &Provenance, bar: &ProgressBar, verdict: &mut Verdict) {
    bar.inc_length(provenance.items.len() as u64);
    let items = provenance.items.par_iter().map(|record| Rerun { bag, provenance, record }.check());
    for findings in items.inspect(|_| bar.inc(1)).collect::<Vec<_>>().into_iter().flatten() {
        verdict.rerun += 1;
        verdict.findings.extend(findings);
    }
}

struct Rerun<'a> {
    bag: &'a Bag<'a>,
    provenance: &'a Provenance,
    record: &'a Record,
}

impl Rerun<'_> {
    fn check(&self) -> Option<Vec<Finding>> {
        let Self { bag, provenance, record } = *self;
        let content = |name: &str| bag.content(&layout::original(name));
        let mut findings: Vec<Finding> = self.unlike_their_record().collect();
        let is_unread =
            |name: &String| content(name).is_none() || bag.is_missing(&layout::original(name));
        if record.recipe.inputs().any(is_unread) {
            let is_reported = |found: &Finding| bag.is_missing(&found.file);
            findings.retain(|found| !is_reported(found));
            return (!findings.is_empty()).then_some(findings);
        }
        let damaged = findings.first().map(|found| found.file.clone());
        // The manifests have spoken for those that fail them.
        findings.retain(|found| bag.is_sound(&found.file));

        // Failing to read an original says nothing of what would be made of it.
        let unread = OnceLock::new();
        let locate = |name: &str| {
            let held = content(name).ok_or_else(|| Error::new("it is missing").at(name))?.hold();
            held.map_err(|flaw| {
                let cause = format!("not rerun: {}", flaw.cause);
                let found = || Finding::new(Problem::Unchecked, &layout::original(name), &cause);
                Error::new(&unread.get_or_init(found).detail)
            })
        };
        let now = derive::make(&record.recipe, &provenance.options, &locate, None);
        if let Some(unread) = unread.into_inner() {
            findings.push(unread);
            return Some(findings);
        }
        for (file, differences) in self.differences(&now) {
            let (problem, detail) = self.cause(&file, damaged.as_deref());
            findings.push(Finding { differences, ..Finding::new(problem, &file, detail) });
        }
        Some(findings)
    }

    /// Originals that are not what the results were made from, whatever the manifests now say.
    fn unlike_their_record(&self) -> impl Iterator<Item = Finding> {
        self.record.recipe.inputs().filter_map(|name| {
            let file = layout::original(name);
            let Some(content) = self.bag.content(&file) else {
                return Some(Finding::new(Problem::Missing, &file, "provenance.json names it"));
            };
            let digest = hex::encode(&content.sums([Algorithm::Sha256]).0.digests[0]);
            let cause =
                "it matches the manifests, but is not the file that provenance.json records";
            (Some(&digest) != self.record.sha256.get(name))
                .then(|| Finding::new(Problem::Changed, &file, cause))
        })
    }

    /// Files of the bag, each with how it differs from what is made now.
    fn differences(&self, now: &Derived) -> Vec<(String, Vec<String>)> {
        let (record, mut all) = (self.record, Vec::new());
        let item = record.recipe.name();
        if record.found != now.found {
            let line = format!("was: {}; is: {}", record.found.describe(), now.found.describe());
            all.push((layout::original(item), vec![line]));
        }
        let stored = record.derived.iter().map(String::as_str);
        let names: BTreeSet<&str> = stored.chain(now.files.iter().map(|(name, _)| *name)).collect();
        for name in names {
            let file = layout::derived(item, name);
            let old = self.bag.content(&file).and_then(|old| old.bytes(FileSize::READING));
            let lines = match (old, now.file(name)) {
                (Some(old), Some(new)) => compare(name, &old, new),
                (Some(_), None) => vec!["it is no longer made".to_owned()],
                (None, _) if self.bag.is_missing(&file) => Vec::new(),
                (None, _) => vec!["it is not in the bag".to_owned()],
            };
            if !lines.is_empty() {
                all.push((file, lines));
            }
        }
        // A dump only repeats what its reading shows.
        let is_named = |file: &str, name: &str| file == layout::derived(item, name);
        if all.iter().any(|(file, _)| is_named(file, layout::READING)) {
            all.retain(|(file, _)| {
                !is_named(file, layout::HEX_DUMP) && !is_named(file, layout::RAW_DUMP)
            });
        }
        all
    }

    fn cause(&self, file: &str, damaged_original: Option<&str>) -> (Problem, String) {
        let (then, now) = (&self.provenance.software, Software::this());
        let is_stored = self.bag.content(file).is_some();
        let detail = match damaged_original {
            Some(original) => format!("damage to {original} changes this"),
            None if is_stored && !self.bag.is_sound(file) => {
                "damaged; the sound originals give it otherwise".to_owned()
            }
            None if then == now => {
                "this same build made it otherwise from the same bytes, so it was altered after it \
                 was made, or this computer is at fault"
                    .to_owned()
            }
            None => {
                let other = match then.version == now.version {
                    true => format!("another build of chadless {}", then.version),
                    false => format!("chadless {}", then.version),
                };
                let detail = format!(
                    "not damage: the bytes are sound; {other} made it, and this {} makes it otherwise",
                    now.version
                );
                return (Problem::Version, detail);
            }
        };
        (Problem::Differs, detail)
    }
}

fn compare(name: &str, old: &[u8], new: &[u8]) -> Vec<String> {
    let both = |format| parse(format, old).zip(parse(format, new));
    let frames = |format| {
        both(format).map(|(old, new)| difference::frames(&old, &new)).filter(|all| !all.is_empty())
    };
    let lines = || difference::lines(&String::from_utf8_lossy(old), &String::from_utf8_lossy(new));
    match name {
        _ if old == new => Vec::new(),
        layout::READING => match both("json") {
            Some((old, new)) => compare_readings(&old, &new),
            None => vec!["it cannot be opened as a reading".to_owned()],
        },
        layout::RAW_DUMP => frames("raw").unwrap_or_else(lines),
        layout::HEX_DUMP | layout::PUNCHED => frames("hex").unwrap_or_else(lines),
        _ => lines(),
    }
}

/// Where the holes lie in a picture is left out: it may differ by a hair between processors.
fn compare_readings(old: &Reading, new: &Reading) -> Vec<String> {
    let shape = |reading: &Reading| -> Vec<_> {
        reading
            .pieces
            .iter()
            .map(|piece| (piece.kind, piece.channels, piece.values.len()))
            .collect()
    };
    let doubts = |reading: &Reading| -> Vec<_> {
        let pieces = reading.pieces.iter().enumerate();
        pieces
            .flat_map(|(at, piece)| piece.doubts.iter().map(move |doubt| (at, doubt.index)))
            .collect()
    };
    let mut lines = difference::frames(old, new);
    if lines.is_empty() && shape(old) != shape(new) {
        lines.push("the same values lie in other pieces, or on tape of another width".to_owned());
    }
    let (was, now) = (doubts(old), doubts(new));
    if was != now {
        lines.push(format!("other values are in doubt: {} then, {} now", was.len(), now.len()));
    }
    lines
}
