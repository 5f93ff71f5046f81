//! Tells the copies of a bag from other bags. Any file will do if it has the checksum, but only a
//! copy may say what the checksums are.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::pool::{BagCopy, Pool};
use crate::archive::bag::{
    Bag, DECLARATION, Declaration, INFO, Listed, ListedFile, ManifestName, is_in_payload,
};
use crate::archive::claim::Claim;
use crate::limits::FileSize;

pub(super) struct Kin<'a> {
    pool: &'a Pool,
    /// The bag itself, and then its copies.
    pub copies: Vec<&'a BagCopy>,
    declaration: Declaration,
    /// The bag's own manifests, damaged or not, by name.
    own: BTreeMap<&'a str, Listed>,
}

/// A listed file's name, as the copies have their keys.
pub(super) fn keys(file: &ListedFile) -> impl Iterator<Item = String> {
    file.spellings.iter().map(|name| Bag::normal(name))
}

/// Whether one may be the other, damaged. Two different files share a byte in 256.
fn is_near(one: &Claim, other: &Claim) -> bool {
    4 * one.digest.iter().zip(&other.digest).filter(|(a, b)| a == b).count() >= one.digest.len()
}

impl<'a> Kin<'a> {
    pub fn of(pool: &'a Pool) -> Self {
        let declared = |copy: &BagCopy| {
            Declaration::sound(&pool.content(*copy.get(DECLARATION)?).bytes(FileSize::LIST)?)
        };
        let declaration = pool.copies.iter().find_map(declared).unwrap_or_default();
        let mut kin =
            Self { pool, copies: vec![&pool.copies[0]], declaration, own: BTreeMap::new() };
        kin.own = kin.manifests(kin.copies[0]);
        let others: Vec<&BagCopy> = pool.copies[1..].iter().filter(|it| kin.is_copy(it)).collect();
        kin.copies.extend(others);
        kin
    }

    /// None for a file that is no manifest, or is of an algorithm that chadless does not have.
    pub fn listed(&self, name: &str, bytes: &[u8]) -> Option<Listed> {
        Some(Listed::of(bytes, ManifestName::of(name)?.algorithm?, self.declaration))
    }

    fn bytes(&self, copy: &BagCopy, name: &str) -> Option<Vec<u8>> {
        self.pool.content(*copy.get(name)?).bytes(FileSize::LIST)
    }

    fn manifests(&self, copy: &'a BagCopy) -> BTreeMap<&'a str, Listed> {
        let names = copy.keys().filter(|name| ManifestName::of(name).is_some());
        names
            .filter_map(|name| Some((&**name, self.listed(name, &self.bytes(copy, name)?)?)))
            .collect()
    }

    /// Each copy's tag file of this name, with its spare.
    pub fn versions(&self, name: &str) -> Vec<(usize, Vec<u8>)> {
        let version = |copy: &&BagCopy| Some((*copy.get(name)?, self.bytes(copy, name)?));
        self.copies.iter().filter_map(version).collect()
    }

    /// Whether a copy has the file, by its name, with the listed checksum.
    pub fn bears_out(&self, copy: &BagCopy, file: &ListedFile) -> bool {
        keys(file)
            .any(|key| copy.get(&key).is_some_and(|&spare| self.pool.holds(spare, &file.claim)))
    }

    /// It has much the same names, some of the same content, and no other checksum for any file.
    fn is_copy(&self, copy: &'a BagCopy) -> bool {
        let (bag, theirs) = (self.copies[0], self.manifests(copy));
        let names = |copy: &BagCopy, manifests: &BTreeMap<&str, Listed>| -> HashSet<String> {
            let listed = manifests.values().flat_map(|listed| &listed.files).flat_map(keys);
            listed.chain(copy.keys().cloned()).filter(|name| is_in_payload(name)).collect()
        };
        let (own_names, their_names) = (names(bag, &self.own), names(copy, &theirs));
        let shared = own_names.intersection(&their_names).count();
        let own_claims: HashSet<&Claim> =
            self.own.values().flat_map(|listed| &listed.files).map(|file| &file.claim).collect();
        let is_telling = |file: &&ListedFile| {
            let name = &file.spellings[0];
            ManifestName::of(name).is_some() || name.starts_with("data")
        };
        let mut telling = theirs.values().flat_map(|listed| &listed.files).filter(is_telling);
        let has_content = telling
            .any(|it| own_claims.contains(&it.claim) || self.bears_out(bag, it))
            || self
                .own
                .values()
                .flat_map(|it| &it.files)
                .filter(is_telling)
                .any(|it| self.bears_out(copy, it))
            || self
                .bytes(bag, INFO)
                .is_some_and(|info| !info.is_empty() && self.bytes(copy, INFO) == Some(info));
        has_content
            && 2 * shared >= own_names.len()
            && !theirs.iter().any(|(name, listed)| self.contradicts(name, listed))
    }

    fn contradicts(&self, manifest: &str, other: &Listed) -> bool {
        let Some(own) = self.own.get(manifest) else { return false };
        let own: HashMap<&String, &Claim> =
            own.files.iter().map(|it| (&it.spellings[0], &it.claim)).collect();
        let known: HashSet<&Claim> = own.values().copied().collect();
        other.files.iter().any(|file| {
            own.get(&file.spellings[0]).is_some_and(|claim| !is_near(claim, &file.claim))
                && !known.contains(&file.claim)
                && !self.bears_out(self.copies[0], file)
        })
    }

    /// Whether the bag's own manifest could be this one, damaged.
    pub fn admits(&self, manifest: &str, other: &Listed) -> bool {
        let Some(own) = self.own.get(manifest) else { return true };
        let claims: HashSet<&Claim> = other.files.iter().map(|file| &file.claim).collect();
        let by_name: HashMap<&String, &ListedFile> =
            other.files.iter().map(|it| (&it.spellings[0], it)).collect();
        let is_explained = |file: &ListedFile| {
            claims.contains(&file.claim)
                || by_name.get(&file.spellings[0]).is_some_and(|other| {
                    is_near(&file.claim, &other.claim) || self.bears_out(self.copies[0], other)
                })
        };
        // A later edition of the bag lists files of which this one has no trace.
        let names: HashSet<&String> = own.files.iter().map(|file| &file.spellings[0]).collect();
        let mut added = other.files.iter().filter(|file| !names.contains(&file.spellings[0]));
        let is_later = own.bad_lines == 0
            && own.has_last_line_end
            && other.files.len() > own.files.len()
            && !added.any(|file| keys(file).any(|key| self.copies[0].contains_key(&key)));
        own.files.iter().all(is_explained) && !is_later
    }

    /// Whether one of the bag's own manifests has this checksum.
    pub fn is_own(&self, claim: &Claim) -> bool {
        self.own.values().flat_map(|listed| &listed.files).any(|file| file.claim == *claim)
    }

    /// The name to write a listed file under: as a copy has it, if any does.
    pub fn name(&self, file: &ListedFile) -> String {
        let in_copy = |copy: &BagCopy, spelling: &String| {
            let normal = Bag::normal(spelling);
            let name = |key: &str| Some(&self.pool.spares[*copy.get(key)?].name);
            let twin = name(&format!("{normal}\0")).filter(|name| *name == spelling);
            twin.or(name(&normal)).cloned()
        };
        let found = file
            .spellings
            .iter()
            .find_map(|it| self.copies.iter().find_map(|copy| in_copy(copy, it)));
        let placed = file.spellings.iter().find(|name| is_in_payload(name));
        found.unwrap_or_else(|| placed.unwrap_or(&file.spellings[0]).clone())
    }
}
