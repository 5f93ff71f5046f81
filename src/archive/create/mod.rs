//! Makes a bag of a collection.

mod collection;
mod names;
mod plan;
mod sheet;
mod writer;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use indicatif::ProgressBar;
use rayon::prelude::*;

use super::catalogue::{self, Entry};
use super::content::Held;
use super::digest::Algorithm;
use super::pack::Packing;
use super::provenance::{Condition, Exception, Provenance, RunOptions, Software};
use super::staging::{Destination, Staging};
use super::{derive, layout, page};
use crate::error::{Error, Result};
use crate::input::{is_system_file, unportable};
use crate::limits::FileSize;
use crate::workflow::unfinished;
use collection::{Collection, Original};
use names::Names;
use sheet::Planned;
use writer::{Stored, Writer};

pub(crate) use writer::{info_line, parse_info};

pub(crate) struct Creator {
    /// The curator's CSV.
    pub sheet: Option<PathBuf>,
    /// Of the index. Without one it is the folder's name.
    pub title: Option<String>,
    /// Beside SHA-256.
    pub algorithms: Vec<Algorithm>,
    /// Labels and values for `bag-info.txt`.
    pub info: Vec<(String, String)>,
    pub options: RunOptions,
    pub follows_links: bool,
    /// Whether a bag that exists is replaced.
    pub replaces: bool,
    /// Counts files.
    pub bar: ProgressBar,
}

/// What the curator should know of a new bag.
pub(crate) struct Created {
    pub files: usize,
    pub items: Vec<Listed>,
    pub warnings: Vec<Exception>,
    /// Those of the sheet that only describe. One may be a misspelling.
    pub other_columns: Vec<String>,
}

pub(crate) struct Listed {
    pub name: String,
    pub status: Condition,
    /// What it was taken for.
    pub found: String,
    pub remarks: Vec<String>,
}

impl Creator {
    pub fn create(&self, folder: &Path, bag: &Path) -> Result<Created> {
        let root =
            folder.canonicalize().map_err(|error| Error::from(error).at(folder.display()))?;
        let in_bag = |error: Error| error.at(bag.display());
        let destination = self.destination(&root, bag).map_err(in_bag)?;
        let collection = Collection::of(&root, self.follows_links)?;
        if collection.files.is_empty() {
            let cause =
                if root.is_dir() { "the folder has no files" } else { "this is not a folder" };
            return Err(Error::new(cause).at(folder.display()));
        }
        let name = root.file_name().unwrap_or_default().to_string_lossy();
        let read = |path: &PathBuf| -> Result<_> {
            let bytes = FileSize::SHEET.read(path)?;
            let names = collection.files.iter().map(|file| file.name.as_str());
            Ok((sheet::read(&bytes, &Names::new(&name, names))?, Some(bytes)))
        };
        let (stated, sheet) = match &self.sheet {
            Some(path) => read(path).map_err(|error| error.at(path.display()))?,
            None => (Vec::new(), None),
        };

        let staging = Staging::begin(destination).map_err(in_bag)?;
        let writer = Writer::new(staging.bag(), &self.algorithms);
        let created = self.fill(&writer, &name, collection, stated, sheet);
        let finished = created.and_then(|created| staging.finish().map(|()| created));
        let mut created =
            finished.map_err(|error| error.at(format_args!("{} was not made", bag.display())))?;
        let path = bag.display().to_string();
        if let Some(Packing::Closed(_)) = Packing::of(&path, &[]) {
            let note = "this is a folder: only .zip, .tar and .tar.gz are packed".to_owned();
            created.warnings.push(Exception { path, note });
        }
        Ok(created)
    }

    /// The bag must lie neither in the collection nor round it.
    fn destination(&self, root: &Path, bag: &Path) -> Result<Destination> {
        let destination = Destination::of(bag, self.replaces)?;
        if destination.path.starts_with(root) {
            Err(Error::new("this is inside the collection, which is never changed"))
        } else if root.starts_with(&destination.path) {
            Err(Error::new("the collection is inside this"))
        } else {
            Ok(destination)
        }
    }

    fn fill(
        &self,
        writer: &Writer,
        folder: &str,
        collection: Collection,
        stated: Vec<Planned>,
        sheet: Option<Vec<u8>>,
    ) -> Result<Created> {
        self.bar.inc_length(collection.files.len() as u64);
        let mut payload = self.copy_originals(writer, &collection)?;
        let names: Vec<&str> = collection.files.iter().map(|file| file.name.as_str()).collect();
        let digests: HashMap<&str, String> =
            names.iter().copied().zip(payload.iter().map(Stored::sha256)).collect();
        let plan = plan::of(&writer.root, &names, stated);
        let items = plan.len();
        self.bar.inc_length(items as u64);
        let made = plan
            .into_par_iter()
            .with_max_len(1)
            .map(|item| self.add_item(writer, item, &digests, items));
        let (mut entries, derived): (Vec<Entry>, Vec<Vec<Stored>>) = made.collect::<Result<_>>()?;
        payload.extend(derived.into_iter().flatten());

        catalogue::relate(&mut entries);
        let other_columns =
            catalogue::other_headings(&entries).into_iter().map(String::from).collect();
        let title = self.title.as_deref().unwrap_or(folder);
        let index = page::index(title, &entries, &collection.exceptions, &self.options);
        payload.push(writer.write(layout::INDEX, index.as_bytes())?);
        payload.push(writer.write(layout::CATALOGUE, &catalogue::csv(&entries)?)?);
        let code_page = sheet.as_deref().and_then(sheet::code_page_warning);
        payload.extend(sheet.map(|bytes| writer.write(layout::SHEET, &bytes)).transpose()?);
        let (items, records) =
            entries.into_iter().map(|entry| (listed(&entry), entry.record)).unzip();
        let provenance = Provenance {
            layout: layout::VERSION,
            made: format!("{:.0}", jiff::Timestamp::now()),
            software: Software::this().clone(),
            options: self.options.clone(),
            collection: folder.to_owned(),
            title: title.to_owned(),
            items: records,
            exceptions: collection.exceptions.clone(),
        };
        let provenance = serde_json::to_string_pretty(&provenance).map_err(Error::new)? + "\n";
        payload.push(writer.write(layout::PROVENANCE, provenance.as_bytes())?);
        writer.seal(payload, &self.info)?;

        let mut warnings = collection.exceptions;
        warnings.extend(collection.files.iter().filter_map(troubles_other_tools));
        warnings.extend(unportable(names.into_iter()).into_iter().map(|(name, cause)| Exception {
            path: name.to_owned(),
            note: format!("{cause}; it is kept, but the bag can be verified there only if packed"),
        }));
        warnings.extend(code_page);
        Ok(Created { files: collection.files.len(), items, warnings, other_columns })
    }

