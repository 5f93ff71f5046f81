//! Views that have been laid on one another, in sets that each make a length of tape.

use std::collections::HashMap;
use std::ops::Range;

use super::link::{FRAMES_A_MISREAD, Link, TIP};
use super::view::{Frame, Placement, View};
use crate::medium::Turn;
use crate::scan::End;

/// Beyond the overlap of their link, two chains may differ in one frame in so many.
const FRAMES_A_DIFFERENCE: usize = 100;

#[derive(Default)]
pub(super) struct Chain {
    /// None once it has become part of another.
    pub views: Vec<usize>,
    pub span: Range<isize>,
    /// Overlaps that are only the likeliest.
    pub unsure: Vec<Range<isize>>,
    frames: HashMap<isize, Frame>,
}

impl Chain {
    pub fn values(&self) -> Vec<u16> {
        self.span.clone().map(|at| self.frames.get(&at).map_or(0, |frame| frame.value)).collect()
    }
}

pub(super) struct Chains<'a> {
    views: &'a [View],
    pub chains: Vec<Chain>,
    /// For each view, its chain and how it lies there.
    pub places: Vec<(usize, Placement)>,
    /// How many of the links that were made defy the strips' ends.
    pub defiant: usize,
}

/// One chain put on another.
struct Move {
    from: usize,
    to: usize,
    placement: Placement,
}

impl<'a> Chains<'a> {
    /// A chain for each view.
    pub fn new(views: &'a [View]) -> Self {
        let alone = |(index, view): (usize, &View)| Chain {
            views: vec![index],
            span: 0..view.len(),
            ..Chain::default()
        };
        let places = (0..views.len()).map(|index| (index, Placement::default())).collect();
        Self { views, chains: views.iter().enumerate().map(alone).collect(), places, defiant: 0 }
    }

    pub fn of(&self, view: usize) -> &Chain {
        &self.chains[self.places[view].0]
    }

    pub fn are_joined(&self, one: usize, other: usize) -> bool {
        self.places[one].0 == self.places[other].0
    }

    pub fn living(&self) -> impl Iterator<Item = &Chain> {
        self.chains.iter().filter(|chain| !chain.views.is_empty())
    }

    /// Where a view's frames lie in its chain.
    pub fn span(&self, view: usize) -> Range<isize> {
        self.places[view].1.span(0..self.views[view].len())
    }

    /// The ends of a view's chain.
    pub fn ends(&self, view: usize) -> [End; 2] {
        let chain = self.of(view);
        let shows_end = |view: usize, side: usize| {
            let (span, is_reversed) = (self.span(view), self.places[view].1.turn.is_reversed);
            [span.start - chain.span.start, chain.span.end - span.end][side] <= TIP
                && self.views[view].paper.ends[side ^ usize::from(is_reversed)] == End::Own
        };
        [0, 1].map(|side| match chain.views.iter().any(|&view| shows_end(view, side)) {
            true => End::Own,
            false => End::Open,
        })
    }

    /// Takes the frames of the second view's chain to those of the first's, by a link.
    pub fn carrying(&self, first: usize, second: usize, link: &Link) -> Placement {
        self.places[second].1.inverse().then(link.placement).then(self.places[first].1)
    }

    /// Where view `to` would begin on view `from`, were their chains laid by `carrying`.
    pub fn step(&self, from: usize, carrying: Placement, to: usize) -> isize {
        carrying.then(self.places[from].1.inverse()).span(self.span(to)).start
    }

    /// Whether the link holds for the two chains, wherever it makes them overlap.
    pub fn allows(&mut self, first: usize, second: usize, link: &Link) -> bool {
        if self.are_joined(first, second) {
            return link.placement.then(self.places[first].1) == self.places[second].1;
        }
        let Move { from, to, placement } = self.moving(first, second, link);
        let channels = self.views[first].piece.channels;
        let (mut shared, mut differing) = (0, 0);
        for (&at, frame) in &self.chains[from].frames {
            if let Some(other) = self.chains[to].frames.get(&placement.at(at)) {
                shared += 1;
                differing +=
                    usize::from(frame.turned(placement.turn, channels).contradicts(*other));
            }
        }
        // The link has answered for its own overlap.
        differing <= link.overlap.len() / FRAMES_A_MISREAD + shared / FRAMES_A_DIFFERENCE
    }

    /// Makes one chain of the two, if the link holds for them.
    pub fn join(&mut self, first: usize, second: usize, link: &Link) -> bool {
        if self.are_joined(first, second) || !self.allows(first, second, link) {
            return false;
        }
        let Move { from, to, placement } = self.moving(first, second, link);
        let (from, channels) =
            (std::mem::take(&mut self.chains[from]), self.views[first].piece.channels);
        let chain = &mut self.chains[to];
        for (at, frame) in from.frames {
            let frame = frame.turned(placement.turn, channels);
            let kept = chain.frames.entry(placement.at(at)).or_insert(frame);
            *kept = match kept.contradicts(frame) {
                true => Frame { sure: 0, ..*kept },
                false if kept.is_sure() => *kept,
                false => frame,
            };
        }
        let span = placement.span(from.span);
        chain.span = chain.span.start.min(span.start)..chain.span.end.max(span.end);
        chain.unsure.extend(from.unsure.into_iter().map(|frames| placement.span(frames)));
        for &view in &from.views {
            self.places[view] = (to, self.places[view].1.then(placement));
        }
        chain.views.extend(from.views);
        self.defiant += usize::from(link.defies_ends);
        if !link.is_sure() {
            self.doubt(first, link);
        }
        true
    }

    pub fn doubt(&mut self, first: usize, link: &Link) {
        let (chain, placement) = self.places[first];
        self.chains[chain].unsure.push(placement.span(link.overlap.clone()));
    }

    /// The shorter chain moves, so that a long run is joined in linear time.
    fn moving(&mut self, first: usize, second: usize, link: &Link) -> Move {
        let [to, from] = [first, second].map(|view| self.places[view].0);
        for chain in [to, from] {
            // A view by itself is given frames only when it needs them, to save memory.
            if self.chains[chain].frames.is_empty() {
                self.chains[chain].frames =
                    (0..).zip(self.views[chain].frames(Turn::default())).collect();
            }
        }
        let placement = self.carrying(first, second, link);
        match self.chains[from].span.len() > self.chains[to].span.len() {
            true => Move { from: to, to: from, placement: placement.inverse() },
            false => Move { from, to, placement },
        }
    }
}
