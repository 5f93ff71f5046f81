//! Makes an item's reading, text and results from its originals. `create` and `--rerun` share it.

mod open;
mod programme;

use std::path::PathBuf;

use super::layout::{CHECK, HEX_DUMP, RAW_DUMP, READING, TEXT, TRANSCRIPT};
use super::provenance::{Condition, Found, Recipe, RunOptions};
use crate::code::{self, Code};
use crate::dump::{self, Context};
use crate::error::{Result, counted};
use crate::identify::{self, Content, Item, Nature};
use crate::medium::Reading;
use crate::workflow::{self, Programme, SumCheck};
use open::Opener;

/// Where an original is, given its name in the collection.
pub(super) type Locate<'a> = &'a (dyn Fn(&str) -> Result<PathBuf> + Sync);

#[derive(Default)]
pub(super) struct Derived {
    pub found: Found,
    /// Guesses, doubts and faults, for the curator.
    pub remarks: Vec<String>,
    pub reading: Option<Reading>,
    /// What it says, even where it is not recognised.
    pub text: String,
    /// Names and contents.
    pub files: Vec<(&'static str, Vec<u8>)>,
}

impl Derived {
    pub fn of(recipe: &Recipe, options: &RunOptions, locate: Locate) -> Self {
        let mut derived = Self::default();
        if let Err(error) = derived.make(recipe, options, &Opener { recipe, locate }) {
            derived.remarks.push(error.to_string());
        }
        derived
    }

    pub fn file(&self, name: &str) -> Option<&[u8]> {
        self.files.iter().find(|(other, _)| *other == name).map(|(_, content)| &content[..])
    }

    fn make(&mut self, recipe: &Recipe, options: &RunOptions, opener: &Opener) -> Result<()> {
        let items = opener.items()?;
        let language = items.iter().find_map(|item| item.language);
        let has_data = !recipe.data.is_empty() || !recipe.data_b.is_empty();
        if language.is_none() && (has_data || !recipe.settings.is_empty()) {
            self.remarks.push("its data and options are unused, as it has no language".to_owned());
        }
        self.text = items.iter().map(text).collect();
        let is_stranger = |item: &Item| item.findings.nature == Nature::UnknownCode;
        let is_stated =
            recipe.format.is_some() || recipe.code.is_some() || recipe.code_table.is_some();
        if !is_stated && !items.iter().any(is_recognised) {
            let is_typed = items.iter().all(|item| item.reading().is_none());
            let what = match is_typed {
                true => "text, but no programme",
                false if items.iter().all(is_stranger) => "text in an unknown code",
                false => "in no format that is known",
            };
            self.remarks.push(format!("it is {what}"));
            return Ok(());
        }
        let is_doubtful = items.iter().any(|item| item.is_doubtful() || is_stranger(item));
        if items.iter().any(is_stranger) {
            self.remarks.push("it is text in an unknown code".to_owned());
        }
        let sums = workflow::check_sums(&items);
        let summary =
            |check: &SumCheck| format!("{}: {}", check.proof.format.title, check.proof.summary());
        let summaries: Vec<String> = sums.iter().map(summary).collect();
        self.found = Found {
            format: joined(items.iter().map(|item| item.format)),
            code: joined(items.iter().filter_map(|item| Some(item.code.as_ref()?.name.as_str()))),
            language: language.map(|language| language.name().to_owned()),
            status: match is_doubtful {
                _ if !sums.iter().all(SumCheck::is_sound) => Condition::Invalid,
                _ if sums.iter().any(|check| check.proof.lacks_end) => Condition::Doubtful,
                true => Condition::Doubtful,
                false => Condition::Read,
            },
            checksums: joined(summaries.iter().map(String::as_str)),
        };
        items.iter().for_each(|item| self.remark_on(item, items.len() > 1));
        let mut check: String = self.remarks.iter().map(|remark| format!("{remark}\n")).collect();
        match language {
            None if !sums.is_empty() => check.extend(sums.iter().map(|sums| format!("{sums}\n"))),
            None => check += "not a programme in any language that is known\n",
            Some(_) => {
                check += &programme::check_and_run(self, Programme::of(&items)?, options, opener);
            }
        }
        self.files.push((CHECK, check.into_bytes()));
        if !self.text.is_empty() {
            self.files.push((TEXT, self.text.clone().into_bytes()));
        }
        self.add_holes(items)
    }

