//! Finds or makes the bytes that a checksum stands for.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use miniz_oxide::inflate::decompress_to_vec_with_limit;

use super::combine::combine;
use super::pool::Pool;
use crate::archive::bag::{Bag, DECLARATION, ManifestName, is_in_payload};
use crate::archive::claim::Claim;
use crate::archive::content::Content;
use crate::archive::difference::gap;
use crate::archive::layout::{self, DECLARED};
use crate::limits::FileSize;

/// How many bytes may be summed in the search for one file: some seconds' work.
pub(super) const WORK: u64 = 2 << 30;
/// Inflating is that much slower than summing.
pub(super) const INFLATING: u64 = 4;
/// Damaged copies of one file.
const MOST_COMBINED: usize = 8;
/// Loose files of its length that are looked at, to find those.
const MOST_OF_ITS_LENGTH: usize = 8 * MOST_COMBINED;

#[derive(Clone)]
pub(super) enum Found {
    Spare(usize),
    /// With where it came from.
    Made(Rc<[u8]>, String),
}

pub(super) struct Finder<'a> {
    pub pool: &'a Pool,
    /// What was made for the tag files, which are asked for again and again.
    made: RefCell<HashMap<(String, Claim), Option<Found>>>,
    loose: OnceCell<Loose<'a>>,
}

/// The files that are in no bag.
#[derive(Default)]
struct Loose<'a> {
    by_last_part: HashMap<&'a str, Vec<usize>>,
    by_length: HashMap<u64, Vec<usize>>,
}

/// `bagit.txt` as nearly every tool writes it.
pub(super) fn usual_declarations() -> impl Iterator<Item = String> {
    let texts = ["1.0", "0.97", "0.96"].map(|version| DECLARED.replace("1.0", version));
    texts.into_iter().flat_map(|text| [text.replace('\n', "\r\n"), text])
}

/// Whether they are near enough to be copies of one file.
pub(super) fn are_alike(one: &[u8], other: &[u8]) -> bool {
    let (shared, at) = (one.len().min(other.len()), gap(one, other));
    let after_gap = one.iter().rev().zip(other.iter().rev()).take(shared - at);
    2 * one.iter().zip(other).take(at).chain(after_gap).filter(|(a, b)| a == b).count() >= shared
}

impl<'a> Finder<'a> {
    pub fn new(pool: &'a Pool) -> Self {
        Self { pool, made: RefCell::default(), loose: OnceCell::new() }
    }

