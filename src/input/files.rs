//! What paths stand for: the files of a folder in natural order, and a code's table.

use std::cmp::Ordering;
use std::collections::HashSet;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use walkdir::{DirEntry, WalkDir};

use super::names::is_system_file;
use crate::code::{Code, builtin};
use crate::dump::as_text;
use crate::error::{Error, Result};
use crate::limits::FileSize;
use crate::scan::{PICTURE_EXTENSIONS, video};

/// The files that `inputs` stand for. Those of a folder sort naturally: `2` before `10`. A broken
/// link, or a folder that is empty or cannot be listed, stands for itself and fails in its turn.
pub(crate) fn expand(inputs: &[PathBuf]) -> Vec<PathBuf> {
    let files_of = |input: &PathBuf| {
        let walk = WalkDir::new(input).min_depth(1).sort_by(natural_order);
        let shown = walk.into_iter().filter_entry(|entry| !is_hidden(entry.file_name()));
        let file = |entry: std::result::Result<DirEntry, walkdir::Error>| match entry {
            Ok(entry) => Some(entry.into_path()).filter(|path| path.is_file() || !path.exists()),
            Err(error) => error.path().map(Path::to_owned),
        };
        let files: Vec<PathBuf> = shown.filter_map(file).collect();
        if files.is_empty() { vec![input.clone()] } else { files }
    };
    inputs.iter().flat_map(files_of).collect()
}

/// `2` before `10`.
pub(crate) fn natural_order(one: &DirEntry, other: &DirEntry) -> Ordering {
    natord::compare(&one.file_name().to_string_lossy(), &other.file_name().to_string_lossy())
}

/// By its name alone, so that a folder holds the same pieces on every system.
pub(crate) fn is_hidden(name: &OsStr) -> bool {
    /// Windows hides these at the top of every disk.
    const FOLDERS: [&str; 2] = ["System Volume Information", "$RECYCLE.BIN"];
    let name = name.to_string_lossy();
    name.starts_with('.') || is_system_file(&name) || FOLDERS.contains(&&*name)
}

pub(crate) fn is_named_as_picture(file: &Path) -> bool {
    has_extension(file, PICTURE_EXTENSIONS)
}

fn has_extension(file: &Path, known: impl IntoIterator<Item = &'static str>) -> bool {
    let extension = file.extension().unwrap_or_default();
    known.into_iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// The pieces of one tape or deck, and the files that are left out. Within a folder, a file with
/// a picture's name and another extension is a reading of it or a note on it, not a further piece.
pub(crate) fn expand_pieces(inputs: &[PathBuf]) -> (Vec<PathBuf>, Vec<PathBuf>) {
    let is_picture =
        |file: &Path| is_named_as_picture(file) || has_extension(file, video::formats());
    let (mut pieces, mut companions) = (Vec::new(), Vec::new());
    for input in inputs {
        let files = expand(std::slice::from_ref(input));
        let pictures = files.iter().filter(|file| is_picture(file));
        let stems: HashSet<PathBuf> =
            pictures.flat_map(|file| [file.with_extension(""), file.clone()]).collect();
        for file in files {
            match !is_picture(&file) && stems.contains(&file.with_extension("")) {
                true => companions.push(file),
                false => pieces.push(file),
            }
        }
    }
    (pieces, companions)
}

/// Whether what was given for a code is the path of a user's table.
pub(crate) fn is_table(code: &Path) -> bool {
    let is_like_path = code.exists() || code.extension().is_some() || code.components().count() > 1;
    is_like_path && builtin(&code.to_string_lossy().to_ascii_lowercase()).is_err()
}

/// A built-in code by its name, or else a user's table by its path.
pub(crate) fn named_code(path: &Path) -> Result<Arc<Code>> {
    let name = &*path.to_string_lossy();
    if !is_table(path) {
        let known = builtin(&name.to_ascii_lowercase()).cloned();
        return known.map_err(|error| Error::new(format!("{error}, or give the path of a table")));
    }
    let code =
        FileSize::CODE_TABLE.read(path).and_then(|bytes| Code::parse(name, &as_text(&bytes)?));
    code.map(Arc::new).map_err(|error| error.at(name))
}
