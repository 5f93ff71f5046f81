//! Imports point only down the list of modules in `src/lib.rs`.

use std::path::Path;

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
