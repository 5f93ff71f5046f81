//! Reads of tape, laid side by side column for column, and the one tape that they come to.

use std::ops::Range;

use super::align::{Column, Step};
use super::overlap::{self, Overlap};
use super::vote::{self, Vote};
use super::{Difference, Merged, Read, Share};
use crate::medium::{Doubt, Piece};

/// Disputed columns nearer than this are settled together.
const NEAR: usize = 4;
/// Reads that tie over more than this have parted, and what agrees within is chance.
const LONGEST_STRETCH: usize = 24;
const CHANCE_AGREEMENT: usize = 40;

/// A read on the columns that it spans: for each, its own frame there, if it has one.
struct Lane {
    read: Read,
    start: usize,
    frames: Vec<Option<u32>>,
}

impl Lane {
    fn span(&self) -> Range<usize> {
        self.start..self.start + self.frames.len()
    }

    fn vote(&self, column: usize) -> Option<Vote<'_>> {
        let at = column.checked_sub(self.start)?;
        let of = |frame: u32| Vote::of(&self.read.piece, frame as usize);
        Some(self.frames.get(at)?.map(of).unwrap_or_else(|| {
            // That a frame is absent is as sure as the frame before the gap.
            let before = self.frames[..at].iter().rev().take(NEAR).find_map(|frame| *frame);
            Vote { value: None, weight: before.map_or(1.0, |frame| of(frame).weight), doubt: None }
        }))
    }
}

struct Layout {
    lanes: Vec<Lane>,
    length: usize,
}

/// The tapes that the reads make, in the order of their first reads.
pub(super) fn merge(mut waiting: Vec<Read>) -> Vec<Merged> {
    let mut merged = Vec::new();
    while !waiting.is_empty() {
        let first = waiting.remove(0);
        let length = first.piece.values.len();
        let mut layout = Layout {
            lanes: vec![Lane {
                read: first,
                start: 0,
                frames: (0..length as u32).map(Some).collect(),
            }],
            length,
        };
        while let Some((index, way, overlap)) = layout.next_overlap(&waiting) {
            layout.add(waiting.remove(index).turned(way), &overlap);
        }
        merged.push(layout.facing_most().settle());
    }
    merged
}

fn as_columns(piece: &Piece) -> Vec<Column> {
    let column = |(index, &value): (usize, &u16)| Column {
        value,
        other: value,
        is_optional: false,
        is_doubtful: piece.doubt_at(index).is_some(),
    };
    piece.values.iter().enumerate().map(column).collect()
}

