//! A folder to a BagIt bag.

use std::path::{Path, PathBuf};

use indicatif::ProgressBar;

use super::error::Error;
use crate::archive::{self, Algorithm, Condition, Created, Creator, RunOptions};

/// Copies a folder into a BagIt bag, with readings, results and a catalogue (`archive create`).
///
/// The bag is a folder, or one file if its name ends in `.zip`, `.tar` or `.tar.gz`. It appears
/// whole or not at all, and the folder is only read.
///
/// ```
/// # let scratch = tempfile::tempdir().unwrap();
/// # let bag = scratch.path().join("box.zip");
/// let made = chadless::create_bag("fixtures/archive/layout-1/data/originals", &bag)?;
/// assert_eq!(made.files(), 3);
/// assert!(chadless::verify(&bag).is_valid());
/// # Ok::<(), chadless::Error>(())
/// ```
pub fn create_bag(folder: impl AsRef<Path>, bag: impl AsRef<Path>) -> Result<NewBag, Error> {
    BagOptions::new().create(folder, bag)
}

/// How a bag is made.
///
/// ```
/// # let scratch = tempfile::tempdir().unwrap();
/// # let bag = scratch.path().join("box");
/// let options = chadless::BagOptions::new().title("Box 4").info("Source-Organization", "The Museum");
/// options.create("fixtures/archive/layout-1/data/originals", &bag)?;
/// assert!(std::fs::read_to_string(bag.join("bag-info.txt"))?.contains("The Museum"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct BagOptions {
    sheet: Option<PathBuf>,
    title: Option<String>,
    info: Vec<(String, String)>,
    has_sha512: bool,
    replaces: bool,
}

/// What the curator should know of a bag that has been made.
#[derive(Clone, Debug)]
#[must_use]
pub struct NewBag {
    files: usize,
    warnings: Vec<String>,
}

impl BagOptions {
    /// Options that write SHA-256 manifests, and replace nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// The curator's CSV, which gives titles and says which files make up an item (`--sheet`).
    pub fn sheet(self, path: impl AsRef<Path>) -> Self {
        Self { sheet: Some(path.as_ref().to_owned()), ..self }
    }

    /// The title of `index.html`, in place of the folder's name (`--title`).
    pub fn title(self, title: impl Into<String>) -> Self {
        Self { title: Some(title.into()), ..self }
    }

    /// Adds a line to `bag-info.txt` (`--info`).
    pub fn info(mut self, label: impl Into<String>, value: impl Into<String>) -> Self {
        self.info.push((label.into(), value.into()));
        self
    }

    /// Whether to write SHA-512 manifests as well (`--sha512`).
    pub fn sha512(self, has_sha512: bool) -> Self {
        Self { has_sha512, ..self }
    }

    /// Whether to replace a bag that exists (`--force`). Nothing but a bag is ever replaced.
    pub fn replace(self, replaces: bool) -> Self {
        Self { replaces, ..self }
    }

    /// As [`create_bag`], with these options.
    pub fn create(&self, folder: impl AsRef<Path>, bag: impl AsRef<Path>) -> Result<NewBag, Error> {
        let line = |(label, value): &(String, String)| {
            archive::info_line(label, value).map_err(Error::not_done)
        };
        let creator = Creator {
            sheet: self.sheet.clone(),
            title: self.title.clone(),
            algorithms: self.has_sha512.then_some(Algorithm::Sha512).into_iter().collect(),
            info: self.info.iter().map(line).collect::<Result<_, _>>()?,
            options: RunOptions::default(),
            follows_links: false,
            replaces: self.replaces,
            bar: ProgressBar::hidden(),
        };
        let Created { files, items, warnings, .. } =
            creator.create(folder.as_ref(), bag.as_ref()).map_err(Error::not_done)?;
        let faulty = items.iter().filter(|item| Condition::FAULTY.contains(&item.status));
        let faulty = faulty
            .map(|item| format!("{}: {}; {}", item.name, item.found, item.remarks.join("; ")));
        let warnings = warnings.iter().map(|warning| format!("{}: {}", warning.path, warning.note));
        Ok(NewBag { files, warnings: faulty.chain(warnings).collect() })
    }
}

impl NewBag {
    /// How many of the folder's files it holds.
    pub fn files(&self) -> usize {
        self.files
    }

    /// Items in doubt or at fault, and what could not be kept just as it was: all that `--strict`
    /// would fail on.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.warnings.iter().map(String::as_str)
    }
}
