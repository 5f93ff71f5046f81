//! Paths to bytes: folders, natural order and standard input.

use std::collections::HashSet;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use walkdir::{DirEntry, WalkDir};

use crate::code::{Code, builtin, typed};
use crate::error::{Error, Result};

const STANDARD_INPUT: &str = "-";
/// An uncompressed picture of the largest size that the scanner takes, at 16 bits a colour.
const MOST_PICTURE_BYTES: u64 = 2400 << 20;
pub(super) const MOST_DUMP_BYTES: u64 = 64 << 20;
const HEAD: u64 = 1024;
const PICTURE_EXTENSIONS: [&str; 8] = ["jpg", "jpeg", "png", "tif", "tiff", "bmp", "webp", "pdf"];

/// The files that `inputs` stand for. Those of a folder sort naturally: `2` before `10`.
pub(crate) fn expand(inputs: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for input in inputs {
        if !input.is_dir() {
            files.push(input.clone());
            continue;
        }
        let before = files.len();
        let text = |entry: &DirEntry| entry.file_name().to_string_lossy().into_owned();
        let walk = WalkDir::new(input).sort_by(move |a, b| natord::compare(&text(a), &text(b)));
        for entry in walk
            .into_iter()
            .filter_entry(|entry| entry.depth() == 0 || !text(entry).starts_with('.'))
        {
            let entry = entry.map_err(Error::new)?;
            if entry.path().is_file() {
                files.push(entry.into_path());
            }
        }
        if files.len() == before {
            return Err(Error::new("the folder has no files").at(input.display()));
        }
    }
    Ok(files)
}

/// The pieces of one tape or deck, and the files that are left out. Within a folder, a file with
/// a picture's name and another extension is a reading of it or a note on it, not a further piece.
pub(crate) fn expand_pieces(inputs: &[PathBuf]) -> Result<(Vec<PathBuf>, Vec<PathBuf>)> {
    let is_picture = |file: &Path| {
        let extension = file.extension().unwrap_or_default();
        PICTURE_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
    };
    let (mut pieces, mut companions) = (Vec::new(), Vec::new());
    for input in inputs {
        let files = expand(std::slice::from_ref(input))?;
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
    Ok((pieces, companions))
}

#[derive(Clone, Copy)]
pub(crate) enum Input<'a> {
    /// A file, or `-`.
    Path(&'a Path),
    /// What a file of this name would hold.
    Bytes(&'a str, &'a [u8]),
}

impl<'a> From<&'a PathBuf> for Input<'a> {
    fn from(path: &'a PathBuf) -> Self {
        Self::Path(path)
    }
}

impl Input<'_> {
    pub(super) fn name(self) -> String {
        match self {
            Self::Path(path) if path == Path::new(STANDARD_INPUT) => "standard input".to_owned(),
            Self::Path(path) => path.display().to_string(),
            Self::Bytes(name, _) => name.to_owned(),
        }
    }
}

/// A file that is too large is refused from its first bytes, by which `is_picture` judges it.
pub(super) fn read(input: Input, is_picture: impl Fn(&[u8]) -> bool) -> Result<Vec<u8>> {
    let (mut reader, length): (Box<dyn Read>, u64) = match input {
        Input::Bytes(_, bytes) => (Box::new(bytes), bytes.len() as u64),
        Input::Path(path) if path == Path::new(STANDARD_INPUT) => (Box::new(std::io::stdin()), 0),
        Input::Path(path) => {
            let file = std::fs::File::open(path)?;
            let length = file.metadata()?.len();
            (Box::new(file), length)
        }
    };
    let mut bytes = Vec::new();
    reader.by_ref().take(HEAD).read_to_end(&mut bytes)?;
    let (what, most) = match is_picture(&bytes) {
        true => ("picture", MOST_PICTURE_BYTES),
        false => ("dump or text", MOST_DUMP_BYTES),
    };
    if length <= most {
        bytes.reserve_exact((length as usize).saturating_sub(bytes.len()));
        reader.take(most + 1 - bytes.len() as u64).read_to_end(&mut bytes)?;
    }
    match length.max(bytes.len() as u64) {
        0 => Err(Error::new("the file is empty")),
        length if length <= most => Ok(bytes),
        _ => Err(Error::new(format!("the file is over {} MB, the limit for a {what}", most >> 20))),
    }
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
    let text =
        |bytes: Vec<u8>| typed::clean(&bytes).ok_or_else(|| Error::new("this is not a CSV file"));
    let code =
        read(Input::Path(path), |_| false).and_then(text).and_then(|text| Code::parse(name, &text));
    code.map(Arc::new).map_err(|error| error.at(name))
}
