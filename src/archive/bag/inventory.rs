//! What is in a bag, in a folder or in a pack. Every file is reached through this, never by a
//! manifest's path, so nothing outside the bag can be read.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use rayon::prelude::*;
use unicode_normalization::UnicodeNormalization;

use super::names::{PAYLOAD, is_in_payload};
use crate::archive::content::Content;
use crate::archive::finding::{Problem, Verdict};
use crate::archive::pack::{Pack, legacy};
use crate::limits::FileSize;

const EMPTY_FOLDER: &str = "an empty folder, which no manifest can record";
const NO_PAYLOAD: &str = "a bag must have this folder, and not as a link";

pub(super) struct Entry {
    /// Within the bag, with `/` between its parts.
    pub name: String,
    pub access: Access,
}

pub(super) enum Access {
    ByName,
    /// A link within the bag, or a name that is not Unicode.
    ByPath(PathBuf),
    /// A member of the pack, by its number.
    Packed(usize),
    Refused(Problem, &'static str),
}

impl Entry {
    pub fn is_payload(&self) -> bool {
        is_in_payload(&self.name)
    }
}

/// The plain file that `path` leads to, if that is under `real_root`, which has no links in it.
pub(in crate::archive) fn resolve_within(
    real_root: &Path,
    path: &Path,
) -> Result<PathBuf, (Problem, &'static str)> {
    match path.canonicalize() {
        Err(_) if path.is_symlink() => Err((Problem::Missing, "it is a broken link")),
        Err(error) if error.kind() == std::io::ErrorKind::PermissionDenied => {
            Err((Problem::Unreadable, "its folder may not be entered"))
        }
        Err(_) => Err((Problem::Missing, "it is listed, but not there")),
        Ok(real) if !real.starts_with(real_root) => {
            Err((Problem::Unsafe, "it leads outside the folder being verified, and was not read"))
        }
        Ok(real) if real.is_file() => Ok(real),
        Ok(_) => Err((Problem::Missing, "it is not a plain file")),
    }
}

#[derive(Default)]
pub(super) struct Inventory<'a> {
    pack: Option<&'a Pack>,
    /// As it was given, since each further part of a path slows the opening of a file.
    root: PathBuf,
    /// All but folders, in order of name.
    pub entries: Vec<Entry>,
    /// Folders that could not be listed, each with its closing `/`.
    closed: Vec<String>,
    /// Entries by their `loose` names. Few bags need it.
    loosely: OnceLock<HashMap<String, Vec<usize>>>,
    /// Entries whose names are not Unicode, by what those may have been.
    aliases: HashMap<String, usize>,
}

/// What is left of a name by all that file systems and tools do to one.
fn loose(name: &str) -> String {
    name.trim_end().nfc().collect::<String>().to_lowercase()
}

#[derive(Default)]
struct Listing {
    /// In order of name.
    entries: Vec<Entry>,
    /// Each with its name within the bag, and a closing `/`.
    folders: Vec<(PathBuf, String)>,
}

impl Listing {
    fn of(real_root: &Path, folder: &Path, prefix: &str) -> std::io::Result<Self> {
        let mut listing = Self::default();
        for found in std::fs::read_dir(folder)? {
            let found = found?;
            let kind = found.file_type()?;
            let name = [prefix, &found.file_name().to_string_lossy()].concat();
            if kind.is_dir() {
                listing.folders.push((found.path(), name + "/"));
            } else if kind.is_file()
                && (name.is_ascii() || !name.contains(char::REPLACEMENT_CHARACTER))
            {
                listing.entries.push(Entry { name, access: Access::ByName });
            } else {
                let access = match resolve_within(real_root, &found.path()) {
                    Ok(path) => Access::ByPath(path),
                    Err((problem, cause)) => Access::Refused(problem, cause),
                };
                listing.entries.push(Entry { name, access });
            }
        }
        listing.entries.sort_unstable_by(|a, b| a.name.cmp(&b.name));
        listing.folders.sort_unstable_by(|a, b| a.1.cmp(&b.1));
        Ok(listing)
    }
}

