//! What is in the folder that is to be archived.

use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::archive::provenance::Exception;
use crate::archive::spreadsheet::one_line;
use crate::error::{Error, Result};
use crate::input;

pub(super) struct Original {
    /// Within the collection, with `/` between its parts.
    pub name: String,
    pub path: PathBuf,
}

#[derive(Default)]
pub(super) struct Collection {
    /// In natural order.
    pub files: Vec<Original>,
    pub empty_folders: Vec<String>,
    pub exceptions: Vec<Exception>,
}

impl Collection {
    /// `root` has no links in it. Those that lead out of it are followed only if `follows_links`.
    pub fn of(root: &Path, follows_links: bool) -> Result<Self> {
        let order = |a: &DirEntry, b: &DirEntry| {
            input::natural_order(a, b).then_with(|| a.file_name().cmp(b.file_name()))
        };
        let mut collection = Self::default();
        for entry in WalkDir::new(root).min_depth(1).sort_by(order) {
            let entry = entry.map_err(|error| Error::new(one_line(&error.to_string())))?;
            let (kind, path) = (entry.file_type(), entry.into_path());
            let name = collection.name(path.strip_prefix(root).unwrap_or(&path));
            if kind.is_file() {
                collection.files.push(Original { name, path });
            } else if kind.is_symlink() {
                collection
                    .add_link(name, &path, |target| follows_links || target.starts_with(root));
            } else if !kind.is_dir() {
                collection.note(&name, "left out: it is a pipe, a socket or a device".to_owned());
            } else if path.read_dir().is_ok_and(|mut inside| inside.next().is_none()) {
                collection.note(&name, "an empty folder, which no manifest can record".to_owned());
                collection.empty_folders.push(name);
            }
        }
        Ok(collection)
    }

    fn note(&mut self, name: &str, note: String) {
        self.exceptions.push(Exception { path: name.to_owned(), note });
    }

    /// A manifest is UTF-8, so a byte that is not is spelt in hex.
    fn name(&mut self, relative: &Path) -> String {
        let parts: Vec<&[u8]> = relative.iter().map(|part| part.as_encoded_bytes()).collect();
        let bytes = parts.join(&b'/');
        let mut name = String::new();
        for chunk in bytes.utf8_chunks() {
            name += chunk.valid();
            name.extend(chunk.invalid().iter().map(|byte| format!("_x{byte:02X}_")));
        }
        if name.as_bytes() != bytes {
            let was = hex::encode(&bytes);
            self.note(&name, format!("renamed, since its name was not UTF-8 (in hex, {was})"));
        }
        name
    }

    fn add_link(&mut self, name: String, link: &Path, may_follow: impl Fn(&Path) -> bool) {
        let written = link.read_link().unwrap_or_default();
        let written = written.display();
        let note = match link.canonicalize() {
            Err(_) => format!("left out: it is a broken link to {written}"),
            Ok(target) if !target.is_file() => {
                format!("left out: it is a link to {written}, which is not a file")
            }
            Ok(target) if !may_follow(&target) => {
                format!("left out: it is a link to {written}, outside the folder (--follow-links)")
            }
            Ok(path) => {
                self.files.push(Original { name: name.clone(), path });
                format!("a link to {written}, kept as a copy of that file")
            }
        };
        self.note(&name, note);
    }
}
