//! The one tape that reads of it come to.

use std::ops::Range;

use super::layout::{Lane, Layout};
use super::vote;
use super::{Difference, Merged, Read, Share};
use crate::medium::{Doubt, Piece};

/// Disputed columns nearer than this are settled together.
const NEAR: usize = 4;
/// Reads that tie over more than this have parted.
const LONGEST_STRETCH: usize = 24;
/// Where they have, fewer frames than this that agree do so by chance.
const CHANCE_AGREEMENT: usize = 40;

/// The tapes that the reads make, in the order of their first reads.
pub(super) fn merge(mut waiting: Vec<Read>) -> Vec<Merged> {
    let mut merged = Vec::new();
    while !waiting.is_empty() {
        let first = waiting.remove(0);
        merged.push(Layout::around(first, &mut waiting).settle());
    }
    merged
}

impl Layout {
    fn settle(mut self) -> Merged {
        if self.lanes.len() == 1 {
            return Merged::alone(self.lanes.remove(0).read);
        }
        let channels = self.lanes.iter().map(|lane| lane.read.piece.channels).max().unwrap_or(5);
        let (mut piece, mut differences) = (Piece::tape(channels, Vec::new()), Vec::new());
        let is_disputed = |column: &usize| {
            self.votes(*column).windows(2).any(|pair| pair[0].value != pair[1].value)
        };
        let agreed = self.agreed();
        let unsure = (0..self.length).filter(|&column| agreed[column].is_none());
        let disputed: Vec<usize> = unsure.filter(is_disputed).collect();
        let (mut frame_at, mut done) = (Vec::with_capacity(self.length + 1), 0);
        for stretch in stretches(&disputed) {
            self.take_agreed(done..stretch.start, &agreed, &mut piece, &mut frame_at);
            differences.push(self.dispute(stretch.clone(), &mut piece, &mut frame_at));
            done = stretch.end;
        }
        self.take_agreed(done..self.length, &agreed, &mut piece, &mut frame_at);
        frame_at.push(piece.values.len());
        piece.cautions =
            self.lanes.iter().flat_map(|lane| lane.read.piece.cautions.clone()).collect();
        self.lanes.sort_by_key(|lane| lane.start);
        let share =
            |lane: &Lane| Share::of(&lane.read, frame_at[lane.start]..frame_at[lane.span().end]);
        Merged { piece, shares: self.lanes.iter().map(share).collect(), differences }
    }

    fn take_agreed(
        &self,
        columns: Range<usize>,
        agreed: &[Option<u16>],
        piece: &mut Piece,
        frame_at: &mut Vec<usize>,
    ) {
        for column in columns {
            match agreed[column] {
                Some(value) => {
                    frame_at.push(piece.values.len());
                    piece.values.push(value);
                }
                None => self.vote_on(column..column + 1, piece, frame_at),
            }
        }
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
            is_by_sum: false,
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
