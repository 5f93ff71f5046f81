//! Makes an item's reading, text and results from its originals. `create` and `--rerun` share it.

mod derived;
mod open;
mod programme;

use super::layout::{CHECK, HEX_DUMP, RAW_DUMP, READING, TEXT, TRANSCRIPT};
use super::provenance::{Condition, Found, Recipe, RunOptions};
use super::spreadsheet::one_line;
use crate::code;
use crate::error::{Result, counted};
use crate::identify::{self, Content, Item, Nature};
use crate::medium::Reading;
use crate::workflow::{self, Programme, SumCheck};
use open::Opener;

pub(super) use derived::{Derived, write};
pub(super) use open::{Locate, hints};

/// `scanned` has the item's own pictures, where they have been scanned already with `hints`.
pub(super) fn make(
    recipe: &Recipe,
    options: &RunOptions,
    locate: Locate,
    scanned: Option<Vec<Item>>,
) -> Derived {
    let (mut derived, opener) = (Derived::default(), Opener { recipe, locate });
    let made = opener.items(scanned).and_then(|items| derived.make(items, options, &opener));
    derived.remarks.extend(made.err().map(|error| error.to_string()));
    derived
}

impl Derived {
    fn make(&mut self, items: Vec<Item>, options: &RunOptions, opener: &Opener) -> Result<()> {
        let recipe = opener.recipe;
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
        let doubts = item.doubts();
        remarks.extend((doubts > 0).then(|| counted(doubts, unit) + " in doubt"));
        remarks.extend(
            item.reading().iter().flat_map(|all| pieces.iter().flat_map(|piece| all.breaks(piece))),
        );
        remarks.extend(pieces.iter().flat_map(|piece| piece.cautions.clone()));
        remarks.dedup();
        let place =
            if is_one_of_several { format!("{}: ", one_line(&item.name)) } else { String::new() };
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
