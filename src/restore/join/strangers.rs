//! Links that break the order of the views: those of a shuffled run, of a picture that was taken
//! later to fill a gap, or of a second pass.
//!
//! A routine that is punched twice matches as well as a true overlap does, and would fold the tape
//! on to itself. So in a run that is in order, such a link needs more than its holes: the same
//! paper, or a layout that leaves no picture unaccounted for.

use std::collections::HashMap;

use super::chain::Chains;
use super::link::{Habits, Link, SURE, TIP};
use super::partners::RUN;
use super::view::View;
use crate::scan::End;

/// A link, and the two views that it is between.
pub(super) struct Meeting {
    pub first: usize,
    pub second: usize,
    pub link: Link,
}

/// `order` has the link from each view to the next, where the run is in order. Gives back the
/// meetings that the order speaks against.
pub(super) fn join(
    views: &[View],
    chains: &mut Chains,
    meetings: Vec<Meeting>,
    order: Option<&[Option<Link>]>,
    habits: &Habits,
) -> Vec<Meeting> {
    let (proved, mut by_holes): (Vec<_>, Vec<_>) =
        meetings.into_iter().partition(|meeting| meeting.link.is_proved || order.is_none());
    join_best_first(chains, proved);
    let Some(nexts) = order else { return Vec::new() };
    by_holes.retain(|Meeting { first, second, link }| {
        !chains.are_joined(*first, *second) && chains.allows(*first, *second, link)
    });
    let run = Run { views, nexts, habits, spare: spare_chains(chains, &by_holes, nexts), chains };
    for meeting in &mut by_holes {
        meeting.link.lead = run.lead(meeting).unwrap_or(0.0);
    }
    let (admitted, refused) = by_holes.into_iter().partition(|meeting| meeting.link.lead > 0.0);
    join_best_first(chains, admitted);
    refused
}

fn join_best_first(chains: &mut Chains, mut meetings: Vec<Meeting>) {
    meetings.retain(|Meeting { first, second, link }| chains.allows(*first, *second, link));
    meetings.sort_by(|a, b| b.link.lead.total_cmp(&a.link.lead));
    let mut made: HashMap<usize, Vec<&Meeting>> = HashMap::new();
    for meeting @ Meeting { first, second, link } in &meetings {
        if chains.join(*first, *second, link) {
            [first, second].iter().for_each(|view| made.entry(**view).or_default().push(meeting));
        } else if !chains.allows(*first, *second, link) {
            // It was sound until a rival took its place, and may have been the true one.
            let rivals = [first, second].into_iter().filter_map(|view| made.get(view)).flatten();
            for rival in rivals.filter(|rival| rival.link.lead - link.lead < SURE) {
                chains.doubt(rival.first, &rival.link);
            }
        }
    }
}

/// For each chain, whether it is a retake or a filler: others cover both of its ends, and it does
/// not seem to go on from the views beside it.
fn spare_chains(chains: &Chains, meetings: &[Meeting], nexts: &[Option<Link>]) -> Vec<bool> {
    let mut covered = vec![[false; 2]; chains.chains.len()];
    for Meeting { first, second, link } in meetings {
        let carrying = chains.carrying(*first, *second, link);
        for (own, other, carrying) in
            [(first, second, carrying), (second, first, carrying.inverse())]
        {
            let (span, over) =
                (&chains.of(*own).span, carrying.span(chains.of(*other).span.clone()));
            let beyond = [span.start - over.start, over.end - span.end];
            for (side, end) in chains.ends(*own).into_iter().enumerate() {
                covered[chains.places[*own].0][side] |= match end {
                    End::Own => beyond[side].abs() <= TIP,
                    End::Open => beyond[side] >= -TIP,
                };
            }
        }
    }
    for (view, link) in nexts.iter().enumerate() {
        let follows = link.as_ref().is_some_and(|link| link.overlap.len() >= RUN);
        if follows && !chains.are_joined(view, view + 1) {
            [view, view + 1].iter().for_each(|&view| covered[chains.places[view].0] = [false; 2]);
        }
    }
    covered.into_iter().map(|ends| ends == [true; 2]).collect()
}

/// A run that is in order, as far as it has been laid.
struct Run<'a> {
    views: &'a [View],
    nexts: &'a [Option<Link>],
    habits: &'a Habits,
    chains: &'a Chains<'a>,
    spare: Vec<bool>,
}

impl Run<'_> {
    fn is_spare(&self, view: usize) -> bool {
        self.spare[self.chains.places[view].0]
    }

    /// What the order leaves of a link's lead.
    fn lead(&self, &Meeting { first, second, ref link }: &Meeting) -> Option<f32> {
        if self.is_spare(first) || self.is_spare(second) {
            return Some(link.lead);
        }
        // Where the order passes from the one chain to the other.
        let chains = self.chains;
        let resumed = (first..=second).find(|&view| chains.are_joined(view, second))?;
        let left = (first..resumed).rfind(|&view| chains.are_joined(view, first))?;
        let last = &self.views[left];
        let is_aside = |view: usize| self.is_spare(view) || self.views[view].is_stray_beside(last);
        let carrying = chains.carrying(first, second, link);
        let step = chains.step(left, carrying, resumed);
        let goes_on = step.abs() < 2 * last.len() && !self.habits.turns_back(last, step);
        match self.nexts[left].as_ref().filter(|_| resumed == left + 1) {
            _ if !(left + 1..resumed).all(is_aside) => None,
            Some(next) if chains.carrying(left, resumed, next) == carrying => {
                // One repeated routine would explain both a slip and what seems to confirm it.
                Some(if self.habits.steps_back(last, step) > TIP { next.lead } else { link.lead })
            }
            Some(next) => goes_on.then(|| link.lead.min(link.score - next.score)),
            // Two halves may be the wrong way round, if the first shows that the tape ends there.
            None => (goes_on
                || chains.ends(first).contains(&End::Own) && self.runs_on(first, second, link))
            .then_some(link.lead),
        }
    }

    /// Whether the link lays an open end of each chain on the other, and makes them one whole.
    fn runs_on(&self, first: usize, second: usize, link: &Link) -> bool {
        let (chains, carrying) = (self.chains, self.chains.carrying(first, second, link));
        let (ours, theirs) =
            (&chains.of(first).span, carrying.span(chains.of(second).span.clone()));
        let side = usize::from(theirs.end > ours.end);
        let their_side = usize::from((side == 1) == carrying.turn.is_reversed);
        (theirs.start > ours.start) == (theirs.end > ours.end)
            && [chains.ends(first)[side], chains.ends(second)[their_side]] == [End::Open; 2]
    }
}
