//! Which files make up each item. A folder that holds a run of pictures of one tape is one item,
//! with no need of a sheet.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::Path;

use rayon::prelude::*;

use super::sheet::Planned;
use crate::archive::provenance::Recipe;
use crate::archive::{derive, layout};
use crate::identify::{self, Item};
use crate::input::{self, Input};
use crate::medium::Piece;
use crate::restore::join::Gaps;
use crate::workflow;

/// Pictures that are tried first, so that a folder of unrelated ones is not all held in memory.
const SAMPLE: usize = 6;

/// The items in the order of their first files: those that the sheet `stated`, the runs of
/// pictures, and one for each other file.
pub(super) fn of(bag: &Path, names: &[&str], mut stated: Vec<Planned>) -> Vec<Planned> {
    let files = |items: &[Planned]| -> HashSet<String> {
        items.iter().flat_map(|item| item.recipe.files.clone()).collect()
    };
    let taken = files(&stated);
    stated.extend(runs(bag, names.iter().copied().filter(|name| !taken.contains(*name))));
    let taken = files(&stated);
    let mut stated: HashMap<String, Planned> =
        stated.into_iter().map(|item| (item.recipe.name().to_owned(), item)).collect();
    let item = |&name: &&str| match taken.contains(name) {
        true => stated.remove(name),
        false => {
            let recipe = Recipe { files: vec![name.to_owned()], ..Recipe::default() };
            Some(Planned { recipe, ..Planned::default() })
        }
    };
    names.iter().filter_map(item).collect()
}

/// An item for each run, and for each other picture that was scanned to find them. They keep their
/// scans, so that no picture is scanned twice.
fn runs<'a>(bag: &Path, names: impl Iterator<Item = &'a str>) -> Vec<Planned> {
    let mut folders = BTreeMap::<&str, Vec<&str>>::new();
    for name in names.filter(|name| input::is_named_as_picture(Path::new(name))) {
        folders
            .entry(name.rsplit_once('/').map_or("", |(folder, _)| folder))
            .or_default()
            .push(name);
    }
    folders.into_values().filter(|all| all.len() > 1).flat_map(|all| items(bag, &all)).collect()
}

fn items(bag: &Path, names: &[&str]) -> Vec<Planned> {
    let scan = |name: &&str| {
        let path = bag.join(layout::original(name));
        let item =
            Input::Renamed(name, &path).open().and_then(|it| identify::load(it, &derive::hints()));
        item.ok().filter(|item| item.scanned.is_some())
    };
    let (sample, rest) = names.split_at(names.len().min(SAMPLE));
    let mut scans: Vec<Option<Item>> = sample.par_iter().map(scan).collect();
    let mut is_one = is_run(&scans);
    if is_one && !rest.is_empty() {
        scans.par_extend(rest.par_iter().map(scan));
        is_one = is_run(&scans);
    }
    let item = |names: &[&str], scanned| {
        let files = names.iter().map(|&name| name.to_owned()).collect();
        Planned { recipe: Recipe { files, ..Recipe::default() }, scanned, ..Planned::default() }
    };
    match is_one {
        true => vec![item(names, scans.into_iter().collect())],
        false => names
            .iter()
            .zip(scans)
            .map(|(name, scan)| item(&[name], scan.map(|it| vec![it])))
            .collect(),
    }
}

/// Whether half of the pictures or more overlap the next, and none shows anything but tape.
fn is_run(scans: &[Option<Item>]) -> bool {
    let Some(pictures) = scans.iter().cloned().collect() else { return false };
    let items = workflow::join_scanned(pictures, &derive::hints(), Gaps::Apart);
    let origins = |piece: &Piece| -> BTreeSet<usize> {
        (0..piece.values.len()).filter_map(|index| piece.origin_at(index)).collect()
    };
    let joined = |item: &Item| -> usize {
        item.pieces().iter().map(|piece| origins(piece).len().saturating_sub(1)).sum()
    };
    matches!(&items[..], [only] if 2 * joined(only) + 1 >= scans.len())
}
