//! The feed track fixes a rung's place. Only the code holes can say how it leans and how long it
//! is, which a tilted camera changes from one end of the picture to the other.

use glam::Vec2;

use super::frame::Frame;
use crate::scan::paper::{Ladder, Rung};
use crate::scan::statistics::{around, best, median};

/// What is tried each way: in frames for each row, and as a share of a row.
const LEANS: [f32; 3] = [0.025, 0.06, 0.12];
const STRETCHES: [f32; 2] = [0.02, 0.05];
/// A change has to fit better by this many holes, and by this share.
const BY_HOLES: f32 = 0.3;
const BY_SHARE: f32 = 0.03;
/// In pitches: just within a code hole's rim, which is at 0.36; and each way towards the corners.
const WITHIN: f32 = 0.27;
const BEYOND: f32 = 0.4;
/// Of the feed holes' contrast. Glare in one hole must not outweigh the rest.
const DEEPEST: f32 = 1.5;

/// For the middle of each segment, the lean and the stretch that put its rungs on the holes.
pub(super) fn changes(
    ladder: &Ladder,
    segment: usize,
    contrast: f32,
    frame: &Frame,
) -> Vec<(f32, Vec2)> {
    let change = |rungs: &[Rung]| {
        let fit = |change: Vec2| fit(rungs, ladder, change, contrast, frame);
        let better = |from: (Vec2, f32), sizes: &[f32], axis: Vec2| {
            let tries =
                sizes.iter().flat_map(|size| [from.0 + axis * *size, from.0 - axis * *size]);
            let found = best(tries.map(|change| (change, fit(change))), |tried| tried.1);
            found.filter(|found| found.1 > from.1 * (1.0 + BY_SHARE) + BY_HOLES).unwrap_or(from)
        };
        better(better((Vec2::ZERO, fit(Vec2::ZERO)), &LEANS, Vec2::X), &STRETCHES, Vec2::Y).0
    };
    let changes: Vec<Vec2> = ladder.rungs.chunks(segment).map(change).collect();
    // The camera's tilt changes gently, and writing does not.
    let agreed = |index: usize| {
        let near = &changes[around(index, 1, changes.len())];
        let change = if near.len() < 3 {
            changes[index] / 2.0
        } else {
            Vec2::from([0, 1].map(|axis| median(near.iter().map(|change| change[axis]))))
        };
        ((index as f32 + 0.5) * segment as f32, change)
    };
    (0..changes.len()).map(agreed).collect()
}

/// How many holes lie squarely on the places, counting those that nearly do in part.
fn fit(rungs: &[Rung], ladder: &Ladder, change: Vec2, contrast: f32, frame: &Frame) -> f32 {
    let mut holes = 0.0;
    for (rung, row) in rungs.iter().flat_map(|rung| ladder.channels().map(move |row| (rung, row))) {
        let from_feed = row as f32 - ladder.feed_row as f32;
        let middle = rung.point(change.x * from_feed, row as f32 + change.y * from_feed);
        let cross = |one: Vec2, other: Vec2| {
            frame.nearest(middle + one)
                + frame.nearest(middle - one)
                + frame.nearest(middle + other)
                + frame.nearest(middle - other)
        };
        let within = cross(WITHIN * rung.along, WITHIN * rung.across);
        let beyond =
            cross(BEYOND * (rung.along + rung.across), BEYOND * (rung.along - rung.across));
        holes += ((within - beyond) / (4.0 * contrast)).clamp(0.0, DEEPEST).powi(2);
    }
    holes
}
