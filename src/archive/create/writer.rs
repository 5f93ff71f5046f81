//! Writes a bag's files, summing each as it goes, and then its tag files.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::archive::bag::{DECLARATION, INFO, ManifestName};
use crate::archive::digest::{Algorithm, Sums};
use crate::archive::layout::{self, DECLARED};
use crate::error::{Error, Result};
use crate::workflow::unfinished;

const OXUM: &str = "Payload-Oxum";
const DATE: &str = "Bagging-Date";
const AGENT: &str = "Bag-Software-Agent";

/// A file that is in the bag.
pub(super) struct Stored {
    pub name: String,
    sums: Sums,
}

impl Stored {
    pub fn sha256(&self) -> String {
        hex::encode(&self.sums.digests[0])
    }

    pub fn bytes(&self) -> u64 {
        self.sums.bytes
    }
}

pub(super) struct Writer {
    pub root: PathBuf,
    /// SHA-256 first.
    algorithms: Vec<Algorithm>,
}

impl Writer {
    pub fn new(root: PathBuf, further: &[Algorithm]) -> Self {
        Self { root, algorithms: [&[Algorithm::Sha256], further].concat() }
    }

    pub fn write(&self, name: &str, content: &[u8]) -> Result<Stored> {
        self.store(unfinished::hold(), name, content, None).map_err(|error| error.at(name))
    }

    /// The copy keeps the time of the original.
    pub fn copy(&self, name: &str, original: &Path) -> Result<Stored> {
        // The hold comes first. The original may lie in an unfinished folder, which Windows could
        // not remove while this waited with it open.
        let hold = unfinished::hold();
        let file = File::open(original)?;
        let state = || file.metadata().map(|found| (found.len(), found.modified().ok()));
        let before = state()?;
        let stored = self.store(hold, name, &file, before.1)?;
        match state()? == before && stored.bytes() == before.0 {
            true => Ok(stored),
            false => Err(Error::new("it changed while it was being copied")),
        }
    }

    fn store(
        &self,
        hold: unfinished::Hold,
        name: &str,
        content: impl Read,
        time: Option<std::time::SystemTime>,
    ) -> Result<Stored> {
        let path = self.root.join(name);
        fs::create_dir_all(path.parent().unwrap_or(&self.root))?;
        let file = File::create_new(path)?;
        drop(hold);
        let sums = Sums::copying(content, &file, self.algorithms.iter().copied())?;
        // A file system that keeps no times still keeps the bytes.
        let _ = time.map(|time| file.set_modified(time));
        Ok(Stored { name: name.to_owned(), sums })
    }

    /// Writes the tag files. Until the last of them, the folder does not claim to be a bag.
    pub fn seal(&self, mut payload: Vec<Stored>, info: &[(String, String)]) -> Result<()> {
        payload.sort_unstable_by(|a, b| a.name.cmp(&b.name));
        let bytes: u64 = payload.iter().map(Stored::bytes).sum();
        let own = [
            (AGENT, format!("chadless {}", env!("CARGO_PKG_VERSION"))),
            (DATE, jiff::ZonedDateTime::now().date().to_string()),
            (OXUM, format!("{bytes}.{}", payload.len())),
            (layout::VERSION_LABEL, layout::VERSION.to_string()),
        ];
        let given = info.iter().map(|(label, value)| (label.as_str(), value.clone()));
        let lines: String =
            given.chain(own).map(|(label, value)| format!("{label}: {value}\n")).collect();
        let mut tags = self.write_manifests(false, &payload)?;
        tags.push(self.write(INFO, lines.as_bytes())?);
        let sums = Sums::of(DECLARED.as_bytes(), self.algorithms.iter().copied())?;
        tags.push(Stored { name: DECLARATION.to_owned(), sums });
        self.write_manifests(true, &tags)?;
        self.write(DECLARATION, DECLARED.as_bytes()).map(drop)
    }

    fn write_manifests(&self, is_for_tags: bool, files: &[Stored]) -> Result<Vec<Stored>> {
        let write = |(column, &algorithm): (usize, &Algorithm)| {
            let line = |file: &Stored| {
                format!(
                    "{}  {}\n",
                    hex::encode(&file.sums.digests[column]),
                    layout::encode(&file.name)
                )
            };
            let text: String = files.iter().map(line).collect();
            self.write(&ManifestName::usual(is_for_tags, algorithm), text.as_bytes())
        };
        self.algorithms.iter().enumerate().map(write).collect()
    }
}

/// An element for `bag-info.txt`, from `Label: value` or `Label=value`.
pub(crate) fn parse_info(text: &str) -> std::result::Result<(String, String), String> {
    let (label, value) = text.split_once([':', '=']).ok_or("write it as `Label: value`")?;
    info_line(label, value)
}

/// The same, from its two parts.
pub(crate) fn info_line(label: &str, value: &str) -> std::result::Result<(String, String), String> {
    let (label, value) = (label.trim(), value.trim());
    if label.is_empty() || label.contains(char::is_control) || label.contains(':') {
        Err("it needs a label, on one line and with no colon".to_owned())
    } else if [OXUM, DATE, AGENT, layout::VERSION_LABEL]
        .iter()
        .any(|own| own.eq_ignore_ascii_case(label))
    {
        Err(format!("chadless writes {label} itself"))
    } else {
        let lines: Vec<&str> =
            value.split(['\n', '\r']).filter(|line| !line.trim().is_empty()).collect();
        Ok((label.to_owned(), lines.join("\n  ")))
    }
}
