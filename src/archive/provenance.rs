//! What was made from what, by which version and with which options: `provenance.json`.
//!
//! Stored bags must open in every later release, so a field is only ever added, with a default.

use std::collections::BTreeMap;
use std::fs::File;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use super::digest::{Algorithm, Sums};
use crate::lang::Budget;

#[derive(Serialize, Deserialize)]
pub(super) struct Provenance {
    pub layout: u32,
    /// In UTC.
    pub made: String,
    pub software: Software,
    pub options: RunOptions,
    /// The name of the collection's folder.
    #[serde(default)]
    pub collection: String,
    /// Of the index.
    #[serde(default)]
    pub title: String,
    pub items: Vec<Record>,
    /// What the bag could not keep just as the collection had it.
    pub exceptions: Vec<Exception>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Software {
    pub name: String,
    pub version: String,
    /// The SHA-256 of the executable, since two builds may share a version's number.
    pub build: Option<String>,
}

impl Software {
    pub fn this() -> &'static Self {
        static THIS: LazyLock<Software> = LazyLock::new(|| {
            let file = std::env::current_exe().and_then(File::open);
            let sums = file.and_then(|file| Sums::of(file, [Algorithm::Sha256]));
            Software {
                name: env!("CARGO_PKG_NAME").to_owned(),
                version: env!("CARGO_PKG_VERSION").to_owned(),
                build: sums.ok().map(|sums| hex::encode(&sums.digests[0])),
            }
        });
        &THIS
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct RunOptions {
    /// What the machine is told, as YYYY-MM-DD.
    pub date: String,
    pub max_steps: u64,
}

impl RunOptions {
    pub const DEFAULT_DATE: &str = "1960-01-01";
}

impl Default for RunOptions {
    fn default() -> Self {
        Self { date: Self::DEFAULT_DATE.to_owned(), max_steps: Budget::DEFAULT_STEPS }
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Exception {
    pub path: String,
    pub note: String,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Record {
    #[serde(flatten)]
    pub recipe: Recipe,
    /// Of every original that the recipe names.
    pub sha256: BTreeMap<String, String>,
    pub found: Found,
    /// The files in the item's folder.
    pub derived: Vec<String>,
}

/// An item's originals, by their names in the collection, and what the curator stated of them.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Recipe {
    /// In order.
    pub files: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub data: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub data_b: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub format: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code: Option<String>,
    /// An original that stands in place of a built-in code.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code_table: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub language: Option<String>,
    /// The language's own flags, without their dashes, each with its value.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub settings: Vec<(String, String)>,
    /// Those of its flags that name an original.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub setting_files: Vec<(String, String)>,
}

impl Recipe {
    pub fn name(&self) -> &str {
        self.files.first().map_or("", String::as_str)
    }

    /// Every original that the results depend on, its own files first.
    pub fn inputs(&self) -> impl Iterator<Item = &String> {
        let others = self.setting_files.iter().map(|(_, file)| file).chain(&self.code_table);
        self.files.iter().chain(&self.data).chain(&self.data_b).chain(others)
    }
}

/// What an item was taken for.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Found {
    pub format: Option<String>,
    pub code: Option<String>,
    pub language: Option<String>,
    pub status: Condition,
    /// The object format, and what its sums show.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub checksums: Option<String>,
}

impl Found {
    pub fn describe(&self) -> String {
        let code = self.code.as_ref().map(|code| format!("{code} code"));
        let status = Some(self.status.name().to_owned());
        let parts =
            [self.format.clone(), code, self.language.clone(), self.checksums.clone(), status];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Condition {
    /// A programme that runs to its end.
    Runs,
    /// Holes that are no programme, with nothing in doubt.
    Read,
    Doubtful,
    /// A programme whose run ends in a fault or at the step limit.
    Stops,
    /// A programme with errors, or an object tape whose sums fail.
    Invalid,
    #[default]
    Unrecognised,
}

impl Condition {
    /// Those that `--strict` fails on.
    pub const FAULTY: [Self; 3] = [Self::Doubtful, Self::Stops, Self::Invalid];

    pub fn name(self) -> &'static str {
        match self {
            Self::Runs => "runs",
            Self::Read => "read",
            Self::Doubtful => "doubtful",
            Self::Stops => "stops",
            Self::Invalid => "invalid",
            Self::Unrecognised => "unrecognised",
        }
    }
}
