//! Makes a bag of a collection.

mod collection;
mod names;
mod runs;
mod sheet;
mod staging;
mod writer;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use indicatif::ProgressBar;
use rayon::prelude::*;

use super::catalogue::{self, Entry};
use super::derive::Derived;
use super::digest::Algorithm;
use super::discover::is_bag;
use super::page;
use super::preview::Preview;
use super::provenance::{Condition, Exception, Provenance, Recipe, Record, RunOptions, Software};
use super::spreadsheet::one_line;
use super::{bag, layout};
use crate::error::{Error, Result};
use crate::limits::FileSize;
use crate::workflow::{folder_of, unfinished};
use collection::{Collection, Original};
use names::Names;
use sheet::Planned;
use staging::Staging;
use writer::{Stored, Writer};

pub(crate) use writer::parse_info;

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
        let destination = destination(&root, bag).map_err(in_bag)?;
        let collection = Collection::of(&root, self.follows_links)?;
        if collection.files.is_empty() {
            let cause =
                if root.is_dir() { "the folder has no files" } else { "this is not a folder" };
            return Err(Error::new(cause).at(folder.display()));
        }
        let name = root.file_name().unwrap_or_default().to_string_lossy();
        let (plan, sheet) = self.plan(&name, &collection)?;

        let staging = Staging::begin(&destination).map_err(in_bag)?;
        self.check_vacant(&destination).map_err(in_bag)?;
        let writer = Writer::new(staging.bag(), &self.algorithms);
        let title = self.title.as_deref().unwrap_or(&name);
        let created = self.fill(&writer, title, collection, plan, sheet);
        let finished = created.and_then(|created| staging.finish(self.replaces).map(|()| created));
        finished.map_err(|error| error.at(format_args!("{} was not made", bag.display())))
    }

    fn check_vacant(&self, destination: &Path) -> Result<()> {
        let is_empty = destination.read_dir().is_ok_and(|mut inside| inside.next().is_none());
        if is_empty || destination.symlink_metadata().is_err() {
            Ok(())
        } else if !is_bag(destination) {
            Err(Error::new("this exists and is not a bag, so it is never replaced"))
        } else if self.replaces {
            Ok(())
        } else {
            Err(Error::new("the bag exists; --force replaces it"))
        }
    }

    /// The items in the order of their first files, and the bytes of the sheet.
    fn plan(
        &self,
        folder: &str,
        collection: &Collection,
    ) -> Result<(Vec<Planned>, Option<Vec<u8>>)> {
        let read = |path: &PathBuf| -> Result<_> {
            let bytes = FileSize::SHEET.read(path)?;
            Ok((sheet::read(&bytes, &Names::new(folder, &collection.files))?, Some(bytes)))
        };
        let (mut stated, bytes) = match &self.sheet {
            Some(path) => read(path).map_err(|error| error.at(path.display()))?,
            None => (Vec::new(), None),
        };
        let mut taken: HashSet<String> =
            stated.iter().flat_map(|item| item.recipe.files.clone()).collect();
        for files in runs::find(collection.files.iter().filter(|file| !taken.contains(&file.name)))
        {
            taken.extend(files.iter().cloned());
            stated.push(Planned {
                recipe: Recipe { files, ..Recipe::default() },
                ..Planned::default()
            });
        }
        let mut stated: HashMap<String, Planned> =
            stated.into_iter().map(|item| (item.recipe.name().to_owned(), item)).collect();
        let item = |Original { name, .. }: &Original| match taken.contains(name) {
            true => stated.remove(name),
            false => {
                let recipe = Recipe { files: vec![name.clone()], ..Recipe::default() };
                Some(Planned { recipe, ..Planned::default() })
            }
        };
        Ok((collection.files.iter().filter_map(item).collect(), bytes))
    }

    fn fill(
        &self,
        writer: &Writer,
        title: &str,
        collection: Collection,
        plan: Vec<Planned>,
        sheet: Option<Vec<u8>>,
    ) -> Result<Created> {
        self.bar.inc_length((collection.files.len() + plan.len()) as u64);
        let mut payload = self.copy_originals(writer, &collection)?;
        let names = collection.files.iter().map(|file| file.name.as_str());
        let digests: HashMap<&str, String> =
            names.zip(payload.iter().map(Stored::sha256)).collect();
        let made =
            plan.into_par_iter().with_max_len(1).map(|item| self.add_item(writer, item, &digests));
        let (mut entries, derived): (Vec<Entry>, Vec<Vec<Stored>>) = made.collect::<Result<_>>()?;
        payload.extend(derived.into_iter().flatten());

        catalogue::relate(&mut entries);
        let other_columns =
            catalogue::other_headings(&entries).into_iter().map(String::from).collect();
        let index = page::index(title, &entries, &collection.exceptions, &self.options);
        payload.push(writer.write(layout::INDEX, index.as_bytes())?);
        payload.push(writer.write(layout::CATALOGUE, &catalogue::csv(&entries)?)?);
        let code_page = sheet.as_deref().and_then(sheet::code_page_warning);
        payload.extend(sheet.map(|bytes| writer.write(layout::SHEET, &bytes)).transpose()?);
        let (items, records) = entries.into_iter().map(listed).unzip();
        let provenance = self.provenance(records, collection.exceptions.clone())?;
        payload.push(writer.write(layout::PROVENANCE, &provenance)?);
        writer.seal(payload, &self.info)?;

        let mut warnings = collection.exceptions;
        warnings.extend(collection.files.iter().filter_map(troubles_other_tools));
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
            copied.map_err(|error| error.at(one_line(name)).to_string())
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
        Planned { recipe, description }: Planned,
        digests: &HashMap<&str, String>,
    ) -> Result<(Entry, Vec<Stored>)> {
        let copy = |name: &str| writer.root.join(layout::original(name));
        let derived = Derived::of(&recipe, &self.options, &|name| Ok(copy(name)));
        let write = |(file, content): &(&str, Vec<u8>)| {
            writer.write(&layout::derived(recipe.name(), file), content)
        };
        let stored = derived.files.iter().map(write).collect::<Result<_>>()?;
        let preview = Preview::of(&copy(recipe.name()), &derived);
        let digest = |name: &String| Some((name.clone(), digests.get(name.as_str())?.clone()));
        let mut names: Vec<String> = derived.files.iter().map(|(name, _)| (*name).into()).collect();
        names.sort();
        let record = Record {
            sha256: recipe.inputs().filter_map(digest).collect(),
            recipe,
            found: derived.found.clone(),
            derived: names,
        };
        self.bar.inc(1);
        Ok((Entry::new(record, description, derived, preview), stored))
    }

    fn provenance(&self, items: Vec<Record>, exceptions: Vec<Exception>) -> Result<Vec<u8>> {
        let provenance = Provenance {
            layout: layout::VERSION,
            made: format!("{:.0}", jiff::Timestamp::now()),
            software: Software::this().clone(),
            options: self.options.clone(),
            items,
            exceptions,
        };
        let text = serde_json::to_string_pretty(&provenance).map_err(Error::new)?;
        Ok((text + "\n").into_bytes())
    }
}

