//! The length of tape that a chain of views comes to.

use std::ops::Range;

use super::tally::{Witness, tally};
use super::view::View;
use crate::error::counted;
use crate::medium::{Cause, Doubt, Piece};
use crate::scan::End;

/// Of a stretch whose holes repeat, this many frames carry the doubt about its length.
const MARKED: usize = 8;
/// So many blank frames at an end are taken for leader or trailer.
const LEADER: usize = 10;

pub(crate) struct Tape {
    pub piece: Piece,
    pub is_symmetric: bool,
    /// How many views it was made from.
    pub views: usize,
    pub(super) ends: [End; 2],
}

impl Tape {
    pub(super) fn alone(view: View) -> Self {
        Self { piece: view.piece, is_symmetric: view.is_symmetric, views: 1, ends: view.paper.ends }
    }

    /// `placed` are the views, all turned one way, each with the frame where it begins. Together
    /// they cover every frame from 0. `unsure` are the overlaps that are only the likeliest.
    pub(super) fn of(mut placed: Vec<(usize, View)>, unsure: &[Range<usize>]) -> Self {
        placed.sort_by_key(|(start, _)| *start);
        let span = |(start, view): &(usize, View)| *start..start + view.piece.values.len();
        let length = placed.iter().map(|placed| span(placed).end).max().unwrap_or(0);
        let mut piece = Piece::tape(width(&placed), Vec::with_capacity(length));
        let mut is_relied_on = vec![false; placed.len()];
        let (mut present, mut waiting) = (Vec::new(), (0..placed.len()).peekable());
        for frame in 0..length {
            present.extend(std::iter::from_fn(|| waiting.next_if(|&view| placed[view].0 <= frame)));
            present.retain(|&view| span(&placed[view]).contains(&frame));
            let witness = |&view: &usize| {
                let (index, view) = (frame - placed[view].0, &placed[view].1);
                Witness { piece: &view.piece, index, is_at_edge: view.is_at_edge(index) }
            };
            let (value, doubt) = tally(&present.iter().map(witness).collect::<Vec<_>>(), frame);
            let worth = |view: &usize| worth(&placed[*view].1, frame - placed[*view].0, value);
            let Some(&best) = present.iter().max_by(|a, b| worth(a).total_cmp(&worth(b))) else {
                continue;
            };
            is_relied_on[best] |= doubt.is_some() || present.len() == 1;
            let Witness { piece: source, index, .. } = witness(&best);
            let mut sighting = source.sightings.get(index).cloned();
            sighting.iter_mut().for_each(|seen| seen.origin = source.origin_at(index));
            piece.sightings.extend(sighting);
            piece.values.push(value);
            piece.doubts.extend(doubt);
        }
        if piece.sightings.len() != piece.values.len() {
            piece.sightings.clear();
        }
        piece.cautions =
            cautions(placed.iter().zip(is_relied_on).filter(|it| it.1).map(|it| &it.0.1));
        keep_within_width(&mut piece);
        unsure.iter().for_each(|overlap| doubt_length(&mut piece, overlap.clone()));
        let ends = [0, 1].map(|side| end(&placed, side, &piece));
        let is_symmetric =
            2 * placed.iter().filter(|(_, view)| view.is_symmetric).count() > placed.len();
        Self { piece, is_symmetric, views: placed.len(), ends }
    }

    /// Whether an end of it is missing that should have been shown. One picture need not show a
    /// whole tape, and a run of them need not show all of its leader.
    pub(super) fn is_cut(&self, side: usize) -> bool {
        let is_filmed =
            self.piece.sightings.get(self.tip(side)).is_some_and(|seen| seen.time.is_some());
        self.ends[side] == End::Open
            && (is_filmed || self.views > 1 && !is_leader(&self.piece, side))
    }

    fn tip(&self, side: usize) -> usize {
        [0, self.piece.values.len() - 1][side]
    }

    /// Marks the frame at an open end as lying beside a gap.
    pub(super) fn mark_gap(&mut self, side: usize) {
        let frame = self.tip(side);
        put_in_doubt(&mut self.piece, frame..frame + 1, Cause::Gap);
    }

    pub(super) fn reverse(&mut self) {
        self.piece.reverse();
        self.ends.reverse();
    }
}

