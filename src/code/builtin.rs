//! The tables of `formats/`, built into the binary.

use std::sync::{Arc, LazyLock};

use super::Code;
use crate::error::{Error, Result};

macro_rules! tables {
    ($($name:literal,)*) => { [$(($name, include_str!(concat!("../../formats/", $name, ".csv"))),)*] };
}

/// Each name, and its CSV file.
const TABLES: &[(&str, &str)] = &tables![
    "ita2",
    "us-tty",
    "pegasus",
    "mercury",
    "elliott-803",
    "elliott-803-hcode",
    "csirac-flexowriter",
    "csirac-teleprinter",
    "atlas-flexowriter",
    "whirlwind-flexowriter",
    "ascii",
    "ibm-026",
    "ibm-026-fortran",
    "ibm-029",
    "ebcdic",
    "ict-64",
    "deuce",
    "deuce-oslo",
];

static CODES: LazyLock<Vec<Arc<Code>>> = LazyLock::new(|| {
    let parsed = TABLES.iter().filter_map(|(name, table)| Code::parse(name, table).ok());
    parsed.map(Arc::new).collect()
});

pub(crate) fn builtins() -> &'static [Arc<Code>] {
    &CODES
}

pub(crate) fn builtin(name: &str) -> Result<&'static Arc<Code>> {
    let found = CODES.iter().find(|code| code.name == name);
    found.ok_or_else(|| Error::unknown("code", name, CODES.iter().map(|code| code.name.as_str())))
}

pub(crate) fn builtin_csv(name: &str) -> Result<&'static str> {
    let name = &builtin(name)?.name;
    Ok(TABLES.iter().find(|(known, _)| known == name).map_or("", |(_, table)| table))
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_table_is_built_in_and_parses() {
        for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/formats")).unwrap() {
            let path = file.unwrap().path();
            let name = path.file_stem().unwrap().to_str().unwrap();
            super::Code::parse(name, &std::fs::read_to_string(&path).unwrap()).expect(name);
            let table = &super::builtin(name).unwrap().table;
            assert!(!table.title.is_empty() && !table.sources.is_empty(), "{name}");
            assert!(table.proved.starts_with("yes") || table.proved.starts_with("no"), "{name}");
        }
    }
}
