//! What a collection holds, an entry an item: `catalogue.csv`, and the matter of `index.html`.

use std::collections::HashMap;

use sha2::{Digest, Sha256};

use super::derive::Derived;
use super::layout;
use super::preview::Preview;
use super::provenance::Record;
use super::spreadsheet::Spreadsheet;
use crate::error::{Result, counted};
use crate::medium::{Kind, Piece, Reading, mirrored};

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
const MOST_TWINS_NAMED: usize = 50;
/// Eight-hole tapes of some makers have this for a leader.
const CHANNEL_8_ALONE: u16 = 0x80;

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
    fingerprint: Option<[u8; 32]>,
}

impl Entry {
    pub fn new(
        record: Record,
        description: Description,
        derived: Derived,
        preview: Preview,
    ) -> Self {
        let reading = derived.reading.as_ref();
        Self {
            record,
            description,
            remarks: derived.remarks,
            extent: reading.map(extent).unwrap_or_default(),
            preview,
            twins: Vec::new(),
            fingerprint: reading.and_then(fingerprint),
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

/// The values between leader and trailer, or between the blank cards at a deck's ends.
fn substance(reading: &Reading) -> Vec<u16> {
    let channels = reading.pieces.iter().map(|piece| piece.channels).max().unwrap_or(0);
    let is_deck = reading.pieces.iter().all(|piece| piece.kind == Kind::Card);
    let is_run_out = |value: &u16| match is_deck {
        true => *value == 0,
        false => {
            [0, (1 << channels) - 1].contains(value) || channels == 8 && *value == CHANNEL_8_ALONE
        }
    };
    let values: Vec<u16> = reading.pieces.iter().flat_map(Piece::coded_values).collect();
    let units: Vec<&[u16]> =
        values.chunks(if is_deck { crate::medium::CARD_COLUMNS } else { 1 }).collect();
    let is_punched = |unit: &&[u16]| !unit.iter().all(is_run_out);
    let ends = units.iter().position(is_punched).zip(units.iter().rposition(is_punched));
    ends.map(|(first, last)| units[first..=last].concat()).unwrap_or_default()
}

/// The same for a tape whichever way round it was read, since nothing shows that of a binary one.
fn fingerprint(reading: &Reading) -> Option<[u8; 32]> {
    let (first, values) = (reading.pieces.first()?, substance(reading));
    let digest = |values: &mut dyn Iterator<Item = u16>| -> [u8; 32] {
        let bytes: Vec<u8> = values.flat_map(u16::to_le_bytes).collect();
        Sha256::new_with_prefix(first.kind.name()).chain_update(bytes).finalize().into()
    };
    let (forwards, mirror) = (|| values.iter().copied(), |value| mirrored(value, first.channels));
    let mut ways = vec![digest(&mut forwards())];
    if first.kind == Kind::Tape
        && reading.pieces.iter().all(|piece| piece.channels == first.channels)
    {
        ways.push(digest(&mut forwards().rev()));
        ways.push(digest(&mut forwards().map(mirror)));
        ways.push(digest(&mut forwards().rev().map(mirror)));
    }
    ways.into_iter().min().filter(|_| !values.is_empty())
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
    find_twins(entries);
}

/// The headings of the curator's own columns.
pub(super) fn other_headings(entries: &[Entry]) -> Vec<&str> {
    let mut headings: Vec<&str> = Vec::new();
    for (heading, _) in entries.iter().flat_map(|entry| &entry.description.others) {
        headings.extend((!headings.contains(&heading.as_str())).then_some(heading.as_str()));
    }
    headings
}

fn find_twins(entries: &mut [Entry]) {
    let mut groups = HashMap::<_, Vec<usize>>::new();
    for (number, entry) in entries.iter().enumerate() {
        entry.fingerprint.inspect(|&print| groups.entry(print).or_default().push(number));
    }
    for group in groups.values() {
        for &number in group {
            let others = group.iter().copied().filter(|&other| other != number);
            entries[number].twins = others.take(MOST_TWINS_NAMED).collect();
        }
    }
}

pub(super) fn csv(entries: &[Entry]) -> Result<Vec<u8>> {
    // Without the mark, Excel takes the file for a code page.
    let mut bytes = "\u{feff}".as_bytes().to_vec();
    let mut sheet = Spreadsheet::new(&mut bytes);
    let headings = other_headings(entries);
    sheet.row(&[&COLUMNS[..], &headings].concat())?;
    for entry in entries {
        let cells = cells(entry, entries);
        let others = headings.iter().map(|heading| {
            let found = entry.description.others.iter().find(|(other, _)| other == heading);
            found.map_or("", |(_, value)| value)
        });
        sheet.row(&cells.iter().map(String::as_str).chain(others).collect::<Vec<_>>())?;
    }
    sheet.finish()?;
    Ok(bytes)
}

fn cells(entry: &Entry, all: &[Entry]) -> [String; COLUMNS.len()] {
    let Record { recipe, found, sha256, derived } = &entry.record;
    let twins: Vec<&str> = entry.twins.iter().map(|&twin| all[twin].name()).collect();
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
        twins.join("; "),
        recipe.files.join("; "),
        [&recipe.data[..], &recipe.data_b].concat().join("; "),
        entry.description.notes.replace('\n', " "),
        entry.remarks.join("; "),
        digests.join("; "),
        if derived.is_empty() { String::new() } else { layout::derived(entry.name(), "") },
        found.checksums.clone().unwrap_or_default(),
    ]
}
