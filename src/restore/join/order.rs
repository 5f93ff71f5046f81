//! Lays the views on one another, by the surest links first: each view with the next, then links
//! that break the order, and last those that are only likely.

use rayon::prelude::*;

use super::chain::Chains;
use super::link::{self, Habits, Link, SURE};
use super::papers::Correlations;
use super::partners::{RUN, partners};
use super::rarity::Rarity;
use super::strangers::{self, Meeting};
use super::view::View;
use crate::scan::video::Travel;

/// A view may meet one this far back, past a blurred one, a stray strip or a slip.
const REACH: usize = 3;
/// What it costs, in bits, that views overlap which are near each other but not next.
const SKIPPING: f32 = 4.0;
/// Fewer sure links than this do not show what is usual.
const FEWEST_LINKS: usize = 2;
/// Fewer views than this may seem to follow one another by chance, as a leader does a trailer.
const FEWEST_IN_ORDER: usize = 3;

pub(super) struct Layout<'a> {
    pub chains: Chains<'a>,
    pub habits: Habits,
    /// Whether most views seem to overlap the next.
    pub is_in_order: bool,
}

/// Lays the views twice: first to learn what is usual in this run and how its tape repeats itself.
pub(super) fn lay(views: &[View]) -> Layout<'_> {
    let rarity = Rarity::rough(views.iter().map(|view| &view.piece.values[..]));
    let rough = Habits {
        rarity,
        step: None,
        is_one_way: false,
        paper: Correlations::default(),
        ignores_ends: false,
    };
    let links = nexts(views, &rough);
    let habits = learn(views, &lay_by(views, &links, &rough), &links);
    let links = nexts(views, &habits);
    Layout { chains: lay_by(views, &links, &habits), is_in_order: is_in_order(&links), habits }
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
    let (step, is_one_way) = usual_step(views, &sure);
    let overlaps: Vec<Correlations> = sure.iter().map(|link| link.correlations).collect();
    let pictures = views.chunk_by(|one, next| one.piece.origin == next.piece.origin).count();
    Habits {
        rarity: Rarity::exact(tapes.iter().map(Vec::as_slice)),
        step,
        is_one_way: is_one_way && is_in_order(links),
        paper: Correlations::usual(&overlaps),
        ignores_ends: chains.defiant >= FEWEST_LINKS && 2 * chains.defiant >= pictures,
    }
}

/// Also says whether nearly all the long steps go its way. This is from the sure links alone, to
/// help in laying the rest. Which way the tape is then given is for `Course` to say, from them all.
fn usual_step(views: &[View], sure: &[&Link]) -> (Option<isize>, bool) {
    let moving = sure.iter().filter(|link| link.placement.turn.is_none());
    let mut steps: Vec<isize> = moving.map(|link| link.placement.origin).collect();
    let is_long = |step: &isize| 3 * step.abs() > views[0].len();
    if !views[0].is_filmed() && steps.iter().any(is_long) {
        steps.retain(is_long);
    }
    // A run begins at one end of the tape, and stops at the other.
    let by_ends = views[0].way_from_end() - views[views.len() - 1].way_from_end();
    let way = (by_ends + steps.iter().map(|step| step.signum()).sum::<isize>()).signum();
    let all = steps.len();
    steps.retain(|step| way == 0 || step.signum() == way);
    steps.sort_unstable();
    (steps.get(steps.len() / 2).copied(), way != 0 && all - steps.len() <= 1)
}

/// The link from each view to the next.
fn nexts(views: &[View], habits: &Habits) -> Vec<Option<Link>> {
    (1..views.len()).into_par_iter().map(|view| link_back(views, view, 1, habits)).collect()
}

fn is_in_order(nexts: &[Option<Link>]) -> bool {
    let following = nexts.iter().flatten().filter(|link| link.overlap.len() >= RUN).count();
    following >= FEWEST_IN_ORDER && 2 * following >= nexts.len()
}

fn link_back(views: &[View], view: usize, back: usize, habits: &Habits) -> Option<Link> {
    let (first, travel) = (&views[view - back], travel(&views[view + 1 - back..=view]));
    link::between(first, &views[view], travel, if back == 1 { 0.0 } else { SKIPPING }, habits)
}

fn lay_by<'a>(views: &'a [View], nexts: &[Option<Link>], habits: &Habits) -> Chains<'a> {
    let (mut chains, mut sure, mut likely) = (Chains::new(views), Vec::new(), Vec::new());
    for back in 1..=REACH {
        for (first, second) in (back..views.len()).enumerate() {
            let link = match back {
                _ if chains.are_joined(first, second) => None,
                1 => nexts[first].clone(),
                _ => link_back(views, second, back, habits),
            };
            match link {
                Some(link) if !link.is_sure() => likely.push(Meeting { first, second, link }),
                Some(link) if back > 1 && !views[second].is_filmed() => {
                    sure.push(Meeting { first, second, link });
                }
                Some(link) => _ = chains.join(first, second, &link),
                None => {}
            }
        }
    }
    sure.extend(distant(views, &chains, habits));
    let order = Some(nexts).filter(|nexts| is_in_order(nexts));
    let refused = strangers::join(views, &mut chains, sure, order, habits);
    likely.sort_by(|a, b| a.second.cmp(&b.second).then(b.link.score.total_cmp(&a.link.score)));
    likely.extend(refused.into_iter().filter(|meeting| meeting.second - meeting.first <= REACH));
    for Meeting { first, second, link } in likely {
        let is_accounted_for = |skipped: usize| {
            [first, second].iter().any(|&view| chains.are_joined(skipped, view))
                || chains.of(skipped).views.len() == 1
                    && (order.is_none() || views[skipped].is_stray_beside(&views[first]))
        };
        let (last, carrying) = (second - 1, chains.carrying(first, second, &link));
        let folds = last != first
            && chains.are_joined(first, last)
            && habits.turns_back(&views[last], chains.step(last, carrying, second));
        if !folds && (first + 1..second).all(is_accounted_for) {
            chains.join(first, second, &link);
        }
    }
    chains
}

/// The sure links between views that are far apart in the run.
fn distant(views: &[View], chains: &Chains, habits: &Habits) -> Vec<Meeting> {
    let count = chains.living().count();
    let strangeness = SKIPPING + libm::log2f(count as f32);
    let meeting = |(first, second): (usize, usize)| {
        let link = link::between(&views[first], &views[second], None, strangeness, habits)?;
        (link.lead >= SURE).then_some(Meeting { first, second, link })
    };
    let pairs = if count > 1 { partners(views, chains) } else { Vec::new() };
    let is_distant = |(first, second): &(usize, usize)| second - first > REACH;
    pairs.into_par_iter().filter(is_distant).filter_map(meeting).collect()
}

/// Through all these views, from the one before them.
fn travel(views: &[View]) -> Option<Travel> {
    views.iter().try_fold(Travel { frames: 0, is_counted: true }, |sum, view| {
        let Travel { frames, is_counted } = view.travel?;
        Some(Travel { frames: sum.frames + frames, is_counted: sum.is_counted && is_counted })
    })
}