fn listed(entry: Entry) -> (Listed, Record) {
    let (name, found) = (entry.name().to_owned(), &entry.record.found);
    let listed =
        Listed { name, status: found.status, found: found.describe(), remarks: entry.remarks };
    (listed, entry.record)
}

/// Where the bag goes, without links. It must lie neither in the collection nor round it.
fn destination(root: &Path, bag: &Path) -> Result<PathBuf> {
    let mut missing = Vec::new();
    let mut existing = bag;
    while !existing.exists() {
        missing.push(existing.file_name().ok_or_else(|| Error::new("this names no folder"))?);
        existing = folder_of(existing);
    }
    let destination =
        missing.iter().rev().fold(existing.canonicalize()?, |path, part| path.join(part));
    if destination.starts_with(root) {
        return Err(Error::new("this is inside the collection, which is never changed"));
    } else if root.starts_with(&destination) {
        return Err(Error::new("the collection is inside this"));
    }
    std::fs::create_dir_all(folder_of(&destination))?;
    Ok(destination)
}

/// The standard allows these names, and the bag is sound, but it may meet trouble elsewhere.
fn troubles_other_tools(file: &Original) -> Option<Exception> {
    let note = if file.name.contains(['%', '\r', '\n']) || file.name.ends_with(char::is_whitespace)
    {
        "some BagIt tools misread a name with `%`, a line end or a final space"
    } else if bag::is_system_file(&file.name) {
        "a file manager's own file; it is kept, and the bag fails if it is dropped or rewritten"
    } else {
        return None;
    };
    Some(Exception { path: file.name.clone(), note: note.to_owned() })
}
