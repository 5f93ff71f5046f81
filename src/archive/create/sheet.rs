//! The curator's sheet: which files make up an item, and what is known of it.

use std::collections::HashMap;

use super::names::Names;
use crate::archive::catalogue::Description;
use crate::archive::provenance::{Exception, Recipe};
use crate::archive::spreadsheet::one_line;
use crate::code::sheet::{Row, Sheet};
use crate::code::{builtin, typed};
use crate::dump::as_text;
use crate::error::{Error, Result};
use crate::identify;
use crate::lang::{self, LANGUAGES, SettingKind};

const MOST_FAULTS_LISTED: usize = 20;

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Files,
    Item,
    Title,
    Notes,
    Format,
    Code,
    Language,
    Data,
    DataB,
    Options,
    Other,
}

impl Column {
    fn headed(heading: &str) -> Self {
        let mut heading = typed::clean(heading.as_bytes()).unwrap_or_default().to_lowercase();
        heading.retain(char::is_alphanumeric);
        match heading.as_str() {
            "file" | "files" | "filename" | "filenames" | "path" | "paths" => Self::Files,
            "item" | "group" => Self::Item,
            "title" => Self::Title,
            "notes" | "note" => Self::Notes,
            "format" => Self::Format,
            "code" => Self::Code,
            "language" | "lang" => Self::Language,
            "data" => Self::Data,
            "datab" => Self::DataB,
            "options" => Self::Options,
            _ => Self::Other,
        }
    }
}

#[derive(Default)]
pub(super) struct Planned {
    pub recipe: Recipe,
    pub description: Description,
    /// Its pictures, if they have been scanned already.
    pub scanned: Option<Vec<identify::Item>>,
}

/// Every faulty row is reported, so that one round of mending is enough.
pub(super) fn read(bytes: &[u8], names: &Names) -> Result<Vec<Planned>> {
    let text = as_typed(bytes).map_err(|error| Error::new(format!("{error}; save it as CSV")))?;
    let columns = |row: &Row| row.cells.iter().map(|cell| Column::headed(cell)).collect::<Vec<_>>();
    let sheet = Sheet::with_header(&text, |row| columns(row).contains(&Column::Files))
        .ok_or_else(|| Error::new("no header row has a column `file`"))?;
    let (columns, header) = (columns(&sheet.header), sheet.header);
    let (labels, owners) = (HashMap::new(), HashMap::new());
    let mut reader = Reader { names, header, columns, items: Vec::new(), labels, owners };
    let read_row =
        |row: Row| Some(one_line(&reader.add(&row).err()?.at_line(row.line).to_string()));
    let faults: Vec<String> = sheet.rows.filter_map(read_row).collect();
    match faults.len() {
        0 => Ok(reader.items),
        1 => Err(Error::new(&faults[0])),
        count => {
            let listed = faults[..count.min(MOST_FAULTS_LISTED)].join("\n  ");
            Err(Error::new(format!("{count} rows are at fault:\n  {listed}")))
        }
    }
}

/// The curator's very characters, with `\n` for every line end.
fn as_typed(bytes: &[u8]) -> Result<String> {
    let clean = as_text(bytes)?;
    let Some(text) = typed::decoded(bytes) else { return Ok(clean) };
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(char::from(typed::END_OF_FILE));
    Ok(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"))
}

/// Nothing in a file says which code page it is in.
pub(super) fn code_page_warning(bytes: &[u8]) -> Option<Exception> {
    let is_unicode = std::str::from_utf8(bytes).is_ok() || bytes.contains(&0);
    let note =
        "not Unicode, so it is taken for Windows-1252; if titles look wrong, save it as UTF-8";
    (!is_unicode).then(|| Exception { path: "the sheet".to_owned(), note: note.to_owned() })
}

struct Reader<'a> {
    names: &'a Names<'a>,
    header: Row,
    columns: Vec<Column>,
    items: Vec<Planned>,
    /// Into the items, by what the `item` column calls them.
    labels: HashMap<String, usize>,
    /// The line that gave each file to an item.
    owners: HashMap<String, usize>,
}