    /// The files of that name in every bag.
    fn namesakes(&self, name: &str) -> impl Iterator<Item = usize> + use<'a> {
        let name = Bag::normal(name);
        self.pool.copies.iter().filter_map(move |copy| copy.get(&name).copied())
    }

    /// A file that has the checksum as it stands. CRC-32 is too short to vouch for a stranger.
    pub fn whole(&self, name: &str, claim: &Claim) -> Option<Found> {
        let named = self.namesakes(name).find(|&spare| self.pool.holds(spare, claim));
        let any = || self.pool.find(claim).filter(|_| claim.algorithm.is_proof());
        named.or_else(any).map(Found::Spare)
    }

    pub fn find(&self, name: &str, claim: &Claim) -> Option<Found> {
        let make = || {
            let make = || self.known(name, claim).or_else(|| self.combined(name, claim));
            claim.algorithm.is_proof().then(make).flatten()
        };
        self.whole(name, claim).or_else(|| {
            let (mut made, key) = (self.made.borrow_mut(), (name.to_owned(), claim.clone()));
            let found = made.get(&key).cloned().unwrap_or_else(make);
            if found.is_none() || !is_in_payload(name) {
                made.insert(key, found.clone());
            }
            found
        })
    }

    /// What needs no copy.
    fn known(&self, name: &str, claim: &Claim) -> Option<Found> {
        let declarations = usual_declarations().filter(|_| name == DECLARATION);
        let text = declarations.chain([String::new()]).find(|it| claim.holds_for(it.as_bytes()))?;
        let how = if text.is_empty() { "remade: it is empty" } else { "remade in its usual form" };
        Some(Found::Made(text.as_bytes().into(), how.to_owned()))
    }

    fn combined(&self, name: &str, claim: &Claim) -> Option<Found> {
        let (mut spares, mut copies) = (Vec::new(), Vec::<Vec<u8>>::new());
        for spare in self.namesakes(name).chain(self.loose_likenesses(name)) {
            if spares.len() == MOST_COMBINED || spares.contains(&spare) {
                continue;
            }
            let Some(bytes) = self.pool.content(spare).bytes(FileSize::COMBINED) else { continue };
            let is_stranger = self.pool.spares[spare].is_loose
                && !copies.is_empty()
                && !copies.iter().any(|copy| are_alike(copy, &bytes));
            if !is_stranger {
                spares.push(spare);
                copies.push(bytes);
            }
        }
        let mut sources: Vec<&str> =
            spares.iter().map(|&it| &*self.pool.spares[it].shown).collect();
        if let Some(relisted) = self.relisted(name) {
            if claim.holds_for(&relisted) {
                return Some(Found::Made(relisted.into(), "remade from the payload".to_owned()));
            }
            copies.push(relisted);
            sources.push("the payload's own checksums");
        }
        let bytes = combine(&copies, WORK, &mut |bytes| claim.holds_for(bytes));
        let bytes = bytes.or_else(|| self.combined_deflated(&spares, claim))?;
        Some(Found::Made(bytes.into(), format!("combined from {}", sources.join(" and "))))
    }

    /// Damage to deflated data spoils all that follows it, so it is combined before it is inflated.
    fn combined_deflated(&self, spares: &[usize], claim: &Claim) -> Option<Vec<u8>> {
        let (mut copies, mut length) = (Vec::new(), 1);
        for content in spares.iter().map(|&spare| self.pool.content(spare)) {
            if let Content::Packed(pack, member) = content {
                copies.extend(pack.deflated(member));
                length = length.max(pack.members[member].size);
            }
        }
        let inflated = |packed: &[u8]| {
            decompress_to_vec_with_limit(packed, length as usize)
                .ok()
                .filter(|it| claim.holds_for(it))
        };
        let shrinking = length / copies.first()?.len() as u64 + 1;
        inflated(&combine(&copies, WORK / INFLATING / shrinking, &mut |it| inflated(it).is_some())?)
    }

    /// Loose files that may be damaged copies: those whose paths end most like its own, and then
    /// those of its length.
    fn loose_likenesses(&self, name: &str) -> Vec<usize> {
        let loose = self.loose.get_or_init(|| {
            let mut loose = Loose::default();
            for (number, spare) in self.pool.spares.iter().enumerate().filter(|(_, it)| it.is_loose)
            {
                let length = self.pool.content(number).length().unwrap_or(0);
                loose.by_last_part.entry(layout::last_part(&spare.name)).or_default().push(number);
                loose.by_length.entry(length).or_default().push(number);
            }
            loose
        });
        let shared = |spare: &usize| {
            let parts = self.pool.spares[*spare].name.rsplit('/').zip(name.rsplit('/'));
            parts.take_while(|(own, other)| own == other).count()
        };
        let mut likely =
            loose.by_last_part.get(layout::last_part(name)).cloned().unwrap_or_default();
        likely.sort_by_cached_key(|spare| std::cmp::Reverse(shared(spare)));
        likely.truncate(MOST_COMBINED);
        let first = self.namesakes(name).chain(likely.first().copied()).next();
        let same_length =
            first.and_then(|it| loose.by_length.get(&self.pool.content(it).length()?));
        likely.extend(same_length.into_iter().flatten().take(MOST_OF_ITS_LENGTH));
        likely
    }

    /// A payload manifest, as most tools would write it of the bag's files as they now are.
    fn relisted(&self, name: &str) -> Option<Vec<u8>> {
        let algorithm =
            ManifestName::of(name).filter(|manifest| !manifest.is_for_tags)?.algorithm?;
        let line = |&spare: &usize| {
            let digest = hex::encode(self.pool.digest(spare, algorithm)?);
            Some(format!("{digest}  {}\n", layout::encode(&self.pool.spares[spare].name)))
        };
        let payload = self.pool.copies[0].iter().filter(|(name, _)| is_in_payload(name));
        Some(payload.filter_map(|(_, spare)| line(spare)).collect::<String>().into_bytes())
    }
}
