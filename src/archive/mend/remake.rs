//! In a bag that chadless made, makes a lost file again from the sound ones beside it.

use std::path::Path;

use crate::archive::content::Held;
use crate::archive::create::catalogue_again;
use crate::archive::damage::parse;
use crate::archive::provenance::{Provenance, Record};
use crate::archive::verify::Verifier;
use crate::archive::{derive, layout};
use crate::code::builtin;
use crate::dump::FORMATS;
use crate::limits::FileSize;
use crate::medium::{Reading, Turn};

/// The new bag, as far as it has been filled.
pub(super) trait Lacking {
    fn lacks(&self, name: &str) -> bool;
    /// Takes the bytes only if they have that file's checksum.
    fn offer(&mut self, name: &str, bytes: &[u8], how: &str);
}

/// All that is in `bag` is sound.
pub(super) fn remake(bag: &Path, lacking: &mut dyn Lacking) {
    let bytes = FileSize::READING.read(&bag.join(layout::PROVENANCE)).unwrap_or_default();
    let Ok(mut provenance) = serde_json::from_slice::<Provenance>(&bytes) else { return };
    provenance.options.max_steps = provenance.options.max_steps.min(Verifier::MOST_STEPS);
    // Anyone can write a provenance.json, and its names must not lead out of the bag.
    let is_safe = |name: &String| name.split(['/', '\\']).all(|part| part != "..");
    provenance.items.retain(|record| record.recipe.inputs().all(is_safe));
    let original = |name: &str| bag.join(layout::original(name));
    let has_inputs = |record: &Record| record.recipe.inputs().all(|name| original(name).is_file());

    provenance.items.iter().for_each(|record| dumps_from_reading(bag, record, lacking));
    for record in provenance.items.iter().filter(|record| has_inputs(record)) {
        let (recipe, item) = (&record.recipe, record.recipe.name());
        if record.derived.iter().any(|file| lacking.lacks(&layout::derived(item, file))) {
            let locate = |name: &str| Ok(Held::File(original(name)));
            let how = format!("remade from {}", layout::original(item));
            for (file, bytes) in derive::make(recipe, &provenance.options, &locate, None).files {
                lacking.offer(&layout::derived(item, file), &bytes, &how);
            }
        }
    }
    let pages = [layout::CATALOGUE, layout::INDEX];
    if pages.iter().any(|page| lacking.lacks(page)) && provenance.items.iter().all(has_inputs) {
        for (page, bytes) in
            pages.iter().zip(catalogue_again(bag, &provenance).into_iter().flatten())
        {
            lacking.offer(page, &bytes, "remade from the originals");
        }
    }
}

/// An item's lost originals and dumps, from whichever of its files still has the holes.
fn dumps_from_reading(bag: &Path, record: &Record, lacking: &mut dyn Lacking) {
    let (item, files) = (record.recipe.name(), &record.recipe.files);
    let originals =
        files.iter().map(|file| (layout::original(file), Some(file).filter(|_| files.len() > 1)));
    let dumps =
        [layout::HEX_DUMP, layout::RAW_DUMP].map(|dump| (layout::derived(item, dump), None));
    let sources = [(layout::READING, "json"), (layout::HEX_DUMP, "hex"), (layout::RAW_DUMP, "raw")];
    for (name, part) in originals.chain(dumps) {
        for (source, format) in sources {
            let source = layout::derived(item, source);
            let bytes =
                lacking.lacks(&name).then(|| FileSize::READING.read(&bag.join(&source)).ok());
            let Some(mut reading) = bytes.flatten().and_then(|it| parse(format, &it)) else {
                continue;
            };
            if let Some(file) = part {
                let Reading { origins, pieces, .. } = &mut reading;
                let origin = |at: Option<usize>| Some(&origins.get(at?)?.path);
                pieces.retain(|piece| origin(piece.origin) == Some(file));
            }
            let how = format!("remade from {source}");
            for bytes in spellings(&reading, record) {
                lacking.offer(&name, &bytes, &how);
                if !lacking.lacks(&name) {
                    break;
                }
            }
        }
    }
}

/// The reading in the formats that the item was found in, each way round, and as editors save text.
fn spellings(reading: &Reading, record: &Record) -> impl Iterator<Item = Vec<u8>> {
    let found = record.found.format.as_deref().unwrap_or_default();
    let is_likely = move |name: &str| found.split(" + ").chain(["raw", "hex"]).any(|it| it == name);
    let code = reading.code.as_deref().and_then(|name| builtin(name).ok());
    FORMATS.iter().filter(move |format| is_likely(format.name)).flat_map(move |format| {
        let write = move |turn: Turn| {
            let mut turned = reading.clone();
            turned.pieces.iter_mut().for_each(|piece| turn.apply_to(piece));
            derive::write(&turned, format.name, code.map(|code| &**code)).ok().flatten()
        };
        Turn::ALL.into_iter().filter_map(write).flat_map(|bytes| match str::from_utf8(&bytes) {
            Ok(text) if !format.is_binary => as_saved(text),
            _ => vec![bytes],
        })
    })
}

fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let layouts = [text.to_owned(), text.replace(' ', "\n"), text.replace(' ', "")];
    let cases = layouts.into_iter().flat_map(|text| [text.to_uppercase(), text]);
    let ends = cases.flat_map(|text| [text.trim_end().to_owned(), text]);
    ends.flat_map(|text| [text.replace('\n', "\r\n"), text]).map(String::into_bytes).collect()
}
