//! Finds the views that are worth trying against each other, wherever they come in the run.

use std::collections::HashMap;

use super::chain::Chains;
use super::rarity::digest;
use super::view::View;
use crate::medium::Turn;

/// Views that share a run of this many frames are tried against each other.
pub(super) const RUN: usize = 8;
/// A run that is in more views than this says nothing of which.
const COMMONEST_RUN: usize = 24;
/// Of the views that share runs with one, those that share most.
const MOST_PARTNERS: usize = 6;

/// Pairs of a view at the end of a chain, and a view of another chain that shares runs with it.
pub(super) fn partners(views: &[View], chains: &Chains) -> Vec<(usize, usize)> {
    let runs = |view: usize, turn: Turn| -> Vec<u64> {
        let values: Vec<u16> = views[view].frames(turn).iter().map(|frame| frame.value).collect();
        values.windows(RUN).map(|run| digest(0, run)).collect()
    };
    let is_at_end = |view: &usize| {
        let (own, whole) = (chains.span(*view), &chains.of(*view).span);
        own.start == whole.start || own.end == whole.end
    };
    let turns = |view: usize| {
        Turn::ALL.into_iter().filter(move |turn| views[view].is_symmetric || !turn.is_mirrored)
    };
    let ends: Vec<usize> = (0..views.len()).filter(is_at_end).collect();
    let runs_of_end = |view: usize| turns(view).flat_map(move |turn| runs(view, turn));
    let mut holders: HashMap<u64, Vec<usize>> =
        ends.iter().flat_map(|&view| runs_of_end(view)).map(|run| (run, Vec::new())).collect();
    for view in 0..views.len() {
        for run in runs(view, Turn::default()) {
            let is_new =
                |all: &&mut Vec<usize>| all.len() <= COMMONEST_RUN && all.last() != Some(&view);
            if let Some(all) = holders.get_mut(&run).filter(is_new) {
                all.push(view);
            }
        }
    }
    let mut pairs = Vec::new();
    for view in ends {
        let sharing = runs_of_end(view).map(|run| &holders[&run]);
        let mut others: Vec<usize> =
            sharing.filter(|all| all.len() <= COMMONEST_RUN).flatten().copied().collect();
        others.retain(|&other| !chains.are_joined(view, other));
        others.sort_unstable();
        let mut counted: Vec<&[usize]> = others.chunk_by(|one, next| one == next).collect();
        counted.sort_by_key(|same| std::cmp::Reverse(same.len()));
        let most = counted.iter().take(MOST_PARTNERS);
        pairs.extend(most.map(|same| (view.min(same[0]), view.max(same[0]))));
    }
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}
