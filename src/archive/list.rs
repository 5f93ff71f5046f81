//! Plain lists of checksums, as `sha256sum` and `md5sum` write them, with or without `--tag`.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::io::Read;
use std::path::{Path, PathBuf};

use indicatif::ProgressBar;
use rayon::prelude::*;
use unicode_normalization::UnicodeNormalization;

use super::bag::{Claim, check_file, is_system_file, lines, resolve_within};
use super::digest::{Algorithm, Summer};
use super::discover::is_list_name;
use super::finding::{Finding, Problem, Verdict};
use crate::task::folder_of;

/// A file is taken for a list if this much of it has a line of one.
const HEAD_BYTES: u64 = 1 << 20;
/// How many names decide which folder a list's paths start from.
const SAMPLE: usize = 100;

type Listed = BTreeMap<String, Vec<Claim>>;

/// Paths start from `base`, or else from the list's folder or the current one.
pub(super) fn check(list: &Path, base: Option<&Path>, bar: &ProgressBar, verdict: &mut Verdict) {
    let listed = match read(list) {
        Ok(text) => parse(&text, verdict),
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
    let check = |summer: &mut Summer, (name, claims): (&String, &Vec<Claim>)| {
        bar.inc(1);
        let (path, warning) = match locate(&root, name, &listed) {
            Ok(found) => found,
            Err(finding) => return (None, None, [Some(finding), None]),
        };
        let (length, finding) = check_file(summer, &path, name, claims);
        (Some(path), length, [finding, warning])
    };
    let checked: Vec<_> = listed.par_iter().map_init(Summer::new, check).collect();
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

fn read(list: &Path) -> std::io::Result<String> {
    let decode = |bytes: &[u8]| encoding_rs::UTF_8.decode(bytes).0.into_owned();
    let (mut file, mut bytes) = (std::fs::File::open(list)?, Vec::new());
    file.by_ref().take(HEAD_BYTES).read_to_end(&mut bytes)?;
    if lines(&decode(&bytes)).any(|(_, line)| parse_line(line).is_some()) {
        file.read_to_end(&mut bytes)?;
    }
    Ok(decode(&bytes))
}

fn parse(text: &str, verdict: &mut Verdict) -> Listed {
    let mut listed = Listed::new();
    for (number, line) in lines(text).filter(|(_, line)| !line.starts_with(['#', ';'])) {
        let Some((name, claim)) = parse_line(line) else {
            let cause = format!("line {number} is not a checksum and a path");
            verdict.add(Problem::Malformed, "", cause);
            continue;
        };
        let claims = listed.entry(name.clone()).or_default();
        match claims.iter().find(|other| other.algorithm == claim.algorithm) {
            None => claims.push(claim),
            Some(other) if other.digest == claim.digest => {}
            Some(_) => verdict.add(Problem::Malformed, &name, "it has two different checksums"),
        }
    }
    listed
}

fn parse_line(line: &str) -> Option<(String, Claim)> {
    let unmarked = line.strip_prefix('\\').unwrap_or(line);
    let (first, rest) = unmarked.split_once([' ', '\t'])?;
    let (algorithm, digits, name) = match Algorithm::named(first) {
        Some(algorithm) => {
            let (name, digits) = rest.trim_start().strip_prefix('(')?.rsplit_once(") = ")?;
            (algorithm, digits.trim(), name)
        }
        None => {
            let name = rest.strip_prefix([' ', '*']).unwrap_or(rest);
            (Algorithm::with_hex_digits(first.len())?, first, name)
        }
    };
    let unescape = |part: &str| part.replace("\\n", "\n").replace("\\r", "\r");
    let name = match unmarked.len() < line.len() {
        true => name.split("\\\\").map(unescape).collect::<Vec<_>>().join("\\"),
        false => name.to_owned(),
    };
    (!name.is_empty()).then_some((name, Claim { algorithm, digest: algorithm.parse(digits)? }))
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
