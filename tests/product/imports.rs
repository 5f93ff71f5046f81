//! Imports point only down the list of modules in `src/lib.rs`, and never go round in a circle.

use std::collections::BTreeMap;
use std::fs::DirEntry;
use std::path::{Path, PathBuf};

#[test]
fn no_module_imports_from_one_above_or_beside_it() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let root = std::fs::read_to_string(source.join("lib.rs")).unwrap();
    let declared = |line: &str| Some(line.strip_prefix("mod ")?.strip_suffix(';')?.to_owned());
    // Modules with no empty line between them are of one layer.
    let layers: Vec<Vec<String>> =
        root.split("\n\n").map(|lines| lines.lines().filter_map(declared).collect()).collect();
    let layer = |name: &str| layers.iter().position(|layer| layer.iter().any(|own| own == name));
    let mut seen = 0;
    for file in walkdir::WalkDir::new(&source).into_iter().map(|entry| entry.unwrap().into_path()) {
        let own = file.strip_prefix(&source).unwrap().with_extension("");
        let own = own.iter().next().unwrap_or_default().to_str().unwrap();
        if layer(own).is_none() || file.extension().is_none_or(|extension| extension != "rs") {
            continue;
        }
        for path in std::fs::read_to_string(&file).unwrap().split("crate::").skip(1) {
            let name = path.split(|glyph: char| !glyph.is_alphanumeric()).next().unwrap();
            let is_allowed = name == own || layer(name).is_none() || layer(name) > layer(own);
            assert!(is_allowed && !name.is_empty(), "{} imports crate::{name}", file.display());
            seen += usize::from(name != own);
        }
    }
    assert!(seen > 200, "{seen}");
}

/// For each file or folder in `folder`, the others there that it imports, directly or by a name
/// that the folder's `mod.rs` passes on.
fn imports_within(folder: &Path) -> BTreeMap<String, Vec<String>> {
    let read = |path: PathBuf| std::fs::read_to_string(path).unwrap_or_default();
    let words = |text: &str| -> Vec<String> {
        let words = text.split(|glyph: char| !glyph.is_alphanumeric() && glyph != '_');
        words.filter(|word| !word.is_empty()).map(String::from).collect()
    };
    let stem = |entry: DirEntry| entry.path().file_stem().unwrap().to_str().unwrap().to_owned();
    let members: Vec<String> = folder.read_dir().unwrap().flatten().map(stem).collect();
    let mut homes: BTreeMap<_, _> = members.iter().map(|it| (it.clone(), it.clone())).collect();
    for statement in read(folder.join("mod.rs")).split("use ").skip(1) {
        let path = words(statement.split(';').next().unwrap());
        for name in path.iter().filter(|_| members.contains(&path[0])) {
            homes.entry(name.clone()).or_insert(path[0].clone());
        }
    }
    let imports = |member: &String| {
        let text =
            read(folder.join(format!("{member}.rs"))) + &read(folder.join(member).join("mod.rs"));
        let paths = text.split("\nuse super::").skip(1).map(|rest| rest.split(';').next().unwrap());
        let names = paths.flat_map(|path| {
            words(path).into_iter().take(if path.starts_with('{') { usize::MAX } else { 1 })
        });
        let imported = names.filter_map(|name| homes.get(&name).cloned());
        (member.clone(), imported.filter(|other| other != member).collect())
    };
    members.iter().map(imports).collect()
}

#[test]
fn no_files_of_a_folder_import_each_other_in_a_circle() {
    let (source, mut seen) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), 0);
    let folders = walkdir::WalkDir::new(source).into_iter().map(|entry| entry.unwrap().into_path());
    // The promised types refer to each other: an `Error` has a `Run`, which has a `Material`.
    for folder in folders.filter(|path| path.join("mod.rs").exists() && !path.ends_with("api")) {
        let mut left = imports_within(&folder);
        seen += left.values().flatten().count();
        // Files that import nothing that is left are taken away, and a circle is what remains.
        let is_free = |left: &BTreeMap<_, Vec<String>>, file: &String| {
            !left[file].iter().any(|other| left.contains_key(other))
        };
        while let Some(file) = left.keys().find(|file| is_free(&left, file)).cloned() {
            left.remove(&file);
        }
        assert!(left.is_empty(), "{}: {left:?}", folder.display());
    }
    assert!(seen > 500, "{seen}");
}
