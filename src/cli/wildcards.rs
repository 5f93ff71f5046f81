//! `*` and `?` in the paths of inputs, which the shells of Windows leave to the program.

use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};

use wildmatch::WildMatch;

/// No name on Windows has either sign in it. Elsewhere one may, and the shell has had its turn.
pub(super) fn expand(paths: &mut Vec<PathBuf>) {
    if cfg!(windows) {
        *paths = paths.iter().flat_map(|path| matches(path)).collect();
    }
}

/// In natural order. A pattern that matches nothing stands for itself, and fails in its turn.
fn matches(pattern: &Path) -> Vec<PathBuf> {
    let is_wild = |part: Component| matches!(part, Component::Normal(name) if name.to_string_lossy().contains(['*', '?']));
    if !pattern.components().any(is_wild) {
        return vec![pattern.to_owned()];
    }
    let mut found = vec![PathBuf::new()];
    for part in pattern.components() {
        if is_wild(part) {
            let wanted = part.as_os_str().to_string_lossy();
            found = found.iter().flat_map(|folder| matches_in(folder, &wanted)).collect();
        } else {
            found.iter_mut().for_each(|path| path.push(part));
        }
    }
    found.retain(|path| !is_absent(path));
    if found.is_empty() { vec![pattern.to_owned()] } else { found }
}

/// Hidden files are passed over, as a folder's are. One that cannot be listed stands for itself.
fn matches_in(folder: &Path, wanted: &str) -> Vec<PathBuf> {
    let listing = Path::new(".").join(folder).read_dir();
    let names = listing.and_then(|all| all.map(|entry| Ok(entry?.file_name())).collect());
    let mut names: Vec<OsString> = match names {
        Ok(names) => names,
        Err(_) if folder.is_dir() => return vec![folder.to_owned()],
        Err(_) => return Vec::new(),
    };
    let pattern = WildMatch::new_case_insensitive(wanted);
    names.retain(|name| !crate::input::is_hidden(name) && pattern.matches(&name.to_string_lossy()));
    names.sort_by(|one, other| natord::compare(&one.to_string_lossy(), &other.to_string_lossy()));
    names.iter().map(|name| folder.join(name)).collect()
}

fn is_absent(path: &Path) -> bool {
    path.symlink_metadata().is_err_and(|error| error.kind() != std::io::ErrorKind::PermissionDenied)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_gives_its_files_in_natural_order_or_else_itself() {
        let scratch = tempfile::tempdir().unwrap();
        let path = |name: &str| scratch.path().join(name);
        for name in ["a/10.JPG", "a/2.jpg", "a/.3.jpg", "a/Thumbs.db", "b/[1].jpg", "b/2.jpg", "c"]
        {
            std::fs::create_dir_all(path(name).parent().unwrap()).unwrap();
            std::fs::write(path(name), "").unwrap();
        }
        for (pattern, expected) in [
            ("a/*", &["a/2.jpg", "a/10.JPG"][..]),
            ("a/??.jpg", &["a/10.JPG"]),
            ("*/2.*", &["a/2.jpg", "b/2.jpg"]),
            ("*/[1].jpg", &["b/[1].jpg"]),
            ("a/*.png", &["a/*.png"]),
            ("missing", &["missing"]),
        ] {
            let expected: Vec<PathBuf> = expected.iter().map(|name| path(name)).collect();
            assert_eq!(matches(&path(pattern)), expected);
        }
    }
}
