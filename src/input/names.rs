//! Where systems differ over the names of files.

use std::collections::HashMap;
use std::path::Path;

/// A path as messages, reports and readings have it: with `/` between its parts on every system.
pub(crate) fn shown(path: &Path) -> String {
    let written = path.to_string_lossy();
    if cfg!(windows) { slashed(&written) } else { written.into_owned() }
}

/// Windows begins a path with `\\?\` once its links are resolved.
fn slashed(path: &str) -> String {
    let usual = match path.strip_prefix(r"\\?\") {
        Some(rest) if rest.starts_with(r"UNC\") => &rest.replacen("UNC", "/", 1),
        Some(rest) if rest.get(1..2) == Some(":") => rest,
        _ => path,
    };
    usual.replace('\\', "/")
}

/// Whether a file manager makes such a file by itself. `name` has `/` between its parts.
pub(crate) fn is_system_file(name: &str) -> bool {
    const NAMES: [&str; 4] = [".DS_Store", "Thumbs.db", "ehthumbs.db", "desktop.ini"];
    let last = name.rsplit('/').next().unwrap_or(name);
    last.starts_with("._") || NAMES.iter().any(|known| known.eq_ignore_ascii_case(last))
}

/// Whether it is kept out of names, since some system cannot have it in one.
pub(crate) fn is_forbidden(glyph: char) -> bool {
    glyph < ' ' || r#"/\:*?"<>|"#.contains(glyph)
}

/// Why Windows cannot hold this name, which has `/` between its parts. The rules are from
/// Microsoft's "Naming Files, Paths, and Namespaces".
pub(crate) fn windows_objection(name: &str) -> Option<String> {
    name.split('/').find_map(|part| {
        let stem = part.split('.').next().unwrap_or(part).trim_end().to_ascii_uppercase();
        let port = stem.strip_prefix("COM").or(stem.strip_prefix("LPT"));
        let is_device = matches!(&*stem, "CON" | "PRN" | "AUX" | "NUL" | "CONIN$" | "CONOUT$")
            || port.is_some_and(|port| port.chars().map(char::is_numeric).eq([true]));
        match part.chars().find(|&glyph| is_forbidden(glyph)) {
            Some(..' ') => Some("Windows allows no control character in a name".to_owned()),
            Some(glyph) => Some(format!("Windows allows no `{glyph}` in a name")),
            None if is_device => Some(format!("Windows keeps the name {stem} for a device")),
            None if part.ends_with(['.', ' ']) => {
                Some("Windows drops a dot or a space from the end of a name".to_owned())
            }
            None => None,
        }
    })
}

/// The names that would not come through a copy to another system, each with the reason.
pub(crate) fn unportable<'a>(names: impl Iterator<Item = &'a str>) -> Vec<(&'a str, String)> {
    let mut first_spellings = HashMap::new();
    let judge = |name: &'a str| {
        let folders = name.match_indices('/').map(|(end, _)| &name[..end]);
        let twin = folders.chain([name]).find_map(|own| {
            let first = *first_spellings.entry(own.to_lowercase()).or_insert(own);
            (first != own).then(|| format!("Windows and macOS take {own} and {first} for one name"))
        });
        Some((name, windows_objection(name).or(twin)?))
    };
    names.filter_map(judge).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_of_windows_is_shown_as_it_could_be_typed() {
        for (path, expected) in [
            (r"box\a.png", "box/a.png"),
            (r"\\?\C:\box\a.png", "C:/box/a.png"),
            (r"\\?\UNC\store\tapes\a.png", "//store/tapes/a.png"),
            (r"\\store\tapes", "//store/tapes"),
            (r"\\?\Volume{1}\a", "//?/Volume{1}/a"),
        ] {
            assert_eq!(slashed(path), expected);
        }
    }

    #[test]
    fn only_the_names_that_windows_forbids_are_objected_to() {
        for name in ["a:b", "why?", "a\\b", "a\tb", "con", "Aux.tar.gz", "COM¹", "a./b", "a/b "] {
            assert!(windows_objection(name).is_some(), "{name}");
        }
        for name in ["console.txt", "COM10", "a.con", ".hidden", " a", "a b/é→.txt", "100%"] {
            assert_eq!(windows_objection(name), None);
        }
    }

    #[test]
    fn names_and_folders_that_differ_only_in_case_are_found() {
        let names = ["a/É", "a/b", "a/é", "A/c", "b/b"];
        let found: Vec<&str> = unportable(names.into_iter()).iter().map(|it| it.0).collect();
        assert_eq!(found, ["a/é", "A/c"]);
    }
}
