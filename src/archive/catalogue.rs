//! What a collection holds, an entry an item: `catalogue.csv`, and the matter of `index.html`.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use super::derive::Derived;
use super::fingerprint::Fingerprint;
use super::layout;
use super::preview::Preview;
use super::provenance::{Recipe, Record};
use super::spreadsheet::{Spreadsheet, as_typed, one_line};
use crate::error::{Result, counted};
use crate::medium::{Kind, Reading};

const COLUMNS: [&str; 15] = [
    "item",
    "title",
    "status",
    "format",
    "code",
    "language",
    "extent",
    "same_frames_as",
    "files",
    "data",
    "notes",
    "remarks",
    "sha256",
    "derived",
    "checksums",
];
/// A thousand copies of one tape must not make a million names.
const MOST_KIN_NAMED: usize = 50;

/// What the curator wrote of an item.
#[derive(Clone, Default)]
pub(super) struct Description {
    pub title: String,
    pub notes: String,
    /// The sheet's other columns, by their headings.
    pub others: Vec<(String, String)>,
}

pub(super) struct Entry {
    pub record: Record,
    pub description: Description,
    pub remarks: Vec<String>,
    /// Such as `1 strip of 5 channels, 240 frames`.
    pub extent: String,
    pub preview: Preview,
    /// Other entries with the same frames, by their numbers.
    pub twins: Vec<usize>,
    /// Others that differ from it only in blank tape.
    pub respaced: Vec<usize>,
    fingerprint: Option<Fingerprint>,
}

impl Entry {
    /// `sha256` is of each original that it depends on, and `items` is how many the bag has.
    pub fn new(
        recipe: Recipe,
        sha256: BTreeMap<String, String>,
        description: Description,
        derived: Derived,
        first_file: &Path,
        items: usize,
    ) -> Self {
        let (preview, reading) =
            (Preview::of(first_file, &derived, items), derived.reading.as_ref());
        let mut names: Vec<String> = derived.files.iter().map(|(name, _)| (*name).into()).collect();
        names.sort();
        Self {
            record: Record { recipe, sha256, found: derived.found, derived: names },
            description,
            remarks: derived.remarks,
            extent: reading.map(extent).unwrap_or_default(),
            preview,
            twins: Vec::new(),
            respaced: Vec::new(),
            fingerprint: reading.and_then(Fingerprint::of),
        }
    }

    pub fn name(&self) -> &str {
        self.record.recipe.name()
    }
}

fn extent(reading: &Reading) -> String {
    let Some(first) = reading.pieces.first() else { return String::new() };
    let pieces = counted(reading.pieces.len(), first.kind.piece());
    let frames = counted(reading.pieces.iter().map(|piece| piece.values.len()).sum(), "frame");
    match first.kind {
        _ if reading.pieces.iter().any(|piece| piece.kind != first.kind) => {
            counted(reading.pieces.len(), "piece") + " of tape and card"
        }
        Kind::Card => pieces,
        Kind::Tape => format!("{pieces} of {} channels, {frames}", first.channels),
    }
}

/// Points out what entries have to do with one another.
pub(super) fn relate(entries: &mut [Entry]) {
    let mut readers = HashMap::<String, Vec<String>>::new();
    for Entry { record: Record { recipe, .. }, .. } in entries.iter() {
        for file in recipe.inputs().skip(recipe.files.len()) {
            readers.entry(file.clone()).or_default().push(recipe.name().to_owned());
        }
    }
    for entry in entries.iter_mut() {
        let names = readers.get(entry.name());
        entry.remarks.extend(names.map(|names| format!("it is used by {}", names.join(", "))));
    }
    find_kin(entries);
}

/// The headings of the curator's own columns.
pub(super) fn other_headings(entries: &[Entry]) -> Vec<&str> {
    let mut headings: Vec<&str> = Vec::new();
    for (heading, _) in entries.iter().flat_map(|entry| &entry.description.others) {
        headings.extend((!headings.contains(&heading.as_str())).then_some(heading.as_str()));
    }
    headings
}

fn find_kin(entries: &mut [Entry]) {
    // The entries that have the same holes, and among them those that have the same frames.
    let mut families = HashMap::<_, BTreeMap<_, Vec<usize>>>::new();
    for (number, entry) in entries.iter().enumerate() {
        if let Some(Fingerprint { frames, holes }) = entry.fingerprint {
            families.entry(holes).or_default().entry(frames).or_default().push(number);
        }
    }
    for family in families.values() {
        for (frames, twins) in family {
            let others =
                family.iter().filter(|(other, _)| *other != frames).flat_map(|(_, all)| all);
            let mut respaced: Vec<usize> = others.copied().take(MOST_KIN_NAMED).collect();
            respaced.sort_unstable();
            for &number in twins {
                let others = twins.iter().copied().filter(|&other| other != number);
                entries[number].twins = others.take(MOST_KIN_NAMED).collect();
                entries[number].respaced.clone_from(&respaced);
            }
        }
    }
}

pub(super) fn csv(entries: &[Entry]) -> Result<Vec<u8>> {
    // Without the mark, Excel takes the file for a code page.
    let mut bytes = "\u{feff}".as_bytes().to_vec();
    let mut sheet = Spreadsheet::new(&mut bytes);
    let headings = other_headings(entries);
    sheet.spelt_row(
        &COLUMNS.iter().chain(&headings).map(|text| as_typed(text)).collect::<Vec<_>>(),
    )?;
    for entry in entries {
        let cells = cells(entry, entries);
        let others = headings.iter().map(|heading| {
            let found = entry.description.others.iter().find(|(other, _)| other == heading);
            found.map(|(_, value)| as_typed(value)).unwrap_or_default()
        });
        let spell = |(column, text): (&&str, String)| match *column {
            "title" | "notes" => as_typed(&text),
            _ => one_line(&text),
        };
        sheet.spelt_row(&COLUMNS.iter().zip(cells).map(spell).chain(others).collect::<Vec<_>>())?;
    }
    sheet.finish()?;
    Ok(bytes)
}

fn cells(entry: &Entry, all: &[Entry]) -> [String; COLUMNS.len()] {
    let Record { recipe, found, sha256, derived } = &entry.record;
    let names =
        |numbers: &[usize]| -> Vec<&str> { numbers.iter().map(|&at| all[at].name()).collect() };
    let respaced =
        format!("it differs only in blank tape from {}", names(&entry.respaced).join(", "));
    let remarks =
        (!entry.respaced.is_empty()).then_some(&respaced).into_iter().chain(&entry.remarks);
    let digests: Vec<&str> =
        recipe.files.iter().flat_map(|file| sha256.get(file)).map(|hex| &**hex).collect();
    [
        entry.name().to_owned(),
        entry.description.title.clone(),
        found.status.name().to_owned(),
        found.format.clone().unwrap_or_default(),
        found.code.clone().unwrap_or_default(),
        found.language.clone().unwrap_or_default(),
        entry.extent.clone(),
        names(&entry.twins).join("; "),
        recipe.files.join("; "),
        [&recipe.data[..], &recipe.data_b].concat().join("; "),
        entry.description.notes.clone(),
        remarks.map(String::as_str).collect::<Vec<_>>().join("; "),
        digests.join("; "),
        if derived.is_empty() { String::new() } else { layout::derived(entry.name(), "") },
        found.checksums.clone().unwrap_or_default(),
    ]
}
