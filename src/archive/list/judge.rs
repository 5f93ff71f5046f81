//! Holds the files of a list to their checksums.

use std::sync::OnceLock;

use encoding_rs::WINDOWS_1252;
use indicatif::ProgressBar;
use rayon::prelude::*;
use unicode_normalization::UnicodeNormalization;

use super::line::Listing;
use super::parse::List;
use crate::archive::claim::{self, Checked, Claim};
use crate::archive::content::{Content, in_pack_order};
use crate::archive::digest::Algorithm;
use crate::archive::finding::{Finding, Problem, Verdict};
use crate::archive::pack::legacy;

pub(super) const EXTRA: &str = "an extra file, which the list does not have";
pub(super) const RESPELT: &str = "its name is listed with `\\` for `/`, a final space, a code page or another Unicode normal form";

/// What else a listed name may be, once it has come from another system.
pub(super) fn respellings(name: &str) -> Vec<String> {
    let slashed = name.replace('\\', "/");
    let trimmed = slashed.trim_end();
    let mut others = vec![slashed.clone(), trimmed.nfc().collect(), trimmed.nfd().collect()];
    // A line that is not UTF-8 was read as Windows-1252, which gives its bytes back.
    if let (bytes, _, false) = WINDOWS_1252.encode(name.trim_end())
        && !bytes.is_ascii()
    {
        others.extend(legacy::readings(&bytes));
    }
    others
}

/// A listed file, with a warning where its name is not just as listed.
pub(super) type Located<'a> = Result<(Content<'a>, Option<Finding>), Finding>;

/// Gives the files that were found. Unless `is_named`, only its content says that this is a list.
pub(super) fn judge_all<'a>(
    list: &List,
    is_named: bool,
    locate: &(dyn Fn(&str) -> Located<'a> + Sync),
    bar: &ProgressBar,
    verdict: &mut Verdict,
) -> Vec<Content<'a>> {
    let located: Vec<_> = list.files.par_iter().map(|file| (file, locate(file.0))).collect();
    let mut found = Vec::new();
    for (file, located) in located {
        match located {
            Ok((content, warning)) => {
                found.push((file, content));
                verdict.findings.extend(warning);
            }
            Err(finding) => verdict.findings.push(finding),
        }
    }
    if found.is_empty() && !is_named {
        verdict.findings.clear();
        let cause = "this looks like a list of checksums, but none of its files is here (--base)";
        verdict.add(Problem::Unchecked, "", cause);
    }
    bar.inc_length(found.len() as u64);
    let proved = OnceLock::new();
    let check = |index: usize| {
        let ((name, listings), content) = &found[index];
        bar.inc(1);
        judge(content, name, listings, &proved)
    };
    let member = |index: usize| match found[index].1 {
        Content::Packed(_, member) => Some(member),
        Content::File(_) => None,
    };
    let checked = in_pack_order(found.len(), member, check);
    let is_any_sound = checked.iter().any(|it| it.length.is_some() && it.finding.is_none());
    for Checked { length, finding } in checked {
        verdict.files += usize::from(length.is_some());
        verdict.bytes += length.unwrap_or(0);
        verdict.findings.extend(finding.map(|finding| match list.foreign {
            Some(foreign) if finding.problem == Problem::Changed && !is_any_sound => {
                let cause =
                    format!("the list is named for {foreign}, which chadless does not have");
                Finding::new(Problem::Unchecked, &finding.file, cause)
            }
            _ => *finding,
        }));
    }
    found.into_iter().map(|(_, content)| content).collect()
}

/// A file is changed only if no algorithm of that length gives its checksum. `proved` is one that
/// gave another file's where the likeliest did not, and saves reading each file twice.
fn judge(
    content: &Content,
    name: &str,
    listings: &[Listing],
    proved: &OnceLock<Algorithm>,
) -> Checked {
    let check = |choose: &dyn Fn(&Claim) -> Option<Algorithm>| {
        let claim = |Listing { claim, is_guess }: &Listing| Claim {
            algorithm: choose(claim).filter(|_| *is_guess).unwrap_or(claim.algorithm),
            digest: claim.digest.clone(),
        };
        claim::check(content, name, &listings.iter().map(claim).collect::<Vec<_>>())
    };
    let favourite = proved.get().copied();
    let first = check(&|claim| favourite.filter(|it| it.hex_digits() == 2 * claim.digest.len()));
    let guesses = || listings.iter().filter(|listing| listing.is_guess);
    if first.finding.is_none() || first.length.is_none() || guesses().next().is_none() {
        return first;
    }
    let mut rivals: Vec<Algorithm> =
        guesses().flat_map(|it| Algorithm::fitting(2 * it.claim.digest.len())).collect();
    rivals.sort();
    rivals.dedup();
    let (sums, _) = content.sums(rivals.iter().copied());
    let giving =
        |claim: &Claim| Some(rivals[sums.digests.iter().position(|it| *it == claim.digest)?]);
    let fitted = guesses().find_map(|listing| giving(&listing.claim));
    if fitted.is_none() && favourite.is_none() {
        return first;
    }
    let last = check(&giving);
    if let Some(fitted) = fitted
        && last.finding.is_none()
    {
        proved.get_or_init(|| fitted);
    }
    last
}
