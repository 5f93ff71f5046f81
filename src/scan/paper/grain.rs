//! The fine marks of a strip's paper: fibres, stains and writing. They tell one stretch of blank
//! tape from another.

use glam::Vec2;

use super::likeness::Likeness;
use super::rung::Ladder;
use crate::medium::Turn;
use crate::scan::statistics::{around, quantile_of};

/// Samples across: on each row of 8-hole tape, between them and outside them, and one to spare.
const WIDTH: usize = 20;
/// A sample is compared with those up to this many frames away. Light and shade, which stay with
/// the camera, are broader than that.
const NEAR: usize = 2;
/// The median sample is stored as this, and none as more than twice it, so that no blot
/// outweighs the grain.
const TYPICAL: f32 = 24.0;
/// Frames that are compared together, and how many such blocks one mark may span.
const BLOCK: usize = 4;
const A_MARK: usize = 2;
const FEWEST_SAMPLES: i32 = 12;
/// Added to a brightness, so that its logarithm is steady near black.
const BLACK_LEVEL: f32 = 8.0;
/// The least that the median mark is taken to be, as a share of the light.
const SMOOTHEST: f32 = 1.0 / 1024.0;

/// Two columns a frame: on it, and halfway to the next. A sample that a hole spoils is 0.
#[derive(Clone, Default)]
pub(crate) struct Grain {
    columns: Vec<[i8; WIDTH]>,
    width: usize,
}

/// A sample, with a number for its kind of place and the holes that touch it.
type Sample = Option<(f32, usize)>;
/// Four bits for the holes, and two for the side of the feed track.
const KINDS: usize = 64;

impl Grain {
    /// `holes` are each frame's, by row.
    pub(in crate::scan) fn sample(
        ladder: &Ladder,
        holes: &[u16],
        brightness: impl Fn(Vec2) -> Option<f32>,
    ) -> Self {
        Self::of(ladder, holes, true, brightness)
    }

    /// Quicker, and only of paper that no hole touches.
    pub(in crate::scan) fn of_plain_paper(
        ladder: &Ladder,
        holes: &[u16],
        brightness: impl Fn(Vec2) -> Option<f32>,
    ) -> Self {
        Self::of(ladder, holes, false, brightness)
    }

    fn of(
        ladder: &Ladder,
        holes: &[u16],
        takes_corners: bool,
        brightness: impl Fn(Vec2) -> Option<f32>,
    ) -> Self {
        let width = (2 * ladder.rows + 1).min(WIDTH);
        let sample = |column: usize, place: usize| -> Sample {
            // Place 1 is on row 0. The two rows that it touches are counted from 1.
            let (low, high) = (place.div_ceil(2), place / 2 + 1);
            let touching = |frame: usize| {
                let holes = (usize::from(holes[frame]) & ((1 << ladder.rows) - 1)) << 1;
                holes >> low & 1 | (holes >> high & 1) << 1
            };
            let touching = touching(column / 2) | touching(column.div_ceil(2)) << 2;
            let is_corner = takes_corners && column % 2 == 1 && place.is_multiple_of(2);
            if place >= width || touching != 0 && !is_corner {
                return None;
            }
            let side = [low, high].iter().position(|&row| row == ladder.feed_row + 1);
            let rung = ladder.rungs[column / 2];
            let seen = brightness(rung.point(0.5 * (column % 2) as f32, 0.5 * place as f32 - 0.5))?;
            // A mark takes a share of the light, however much there is.
            Some((libm::logf(seen + BLACK_LEVEL), touching | side.map_or(0, |side| side + 1) << 4))
        };
        let mut samples: Vec<[Sample; WIDTH]> = (0..2 * holes.len() - 1)
            .map(|column| std::array::from_fn(|place| sample(column, place)))
            .collect();
        // A sample's neighbours have halos too, so once leaves a little.
        for _ in 0..if takes_corners { 2 } else { 0 } {
            remove_halos(&mut samples);
        }
        let marks = against_neighbours(&samples);
        let sizes = marks.iter().flatten().filter(|mark| **mark != 0.0).map(|mark| mark.abs());
        let scale = TYPICAL / quantile_of(sizes, 0.5).max(SMOOTHEST);
        let stored = |mark: f32| (mark * scale).clamp(-2.0 * TYPICAL, 2.0 * TYPICAL) as i8;
        Self { columns: marks.iter().map(|column| column.map(stored)).collect(), width }
    }

