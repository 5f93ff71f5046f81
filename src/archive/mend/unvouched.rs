//! Chooses among the copies of a tag file that no checksum covers, such as a tag manifest.

use std::collections::{HashMap, HashSet};

use super::combine::combine;
use super::finder::{Finder, Found, WORK, usual_declarations};
use super::kin::{Kin, keys};
use crate::archive::bag::{
    DECLARATION, INFO, Listed, ListedFile, ManifestName, is_in_payload, is_standard_tag,
};
use crate::archive::claim::Claim;
use crate::input::is_system_file;

/// Judging a manifest is that much slower than summing it.
const JUDGING: u64 = 128;

type Version = (usize, Vec<u8>);

/// The version that more than half of `voters` have.
fn majority(versions: &[Version], voters: usize) -> Option<&Version> {
    let count = |bytes: &Vec<u8>| versions.iter().filter(|(_, other)| other == bytes).count();
    versions.iter().find(|(_, bytes)| 2 * count(bytes) > voters)
}

/// For a tag file that is no manifest. None if the copies do not agree.
pub(super) fn choose_tag(kin: &Kin, name: &str) -> Option<Found> {
    let mut versions = kin.versions(name);
    // Some damage leaves a declaration valid, so one copy's word is taken only for the usual form.
    if name == DECLARATION && majority(&versions, kin.copies.len()).is_none() {
        versions.retain(|(_, bytes)| usual_declarations().any(|usual| usual.as_bytes() == bytes));
    }
    majority(&versions, versions.len()).map(|(spare, _)| Found::Spare(*spare))
}

/// A manifest is borne out by the files that it lists. Failing that, the error has the best of its
/// copies, so that what else is lost can still be named.
pub(super) fn choose_manifest(kin: &Kin, finder: &Finder, name: &str) -> Result<Found, Listed> {
    let versions = kin.versions(name);
    let listed = |bytes: &[u8]| kin.listed(name, bytes).unwrap_or_default();
    let is_for_tags = ManifestName::of(name).is_some_and(|manifest| manifest.is_for_tags);
    let agreed = |voters: usize| {
        let (spare, bytes) = majority(&versions, voters)?;
        let listed = listed(bytes);
        let is_usable = listed.bad_lines == 0 && !(is_for_tags && listed.files.is_empty());
        (is_usable && kin.admits(name, &listed)).then_some(Found::Spare(*spare))
    };
    // Only all the copies are a majority of so many.
    if let Some(unanimous) = agreed(2 * kin.copies.len() - 1) {
        return Ok(unanimous);
    }
    let all: Vec<Listed> = versions.iter().map(|(_, bytes)| listed(bytes)).collect();
    let evidence = Evidence::of(kin, &all, is_for_tags);
    let is_had = |file: &ListedFile| finder.find(&kin.name(file), &file.claim).is_some();
    let mut accepts = |bytes: &[u8]| {
        let listed = listed(bytes);
        // Two copies are not cut short at the same place.
        let has_proved_length =
            versions.iter().filter(|(_, it)| it.len() == bytes.len()).count() > 1;
        evidence.supports(&listed)
            && (has_proved_length || evidence.shows_whole(&listed))
            && kin.admits(name, &listed)
            && listed.files.iter().all(is_had)
    };
    let copies: Vec<Vec<u8>> = versions.iter().map(|(_, bytes)| bytes.clone()).collect();
    let Some(bytes) = combine(&copies, WORK / JUDGING, &mut accepts) else {
        let whole = |file: &&ListedFile| finder.whole(&kin.name(file), &file.claim).is_some();
        let merit = |it: &Listed| (kin.admits(name, it), it.files.iter().filter(whole).count());
        let best = || all.into_iter().rev().max_by_key(merit);
        return agreed(kin.copies.len()).ok_or_else(|| best().unwrap_or_default());
    };
    let shown: Vec<&str> = versions.iter().map(|(it, _)| &*finder.pool.spares[*it].shown).collect();
    Ok(match versions.iter().find(|(_, version)| *version == bytes) {
        Some((spare, _)) => Found::Spare(*spare),
        None => Found::Made(bytes.into(), format!("combined from {}", shown.join(" and "))),
    })
}

/// What the copies show of a manifest. Damage to a name fails no checksum, nor does a lost line.
struct Evidence {
    /// The names that a copy has a file of, or that two list.
    attested: HashSet<String>,
    /// The checksums that hold, in some copy, for the file that they are listed for.
    proved: HashSet<Claim>,
    /// The files that it should list.
    expected: Vec<String>,
}

impl Evidence {
    fn of(kin: &Kin, versions: &[Listed], is_for_tags: bool) -> Self {
        let lines = || versions.iter().flat_map(|listed| &listed.files);
        let mut listings = HashMap::<String, usize>::new();
        lines().flat_map(keys).for_each(|name| *listings.entry(name).or_default() += 1);
        let present = || kin.copies.iter().flat_map(|copy| copy.keys());
        let is_usual = |name: &str| {
            let usual = |it: ManifestName| Some(ManifestName::usual(it.is_for_tags, it.algorithm?));
            [DECLARATION, INFO].contains(&name)
                || ManifestName::of(name).and_then(usual).is_some_and(|it| it == name)
        };
        let listed = listings.into_iter().filter(|(name, count)| *count > 1 || is_usual(name));
        let is_proved =
            |file: &&ListedFile| kin.copies.iter().any(|copy| kin.bears_out(copy, file));
        let is_expected = |name: &&String| match is_for_tags {
            true => is_standard_tag(name) && !name.starts_with("tag"),
            false => {
                let is_everywhere = kin.copies.iter().all(|copy| copy.contains_key(*name));
                is_in_payload(name) && !is_system_file(name) && is_everywhere
            }
        };
        Self {
            attested: listed.map(|(name, _)| name).chain(present().cloned()).collect(),
            proved: lines().filter(is_proved).map(|file| file.claim.clone()).collect(),
            expected: present().filter(is_expected).cloned().collect(),
        }
    }

    fn supports(&self, listed: &Listed) -> bool {
        let names: HashSet<&String> = listed.files.iter().map(|file| &file.spellings[0]).collect();
        let claims: HashSet<&Claim> = listed.files.iter().map(|file| &file.claim).collect();
        listed.bad_lines == 0
            && listed.is_uniform
            && names.len() == listed.files.len()
            && listed.files.iter().all(|file| keys(file).any(|key| self.attested.contains(&key)))
            && self.proved.iter().all(|claim| claims.contains(claim))
    }

    fn shows_whole(&self, listed: &Listed) -> bool {
        let names: HashSet<String> = listed.files.iter().flat_map(keys).collect();
        listed.has_last_line_end && self.expected.iter().all(|name| names.contains(name))
    }
}