impl<'a> Inventory<'a> {
    pub fn of_folder(root: &Path, verdict: &mut Verdict) -> Self {
        let real_root = root.canonicalize().unwrap_or_else(|_| root.to_owned());
        let mut waiting = vec![(real_root.clone(), String::new())];
        // Only by its resolved path does Windows take `CON` or `a.` for the file of that name.
        let root = if cfg!(windows) { &real_root } else { root };
        let mut inventory = Self { root: root.to_owned(), ..Self::default() };
        while !waiting.is_empty() {
            let list = |(folder, prefix): (PathBuf, String)| {
                (Listing::of(&real_root, &folder, &prefix), prefix)
            };
            let listings: Vec<_> = std::mem::take(&mut waiting).into_par_iter().map(list).collect();
            for (listing, prefix) in listings {
                let name = prefix.trim_end_matches('/');
                match listing {
                    Ok(Listing { entries, folders }) => {
                        if entries.is_empty() && folders.is_empty() && name != PAYLOAD {
                            verdict.add(Problem::Irregular, name, EMPTY_FOLDER);
                        }
                        inventory.entries.extend(entries);
                        waiting.extend(folders);
                    }
                    Err(error) => {
                        verdict.add(Problem::Unreadable, name, error);
                        inventory.closed.push(prefix);
                    }
                }
            }
        }
        // Each folder's entries are in order already, which a stable sort makes use of.
        inventory.entries.sort_by(|a, b| a.name.cmp(&b.name));
        if !inventory.root.join(PAYLOAD).symlink_metadata().is_ok_and(|found| found.is_dir()) {
            verdict.add(Problem::Missing, PAYLOAD, NO_PAYLOAD);
        }
        inventory
    }

    /// `root` is the bag's folder within the pack, with its closing `/`.
    pub fn of_pack(pack: &'a Pack, root: &str, verdict: &mut Verdict) -> Self {
        let mut inventory = Self { pack: Some(pack), ..Self::default() };
        let mut has_payload = false;
        for &at in pack.under(root) {
            let (member, entries) = (&pack.members[at], &mut inventory.entries);
            let name = &member.name[root.len()..];
            has_payload |= is_in_payload(name) || name == PAYLOAD && member.is_folder();
            if member.is_folder() {
                if name != PAYLOAD && pack.under(&format!("{}/", member.name)).is_empty() {
                    verdict.add(Problem::Irregular, name, EMPTY_FOLDER);
                }
                continue;
            }
            verdict.findings.extend(pack.link_finding(at, root));
            for alias in member.legacy_name.iter().flat_map(|bytes| legacy::readings(bytes)) {
                let within = alias.splitn(root.matches('/').count() + 1, '/').last();
                inventory
                    .aliases
                    .entry(within.unwrap_or_default().nfc().collect())
                    .or_insert(entries.len());
            }
            let refused = |(problem, cause)| Access::Refused(problem, cause);
            let access = pack.resolve(at, root).map_or_else(refused, Access::Packed);
            entries.push(Entry { name: name.to_owned(), access });
        }
        if !has_payload {
            verdict.add(Problem::Missing, PAYLOAD, NO_PAYLOAD);
        }
        inventory
    }

    pub fn content(&self, entry: &Entry) -> Option<Content<'a>> {
        match &entry.access {
            Access::ByName => {
                let mut path =
                    PathBuf::with_capacity(self.root.as_os_str().len() + 1 + entry.name.len());
                path.extend([&self.root, Path::new(&entry.name)]);
                Some(Content::File(path))
            }
            Access::ByPath(path) => Some(Content::File(path.clone())),
            Access::Packed(member) => Some(Content::Packed(self.pack?, *member)),
            Access::Refused(..) => None,
        }
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.entries.binary_search_by(|entry| entry.name.as_str().cmp(name)).ok()
    }

    /// The entries whose names differ from `name` at most in normal form, case or final space.
    pub fn similar(&self, name: &str) -> &[usize] {
        let loosely = self.loosely.get_or_init(|| {
            let mut loosely = HashMap::<String, Vec<usize>>::new();
            for (index, entry) in self.entries.iter().enumerate() {
                loosely.entry(loose(&entry.name)).or_default().push(index);
            }
            loosely
        });
        loosely.get(&loose(name)).map_or(&[], Vec::as_slice)
    }

    /// By this name, or else by another normal form of it.
    pub fn find_alike(&self, name: &str) -> Option<usize> {
        let is_alike = |index: &usize| self.entries[*index].name.nfc().eq(name.nfc());
        self.find(name)
            .or_else(|| self.similar(name).iter().copied().find(is_alike))
            .or_else(|| self.find_by_alias(name))
    }

    pub fn find_by_alias(&self, name: &str) -> Option<usize> {
        self.aliases.get(&name.nfc().collect::<String>()).copied()
    }

    pub fn is_in_closed_folder(&self, name: &str) -> bool {
        self.closed.iter().any(|folder| name.starts_with(folder))
    }

    /// None where the tag file is absent, or where its being unreadable has been reported.
    pub fn read(&self, name: &str, verdict: &mut Verdict) -> Option<Vec<u8>> {
        let entry = &self.entries[self.find(name)?];
        if let Access::Refused(problem, cause) = entry.access {
            verdict.add(problem, name, cause);
        }
        let (bytes, flaw) = match self.content(entry)?.salvage(FileSize::LIST) {
            Ok((bytes, flaw)) => (Some(bytes), flaw),
            Err(flaw) => (None, Some(flaw)),
        };
        verdict.findings.extend(flaw.map(|flaw| flaw.of(name)));
        bytes
    }
}