    pub fn turn(&mut self, turn: Turn) {
        if turn.is_reversed {
            self.columns.reverse();
        }
        if turn.is_mirrored {
            self.columns.iter_mut().for_each(|column| column[..self.width].reverse());
        }
    }

    /// Where frame 0 of `other` lies on frame `offset` of this.
    pub fn likeness(&self, other: &Self, offset: isize) -> Likeness {
        let skipped = 2 * offset.unsigned_abs();
        let (ours, theirs) = if offset >= 0 { (skipped, 0) } else { (0, skipped) };
        let [ours, theirs] = [(self, ours), (other, theirs)]
            .map(|(grain, first)| grain.columns.get(first..).unwrap_or_default());
        let mut blocks: Vec<(f32, f32)> =
            ours.chunks(2 * BLOCK).zip(theirs.chunks(2 * BLOCK)).filter_map(correlation).collect();
        // The same paper is alike all along. A maker's mark, printed again further on, is not.
        blocks.sort_by(|a, b| b.0.total_cmp(&a.0));
        let Some(&(most, _)) = blocks.get(A_MARK + blocks.len() / 10) else {
            return Likeness::default();
        };
        let samples: f32 = blocks.iter().map(|block| block.1).sum();
        let sum: f32 =
            blocks.iter().map(|(correlation, samples)| correlation.min(most) * samples).sum();
        Likeness { correlation: sum / samples, weight: samples.sqrt() }
    }

    pub fn frames(&self) -> usize {
        self.columns.len() / 2
    }
}

/// With the number of samples that both have.
fn correlation((ours, theirs): (&[[i8; WIDTH]], &[[i8; WIDTH]])) -> Option<(f32, f32)> {
    let (mut product, mut our_size, mut their_size, mut count) = (0, 0, 0, 0);
    for (&one, &other) in ours.as_flattened().iter().zip(theirs.as_flattened()) {
        let (one, other) = (i32::from(one), i32::from(other));
        let both = i32::from(one * other != 0);
        product += one * other;
        (our_size, their_size) = (our_size + both * one * one, their_size + both * other * other);
        count += both;
    }
    (count >= FEWEST_SAMPLES)
        .then(|| (product as f32 / (our_size as f32 * their_size as f32).sqrt(), count as f32))
}

/// Blur and shadow carry a little of a hole into the paper beside it. Left in, that would make
/// stretches with like holes seem to be of like paper.
fn remove_halos(samples: &mut [[Sample; WIDTH]]) {
    let mut totals = [(0.0, 0.0); KINDS];
    for (column, marks) in samples.iter().zip(against_neighbours(samples)) {
        for (sample, mark) in column.iter().zip(marks) {
            if let Some((_, kind)) = *sample {
                totals[kind] = (totals[kind].0 + mark, totals[kind].1 + 1.0);
            }
        }
    }
    for (value, kind) in samples.iter_mut().flatten().flatten() {
        *value -= totals[*kind].0 / totals[*kind].1;
    }
}

/// Each sample less the mean of those at the same place of the frames about it.
fn against_neighbours(samples: &[[Sample; WIDTH]]) -> Vec<[f32; WIDTH]> {
    let mark = |column: usize, place: usize| {
        let (own, _) = samples[column][place]?;
        let (mut sum, mut count) = (0.0, 0.0);
        for near in around(column, 2 * NEAR, samples.len()) {
            if let Some((value, _)) = samples[near][place].filter(|_| near % 2 == column % 2) {
                (sum, count) = (sum + value, count + 1.0);
            }
        }
        Some(own - sum / count)
    };
    (0..samples.len())
        .map(|column| std::array::from_fn(|place| mark(column, place).unwrap_or(0.0)))
        .collect()
}