    fn remark_on(&mut self, item: &Item, is_one_of_several: bool) {
        let mut remarks = [&item.guesses[..], &item.warnings].concat();
        let pieces = item.pieces();
        let unit = pieces.first().map_or("frame", |piece| piece.kind.unit());
        let doubts: usize = pieces.iter().map(|piece| piece.doubts.len()).sum();
        remarks.extend((doubts > 0).then(|| counted(doubts, unit) + " in doubt"));
        remarks.extend(
            item.reading().iter().flat_map(|all| pieces.iter().flat_map(|piece| all.breaks(piece))),
        );
        remarks.extend(pieces.iter().flat_map(|piece| piece.cautions.clone()));
        remarks.dedup();
        let place = if is_one_of_several { format!("{}: ", item.name) } else { String::new() };
        self.remarks.extend(remarks.iter().map(|remark| format!("{place}{remark}")));
    }

    /// Typed text is punched, so that it has holes to keep and to compare.
    fn add_holes(&mut self, items: Vec<Item>) -> Result<()> {
        let (mut reading, mut codes) = (Reading::default(), Vec::new());
        for mut item in items {
            let (code, is_typed) = (item.punched_code(), item.reading().is_none());
            if let Some(code) = code.as_ref().filter(|_| is_typed) {
                self.remarks
                    .push(format!("typed text; its holes are punched from it in {}", code.name));
            }
            reading.extend(item.into_reading().map_err(|error| error.at("it has no reading"))?);
            codes.push(code);
        }
        let code = codes.first().and_then(Option::as_deref).filter(|_| reading.code.is_some());
        let forms =
            [(READING, "json"), (HEX_DUMP, "hex"), (RAW_DUMP, "raw"), (TRANSCRIPT, "transcript")];
        for (name, format) in forms {
            match write(&reading, format, code) {
                Ok(Some(content)) => self.files.push((name, content)),
                // Cards and wide tape have no dump of a byte a frame.
                Ok(None) if name == RAW_DUMP => {}
                Ok(None) => {
                    self.remarks.push(format!("{name} is left out, as it would lose holes"))
                }
                Err(error) => self.remarks.push(format!("{name} is left out: {error}")),
            }
        }
        self.reading = Some(reading);
        Ok(())
    }
}

/// None where the format would lose holes.
fn write(reading: &Reading, format: &str, code: Option<&Code>) -> Result<Option<Vec<u8>>> {
    let (format, context) =
        (identify::input_format(format)?, Context { code, ..Context::default() });
    if !dump::losses(format, reading, &context).is_empty() {
        return Ok(None);
    }
    let mut content = Vec::new();
    (format.write)(reading, &context, &mut content)?;
    Ok(Some(content))
}

/// Any bytes can be read as a tape, and any text can be punched, so those need some other sign.
fn is_recognised(item: &Item) -> bool {
    let has_dump_extension = || {
        let extension = item.name.rsplit_once('.').map_or("", |(_, last)| last).to_lowercase();
        identify::input_format("raw").is_ok_and(|raw| raw.extensions.contains(&&*extension))
    };
    match item.format {
        _ if item.language.is_some() || item.findings.proof.is_some() => true,
        "text" => item.is_typed_deck(),
        "raw" => {
            item.findings.nature == Nature::Text && item.code.is_some() || has_dump_extension()
        }
        _ => true,
    }
}

fn text(item: &Item) -> String {
    match (&item.content, &item.code) {
        (Content::Typed(text), _) => text.clone(),
        (Content::Punched(reading), Some(code)) if item.findings.nature != Nature::Binary => {
            code::print(&reading.pieces, code).collect()
        }
        _ => String::new(),
    }
}

/// Each different name, in order.
fn joined<'a>(names: impl Iterator<Item = &'a str>) -> Option<String> {
    let mut different = Vec::new();
    for name in names {
        if !different.contains(&name) {
            different.push(name);
        }
    }
    (!different.is_empty()).then(|| different.join(" + "))
}