impl Layout {
    fn votes(&self, column: usize) -> Vec<Vote<'_>> {
        self.lanes.iter().filter_map(|lane| lane.vote(column)).collect()
    }

    fn columns(&self) -> Vec<Column> {
        let column = |column: usize| {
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
        (0..self.length).map(column).collect()
    }

    /// The first read that overlaps in just one way, with the way that it has to be turned.
    fn next_overlap(&self, waiting: &[Read]) -> Option<(usize, [bool; 2], Overlap)> {
        let columns = if waiting.is_empty() { Vec::new() } else { self.columns() };
        waiting.iter().enumerate().find_map(|(index, read)| {
            let overlap = |way: [bool; 2]| {
                Some((way, overlap::find(&columns, &as_columns(&read.bare().turned(way).piece))?))
            };
            let mut found: Vec<([bool; 2], Overlap)> =
                Read::WAYS.into_iter().filter_map(overlap).collect();
            found.sort_by_key(|(_, overlap)| std::cmp::Reverse(overlap.anchors));
            // A read that is the same both ways round lies on the same columns, and that is no doubt.
            let is_rival = |(_, other): &([bool; 2], Overlap)| {
                2 * other.anchors > found[0].1.anchors && other.start != found[0].1.start
            };
            let is_ambiguous = found.iter().skip(1).any(is_rival);
            found
                .into_iter()
                .next()
                .filter(|_| !is_ambiguous)
                .map(|(way, overlap)| (index, way, overlap))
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
                .filter(|lane| lane.read.way[0] == is_reversed)
                .map(|lane| lane.frames.len())
                .sum::<usize>()
        };
        if frames(true) > frames(false) {
            for Lane { read, start, frames } in std::mem::take(&mut self.lanes) {
                let last = read.piece.values.len() as u32 - 1;
                let turned =
                    frames.iter().rev().map(|frame| frame.map(|frame| last - frame)).collect();
                self.lanes.push(Lane {
                    read: read.turned([true, false]),
                    start: self.length - start - frames.len(),
                    frames: turned,
                });
            }
        }
        self
    }

    fn settle(mut self) -> Merged {
        if self.lanes.len() == 1 {
            return Merged::alone(self.lanes.remove(0).read);
        }
        let channels = self.lanes.iter().map(|lane| lane.read.piece.channels).max().unwrap_or(5);
        let (mut piece, mut differences) = (Piece::tape(channels, Vec::new()), Vec::new());
        let is_disputed = |column: &usize| {
            self.votes(*column).windows(2).any(|pair| pair[0].value != pair[1].value)
        };
        let disputed: Vec<usize> = (0..self.length).filter(is_disputed).collect();
        let (mut frame_at, mut done) = (Vec::with_capacity(self.length + 1), 0);
        for stretch in stretches(&disputed) {
            self.vote_on(done..stretch.start, &mut piece, &mut frame_at);
            differences.push(self.dispute(stretch.clone(), &mut piece, &mut frame_at));
            done = stretch.end;
        }
        self.vote_on(done..self.length, &mut piece, &mut frame_at);
        frame_at.push(piece.values.len());
        piece.cautions =
            self.lanes.iter().flat_map(|lane| lane.read.piece.cautions.clone()).collect();
        self.lanes.sort_by_key(|lane| lane.start);
        let share =
            |lane: &Lane| Share::of(&lane.read, frame_at[lane.start]..frame_at[lane.span().end]);
        Merged { piece, shares: self.lanes.iter().map(share).collect(), differences }
    }

    fn vote_on(&self, columns: Range<usize>, piece: &mut Piece, frame_at: &mut Vec<usize>) {
        for decision in columns.map(|column| vote::decide(&self.votes(column))) {
            frame_at.push(piece.values.len());
            if let Some(value) = decision.value {
                piece.doubts.extend(
                    decision.doubt.map(|doubt| Doubt { index: piece.values.len(), ..doubt }),
                );
                piece.values.push(value);
            }
        }
    }

    /// Takes one read whole, in doubt. Frames taken from each by turns would be a tape that never was.
    fn follow(
        &self,
        lane: &Lane,
        columns: Range<usize>,
        piece: &mut Piece,
        frame_at: &mut Vec<usize>,
    ) {
        for column in columns {
            frame_at.push(piece.values.len());
            let Some(value) = lane.vote(column).and_then(|vote| vote.value) else { continue };
            let alternatives: Vec<u16> = self
                .votes(column)
                .iter()
                .filter_map(|vote| vote.value)
                .filter(|&other| other != value)
                .collect();
            piece.doubts.push(vote::conflict(piece.values.len(), value, alternatives));
            piece.values.push(value);
        }
    }

    fn dispute(
        &self,
        columns: Range<usize>,
        piece: &mut Piece,
        frame_at: &mut Vec<usize>,
    ) -> Difference {
        let (start, earlier_doubts) = (piece.values.len(), piece.doubts.len());
        self.vote_on(columns.clone(), piece, frame_at);
        let votes = |lane| columns.clone().filter_map(move |column| Lane::vote(lane, column));
        let values = |lane| votes(lane).filter_map(|vote| vote.value).collect::<Vec<u16>>();
        let present: Vec<&Lane> =
            self.lanes.iter().filter(|lane| votes(lane).next().is_some()).collect();
        let is_whole = present.iter().all(|lane| votes(lane).count() == columns.len());
        if is_whole && present.len() >= 3 && (2..=LONGEST_STRETCH).contains(&columns.len()) {
            let weight = |lane| votes(lane).map(|vote| vote.weight).fold(1.0, f32::min);
            let reads: Vec<(Vec<u16>, f32)> =
                present.iter().map(|&lane| (values(lane), weight(lane))).collect();
            if let Some(stretch) = vote::likeliest(&reads, piece.values[start..].to_vec())
                .filter(|_| reads.iter().any(|read| read.1 >= 1.0))
            {
                piece.values.splice(start.., stretch);
                piece.doubts.truncate(earlier_doubts);
                frame_at[columns.start..]
                    .iter_mut()
                    .for_each(|frame| *frame = piece.values.len().min(*frame));
            }
        }
        let have_parted = columns.len() > LONGEST_STRETCH
            && piece.doubts.len() > earlier_doubts + LONGEST_STRETCH / 3;
        if let Some(fullest) = present
            .iter()
            .max_by_key(|&&lane| values(lane).len())
            .filter(|_| have_parted && is_whole)
        {
            piece.values.truncate(start);
            piece.doubts.truncate(earlier_doubts);
            frame_at.truncate(columns.start);
            self.follow(fullest, columns.clone(), piece, frame_at);
        }
        Difference {
            have_parted,
            values: start..piece.values.len(),
            reads: present.into_iter().map(|lane| (lane.read.name.clone(), values(lane))).collect(),
            is_settled: piece.doubts.len() == earlier_doubts,
        }
    }
}

/// Disputed columns, gathered into stretches that are settled together.
fn stretches(disputed: &[usize]) -> Vec<Range<usize>> {
    let mut stretches: Vec<(Range<usize>, usize)> = Vec::new();
    for near in disputed.chunk_by(|one, next| next - one <= NEAR) {
        let end = near[near.len() - 1] + 1;
        match stretches.last_mut() {
            Some((last, count))
                if 4 * *count > last.len().max(2 * LONGEST_STRETCH)
                    && near[0] - last.end < CHANCE_AGREEMENT =>
            {
                (last.end, *count) = (end, *count + near.len())
            }
            _ => stretches.push((near[0]..end, near.len())),
        }
    }
    stretches.into_iter().map(|(stretch, _)| stretch).collect()
}

/// The first column of some frames, and what lies on each column from there to the last.
fn spread(placed: Vec<(usize, u32)>) -> (usize, Vec<Option<u32>>) {
    let start = placed.first().map_or(0, |(column, _)| *column);
    let mut frames = vec![None; placed.last().map_or(0, |(column, _)| column + 1 - start)];
    placed.into_iter().for_each(|(column, frame)| frames[column - start] = Some(frame));
    (start, frames)
}