    /// Goes on past a file that cannot be copied, to name them all.
    fn copy_originals(&self, writer: &Writer, collection: &Collection) -> Result<Vec<Stored>> {
        const MOST_LISTED: usize = 20;
        for folder in &collection.empty_folders {
            let _hold = unfinished::hold();
            std::fs::create_dir_all(writer.root.join(layout::original(folder)))?;
        }
        let copy = |Original { name, path }: &Original| {
            let copied = writer.copy(&layout::original(name), path);
            self.bar.inc(1);
            copied.map_err(|error| error.at(name).to_string())
        };
        let copies: Vec<_> = collection.files.par_iter().with_max_len(1).map(copy).collect();
        let mut faults: Vec<String> =
            copies.iter().filter_map(|copy| copy.as_ref().err()).cloned().collect();
        if let Some(more @ 1..) = faults.len().checked_sub(MOST_LISTED) {
            faults.splice(MOST_LISTED.., [format!("and {more} more")]);
        }
        match faults.is_empty() {
            true => Ok(copies.into_iter().flatten().collect()),
            false => Err(Error::new(faults.join("\n  "))),
        }
    }

    /// Everything is made from the copies, so that it is true of what the bag holds.
    fn add_item(
        &self,
        writer: &Writer,
        Planned { recipe, description, scanned }: Planned,
        digests: &HashMap<&str, String>,
        items: usize,
    ) -> Result<(Entry, Vec<Stored>)> {
        let copy = |name: &str| writer.root.join(layout::original(name));
        let derived =
            derive::make(&recipe, &self.options, &|name| Ok(Held::File(copy(name))), scanned);
        let write = |(file, content): &(&str, Vec<u8>)| {
            writer.write(&layout::derived(recipe.name(), file), content)
        };
        let stored = derived.files.iter().map(write).collect::<Result<_>>()?;
        let digest = |name: &String| Some((name.clone(), digests.get(name.as_str())?.clone()));
        let (sha256, first) = (recipe.inputs().filter_map(digest).collect(), copy(recipe.name()));
        self.bar.inc(1);
        Ok((Entry::new(recipe, sha256, description, derived, &first, items), stored))
    }
}

/// `catalogue.csv` and `index.html`, made again of the originals in a bag's folder.
pub(super) fn catalogue_again(bag: &Path, provenance: &Provenance) -> Result<[Vec<u8>; 2]> {
    let Provenance { options, collection, title, items, exceptions, .. } = provenance;
    let files = items.iter().flat_map(|item| &item.recipe.files).map(String::as_str);
    let stated = match FileSize::SHEET.read(&bag.join(layout::SHEET)) {
        Ok(bytes) => sheet::read(&bytes, &Names::new(collection, files))?,
        Err(_) => Vec::new(),
    };
    let described: HashMap<&str, _> =
        stated.iter().map(|it| (it.recipe.name(), &it.description)).collect();
    let original = |name: &str| bag.join(layout::original(name));
    let entries = items.par_iter().with_max_len(1).map(|record| {
        let (recipe, name) = (record.recipe.clone(), record.recipe.name());
        let derived = derive::make(&recipe, options, &|name| Ok(Held::File(original(name))), None);
        let description = described.get(name).copied().cloned().unwrap_or_default();
        Entry::new(
            recipe,
            record.sha256.clone(),
            description,
            derived,
            &original(name),
            items.len(),
        )
    });
    let mut entries: Vec<Entry> = entries.collect();
    catalogue::relate(&mut entries);
    Ok([catalogue::csv(&entries)?, page::index(title, &entries, exceptions, options).into_bytes()])
}

fn listed(entry: &Entry) -> Listed {
    let (name, found) = (entry.name().to_owned(), &entry.record.found);
    Listed { name, status: found.status, found: found.describe(), remarks: entry.remarks.clone() }
}

/// The standard allows these names, and the bag is sound, but it may meet trouble elsewhere.
fn troubles_other_tools(file: &Original) -> Option<Exception> {
    let note = if file.name.contains(['%', '\r', '\n']) || file.name.ends_with(char::is_whitespace)
    {
        "some BagIt tools misread a name with `%`, a line end or a final space"
    } else if is_system_file(&file.name) {
        "a file manager's own file; it is kept, and the bag fails if it is dropped or rewritten"
    } else {
        return None;
    };
    Some(Exception { path: file.name.clone(), note: note.to_owned() })
}
