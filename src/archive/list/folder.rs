//! Finds the files of a list that lies in a folder.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use indicatif::ProgressBar;

use super::judge::{EXTRA, RESPELT, judge_all, respellings};
use super::parse::{List, Listed};
use super::recognise::is_list;
use crate::archive::bag::resolve_within;
use crate::archive::content::Content;
use crate::archive::finding::{Finding, Problem, Verdict};
use crate::archive::pack::HEAD;
use crate::archive::pack::legacy::spell;
use crate::input::{is_system_file, shown};
use crate::workflow::folder_of;

/// How many names decide which folder a list's paths start from.
const SAMPLE: usize = 100;

/// Paths start from `base`, or else from the list's folder or the current one.
pub(in crate::archive) fn check_in_folder(
    path: &Path,
    is_named: bool,
    base: Option<&Path>,
    bar: &ProgressBar,
) -> Verdict {
    let mut verdict = Verdict::new(path, "checksum list");
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let siblings = || {
        let files = folder_of(path).read_dir().into_iter().flatten().flatten();
        files.map(|file| file.file_name().to_string_lossy().into_owned()).collect()
    };
    let content = Content::File(path.to_owned());
    let Some(mut list) = List::read(&name, &content, &siblings, &mut verdict) else {
        return verdict;
    };
    let own = base.unwrap_or(folder_of(path)).canonicalize().unwrap_or_default();
    list.move_unless(|name| Path::new(name).starts_with(shown(&own)));
    let root = match base.unwrap_or_else(|| likely_base(path, &list.files)).canonicalize() {
        Ok(root) => root,
        Err(error) => return Verdict::unread(path, Problem::Unchecked, format!("--base: {error}")),
    };
    let locate = |name: &str| {
        locate(&root, name, &list.files).map(|(path, warning)| (Content::File(path), warning))
    };
    let found = judge_all(&list, is_named, &locate, bar, &mut verdict);
    let mut paths: HashSet<PathBuf> = HashSet::new();
    for content in found {
        if let Content::File(path) = content {
            paths.insert(path);
        }
    }
    paths.extend(path.canonicalize().ok());
    // A list of one file does not set out to cover its folder.
    if list.files.len() > 1 && verdict.files > 0 {
        report_unlisted(&root, &paths, &mut verdict);
    }
    verdict.covers = paths.into_iter().collect();
    verdict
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
    // Merely to resolve `\\HOST\…`, Windows would sign in to that computer.
    let written = shown(Path::new(name));
    if cfg!(windows) && written.starts_with("//") && !Path::new(&written).starts_with(shown(root)) {
        let cause = "it is on another computer or device, and was not read (--base)";
        return Err(Finding::new(Problem::Unsafe, name, cause));
    }
    let (problem, cause) = match resolve_within(root, &root.join(name)) {
        Ok(path) => return Ok((path, None)),
        Err(refusal) => refusal,
    };
    if let Some(path) = named_in_bytes(root, name) {
        return Ok((path, None));
    }
    let others = respellings(name);
    // The file of another line must not stand in for this one.
    let mut unlisted = others.iter().filter(|other| !listed.contains_key(*other));
    let found = unlisted.find_map(|other| resolve_within(root, &root.join(other)).ok());
    let advice = if problem == Problem::Unsafe { " (--base names that folder)" } else { "" };
    match found {
        Some(path) => Ok((path, Some(Finding::new(Problem::Irregular, name, RESPELT)))),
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
        path.push(names.find(|own| *spell(own.as_encoded_bytes()) == *part)?);
    }
    resolve_within(root, &path).ok()
}

/// A list does not claim to be complete, so a file beside the listed ones is only a warning.
fn report_unlisted(root: &Path, listed: &HashSet<PathBuf>, verdict: &mut Verdict) {
    let folders: BTreeSet<&Path> =
        listed.iter().filter_map(|path| path.parent()).filter(|up| up.starts_with(root)).collect();
    for found in folders.into_iter().flat_map(std::fs::read_dir).flatten().flatten() {
        let (path, own_name) = (found.path(), found.file_name().to_string_lossy().into_owned());
        let is_file = found.file_type().is_ok_and(|kind| kind.is_file());
        let is_expected = || {
            let head = || Content::File(path.clone()).head::<HEAD>().unwrap_or_default();
            is_system_file(&own_name) || is_list(&own_name, &head())
        };
        if is_file && !listed.contains(&path) && !is_expected() {
            let name = shown(path.strip_prefix(root).unwrap_or(&path));
            verdict.add(Problem::Irregular, &name, EXTRA);
        }
    }
}
