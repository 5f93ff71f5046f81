//! The chosen items as a collection to be bagged: their originals, their corrected readings and
//! their data in a hidden folder, with a curator's sheet of what the desk has been told.

use std::collections::HashSet;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::archive::as_typed;
use crate::desk::document::Document;
use crate::desk::folder::Folder;
use crate::desk::notes::{Choices, Notes};
use crate::error::{Error, Result};
use crate::lang::{Setting, SettingKind};
use crate::workflow::unfinished::{self, Listed};

const COLUMNS: [&str; 8] =
    ["file", "item", "title", "notes", "language", "data", "data-b", "options"];

type Row = [String; COLUMNS.len()];

pub(super) struct Collection<'a> {
    pub root: PathBuf,
    pub sheet: PathBuf,
    folder: &'a Folder,
    added: HashSet<String>,
    /// Those that have a row of the sheet. A file may have only one.
    described: HashSet<String>,
    rows: Vec<Row>,
    _scratch: (TempDir, Listed),
}

impl<'a> Collection<'a> {
    pub fn of(folder: &'a Folder, names: &[String]) -> Result<Self> {
        let hold = unfinished::hold();
        let scratch = tempfile::Builder::new().prefix(".chadless").tempdir_in(folder.root())?;
        let listed = hold.list(scratch.path());
        let mut collection = Self {
            root: scratch.path().join("collection"),
            sheet: scratch.path().join("sheet.csv"),
            folder,
            added: HashSet::new(),
            described: HashSet::new(),
            rows: Vec::new(),
            _scratch: (scratch, listed),
        };
        for name in names {
            collection.add_item(name)?;
        }
        let mut sheet = csv::Writer::from_path(&collection.sheet).map_err(Error::new)?;
        sheet.write_record(COLUMNS).map_err(Error::new)?;
        for row in &collection.rows {
            sheet.write_record(row.iter().map(|cell| inert(cell))).map_err(Error::new)?;
        }
        sheet.flush()?;
        Ok(collection)
    }

    /// Gives whether it is a reading, which brings its originals and its data with it.
    fn add_item(&mut self, name: &str) -> Result<bool> {
        let is_new = self.add_file(name)?;
        let is_reading = matches!(Notes::of(&self.folder.file(name)?), Ok(Some(_)));
        if !is_new || !is_reading {
            return Ok(is_reading);
        }
        let document = Document::open(self.folder, name)?;
        let (choices, language) = (&document.notes.choices, document.outline()?.language);
        let mut data = Vec::new();
        if !choices.typed_data.trim().is_empty() {
            data.push(self.folder.vacant(&format!("{name}.data.txt"))?);
            fs::write(self.root.join(&data[0]), &choices.typed_data)?;
        }
        let data_b = if language.is_some_and(|it| it.has_second_reader()) {
            &choices.data_b[..]
        } else {
            &[]
        };
        choices.data.iter().chain(data_b).try_for_each(|file| self.add_item(file).map(drop))?;
        data.extend(choices.data.iter().cloned());
        let options = self.options(choices, language.map_or(&[], |it| it.settings()))?;
        // Pasted text may bring control characters, and a sheet that has those is refused.
        let [title, notes] =
            [&choices.title, &choices.notes].map(|text| as_typed(&text.replace("\r\n", "\n")));
        let language = choices.language.clone().unwrap_or_default();
        let (data, data_b) = (data.join("\n"), data_b.join("\n"));
        let own = [name.to_owned(), String::new(), title, notes, language, data, data_b, options];
        self.describe(own.clone());
        for file in &document.notes.files {
            if self.add_item(file).map_err(|error| error.at(format_args!("a part of {name}")))? {
                continue;
            }
            // They are run on the same data, with the same settings.
            let mut row = own.clone();
            let [own_file, item, title, notes, ..] = &mut row;
            (*own_file, *item) = (file.clone(), format!("original of {name}"));
            if !title.is_empty() {
                *title += " (as it came)";
            }
            *notes = format!("The corrected reading is {name}");
            self.describe(row);
        }
        Ok(true)
    }

    fn describe(&mut self, row: Row) {
        if self.described.insert(row[0].clone()) {
            self.rows.push(row);
        }
    }

    /// As they would be typed after `run`.
    fn options(&mut self, choices: &Choices, settings: &[Setting]) -> Result<String> {
        let mut options = Vec::new();
        for (flag, value) in &choices.settings {
            let Some(setting) = settings.iter().find(|setting| setting.flag == flag) else {
                continue;
            };
            if matches!(setting.kind, SettingKind::Input) {
                self.add_item(value)?;
            }
            let is_switch = matches!(setting.kind, SettingKind::Switch);
            options.push(if is_switch { format!("--{flag}") } else { format!("--{flag} {value}") });
        }
        Ok(options.join(" "))
    }

    /// Gives false if it is there already.
    fn add_file(&mut self, name: &str) -> Result<bool> {
        let (from, to) = (self.folder.file(name)?, self.root.join(name));
        if !self.added.insert(name.to_owned()) {
            return Ok(false);
        }
        let hold = unfinished::hold();
        fs::create_dir_all(to.parent().unwrap_or(&self.root))?;
        drop(hold);
        // A memory stick has no hard links.
        let placed = fs::hard_link(&from, &to).or_else(|_| copy(&from, &to));
        placed.map(|()| true).map_err(|error| Error::from(error).at(name))
    }
}

fn copy(from: &Path, to: &Path) -> std::io::Result<()> {
    let (mut from, mut to) = (File::open(from)?, File::create_new(to)?);
    std::io::copy(&mut from, &mut to)?;
    to.set_modified(from.metadata()?.modified()?)
}

/// The sheet goes into the bag. A space keeps a spreadsheet from taking a cell for a formula, and
/// is dropped again when the sheet is read.
fn inert(cell: &str) -> String {
    let cell = cell.trim();
    if cell.starts_with(['=', '+', '-', '@']) { format!(" {cell}") } else { cell.to_owned() }
}
