//! Says which frames of a damaged dump changed, where a sound reading of it is in the bag.

use std::collections::HashMap;

use rayon::prelude::*;

use super::bag::Bag;
use super::content::Content;
use super::finding::{Finding, Problem};
use super::provenance::{Provenance, Record};
use super::{difference, layout};
use crate::dump::Context;
use crate::identify::{self, Hints};
use crate::limits::FileSize;
use crate::medium::{Reading, Turn};

pub(super) fn explain(bag: &Bag, provenance: Option<&Provenance>, findings: &mut [Finding]) {
    let mut sources = HashMap::new();
    for record in provenance.iter().flat_map(|provenance| &provenance.items) {
        for file in &record.recipe.files {
            sources.insert(Bag::normal(&layout::original(file)), (record, Some(file.as_str())));
        }
        for dump in [layout::HEX_DUMP, layout::RAW_DUMP] {
            let path = layout::derived(record.recipe.name(), dump);
            sources.insert(Bag::normal(&path), (record, None));
        }
    }
    findings.par_iter_mut().filter(|found| found.problem == Problem::Changed).for_each(|found| {
        let known = match sources.get(&Bag::normal(&found.file)) {
            Some(&(record, original)) => recorded(bag, record, original),
            None => beside(bag, &found.file),
        };
        let compared = known
            .zip(bag.content(&found.file))
            .and_then(|(known, now)| known.compare(&found.file, now));
        found.differences = compared.unwrap_or_default();
    });
}

/// What a dump held when it was sound.
struct Known<'a> {
    reading: Reading,
    /// Where that is kept.
    file: String,
    /// Damage may make a dump look like another format.
    format: Option<&'a str>,
}

/// None where the bytes are not in that format.
pub(super) fn parse(format: &str, bytes: &[u8]) -> Option<Reading> {
    identify::input_format(format).ok()?.read?(bytes, &Context::default()).ok()
}

fn sound_reading(bag: &Bag, file: &str) -> Option<Reading> {
    parse("json", &bag.content(file).filter(|_| bag.is_sound(file))?.bytes(FileSize::READING)?)
}

/// `original` is the one of the item's files that is damaged, or none for a dump made of them all.
fn recorded<'a>(bag: &Bag, record: &'a Record, original: Option<&str>) -> Option<Known<'a>> {
    let file = layout::derived(record.recipe.name(), layout::READING);
    let mut reading = sound_reading(bag, &file)?;
    let Some(original) = original else { return Some(Known { reading, file, format: None }) };
    if record.recipe.files.len() > 1 {
        let Reading { origins, pieces, .. } = &mut reading;
        pieces.retain(|piece| piece.origin.is_some_and(|at| origins[at].path == original));
    }
    let format = record.found.format.as_deref().filter(|format| !format.contains('+'));
    let is_dump = |name| identify::input_format(name).is_ok_and(|format| format.read.is_some());
    (format.is_none_or(is_dump) && !reading.pieces.is_empty()).then_some(Known {
        reading,
        file,
        format,
    })
}

/// In anyone's bag, `tape.bin.json` or `tape.json` may be a reading of `tape.bin`.
fn beside(bag: &Bag, dump: &str) -> Option<Known<'static>> {
    let stem = dump.rsplit_once('.').map_or(dump, |(stem, _)| stem);
    [dump, stem].into_iter().find_map(|stem| {
        let file = format!("{stem}.json");
        Some(Known { reading: sound_reading(bag, &file)?, file, format: None })
    })
}

impl Known<'_> {
    /// Frames are counted as the file has them, whichever way round it was read.
    fn compare(self, name: &str, content: Content) -> Option<Vec<String>> {
        let hints = Hints {
            format: self.format.map(String::from),
            is_reversed: Some(false),
            is_mirrored: Some(false),
            salvage: true,
            ..Hints::default()
        };
        let held = content.hold().ok()?;
        let item = match identify::open(held.input(name), &hints) {
            Ok(item) => item,
            Err(error) => {
                return Some(vec![error.to_string().replacen(name, "it cannot be read", 1)]);
            }
        };
        let now = item.reading().filter(|_| item.scanned.is_none())?;
        let turned = Turn::ALL.into_iter().map(|turn| {
            let mut reading = self.reading.clone();
            reading.pieces.iter_mut().for_each(|piece| turn.apply_to(piece));
            reading
        });
        let was = turned.min_by_key(|was| difference::distance(was, now))?;
        let mut lines = difference::frames(&was, now);
        lines.push(match lines.is_empty() {
            true => format!("its holes are still those of {}", self.file),
            false => format!("the sound reading is {}", self.file),
        });
        Some(lines)
    }
}
