//! What a manifest or a list says of a file, and whether the file bears it out.

use super::content::Content;
use super::digest::{Algorithm, Digest};
use super::finding::{Finding, Problem};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Claim {
    pub algorithm: Algorithm,
    pub digest: Digest,
}

impl Claim {
    pub fn holds_for(&self, bytes: &[u8]) -> bool {
        self.algorithm.digest(bytes) == self.digest
    }
}

/// What came of reading a file.
#[derive(Default)]
pub(super) struct Checked {
    /// None if it could not be read.
    pub length: Option<u64>,
    pub finding: Option<Box<Finding>>,
}

/// Reads a file once, for all of the claims.
pub(super) fn check(content: &Content, name: &str, claims: &[Claim]) -> Checked {
    let (sums, flaw) = content.sums(claims.iter().map(|claim| claim.algorithm));
    let pairs = || claims.iter().zip(&sums.digests);
    let failed = pairs().filter(|(claim, found)| claim.digest != **found);
    let failed = failed.max_by_key(|(claim, _)| claim.algorithm);
    let is_read = flaw.as_ref().is_none_or(|flaw| flaw.is_damage());
    let finding = match (flaw, failed) {
        (None, None) => None,
        (Some(flaw), None) if flaw.is_damage() => {
            let cause = format!("its checksum holds, but {}", flaw.cause);
            Some(Finding::new(Problem::Malformed, name, cause))
        }
        (Some(flaw), Some(_)) if flaw.is_damage() => {
            Some(Finding::new(Problem::Changed, name, flaw.cause))
        }
        (Some(flaw), _) => Some(flaw.of(name)),
        (None, Some((claim, found))) => {
            let (found, listed) = (hex::encode(found), hex::encode(&claim.digest));
            let mut detail = format!("its {} is {found}, not {listed}", claim.algorithm);
            if let Some((other, _)) = pairs().find(|(claim, found)| claim.digest == **found) {
                let other = other.algorithm;
                detail +=
                    &format!("; it matches a listed {other}, so the list may be what changed");
            }
            Some(Finding::new(Problem::Changed, name, detail))
        }
    };
    Checked { length: is_read.then_some(sums.bytes), finding: finding.map(Box::new) }
}