impl Reader<'_> {
    fn add(&mut self, row: &Row) -> Result<()> {
        if row.cells.iter().skip(self.columns.len()).any(|cell| !cell.trim().is_empty()) {
            return Err(Error::new("it has more cells than the header; is a comma unquoted?"));
        }
        let label = self.columns.iter().position(|&column| column == Column::Item);
        let label = label.map_or("", |at| row.cell(at));
        let new = self.items.len();
        let at = if label.is_empty() {
            new
        } else {
            *self.labels.entry(label.to_owned()).or_insert(new)
        };
        self.items.resize_with(new.max(at + 1), Planned::default);
        let mut item = std::mem::take(&mut self.items[at]);
        let added = self.add_to(&mut item, row);
        self.items[at] = item;
        added
    }

    fn add_to(&mut self, item: &mut Planned, row: &Row) -> Result<()> {
        let earlier_files = item.recipe.files.len();
        for (at, &column) in
            self.columns.iter().enumerate().filter(|(at, _)| !row.cell(*at).is_empty())
        {
            let heading = self.header.cell(at);
            self.fill(item, column, heading, row.cell(at)).map_err(|error| error.at(heading))?;
        }
        if item.recipe.files.is_empty() {
            return Err(Error::new("it names no file"));
        }
        for file in &item.recipe.files[earlier_files..] {
            if let Some(line) = self.owners.insert(file.clone(), row.line) {
                return Err(Error::new(format!("{file} is already in the item of line {line}")));
            }
        }

        Ok(())
    }

    fn fill(&self, item: &mut Planned, column: Column, heading: &str, cell: &str) -> Result<()> {
        let Planned { recipe, description, .. } = item;
        let is_word =
            matches!(column, Column::Format | Column::Language | Column::Code | Column::Options);
        let cleaned = is_word.then(|| typed::clean(cell.as_bytes())).flatten();
        let cell = cleaned.as_deref().map_or(cell, str::trim);
        // The rows of one item often repeat what they share.
        let add_data = |data: &mut Vec<String>| -> Result<()> {
            let files = self.names.in_cell(cell)?;
            data.extend(if data.ends_with(&files) { Vec::new() } else { files });
            Ok(())
        };
        match column {
            Column::Files => recipe.files.extend(self.names.in_cell(cell)?),
            Column::Data => add_data(&mut recipe.data)?,
            Column::DataB => add_data(&mut recipe.data_b)?,
            Column::Title => append(&mut description.title, "; ", cell),
            Column::Notes => append(&mut description.notes, "\n", cell),
            Column::Format => state(&mut recipe.format, identify::input_format(cell)?.name)?,
            Column::Language => state(&mut recipe.language, language(cell)?)?,
            Column::Code => match (builtin(&cell.to_lowercase()), self.names.find(cell).as_deref())
            {
                (Ok(code), _) => state(&mut recipe.code, &code.name)?,
                (_, Ok([table])) => state(&mut recipe.code_table, table)?,
                (Err(error), _) => {
                    return Err(Error::new(format!("{error}, or name a table in the collection")));
                }
            },
            Column::Options => self.add_options(recipe, cell)?,
            Column::Item | Column::Other => {
                let heading = if column == Column::Item { "label" } else { heading };
                match description.others.iter_mut().find(|(other, _)| other == heading) {
                    Some((_, value)) => append(value, "; ", cell),
                    None => description.others.push((heading.to_owned(), cell.to_owned())),
                }
            }
        }
        Ok(())
    }

    /// A language's own flags, as on the command line.
    fn add_options(&self, recipe: &mut Recipe, cell: &str) -> Result<()> {
        let all = || LANGUAGES.iter().flat_map(|language| language.settings());
        let cell = format!(" {}", cell.trim_start_matches('\''));
        let (mut settings, mut files) = (Vec::new(), Vec::new());
        for option in cell.split(" --").map(str::trim).filter(|option| !option.is_empty()) {
            let (flag, value) = option.split_once([' ', '=']).unwrap_or((option, ""));
            let value = value.trim().trim_matches(['"', '\'']);
            let setting = all().find(|setting| setting.flag == flag);
            let unknown = || Error::unknown("option", flag, all().map(|setting| setting.flag));
            match setting.ok_or_else(unknown)?.kind {
                SettingKind::Switch if value.is_empty() => {
                    settings.push((flag.into(), "true".into()))
                }
                SettingKind::Switch => return Err(Error::new(format!("--{flag} takes no value"))),
                _ if value.is_empty() => return Err(Error::new(format!("--{flag} needs a value"))),
                SettingKind::Choice(words) if !words.contains(&value) => {
                    return Err(Error::unknown(flag, value, words.iter().copied()));
                }
                SettingKind::Input => match &self.names.find(value)?[..] {
                    [file] => files.push((flag.into(), file.clone())),
                    _ => return Err(Error::new(format!("--{flag} takes one file"))),
                },
                _ => settings.push((flag.into(), value.into())),
            }
        }
        for (all, new) in [(&mut recipe.settings, settings), (&mut recipe.setting_files, files)] {
            all.extend(if all.ends_with(&new) { Vec::new() } else { new });
        }
        Ok(())
    }
}

/// By its name or its title.
fn language(cell: &str) -> Result<&'static str> {
    let titled = LANGUAGES.iter().find(|language| language.title().eq_ignore_ascii_case(cell));
    Ok(titled.copied().map_or_else(|| lang::named(&cell.to_lowercase()), Ok)?.name())
}

fn append(text: &mut String, divider: &str, more: &str) {
    if text.is_empty() {
        more.clone_into(text);
    } else if text != more && !text.ends_with(&format!("{divider}{more}")) {
        *text += &format!("{divider}{more}");
    }
}

fn state(stated: &mut Option<String>, value: &str) -> Result<()> {
    match stated.replace(value.to_owned()) {
        Some(other) if other != value => {
            Err(Error::new(format!("an earlier row of this item has {other}, not {value}")))
        }
        _ => Ok(()),
    }
}
