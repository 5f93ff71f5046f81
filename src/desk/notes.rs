//! What the desk knows of an item beyond its holes. It is the key `desk` of the item's JSON
//! reading, which everything else passes over.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Notes {
    /// How many times it has been saved.
    pub saves: u64,
    /// The originals that it was read from.
    pub files: Vec<String>,
    /// What they were taken for, and what was said against them that the holes no longer show.
    pub found: String,
    pub warnings: Vec<String>,
    pub choices: Choices,
}

/// What the user has said.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Choices {
    pub title: String,
    pub notes: String,
    pub code: Option<String>,
    pub language: Option<String>,
    /// From the way that it was first read.
    pub is_reversed: bool,
    pub is_mirrored: bool,
    pub has_seen_warnings: bool,
    /// For the main reader: typed data, and then files.
    pub typed_data: String,
    pub data: Vec<String>,
    pub data_b: Vec<String>,
    /// The languages' own flags, each with a value.
    pub settings: Vec<(String, String)>,
}

impl Notes {
    /// None unless the file begins as the desk writes one. No other file is ever replaced.
    pub fn of(path: &Path) -> Result<Option<Self>> {
        const START: &[u8] = br#"{"version":1,"desk":"#;
        let (mut file, mut start) = (BufReader::new(File::open(path)?), Vec::new());
        file.by_ref().take(START.len() as u64).read_to_end(&mut start)?;
        let notes = (start == START)
            .then(|| Self::deserialize(&mut serde_json::Deserializer::from_reader(file)));
        notes.transpose().map_err(|error| Error::new(error).at("its notes are damaged"))
    }
}
