//! The names of the results when each file is converted by itself into a folder.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use crate::input;

pub(crate) struct BatchFile {
    pub input: PathBuf,
    /// Of its result within the folder, without the extension.
    pub stem: PathBuf,
}

/// Results keep their places within an input folder. Files that differ only in extension keep
/// that too, and any that still clash are numbered.
pub(crate) fn batch(inputs: &[PathBuf], folder: &Path) -> Vec<BatchFile> {
    let folder = folder.canonicalize().ok();
    let mut files = Vec::new();
    for input in inputs {
        let earlier = folder.as_deref().filter(|folder| is_within(folder, input));
        let is_result = |file: &PathBuf| earlier.is_some_and(|folder| is_within(file, folder));
        let is_base = input.is_dir() && (inputs.len() == 1 || input.file_name().is_none());
        let base = if is_base { Some(&**input) } else { input.parent() };
        // Results of an earlier run, in a folder within the input, are not converted again.
        let found = input::expand(std::slice::from_ref(input));
        for file in found.into_iter().filter(|file| !is_result(file)) {
            let within = base.and_then(|base| file.strip_prefix(base).ok());
            let within = within.filter(|_| input != Path::new("-")).unwrap_or(Path::new("input"));
            files.push((within.to_owned(), file));
        }
    }
    named_apart(files)
}

fn is_within(path: &Path, folder: &Path) -> bool {
    let both = path.canonicalize().ok().zip(folder.canonicalize().ok());
    both.is_some_and(|(path, folder)| path != folder && path.starts_with(folder))
}

/// Each file comes after its place within its input. Some file systems ignore letter case.
fn named_apart(files: Vec<(PathBuf, PathBuf)>) -> Vec<BatchFile> {
    let key = |path: &Path| path.to_string_lossy().to_lowercase();
    let mut stems: HashMap<String, usize> = HashMap::new();
    for (within, _) in &files {
        *stems.entry(key(&within.with_extension(""))).or_default() += 1;
    }
    let mut taken = HashSet::new();
    let name = |(within, input): (PathBuf, PathBuf)| {
        let short = within.with_extension("");
        let wanted = if stems[&key(&short)] == 1 { short } else { within };
        let numbered = (2..).map(|number: usize| wanted.with_added_extension(number.to_string()));
        let stem =
            std::iter::once(wanted.clone()).chain(numbered).find(|stem| taken.insert(key(stem)));
        BatchFile { input, stem: stem.unwrap_or(wanted) }
    };
    files.into_iter().map(name).collect()
}
