//! The tables of `formats/`, built into the binary.

use std::sync::{Arc, LazyLock, OnceLock};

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
    "ita2-unshift",
    "us-tty-unshift",
    "mtk-2",
    "bendix-g15",
    "lgp-flexowriter",
    "atlas-flexowriter",
    "whirlwind-flexowriter",
    "ascii",
    "gier-flexowriter",
    "elliott-920",
    "fio-dec",
    "ibm-1620-tape",
    "eia-244",
    "ibm-026",
    "ibm-026-fortran",
    "ibm-029",
    "ibm-1401",
    "ebcdic",
    "ict-64",
    "deuce",
    "deuce-oslo",
];

/// Each is parsed when it is first wanted, since most commands need only one.
fn parsed(index: usize) -> Option<&'static Arc<Code>> {
    static CODES: [OnceLock<Option<Arc<Code>>>; TABLES.len()] = [const { OnceLock::new() }; _];
    let (name, table) = TABLES[index];
    CODES[index].get_or_init(|| Code::parse(name, table).ok().map(Arc::new)).as_ref()
}

fn index_of(name: &str) -> Result<usize> {
    let names = || TABLES.iter().map(|(name, _)| *name);
    names().position(|known| known == name).ok_or_else(|| Error::unknown("code", name, names()))
}

pub(crate) fn builtins() -> &'static [Arc<Code>] {
    static ALL: LazyLock<Vec<Arc<Code>>> =
        LazyLock::new(|| (0..TABLES.len()).filter_map(parsed).cloned().collect());
    &ALL
}

pub(crate) fn builtin(name: &str) -> Result<&'static Arc<Code>> {
    parsed(index_of(name)?).ok_or_else(|| Error::new(format!("the {name} table is faulty")))
}

pub(crate) fn builtin_csv(name: &str) -> Result<&'static str> {
    Ok(TABLES[index_of(name)?].1)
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
