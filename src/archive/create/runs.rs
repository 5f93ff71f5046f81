//! Folders that hold a run of pictures of one tape. Each is one item, with no need of a sheet.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::collection::Original;
use crate::identify::{Hints, Item};
use crate::input::{self, Input};
use crate::medium::Piece;
use crate::restore::join::Gaps;
use crate::workflow;

/// Pictures that are tried first, so that a folder of unrelated ones is not all scanned twice.
const SAMPLE: usize = 6;

/// The names of each run's pictures, in order.
pub(super) fn find<'a>(files: impl Iterator<Item = &'a Original>) -> Vec<Vec<String>> {
    let mut folders = BTreeMap::<&str, Vec<&Original>>::new();
    for file in files.filter(|file| input::is_named_as_picture(Path::new(&file.name))) {
        folders
            .entry(file.name.rsplit_once('/').map_or("", |(folder, _)| folder))
            .or_default()
            .push(file);
    }
    let runs = folders.into_values().filter(|all| {
        all.len() > 1
            && is_run(&all[..all.len().min(SAMPLE)])
            && (all.len() <= SAMPLE || is_run(all))
    });
    runs.map(|pictures| pictures.iter().map(|file| file.name.clone()).collect()).collect()
}

/// Whether half of the pictures or more overlap the next, and none shows anything but tape.
fn is_run(pictures: &[&Original]) -> bool {
    let inputs = pictures.iter().map(|file| Input::Renamed(&file.name, &file.path));
    let opened = workflow::open_together(inputs, &Hints::default(), Some(Gaps::Apart), &|_| ());
    let origins = |piece: &Piece| -> BTreeSet<usize> {
        (0..piece.values.len()).filter_map(|index| piece.origin_at(index)).collect()
    };
    let joined = |item: &Item| -> usize {
        item.pieces().iter().map(|piece| origins(piece).len().saturating_sub(1)).sum()
    };
    opened.failures.is_empty()
        && matches!(&opened.items[..], [only] if 2 * joined(only) + 1 >= pictures.len())
}
