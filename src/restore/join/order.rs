//! Which views to try against which: each with the next, then any that share a run of frames,
//! and last the links that are only likely.

use std::collections::HashMap;

use rayon::prelude::*;

use super::chain::Chains;
use super::link::{self, Habits, Link, SURE};
use super::rarity::{Rarity, digest};
use super::view::{View, shared};
use crate::medium::Turn;
use crate::scan::video::Travel;

/// A view may meet one this far back, past a blurred one or a stray strip.
const REACH: usize = 3;
/// What it costs, in bits, that views overlap which are near each other but not next.
const SKIPPING: f32 = 4.0;
/// Views that share a run of this many frames are tried against each other.
const RUN: usize = 8;
/// A run that is in more views than this says nothing of which.
const COMMONEST_RUN: usize = 24;
/// Of the views that share runs with one, those that share most.
const MOST_PARTNERS: usize = 6;
/// Fewer sure links than this do not show what is usual.
const FEWEST_LINKS: usize = 2;
/// Fewer views than this may seem to follow one another by chance.
const FEWEST_IN_ORDER: usize = 4;

/// Lays the views twice: first to learn what is usual in this run and how its tape repeats itself.
pub(super) fn lay(views: &[View]) -> (Chains<'_>, Habits) {
    let rarity = Rarity::rough(views.iter().map(|view| &view.piece.values[..]));
    let (chains, links) =
        lay_by(views, &Habits { rarity, step: None, grain: None, ignores_ends: false });
    let habits = learn(views, &chains, &links);
    drop(chains);
    (lay_by(views, &habits).0, habits)
}

fn learn(views: &[View], chains: &Chains, links: &[Option<Link>]) -> Habits {
    let tapes: Vec<Vec<u16>> = (chains.living())
        .map(|chain| match chain.views[..] {
            [only] => views[only].piece.values.clone(),
            _ => chain.values(),
        })
        .collect();
    // The paper is judged by links that did not need it.
    let sure: Vec<&Link> =
        links.iter().flatten().filter(|link| link.lead >= SURE && link.by_holes >= SURE).collect();
    let moving = sure.iter().filter(|link| link.placement.turn.is_none());
    let mut steps: Vec<isize> = moving.map(|link| link.placement.origin).collect();
    steps.sort_unstable();
    let mut grains: Vec<f32> = sure.iter().map(|link| link.correlation).collect();
    grains.sort_by(f32::total_cmp);
    let pictures = views.chunk_by(|one, next| one.piece.origin == next.piece.origin).count();
    Habits {
        rarity: Rarity::exact(tapes.iter().map(Vec::as_slice)),
        step: steps.get(steps.len() / 2).copied(),
        grain: grains.get(grains.len() / 4).copied().filter(|_| sure.len() >= FEWEST_LINKS),
        ignores_ends: chains.defiant >= FEWEST_LINKS && 2 * chains.defiant >= pictures,
    }
}

/// Also gives the link from each view to the next.
fn lay_by<'a>(views: &'a [View], habits: &Habits) -> (Chains<'a>, Vec<Option<Link>>) {
    let next = |view: usize| link_back(views, view, 1, habits);
    let nexts: Vec<Option<Link>> = (1..views.len()).into_par_iter().map(next).collect();
    let following = nexts.iter().flatten().filter(|link| link.overlap.len() >= RUN).count();
    let is_in_order = following >= FEWEST_IN_ORDER && 3 * following >= 2 * nexts.len();
    let mut order = Order { views, nexts: &nexts, habits, is_in_order, is_trusted: false };
    let mut chains = order.lay();
    // A routine that is punched twice can join two distant views, and so part two that follow
    // one another. Where nearly all do follow, that is the likelier mistake.
    let is_parted = |view: usize| {
        let overlap = shared(&chains.span(view - 1), &chains.span(view));
        nexts[view - 1].is_some() && (!chains.are_joined(view - 1, view) || overlap.is_empty())
    };
    if is_in_order && (1..views.len()).any(is_parted) {
        order.is_trusted = true;
        chains = order.lay();
    }
    (chains, nexts)
}

fn link_back(views: &[View], view: usize, back: usize, habits: &Habits) -> Option<Link> {
    let (first, travel) = (&views[view - back], travel(&views[view + 1 - back..=view]));
    link::between(first, &views[view], travel, if back == 1 { 0.0 } else { SKIPPING }, habits)
}

