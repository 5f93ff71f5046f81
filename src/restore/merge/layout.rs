//! Reads of one tape, laid side by side column for column.

use std::ops::Range;

use super::Read;
use super::align::{Column, Step};
use super::overlap::{self, Overlap};
use super::runs::Runs;
use super::vote::{self, Vote};
use crate::medium::{Piece, Turn};

/// How far back from a gap in a read its last frame is looked for.
const NEAR: usize = 4;

/// A read on the columns that it spans: for each, its own frame there, if it has one.
pub(super) struct Lane {
    pub read: Read,
    pub start: usize,
    frames: Vec<Option<u32>>,
}

impl Lane {
    pub fn span(&self) -> Range<usize> {
        self.start..self.start + self.frames.len()
    }

    pub fn vote(&self, column: usize) -> Option<Vote<'_>> {
        let at = column.checked_sub(self.start)?;
        let of = |frame: u32| Vote::of(&self.read.piece, frame as usize);
        Some(self.frames.get(at)?.map(of).unwrap_or_else(|| {
            // That a frame is absent is as sure as the frame before the gap.
            let before = self.frames[..at].iter().rev().take(NEAR).find_map(|frame| *frame);
            Vote { value: None, weight: before.map_or(1.0, |frame| of(frame).weight), doubt: None }
        }))
    }
}

pub(super) struct Layout {
    pub lanes: Vec<Lane>,
    pub length: usize,
}

fn as_columns(piece: &Piece) -> Vec<Column> {
    let mut columns: Vec<Column> = piece.values.iter().copied().map(Column::sure).collect();
    piece.doubts.iter().for_each(|doubt| columns[doubt.index].is_doubtful = true);
    columns
}

impl Layout {
    /// Takes in each of the `waiting` reads that overlaps the first, or one that does.
    pub fn around(first: Read, waiting: &mut Vec<Read>) -> Self {
        let length = first.piece.values.len();
        let frames = (0..length as u32).map(Some).collect();
        let mut layout = Self { lanes: vec![Lane { read: first, start: 0, frames }], length };
        while let Some((index, turn, overlap)) = layout.next_overlap(waiting) {
            layout.add(waiting.remove(index).turned(turn), &overlap);
        }
        layout.facing_most()
    }

    pub fn votes(&self, column: usize) -> Vec<Vote<'_>> {
        self.lanes.iter().filter_map(|lane| lane.vote(column)).collect()
    }

    /// For each column, the value that every read there has and is sure of. It needs no vote.
    pub fn agreed(&self) -> Vec<Option<u16>> {
        let mut agreed = vec![None::<Option<u16>>; self.length];
        for lane in &self.lanes {
            let own = as_columns(&lane.read.piece);
            for (all, frame) in agreed[lane.span()].iter_mut().zip(&lane.frames) {
                let sure = frame.map(|frame| own[frame as usize]).filter(|own| !own.is_doubtful);
                let value = sure.map(|own| own.value);
                *all = Some(value.filter(|_| all.is_none_or(|others| others == value)));
            }
        }
        agreed.into_iter().map(Option::flatten).collect()
    }

    fn columns(&self) -> Vec<Column> {
        let by_vote = |column: usize| {
            let votes = self.votes(column);
            let values = || votes.iter().filter_map(|vote| vote.value);
            let value = vote::decide(&votes).value.or(values().next()).unwrap_or(0);
            Column {
                value,
                other: values().find(|&other| other != value).unwrap_or(value),
                is_optional: votes.iter().any(|vote| vote.value.is_none()),
                is_doubtful: votes.iter().all(|vote| vote.weight < 1.0),
            }
        };
        let agreed = self.agreed().into_iter().enumerate();
        agreed.map(|(column, value)| value.map_or_else(|| by_vote(column), Column::sure)).collect()
    }

    /// The first read that overlaps in just one way, with the way that it has to be turned.
    fn next_overlap(&self, waiting: &[Read]) -> Option<(usize, Turn, Overlap)> {
        let tape = Runs::of(if waiting.is_empty() { Vec::new() } else { self.columns() });
        waiting.iter().enumerate().find_map(|(index, read)| {
            let overlap = |turn: Turn| {
                Some((turn, overlap::find(&tape, &Runs::of(as_columns(&read.bare(turn))))?))
            };
            let mut found: Vec<(Turn, Overlap)> =
                Turn::ALL.into_iter().filter_map(overlap).collect();
            found.sort_by_key(|(_, overlap)| std::cmp::Reverse(overlap.anchors));
            // A read that is the same both ways round lies on the same columns, and that is no doubt.
            let is_rival = |(_, other): &(Turn, Overlap)| {
                2 * other.anchors > found[0].1.anchors && other.start != found[0].1.start
            };
            let is_ambiguous = found.iter().skip(1).any(is_rival);
            let (turn, overlap) = found.into_iter().next().filter(|_| !is_ambiguous)?;
            Some((index, turn, overlap))
        })
    }

    fn add(&mut self, read: Read, overlap: &Overlap) {
        let (first_column, first_frame) = overlap.start;
        let used = |skipped: Step| overlap.steps.iter().filter(|&&step| step != skipped).count();
        let frames_left = read.piece.values.len() - first_frame - used(Step::ColumnOnly);
        let columns_left = self.length - first_column - used(Step::FrameOnly);
        let run = std::iter::repeat_n;
        let before = run(Step::ColumnOnly, first_column).chain(run(Step::FrameOnly, first_frame));
        let after = run(Step::FrameOnly, frames_left).chain(run(Step::ColumnOnly, columns_left));
        let steps: Vec<Step> = before.chain(overlap.steps.iter().copied()).chain(after).collect();
        let places = |skipped: Step| {
            (0..steps.len()).filter(|&column| steps[column] != skipped).collect::<Vec<usize>>()
        };
        let moved = places(Step::FrameOnly);
        for lane in &mut self.lanes {
            let frames = lane
                .span()
                .zip(&lane.frames)
                .filter_map(|(column, frame)| Some((moved[column], (*frame)?)));
            (lane.start, lane.frames) = spread(frames.collect());
        }
        let (start, frames) = spread(places(Step::ColumnOnly).into_iter().zip(0..).collect());
        self.lanes.push(Lane { read, start, frames });
        self.length = steps.len();
    }

    /// Turns it all round if most of the frames had to be turned to fit the first read.
    fn facing_most(mut self) -> Self {
        let frames = |is_reversed: bool| {
            self.lanes
                .iter()
                .filter(|lane| lane.read.turn.is_reversed == is_reversed)
                .map(|lane| lane.frames.len())
                .sum::<usize>()
        };
        if frames(true) > frames(false) {
            for Lane { read, start, frames } in std::mem::take(&mut self.lanes) {
                let last = read.piece.values.len() as u32 - 1;
                let turned =
                    frames.iter().rev().map(|frame| frame.map(|frame| last - frame)).collect();
                self.lanes.push(Lane {
                    read: read.turned(Turn::REVERSED),
                    start: self.length - start - frames.len(),
                    frames: turned,
                });
            }
        }
        self
    }
}

/// The first column of some frames, and what lies on each column from there to the last.
fn spread(placed: Vec<(usize, u32)>) -> (usize, Vec<Option<u32>>) {
    let start = placed.first().map_or(0, |(column, _)| *column);
    let mut frames = vec![None; placed.last().map_or(0, |(column, _)| column + 1 - start)];
    placed.into_iter().for_each(|(column, frame)| frames[column - start] = Some(frame));
    (start, frames)
}
