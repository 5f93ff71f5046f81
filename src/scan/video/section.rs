//! A tape's mean brightness from side to side. Its edges show in that however fast it moves.

use glam::Vec2;

use super::frame::Frame;
use crate::scan::paper::Rung;
use crate::scan::statistics::best;

/// Samples across for each row.
const FINE: usize = 4;
/// Rows beyond the outermost holes that take in the paper's edge.
const EDGE: usize = 2;
/// Rows that the tape may move sideways between two frames of video.
const SWAY: usize = 3;
/// Rungs whose section is less like the tape's than this have none on them.
const LEAST_LIKENESS: f32 = 0.6;

pub(super) struct Section {
    brightness: Vec<f32>,
    rows: usize,
}

impl Section {
    pub fn of(rungs: &[Rung], rows: usize, frame: &Frame) -> Self {
        Self { brightness: across(rungs, rows, EDGE, frame), rows }
    }

    /// How many rows to the side of these rungs the tape lies, if it is there.
    pub fn sway(&self, rungs: &[Rung], frame: &Frame) -> Option<f32> {
        let seen = across(rungs, self.rows, EDGE + SWAY, frame);
        let likeness: Vec<f32> = seen
            .windows(self.brightness.len())
            .map(|part| correlation(part, &self.brightness))
            .collect();
        let peak = best(1..likeness.len() - 1, |&at| likeness[at])?;
        let [before, top, after] = [likeness[peak - 1], likeness[peak], likeness[peak + 1]];
        // The top of the parabola through those three.
        let between =
            (0.5 * (after - before) / (2.0 * top - before - after).max(1e-6)).clamp(-1.0, 1.0);
        (top >= LEAST_LIKENESS).then(|| (peak as f32 + between) / FINE as f32 - SWAY as f32)
    }
}

/// From `beyond` rows on one side to as many on the other.
fn across(rungs: &[Rung], rows: usize, beyond: usize, frame: &Frame) -> Vec<f32> {
    let mut sums = vec![0.0; (rows - 1 + 2 * beyond) * FINE + 1];
    for (index, rung) in rungs.iter().enumerate() {
        // Places all through a pitch come to much the same wherever the holes lie.
        for part in [0.0, 0.5].map(|half| half + 0.25 * (index % 2) as f32) {
            let (mut at, step) = (rung.point(part, -(beyond as f32)), rung.across / FINE as f32);
            for sum in &mut sums {
                *sum += frame.nearest(at);
                at += step;
            }
        }
    }
    sums
}

fn correlation(one: &[f32], other: &[f32]) -> f32 {
    let [ours, theirs] = [one, other].map(|all| all.iter().sum::<f32>() / all.len() as f32);
    let (mut product, mut sizes) = (0.0, Vec2::ZERO);
    for (one, other) in one.iter().zip(other) {
        let pair = Vec2::new(one - ours, other - theirs);
        (product, sizes) = (product + pair.element_product(), sizes + pair * pair);
    }
    product / sizes.element_product().sqrt().max(1e-6)
}