struct Order<'a, 'b> {
    views: &'a [View],
    nexts: &'b [Option<Link>],
    habits: &'b Habits,
    /// Whether most views seem to overlap the next.
    is_in_order: bool,
    /// Whether a likely link to the next view comes before a sure one to any other.
    is_trusted: bool,
}

impl<'a> Order<'a, '_> {
    fn lay(&self) -> Chains<'a> {
        let Self { views, nexts, habits, .. } = *self;
        let (mut chains, mut likely) = (Chains::new(views), Vec::new());
        for back in 1..=REACH {
            for (first, view) in (back..views.len()).enumerate() {
                if chains.are_joined(first, view) || self.skips_tape(&chains, first, view) {
                    continue;
                }
                match if back == 1 {
                    nexts[first].clone()
                } else {
                    link_back(views, view, back, habits)
                } {
                    Some(link) if link.is_sure() => _ = chains.join(first, view, &link),
                    Some(link) => likely.push((first, view, link)),
                    None => {}
                }
            }
            if back == 1 && self.is_trusted {
                likely
                    .drain(..)
                    .for_each(|(first, view, link)| _ = chains.join(first, view, &link));
            }
        }
        let mut pairs =
            if chains.living().count() > 1 { partners(views, &chains) } else { Vec::new() };
        pairs.retain(|&(first, second)| !self.skips_tape(&chains, first, second));
        join_strangers(views, pairs, &mut chains, habits);
        for (first, second, link) in likely {
            if (first + 1..second).all(|skipped| chains.of(skipped).views.len() == 1) {
                chains.join(first, second, &link);
            }
        }
        chains
    }

    /// Whether to join two near views would leave out a picture of other tape between them.
    fn skips_tape(&self, chains: &Chains, first: usize, second: usize) -> bool {
        let is_other_tape = |skipped: usize| {
            let view = &self.views[skipped];
            let is_placed = chains.are_joined(skipped, first) || chains.are_joined(skipped, second);
            !is_placed && !view.is_filmed() && 2 * view.len() > self.views[first].len()
        };
        self.is_in_order && second - first <= REACH && (first + 1..second).any(is_other_tape)
    }
}

/// Through all these views, from the one before them.
fn travel(views: &[View]) -> Option<Travel> {
    views.iter().try_fold(Travel { frames: 0, is_counted: true }, |sum, view| {
        let Travel { frames, is_counted } = view.travel?;
        Some(Travel { frames: sum.frames + frames, is_counted: sum.is_counted && is_counted })
    })
}

/// Joins views that are out of order: shuffled, taken later to fill a gap, or of a second pass.
fn join_strangers(
    views: &[View],
    pairs: Vec<(usize, usize)>,
    chains: &mut Chains,
    habits: &Habits,
) {
    let count = chains.living().count();
    let strangeness = SKIPPING + libm::log2f(count as f32);
    let link = |(first, second): (usize, usize)| {
        let link = link::between(&views[first], &views[second], None, strangeness, habits)?;
        (link.lead >= SURE).then_some((first, second, link))
    };
    let mut links: Vec<_> = pairs.into_par_iter().filter_map(link).collect();
    links.retain(|(first, second, link)| chains.allows(*first, *second, link));
    links.sort_by(|a, b| b.2.lead.total_cmp(&a.2.lead));
    let mut made: HashMap<usize, Vec<usize>> = HashMap::new();
    for (index, (first, second, link)) in links.iter().enumerate() {
        if chains.join(*first, *second, link) {
            [first, second].iter().for_each(|view| made.entry(**view).or_default().push(index));
        } else if !chains.allows(*first, *second, link) {
            // It was sound until a rival took its place, and may have been the true one.
            for &rival in [first, second].iter().filter_map(|view| made.get(view)).flatten() {
                let (first, _, rival) = &links[rival];
                if rival.lead - link.lead < SURE {
                    chains.doubt(*first, rival);
                }
            }
        }
    }
}

/// Pairs of a view at the end of a chain, and a view of another chain that shares runs with it.
fn partners(views: &[View], chains: &Chains) -> Vec<(usize, usize)> {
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
            holders.get_mut(&run).filter(is_new).into_iter().for_each(|all| all.push(view));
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
