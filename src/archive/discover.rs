//! Finds the bags, packs and checksum lists under a path.

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::bag::{DECLARATION, ManifestName, Signs};
use super::content::Content;
use super::finding::Problem;
use super::hidden_zip::{self, is_hidden_zip};
use super::layout::UNFINISHED;
use super::list::{is_list, is_list_name};
use super::pack::{Form, HEAD, Packing};
use crate::workflow::folder_of;

pub(super) enum Target {
    Bag(PathBuf),
    /// `is_named` if the user, or its own name, says that it is one.
    List {
        path: PathBuf,
        is_named: bool,
    },
    Pack {
        path: PathBuf,
        form: Form,
        is_certain: bool,
    },
    /// Something to report that cannot be verified.
    Other(PathBuf, Problem, String),
}

impl Target {
    fn input(&self) -> Option<&PathBuf> {
        match self {
            Self::Bag(path) | Self::List { path, .. } | Self::Pack { path, .. } => Some(path),
            Self::Other(..) => None,
        }
    }
}

/// What is under one path.
pub(crate) struct Search {
    pub(super) path: PathBuf,
    /// Whether the path is a folder that could be looked for.
    pub(super) is_folder: bool,
    /// In order of name.
    pub(super) targets: Vec<Target>,
    /// The files that are in no bag, without links in their paths.
    pub(super) loose: Vec<PathBuf>,
    /// The files that were not to be opened.
    pub barred: Vec<PathBuf>,
}

impl Search {
    /// A bag within a bag is payload, and links to folders are not followed.
    pub fn of(path: &Path) -> Self {
        Self::avoiding(path, &|_| false)
    }

    /// A file of a folder that is barred is not opened, even to see what it is.
    pub fn avoiding(path: &Path, is_barred: &dyn Fn(&Path) -> bool) -> Self {
        let (targets, loose, barred) = Default::default();
        let mut search =
            Self { path: path.to_owned(), is_folder: path.is_dir(), targets, loose, barred };
        match path.metadata() {
            Err(error) => search.other(path, Problem::Unchecked, &error.to_string()),
            Ok(found) if found.is_dir() => search.walk(is_barred),
            Ok(found) => search.targets.push(named_file(path, found.is_file())),
        }
        search
    }

    /// What must be left as it is.
    pub fn inputs(&self) -> impl Iterator<Item = PathBuf> {
        self.targets.iter().filter_map(Target::input).cloned()
    }

    fn other(&mut self, path: &Path, problem: Problem, cause: &str) {
        self.targets.push(Target::Other(path.to_owned(), problem, cause.to_owned()));
    }

    fn walk(&mut self, is_barred: &dyn Fn(&Path) -> bool) {
        let mut waiting = vec![self.path.clone()];
        while let Some(folder) = waiting.pop() {
            match Listing::of(&folder) {
                Err(error) => self.other(&folder, Problem::Unreadable, &error.to_string()),
                Ok(_) if name(&folder).ends_with(UNFINISHED) => {
                    let cause =
                        "not a bag: `archive create` or `mend` is at work here, or was stopped";
                    self.other(&folder, Problem::Irregular, cause);
                }
                Ok(listing) if listing.signs.is_bag() => self.targets.push(Target::Bag(folder)),
                Ok(mut listing) => {
                    self.barred.extend(listing.files.extract_if(.., |file| is_barred(file)));
                    self.targets
                        .par_extend(listing.files.par_iter().filter_map(|file| found_file(file)));
                    self.loose.par_extend(
                        listing.files.par_iter().flat_map_iter(|file| file.canonicalize()),
                    );
                    for link in &listing.linked_folders {
                        let cause = "a link to a folder is searched only where it is named itself";
                        self.other(link, Problem::Irregular, cause);
                    }
                    for link in &listing.broken_links {
                        self.other(
                            link,
                            Problem::Unchecked,
                            "a broken link, named as a pack or a list",
                        );
                    }
                    waiting.extend(listing.folders.into_iter().rev());
                }
            }
        }
    }
}

/// None for a file that is neither a pack nor a list.
fn found_file(path: &Path) -> Option<Target> {
    let (name, path) = (name(path), path.to_owned());
    let content = Content::File(path.clone());
    let head = match content.head::<HEAD>() {
        Ok(head) => head,
        Err(flaw) => return Some(Target::Other(path, flaw.problem, flaw.cause)),
    };
    // The Finder leaves `._NAME` beside a file on a disk that is not its own.
    let packing = Packing::of(if name.starts_with("._") { "" } else { &name }, &head);
    match packing {
        Some(Packing::Readable { form, is_certain }) => {
            Some(Target::Pack { path, form, is_certain })
        }
        Some(Packing::Closed(cause)) => Some(Target::Other(path, Problem::Unchecked, cause)),
        None if is_hidden_zip(&name, &head, &content) => {
            Some(Target::Other(path, Problem::Unchecked, hidden_zip::CAUSE.to_owned()))
        }
        None if is_list(&name, &head) => Some(Target::List { path, is_named: is_list_name(&name) }),
        None => {
            let (stem, extension) = name.rsplit_once('.')?;
            let is_compressed =
                ["gz", "xz", "bz2", "zst"].contains(&extension) && is_list_name(stem);
            let cause = "a compressed list must be unpacked first".to_owned();
            is_compressed.then_some(Target::Other(path, Problem::Unchecked, cause))
        }
    }
}

/// A bag's own tag file stands for the bag, so that `find -name bagit.txt` can list bags.
fn named_file(path: &Path, is_plain: bool) -> Target {
    let folder = folder_of(path);
    let is_tag = name(path) == DECLARATION || ManifestName::of(&name(path)).is_some();
    if is_tag && is_bag(folder) {
        return Target::Bag(folder.to_owned());
    }
    // A pipe can be read only once.
    match is_plain.then(|| found_file(path)).flatten() {
        None | Some(Target::List { .. }) => Target::List { path: path.to_owned(), is_named: true },
        Some(other) => other,
    }
}

pub(super) fn is_bag(folder: &Path) -> bool {
    Listing::of(folder).is_ok_and(|listing| listing.signs.is_bag())
}

fn name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

#[derive(Default)]
struct Listing {
    files: Vec<PathBuf>,
    folders: Vec<PathBuf>,
    linked_folders: Vec<PathBuf>,
    /// Those that are named as packs or lists.
    broken_links: Vec<PathBuf>,
    signs: Signs,
}

impl Listing {
    fn of(folder: &Path) -> std::io::Result<Self> {
        let mut entries = std::fs::read_dir(folder)?.collect::<std::io::Result<Vec<_>>>()?;
        entries.sort_by_cached_key(std::fs::DirEntry::file_name);
        let mut listing = Self::default();
        for entry in entries {
            let (path, kind) = (entry.path(), entry.file_type()?);
            let name = name(&path);
            listing.signs.note(&name);
            if kind.is_dir() {
                listing.folders.push(path);
            } else if kind.is_symlink() && path.is_dir() {
                listing.linked_folders.push(path);
            } else if kind.is_file() || path.is_file() {
                listing.files.push(path);
            } else if !path.exists() && (is_list_name(&name) || Packing::of(&name, &[]).is_some()) {
                listing.broken_links.push(path);
            }
        }
        Ok(listing)
    }
}
