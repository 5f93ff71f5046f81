//! Finds the bags and checksum lists under a path.

use std::path::{Path, PathBuf};

use super::bag::{DECLARATION, INFO, ManifestName, PAYLOAD};
use super::digest::Algorithm;
use super::finding::Problem;
use super::layout::UNFINISHED;
use crate::workflow::folder_of;

pub(crate) enum Target {
    Bag(PathBuf),
    List(PathBuf),
    /// Something to report that cannot be verified.
    Other(PathBuf, Problem, String),
}

impl Target {
    /// What must be left as it is.
    pub fn input(&self) -> Option<PathBuf> {
        match self {
            Self::Bag(path) | Self::List(path) => Some(path.clone()),
            Self::Other(..) => None,
        }
    }
}

/// In order of name. A bag within a bag is payload, and links to folders are not followed.
pub(crate) fn discover(path: &Path) -> Vec<Target> {
    let unchecked = |cause: String| Target::Other(path.to_owned(), Problem::Unchecked, cause);
    match path.metadata() {
        Err(error) => return vec![unchecked(error.to_string())],
        Ok(found) if !found.is_dir() => return vec![named_file(path)],
        Ok(_) => {}
    }
    let (mut targets, mut waiting) = (Vec::new(), vec![path.to_owned()]);
    while let Some(folder) = waiting.pop() {
        match Listing::of(&folder) {
            Err(error) => {
                targets.push(Target::Other(folder, Problem::Unreadable, error.to_string()))
            }
            Ok(_) if name(&folder).ends_with(UNFINISHED) => {
                let cause = "not a bag: `archive create` is at work here, or was stopped";
                targets.push(Target::Other(folder, Problem::Irregular, cause.to_owned()));
            }
            Ok(listing) if listing.is_bag() => targets.push(Target::Bag(folder)),
            Ok(listing) => {
                let lists = listing.files.into_iter().filter(|file| is_list_name(&name(file)));
                targets.extend(lists.map(Target::List));
                targets.extend(listing.linked_folders.into_iter().map(|link| {
                    let cause = "a link to a folder is searched only where it is named itself";
                    Target::Other(link, Problem::Irregular, cause.to_owned())
                }));
                waiting.extend(listing.folders.into_iter().rev());
            }
        }
    }
    if targets.iter().all(|target| target.input().is_none()) {
        targets.push(unchecked("no bag or checksum list was found here".to_owned()));
    }
    targets
}

/// A bag's own tag file stands for the bag, so that `find -name bagit.txt` can list bags.
fn named_file(path: &Path) -> Target {
    let folder = folder_of(path);
    let is_tag = name(path) == DECLARATION || ManifestName::of(&name(path)).is_some();
    match is_tag && is_bag(folder) {
        true => Target::Bag(folder.to_owned()),
        false => Target::List(path.to_owned()),
    }
}

pub(super) fn is_bag(folder: &Path) -> bool {
    Listing::of(folder).is_ok_and(|listing| listing.is_bag())
}

fn name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// `SHA256SUMS`, `md5sum.txt`, `tapes.sha256` and the like.
pub(super) fn is_list_name(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    let stem = name.strip_suffix(".txt").unwrap_or(&name);
    let last = stem.rsplit('.').next().unwrap_or(stem);
    let algorithm = last.strip_suffix("sums").or(last.strip_suffix("sum")).unwrap_or(last);
    Algorithm::named(algorithm).is_some() && !name.starts_with("._")
}

#[derive(Default)]
struct Listing {
    files: Vec<PathBuf>,
    folders: Vec<PathBuf>,
    linked_folders: Vec<PathBuf>,
    has_declaration: bool,
    has_manifest: bool,
    has_info: bool,
    has_payload: bool,
}

impl Listing {
    fn of(folder: &Path) -> std::io::Result<Self> {
        let mut entries = std::fs::read_dir(folder)?.collect::<std::io::Result<Vec<_>>>()?;
        entries.sort_by_cached_key(std::fs::DirEntry::file_name);
        let mut listing = Self::default();
        for entry in entries {
            let (path, kind) = (entry.path(), entry.file_type()?);
            let name = name(&path);
            listing.has_declaration |= name == DECLARATION;
            listing.has_info |= name == INFO;
            listing.has_payload |= name == PAYLOAD;
            listing.has_manifest |=
                ManifestName::of(&name).is_some_and(|manifest| manifest.algorithm.is_some());
            if kind.is_dir() {
                listing.folders.push(path);
            } else if kind.is_symlink() && path.is_dir() {
                listing.linked_folders.push(path);
            } else if kind.is_file() || path.is_file() {
                listing.files.push(path);
            }
        }
        Ok(listing)
    }

    /// A bag that has lost its declaration is still found, to be reported.
    fn is_bag(&self) -> bool {
        let signs = [self.has_manifest, self.has_info, self.has_payload];
        self.has_declaration || signs.into_iter().filter(|&is_there| is_there).count() >= 2
    }
}
