//! Plain lists of checksums, as `sha256sum` and `md5sum` write them, with or without `--tag`.

mod parse;

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use indicatif::ProgressBar;
use rayon::prelude::*;
use unicode_normalization::UnicodeNormalization;

use super::bag::{Claim, check_file, is_system_file, resolve_within};

use super::discover::is_list_name;
use super::finding::{Finding, Problem, Verdict};
use crate::workflow::folder_of;
use parse::Listed;

/// How many names decide which folder a list's paths start from.
const SAMPLE: usize = 100;

/// Paths start from `base`, or else from the list's folder or the current one.
pub(super) fn check(list: &Path, base: Option<&Path>, bar: &ProgressBar, verdict: &mut Verdict) {
    let listed = match parse::read(list, verdict) {
        Ok(listed) => listed,
        Err(error) => return verdict.add(Problem::Unreadable, "", error),
    };
    if listed.is_empty() {
        verdict.findings.clear();
        let cause = "this is neither a bag nor a list of checksums; a packed bag must be unpacked";
        return verdict.add(Problem::Unchecked, "", cause);
    }
    let root = match base.unwrap_or_else(|| likely_base(list, &listed)).canonicalize() {
        Ok(root) => root,
        Err(error) => return verdict.add(Problem::Unchecked, "", format!("--base: {error}")),
    };
    bar.inc_length(listed.len() as u64);
    let check = |(name, claims): (&String, &Vec<Claim>)| {
        bar.inc(1);
        let (path, warning) = match locate(&root, name, &listed) {
            Ok(found) => found,
            Err(finding) => return (None, None, [Some(finding), None]),
        };
        let (length, finding) = check_file(&path, name, claims);
        (Some(path), length, [finding, warning])
    };
    let checked: Vec<_> = listed.par_iter().map(check).collect();
    let mut paths = HashSet::new();
    for (path, length, findings) in checked {
        paths.extend(path);
        verdict.files += usize::from(length.is_some());
        verdict.bytes += length.unwrap_or(0);
        verdict.findings.extend(findings.into_iter().flatten());
    }
    // A list of one file does not set out to cover its folder.
    if listed.len() > 1 {
        paths.extend(list.canonicalize().ok().filter(|list| list.starts_with(&root)));
        report_unlisted(&root, &paths, verdict);
    }
}

/// The current folder serves only where the list's own has none of the files, or else a lost
/// file might be passed on the strength of a copy.
fn likely_base<'a>(list: &'a Path, listed: &Listed) -> &'a Path {
    let (own, current) = (folder_of(list), Path::new("."));
    let leads_to_own = |name: &String| {
        let folder = Path::new(name).ancestors().skip(1).find_map(|up| up.canonicalize().ok());
        folder.zip(own.canonicalize().ok()).is_some_and(|(folder, own)| folder.starts_with(own))
    };
    let names = || listed.keys().take(SAMPLE).filter(|name| Path::new(name).is_relative());
    let is_from_here = !names().any(|name| own.join(name).exists()) && names().any(leads_to_own);
    if is_from_here { current } else { own }
}

/// The file, with a warning where its name is not just as listed.
fn locate(root: &Path, name: &str, listed: &Listed) -> Result<(PathBuf, Option<Finding>), Finding> {
    let (problem, cause) = match resolve_within(root, &root.join(name)) {
        Ok(path) => return Ok((path, None)),
        Err(refusal) => refusal,
    };
    if let Some(path) = named_in_bytes(root, name) {
        return Ok((path, None));
    }
    let slashed = name.replace('\\', "/");
    let trimmed = slashed.trim_end();
    let others: [String; 3] = [slashed.clone(), trimmed.nfc().collect(), trimmed.nfd().collect()];
    // The file of another line must not stand in for this one.
    let mut unlisted = others.iter().filter(|other| !listed.contains_key(*other));
    let found = unlisted.find_map(|other| resolve_within(root, &root.join(other)).ok());
    let respelt =
        "its name is listed with `\\` for `/`, a final space or another Unicode normal form";
    let advice = if problem == Problem::Unsafe { " (--base names that folder)" } else { "" };
    match found {
        Some(path) => Ok((path, Some(Finding::new(Problem::Irregular, name, respelt)))),
        None => Err(Finding::new(problem, name, format!("{cause}{advice}"))),
    }
}

/// The file whose name is not UTF-8, and is spelt as `name`.
fn named_in_bytes(root: &Path, name: &str) -> Option<PathBuf> {
    let mut path = root.to_owned();
    for part in Path::new(name) {
        if part.is_ascii() || path.join(part).exists() {
            path.push(part);
            continue;
        }
        let folder = path.canonicalize().ok().filter(|folder| folder.starts_with(root))?;
        let mut names = folder.read_dir().ok()?.flatten().map(|entry| entry.file_name());
        path.push(names.find(|own| *parse::spell(own.as_encoded_bytes()) == *part)?);
    }
    resolve_within(root, &path).ok()
}

/// A list does not claim to be complete, so a file beside the listed ones is only a warning.
fn report_unlisted(root: &Path, listed: &HashSet<PathBuf>, verdict: &mut Verdict) {
    let folders: BTreeSet<&Path> = listed.iter().filter_map(|path| path.parent()).collect();
    for found in folders.into_iter().flat_map(std::fs::read_dir).flatten().flatten() {
        let (path, own_name) = (found.path(), found.file_name().to_string_lossy().into_owned());
        let is_file = found.file_type().is_ok_and(|kind| kind.is_file());
        let is_expected = || is_list_name(&own_name) || is_system_file(&own_name);
        if is_file && !listed.contains(&path) && !is_expected() {
            let name = path.strip_prefix(root).unwrap_or(&path).to_string_lossy();
            verdict.add(Problem::Irregular, &name, "an extra file, which the list does not have");
        }
    }
}
