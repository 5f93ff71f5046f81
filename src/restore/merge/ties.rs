//! Where the vote is tied or gives a block that fails, an object tape's own sums say which read is right.

use std::ops::Range;

use super::vote::conflict;
use crate::medium::{Cause, Edit, Piece};
use crate::object::{self, Proof};
use crate::restore::sums::{Changes, Open, Trial};

/// With more ties than this in a block, the reads are not of the same holes.
const MOST_TIES: usize = 200;

/// The blocks whose sums fail, each with the filler that may be its own.
pub(super) fn failing(piece: &Piece) -> Vec<Range<usize>> {
    let Some(proof) = object::prove_pieces(std::slice::from_ref(piece)) else { return Vec::new() };
    proof
        .failures()
        .map(|(number, _)| Trial::of(&proof, &piece.values, number - 1).window)
        .collect()
}

/// Puts in doubt those of the `values` for which an outvoted `read` has something else.
pub(super) fn reopen(piece: &mut Piece, values: Range<usize>, read: &[u16]) {
    let Some(taken) = piece.values.get(values.clone()) else { return };
    let mut differing =
        (0..taken.len().max(read.len())).filter(|&at| taken.get(at) != read.get(at));
    let others: Vec<(usize, Option<u16>)> = match read.len() == taken.len() {
        true => differing.map(|at| (at, Some(read[at]))).collect(),
        false => {
            let other = |at: usize| read.get(at).copied().filter(|_| read.len() > taken.len());
            differing.next().map(|at| (at, other(at))).into_iter().collect()
        }
    };
    for (at, other) in others {
        let index = values.start + at;
        let Some(&value) = piece.values.get(index) else { continue };
        let place = piece.doubts.partition_point(|doubt| doubt.index < index);
        match piece.doubts.get_mut(place).filter(|doubt| doubt.index == index) {
            Some(doubt) => {
                let new = other.filter(|other| !doubt.alternatives.contains(other));
                doubt.holes |= new.map_or(0, |other| other ^ value);
                doubt.alternatives.extend(new);
            }
            None => piece.doubts.insert(place, conflict(index, value, other.into_iter().collect())),
        }
    }
}

/// Gives the index that each settled tie had, last first, and whether its frame was taken out.
pub(super) fn break_by_sums(piece: &mut Piece) -> Vec<(usize, bool)> {
    let has_ties = piece.doubts.iter().any(|doubt| doubt.cause == Cause::Conflict);
    let proof = has_ties.then(|| object::prove_pieces(std::slice::from_ref(piece))).flatten();
    let Some(proof) = proof else { return Vec::new() };
    let mut settled: Changes =
        (0..proof.blocks.len()).flat_map(|block| settled(piece, &proof, block)).collect();
    settled.sort_by_key(|&(index, _)| std::cmp::Reverse(index));
    settled.dedup_by_key(|&mut (index, _)| index);
    for &(index, to) in &settled {
        let from = Some(piece.values[index]);
        match from == to {
            true => piece.doubts.retain(|doubt| doubt.index != index),
            false => {
                piece.edit(Edit { index, from, to, reason: "merge: the sum then holds".into() })
            }
        }
    }
    settled.into_iter().map(|(index, to)| (index, to.is_none())).collect()
}

/// The ties of one block that its sum decides, each with its value.
fn settled(piece: &Piece, proof: &Proof, block: usize) -> Changes {
    let trial = Trial::of(proof, &piece.values, block);
    let from = piece.doubts.partition_point(|doubt| doubt.index < trial.window.start);
    let doubts = piece.doubts[from..].iter().take_while(|doubt| doubt.index < trial.window.end);
    let ties = doubts.filter(|doubt| doubt.cause == Cause::Conflict);
    let open: Vec<Open> = ties
        .filter_map(|doubt| Open::of(doubt.index, piece.values[doubt.index], piece.channels, doubt))
        .collect();
    if open.is_empty() || open.len() > MOST_TIES {
        return Vec::new();
    }
    let value_in = |changes: &Changes, at: usize| {
        changes
            .iter()
            .find(|change| change.0 == at)
            .map_or(Some(piece.values[at]), |change| change.1)
    };
    // Of too many choices, those are still worth trying in which one read is right throughout.
    let solutions = trial.solutions(&open).unwrap_or_else(|| {
        let other_read = open.iter().filter_map(|open| Some((open.at, *open.others.first()?)));
        [Vec::new(), other_read.collect()].into_iter().filter(|all| trial.holds_with(all)).collect()
    });
    let Some(first) = solutions.first() else { return Vec::new() };
    let is_decided = |open: &&Open| {
        let taken = value_in(first, open.at);
        let holds_otherwise = |other: Option<u16>| {
            let mut changes: Changes = first.iter().copied().filter(|it| it.0 != open.at).collect();
            changes.insert(changes.partition_point(|it| it.0 < open.at), (open.at, other));
            other != taken && trial.holds_with(&changes)
        };
        let mut all = open.others.iter().copied().chain([Some(piece.values[open.at])]);
        solutions.iter().all(|other| value_in(other, open.at) == taken) && !all.any(holds_otherwise)
    };
    open.iter().filter(is_decided).map(|open| (open.at, value_in(first, open.at))).collect()
}
