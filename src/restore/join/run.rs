//! From a run of views to tapes: which way each chain runs, and what lies between the chains.

use std::ops::Range;

use super::chain::{Chain, Chains};
use super::order::{self, Layout};
use super::rereads::merge_repeated;
use super::tape::Tape;
use super::view::{Placement, View};
use crate::medium::Turn;
use crate::scan::End;

/// Views that are fewer frames apart than this do not show which way the tape is going.
const UNMOVED: isize = 5;
/// A step or two may be a slip, so a chain needs this many to go against the rest of its run.
const OWN_WAY: isize = 3;

/// What becomes of two lengths of tape with a gap between them. It is marked either way.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Gaps {
    Spliced,
    Apart,
}

/// A chain, as it is to be made into a tape.
struct Plan {
    /// Each view, with how it is turned and where it then begins.
    views: Vec<(usize, Turn, usize)>,
    unsure: Vec<Range<usize>>,
}

/// The tapes in the order of their first views, each running the way that the views go.
pub(crate) fn join(mut views: Vec<View>, gaps: Gaps) -> Vec<Tape> {
    views.retain(|view| !view.piece.values.is_empty());
    let Some(first) = views.first() else { return Vec::new() };
    let (is_front, is_filmed) = (first.paper.is_front, views.iter().any(View::is_filmed));
    // Tape keeps one face up, so a view that seems to show the other is upside down.
    let righting = |view: &View| {
        let is_odd = view.paper.is_front != is_front && !view.is_filmed();
        Turn { is_reversed: is_odd && !view.is_symmetric, is_mirrored: is_odd && view.is_symmetric }
    };
    let rightings: Vec<Turn> = views.iter().map(righting).collect();
    views.iter_mut().zip(&rightings).for_each(|(view, &turn)| view.turn(turn));

    let Layout { chains, habits, is_in_order } = order::lay(&views);

    let steps: isize = chains.living().map(|chain| Course::of(chain, &chains).as_seen()).sum();
    let is_backwards = if steps == 0 { views[0].way_from_end() < 0 } else { steps < 0 };
    let mut plans: Vec<Plan> =
        chains.living().map(|chain| plan(chain, &chains, is_backwards)).collect();
    plans.sort_by_key(|plan| plan.views[0].0);
    // Any stretch that a video shows well is in several views, so one by itself is a misreading.
    let is_stray = |plan: &Plan| {
        let view = &views[plan.views[0].0];
        let is_clean_strip = view.paper.ends == [End::Own; 2] && view.piece.doubts.is_empty();
        plan.views.len() == 1 && view.is_filmed() && !is_clean_strip
    };
    if !plans.iter().all(is_stray) {
        plans.retain(|plan| !is_stray(plan));
    }
    let ignores_ends = habits.ignores_ends;
    drop((chains, habits));

    let mut views: Vec<Option<View>> = views.into_iter().map(Some).collect();
    let mut tapes = Vec::new();
    for Plan { views: planned, unsure } in plans {
        let is_alone = planned.len() == 1;
        let place = |(index, turn, start): (usize, Turn, usize)| {
            let mut view = views[index].take()?;
            // A whole strip is left as it lay, for its own sense to turn.
            let is_whole = is_alone && view.paper.ends == [End::Own; 2] && !ignores_ends;
            view.turn(if is_whole { rightings[index] } else { turn });
            Some((start, view))
        };
        let mut placed: Vec<(usize, View)> = planned.into_iter().filter_map(place).collect();
        tapes.push(if is_alone {
            Tape::alone(placed.remove(0).1)
        } else {
            Tape::of(placed, &unsure)
        });
    }
    if !is_filmed {
        tapes = merge_repeated(tapes, is_in_order);
    }
    if ignores_ends {
        for next in 1..tapes.len() {
            (tapes[next - 1].ends[1], tapes[next].ends[0]) = (End::Open, End::Open);
        }
    }
    mark_gaps(tapes, gaps)
}

/// Which way a chain's views go, by the chain's own numbering of its frames.
struct Course {
    /// Each step has one vote, so that a picture that was added later has no more.
    steps: isize,
    /// Whether most of its views number their frames the other way.
    is_reversed: bool,
}

impl Course {
    fn of(chain: &Chain, chains: &Chains) -> Self {
        let mut views = chain.views.clone();
        views.sort_unstable();
        let middle = |view: usize| chains.span(view).start.midpoint(chains.span(view).end);
        let (mut last, mut steps) = (middle(views[0]), 0);
        for at in views.iter().map(|&view| middle(view)) {
            if (at - last).abs() >= UNMOVED {
                (steps, last) = (steps + (at - last).signum(), at);
            }
        }
        let reversed = views.iter().filter(|&&view| chains.places[view].1.turn.is_reversed).count();
        Self { steps, is_reversed: 2 * reversed > views.len() }
    }

    /// The steps, by the views' numbering.
    fn as_seen(&self) -> isize {
        if self.is_reversed { -self.steps } else { self.steps }
    }
}

/// `is_backwards` is the way of the run as a whole.
fn plan(chain: &Chain, chains: &Chains, is_backwards: bool) -> Plan {
    let mut views = chain.views.clone();
    views.sort_unstable();
    let course = Course::of(chain, chains);
    let is_whole = course.steps != 0 && chains.ends(views[0]) == [End::Own; 2];
    let is_reversed = match is_whole || course.steps.abs() >= OWN_WAY {
        true => course.steps < 0,
        false => is_backwards != course.is_reversed,
    };
    let origin = if is_reversed { chain.span.end - 1 } else { -chain.span.start };
    let onto_tape = Placement { origin, turn: Turn { is_reversed, is_mirrored: false } };
    let on_tape = |frames: Range<isize>| {
        let frames = onto_tape.span(frames);
        frames.start as usize..frames.end as usize
    };
    let place = |view: usize| {
        (view, chains.places[view].1.then(onto_tape).turn, on_tape(chains.span(view)).start)
    };
    Plan {
        views: views.into_iter().map(place).collect(),
        unsure: chain.unsure.iter().cloned().map(on_tape).collect(),
    }
}

/// An open end that faces another length is a gap. So is one where the tape is cut short.
fn mark_gaps(tapes: Vec<Tape>, gaps: Gaps) -> Vec<Tape> {
    let (mut marked, count) = (Vec::<Tape>::new(), tapes.len());
    for (index, mut tape) in tapes.into_iter().enumerate() {
        let is_outer = [index == 0, index + 1 == count];
        for (side, is_outer) in is_outer.into_iter().enumerate() {
            if tape.is_cut(side) || tape.ends[side] == End::Open && !is_outer {
                tape.mark_gap(side);
            }
        }
        // Six and seven channels are on one width of paper.
        let paper = |tape: &Tape| tape.piece.channels / 2;
        let is_across_gap = |last: &&mut Tape| {
            // Strips that only lie in one picture are each left for their own sense to turn.
            let is_one_picture =
                last.piece.origin.is_some() && last.piece.origin == tape.piece.origin;
            gaps == Gaps::Spliced
                && !is_one_picture
                && paper(last) == paper(&tape)
                && [last.ends[1], tape.ends[0]] == [End::Open; 2]
        };
        match marked.last_mut().filter(is_across_gap) {
            Some(last) => {
                last.piece.append(tape.piece);
                (last.views, last.ends[1]) = (last.views + tape.views, tape.ends[1]);
            }
            None => marked.push(tape),
        }
    }
    marked
}