/// The width that most frames were read at. Seven channels are read as six where the last is unused.
fn width(placed: &[(usize, View)]) -> u8 {
    let frames = |channels: u8| -> isize {
        let same = placed.iter().filter(|(_, view)| view.piece.channels == channels);
        same.map(|(_, view)| view.len()).sum()
    };
    let has_seventh = |(_, view): &(usize, View)| {
        view.piece.channels == 7 && view.piece.values.iter().any(|value| value >> 6 != 0)
    };
    let seven = frames(7) + if placed.iter().any(has_seventh) { frames(6) } else { 0 };
    let widths =
        [(frames(5), 5), (frames(6), 6), (seven + isize::from(seven > 0), 7), (frames(8), 8)];
    let widest = placed.iter().map(|(_, view)| view.piece.channels).max().unwrap_or(5);
    widths.into_iter().max().filter(|_| widest <= 8).map_or(widest, |(_, channels)| channels)
}

/// A hole beyond the tape's width is a doubt about its frame.
fn keep_within_width(piece: &mut Piece) {
    let within = (1 << piece.channels) - 1;
    for frame in 0..piece.values.len() {
        if piece.values[frame] > within {
            put_in_doubt(piece, frame..frame + 1, Cause::Conflict);
        }
    }
    piece.map_holes(|holes| holes & within);
}

/// How well a view shows one of its frames: rightly, surely, sharply and near its middle.
fn worth(view: &View, frame: usize, value: u16) -> f32 {
    let from_edge = frame.min(view.piece.values.len() - 1 - frame) as f32;
    f32::from(view.piece.values[frame] == value)
        + f32::from(view.piece.doubt_at(frame).is_none())
        + view.sharpness * from_edge / (from_edge + MARKED as f32)
}

/// Each different caution once, with how many views it is of.
fn cautions<'a>(views: impl Iterator<Item = &'a View>) -> Vec<String> {
    let mut all: Vec<&String> = views.flat_map(|view| &view.piece.cautions).collect();
    all.sort();
    let say = |same: &[&String]| format!("in {}, {}", counted(same.len(), "view"), same[0]);
    all.chunk_by(|one, next| one == next).map(say).collect()
}

fn is_leader(piece: &Piece, side: usize) -> bool {
    let (values, length) = (&piece.values, LEADER.min(piece.values.len()));
    [&values[..length], &values[values.len() - length..]][side].iter().all(|&value| value == 0)
}

/// The paper ends if a view that reaches nearly so far shows that it does. It is as good as ended
/// where a video starts or stops in its leader.
fn end(placed: &[(usize, View)], side: usize, piece: &Piece) -> End {
    const NEARLY: usize = 2;
    let shows_it = |(start, view): &(usize, View)| {
        let short = [*start, piece.values.len() - start - view.piece.values.len()][side];
        short <= NEARLY
            && (view.paper.ends[side] == End::Own || view.is_at_limit && is_leader(piece, side))
    };
    if placed.iter().any(shows_it) { End::Own } else { End::Open }
}

/// Marks the whole of a blank run, or else the middle of the overlap.
fn doubt_length(piece: &mut Piece, overlap: Range<usize>) {
    let middle = overlap.start.midpoint(overlap.end);
    let is_blank = |frame: &usize| piece.values[*frame] == 0;
    let before = (0..middle).rev().take_while(is_blank).count();
    let after = (middle..piece.values.len()).take_while(is_blank).count();
    let start = middle.saturating_sub(before.max(MARKED / 2));
    let end = (middle + after.max(MARKED / 2)).min(piece.values.len());
    let marked =
        if before + after >= MARKED { middle - before..middle + after } else { start..end };
    put_in_doubt(piece, marked, Cause::Length);
}

/// A doubt that is there already keeps its holes and alternatives.
fn put_in_doubt(piece: &mut Piece, frames: Range<usize>, cause: Cause) {
    let [first, last] =
        [frames.start, frames.end].map(|at| piece.doubts.partition_point(|doubt| doubt.index < at));
    let doubt =
        |index: usize| Doubt { index, cause, ..piece.doubt_at(index).cloned().unwrap_or_default() };
    let doubts: Vec<Doubt> = frames.map(doubt).collect();
    piece.doubts.splice(first..last, doubts);
}
