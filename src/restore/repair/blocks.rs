//! Mends the blocks of an object tape whose sums fail, from the values in them that are in doubt.

use super::proposal::{Candidate, Proposal};
use crate::identify::{Content, Item, Places};
use crate::medium::Edit;
use crate::object::{Proof, Sum};
use crate::restore::sums::{Changes, Open, Trial};

const MOST_BLOCKS: usize = 200;
const MOST_CANDIDATES: usize = 8;

/// Gives a proposal for each block that fails, and the number that still do.
pub(super) fn repair(items: &mut [Item]) -> (Vec<Proposal>, usize) {
    let format = items.iter().find_map(|item| Some(item.findings.proof.as_ref()?.format));
    let Some(format) = format else { return (Vec::new(), 0) };
    let places = Places::of(items);
    let proof = Proof::of(format, &places.values);
    let (mut proposals, mut made) = (Vec::new(), Changes::new());
    for (number, block) in proof.failures().take(MOST_BLOCKS) {
        let trial = Trial::of(&proof, &places.values, number - 1);
        let open = |at: usize| {
            let (item, piece, index) = places.locate(at);
            let piece = items[item].pieces().get(piece)?;
            Some(Open::of(at, places.values[at], piece.channels, piece.doubt_at(index)?))
        };
        let open: Vec<Option<Open>> = trial.window.clone().filter_map(open).collect();
        // What was not seen may be the whole of the fault.
        let is_all_seen = open.iter().all(Option::is_some);
        let open: Vec<Open> = open.into_iter().flatten().collect();
        let all = trial.solutions(&open);
        let is_made =
            is_all_seen && all.as_ref().is_some_and(|all| all.len() == 1 && !all[0].is_empty());
        let is_cut_short = all.is_none();
        let mut solutions = all.unwrap_or_else(|| trial.single_changes(&open));
        solutions.retain(|changes| !changes.is_empty());
        solutions.sort_by_key(Vec::len);
        made.extend(solutions.iter().flatten().filter(|_| is_made));
        let candidate = |changes: &Changes| {
            let edit =
                |&change: &(usize, _)| (places.place(items, change.0), edit(&places, change));
            Candidate { edits: changes.iter().map(edit).collect(), reads: None }
        };
        let doubts =
            if open.is_empty() && is_all_seen { ", and no hole in it is in doubt" } else { "" };
        proposals.push(Proposal {
            fault: format!("the sum of block {number} fails{doubts}"),
            place: places.place(items, block.values.start),
            candidates: solutions.iter().take(MOST_CANDIDATES).map(candidate).collect(),
            is_made,
            is_cut_short,
        });
    }
    made.dedup_by_key(|&mut (at, _)| at);
    for &change in made.iter().rev() {
        let (item, piece, _) = places.locate(change.0);
        if let Content::Punched(reading) = &mut items[item].content {
            reading.pieces[piece].edit(edit(&places, change));
        }
    }
    (proposals, Proof::of(format, &Places::of(items).values).count(Sum::Fails))
}

fn edit(places: &Places, (at, to): (usize, Option<u16>)) -> Edit {
    let reason = "repair: the sum then holds".to_owned();
    Edit { index: places.locate(at).2, from: Some(places.values[at]), to, reason }
}
