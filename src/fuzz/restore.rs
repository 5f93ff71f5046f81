//! `merge`, `repair` and the review page, on whatever opens.

use fastrand::Rng;

use super::dumps::write_somehow;
use super::hex::{from_hex, to_hex};
use super::{Target, languages, mutate};
use crate::code::builtin;
use crate::error::Result;
use crate::identify::{self, Hints, Item};
use crate::lang::{LANGUAGES, Settings};
use crate::medium::{Kind, Reading};
use crate::restore::{merge, repair};
use crate::review;

const EFFORT: usize = 60_000;

pub(super) fn targets() -> Vec<Target> {
    let programmes: Vec<Vec<u8>> =
        LANGUAGES.iter().flat_map(|&language| languages::punched_seeds(language)).collect();
    let readings = vec![include_bytes!("../../fixtures/stored/reading-1.json").to_vec()];
    vec![
        Target::new("merge", programmes.clone(), mutate::holes, 40, merge_mutants),
        Target::new("repair", programmes, mutate::holes, 20, on_file(repair)),
        Target::new("review", readings, mutate::text, 100, on_file(restore)),
    ]
}

fn on_file(exercise: fn(Item, &mut Rng) -> Result<String>) -> impl Fn(&[u8], &mut Rng) -> String {
    let scratch = tempfile::tempdir().unwrap();
    move |bytes, chance| {
        let file = scratch.path().join("input");
        std::fs::write(&file, bytes).unwrap();
        let item =
            identify::open(&file, &Hints::default()).ok().filter(|it| it.reading().is_some());
        item.and_then(|item| exercise(item, chance).ok()).unwrap_or_default()
    }
}

/// The input beside some further mutants of it, each of them cut short and turned.
fn merge_mutants(bytes: &[u8], chance: &mut Rng) -> String {
    let mut read = |number: usize| {
        let mut pieces = from_hex(&mutate::holes(bytes, bytes, chance));
        for piece in pieces.iter_mut().filter(|piece| piece.kind == Kind::Tape) {
            piece.values.truncate(chance.usize(..=2 * piece.values.len()));
            chance.bool().then(|| piece.reverse());
            chance.bool().then(|| piece.mirror());
        }
        pieces.truncate(40);
        (number.to_string(), Reading::of(from_hex(&to_hex(pieces))), number)
    };
    let files = (0..2 + bytes.len() % 4).map(&mut read).collect();
    merged(files, chance)
}

fn merged(files: Vec<(String, Reading, usize)>, chance: &mut Rng) -> String {
    let (reading, reads) = merge::gather(files, chance.bool());
    let mut merged = merge::merge(reads).unwrap();
    if merged.iter().all(|each| each.piece.kind == Kind::Card) {
        merge::order(&mut merged, chance.usize(1..=73)..=80, builtin("deuce").unwrap());
    }
    for each in &merged {
        let stretches = each.shares.iter().map(|share| &share.values);
        for values in stretches.chain(each.differences.iter().map(|it| &it.values)) {
            assert!(each.piece.values.get(values.clone()).is_some(), "{values:?} is not within it");
        }
    }
    let mut reading =
        Reading { pieces: merged.into_iter().map(|it| it.piece).collect(), ..reading };
    chance.bool().then(|| reading.join_strips());
    write_somehow(&reading, None, chance)
}

fn repair(item: Item, chance: &mut Rng) -> Result<String> {
    let mut items = [item];
    let (proposals, _) = repair::repair(&mut items, &Settings::default(), EFFORT);
    proposals.iter().flat_map(|it| &it.candidates).for_each(|it| drop(it.to_string()));
    write_somehow(items[0].reading().unwrap(), items[0].code.as_deref(), chance);
    review::Page::new(items.into())?.write(&mut std::io::sink())?;
    Ok(proposals.first().map_or(String::new(), |first| first.fault.clone()))
}

/// A saved reading has doubts, places and edits, which have to come through everything.
fn restore(item: Item, chance: &mut Rng) -> Result<String> {
    let mut turned = item.reading().unwrap().clone();
    turned.pieces.iter_mut().for_each(|piece| piece.reverse());
    let files = vec![("a".into(), item.reading().unwrap().clone(), 0), ("b".into(), turned, 1)];
    Ok(merged(files, chance) + &repair(item, chance)?)
}
