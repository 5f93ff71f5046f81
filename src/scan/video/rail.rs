//! The line that the tape runs along: a rung for each pitch, which stays while the tape slides by.
//! It begins as a few frames that the scanner was sure of, grows across the picture, and bends with
//! the tape and the camera. It is a stiff curve, so that it cannot gain or lose a pitch in a kink.

use std::f32::consts::TAU;

use glam::Vec2;

use super::curve::{between, line_through, polynomial};
use super::frame::Frame;
use super::section::Section;
use super::square;
use crate::scan::paper::{Ladder, Rung};
use crate::scan::statistics::{median, quantile_of};

/// Rungs that are measured together. A rail has a whole number of segments.
pub(super) const SEGMENT: usize = 8;
/// A picture holds no more frames that can be read.
const MOST_RUNGS: usize = 400;
/// Enough for perspective, a lens and a tape that sags.
const MOST_DEGREE: usize = 4;
/// Rows from the line of the others at which a segment has found something else than the tape.
const ASTRAY: f32 = 0.7;
/// Sharp feed holes give a wave of 0.6 of their contrast. Smeared over more than a pitch they give
/// a fifth of that at most, and half a pitch out of place.
const LEAST_WAVE: f32 = 0.2;
const LEAST_OF_SHARPEST: f32 = 0.3;
/// The sharpest lately counts for this much less with each frame.
const FADING: f32 = 0.99;
/// The share of a segment's lead on the others that its rungs take up at once.
const YIELDING: f32 = 0.8;
/// Left to itself, each rung's lean and length would wander off in time. So it is drawn by this
/// share towards what flat tape would have.
const FLATTENING: f32 = 0.2;
/// The tape's strength is this quantile of its segments', as a hand may cover most of them.
const UNCOVERED: f32 = 0.7;
/// A segment with less than this share of that strength has no say in where the tape lies.
const FAINT: f32 = 0.4;
/// Rows to each side at which the feed track is looked for. Code holes begin 0.64 of a row from it.
const SIDES: [f32; 5] = [-0.36, -0.18, 0.0, 0.18, 0.36];
/// The curve gains a degree for each so many rungs.
const RUNGS_A_DEGREE: usize = 3 * SEGMENT;
/// Whole segments that a rail keeps beyond each end of the tape.
const SPARE: usize = 2;

pub(super) struct Rail {
    pub ladder: Ladder,
    /// The number of its first rung. Rungs keep their numbers as it grows.
    pub first: isize,
    /// A feed hole's brightness less the paper's.
    pub contrast: f32,
    section: Section,
    sharpest: f32,
}

/// How the tape lies on the rail in one frame.
#[derive(Clone, Copy)]
pub(super) struct Hold {
    /// How far the frames lie beyond the rungs, from -0.5 to 0.5 of a pitch.
    pub slide: f32,
    /// The strength of the feed holes, which blur lessens, as a share of the most lately.
    pub sharpness: f32,
}

/// The feed holes of one segment.
struct Feed {
    /// In rungs from the first.
    place: f32,
    /// In rows from where they should be.
    sway: f32,
    /// Of their wave of brightness.
    strength: f32,
    /// Theirs and that of the code holes near them. Its angle is how far they lie beyond the rungs.
    wave: Vec2,
}

impl Rail {
    /// None if the ladder is too short.
    pub fn new(mut ladder: Ladder, frame: &Frame) -> Option<Self> {
        ladder.rungs.truncate(ladder.rungs.len() / SEGMENT * SEGMENT);
        let (rungs, feed) =
            (Some(&ladder.rungs).filter(|rungs| !rungs.is_empty())?, ladder.feed_row as f32);
        let contrast = |rung: &Rung| {
            let paper = [-0.5, 0.5].map(|side| frame.brightness(rung.point(0.5, feed + side)));
            frame.brightness(rung.point(0.0, feed)) - paper[0].midpoint(paper[1])
        };
        let (contrast, section) =
            (median(rungs.iter().map(contrast)), Section::of(rungs, ladder.rows, frame));
        Some(Self { ladder, first: 0, contrast, section, sharpest: 0.0 })
    }

    /// None where the tape is not there, or is too blurred to place.
    pub fn follow(&mut self, frame: &Frame) -> Option<Hold> {
        let mut feeds = self.feeds(frame);
        let strength = quantile_of(feeds.iter().map(|feed| feed.strength), UNCOVERED);
        self.sharpest *= FADING;
        if strength <= (LEAST_WAVE * self.contrast.abs()).max(LEAST_OF_SHARPEST * self.sharpest) {
            return None;
        }
        self.sharpest = self.sharpest.max(strength);
        feeds.retain(|feed| feed.strength > FAINT * strength);
        let mean: Vec2 = feeds.iter().map(|feed| feed.wave).sum();
        let shift = |feed: &Feed| {
            // The sine, so that a segment which writing has put half a pitch out pulls nothing.
            let lead = mean.normalize_or_zero().perp_dot(feed.wave.normalize_or_zero()) / TAU;
            (feed.place, Vec2::new(YIELDING * lead, feed.sway))
        };
        self.bend(&feeds.iter().map(shift).collect::<Vec<_>>());
        let hold =
            Hold { slide: libm::atan2f(mean.y, mean.x) / TAU, sharpness: strength / self.sharpest };
        if self.grow(frame, [feeds[0].place, feeds[feeds.len() - 1].place]) {
            self.square(frame, hold);
        }
        Some(hold)
    }

    /// Turns and stretches the rungs onto the code holes.
    pub fn square(&mut self, frame: &Frame, hold: Hold) {
        let changes = square::changes(&self.on_tape(hold), SEGMENT, self.contrast, frame);
        let (rungs, feed_row) = (&mut self.ladder.rungs, self.ladder.feed_row as f32);
        let shape = |(index, rung): (usize, &Rung)| {
            let change = between(&changes, index as f32, 0.0);
            relative(rung.across * (1.0 + change.y) + rung.along * change.x, rung.along)
        };
        let shapes: Vec<Vec2> = rungs.iter().enumerate().map(shape).collect();
        for ((rung, shape), flat) in rungs.iter_mut().zip(&shapes).zip(polynomial(&shapes, 1)) {
            let across = shape.lerp(flat, FLATTENING).rotate(rung.along);
            *rung = Rung { origin: rung.point(0.0, feed_row) - across * feed_row, across, ..*rung };
        }
    }

    /// The rungs, moved onto the frames of the tape.
    pub fn on_tape(&self, hold: Hold) -> Ladder {
        let mut ladder = self.ladder.clone();
        ladder.rungs.iter_mut().for_each(|rung| rung.origin = rung.point(hold.slide, 0.0));
        ladder
    }

    /// Of the segments that have the tape on them, in order.
    fn feeds(&self, frame: &Frame) -> Vec<Feed> {
        let feed_row = self.ladder.feed_row as f32;
        let find = |(segment, rungs): (usize, &[Rung])| {
            let is_in_view = |rung: &Rung| frame.contains(rung.point(0.0, feed_row));
            let (start, end) =
                (rungs.iter().position(is_in_view)?, rungs.iter().rposition(is_in_view)? + 1);
            let rungs = Some(&rungs[start..end]).filter(|rungs| rungs.len() >= SEGMENT / 2)?;
            let place = (segment * SEGMENT) as f32 + (start + end - 1) as f32 / 2.0;
            Some((
                Vec2::new(place, self.section.sway(rungs, frame)?),
                start..end,
                segment * SEGMENT,
            ))
        };
        let found: Vec<_> =
            self.ladder.rungs.chunks(SEGMENT).enumerate().filter_map(find).collect();
        let (sway, slope) = line_through(&found.iter().map(|found| found.0).collect::<Vec<_>>());
        let on_line =
            found.into_iter().filter(|(at, ..)| (at.y - sway - slope * at.x).abs() < ASTRAY);
        on_line
            .map(|(at, rungs, first)| self.feed(&self.ladder.rungs[first..][rungs], at, frame))
            .collect()
    }

    /// `near` is the place, and the sway that the paper's edges give.
    fn feed(&self, rungs: &[Rung], near: Vec2, frame: &Frame) -> Feed {
        let wave = |side: f32| {
            let row = self.ladder.feed_row as f32 + near.y + side;
            let wave = |rung: &Rung| {
                let at = |frames: f32| frame.brightness(rung.point(frames, row));
                Vec2::new(at(0.0) - at(0.5), at(0.25) - at(-0.25))
            };
            (
                side,
                rungs.iter().map(wave).sum::<Vec2>() * self.contrast.signum()
                    / (2 * rungs.len()) as f32,
            )
        };
        let waves = SIDES.map(wave);
        let energy: f32 = waves.iter().map(|(_, wave)| wave.length_squared()).sum();
        let side = waves.iter().map(|(side, wave)| side * wave.length_squared()).sum::<f32>()
            / energy.max(1e-6);
        let own = wave(side).1;
        let wave =
            own + [-2.0, -1.0, 1.0, 2.0].map(|row| wave(side + row).1).iter().sum::<Vec2>() / 2.0;
        Feed { place: near.x, sway: near.y + side, strength: own.length(), wave }
    }

    /// Moves the feed track by these frames and rows at these places. The rungs turn with it.
    fn bend(&mut self, shifts: &[(f32, Vec2)]) {
        let (rungs, feed_row) = (&mut self.ladder.rungs, self.ladder.feed_row as f32);
        let moved = |(index, rung): (usize, &Rung)| {
            let shift = between(shifts, index as f32, 1.0);
            rung.point(shift.x, feed_row + shift.y)
        };
        let feeds: Vec<Vec2> = rungs.iter().enumerate().map(moved).collect();
        let feeds = polynomial(&feeds, (1 + feeds.len() / RUNGS_A_DEGREE).min(MOST_DEGREE));
        let along = |index: usize| {
            let (start, end) = (index.saturating_sub(1), (index + 1).min(feeds.len() - 1));
            (feeds[end] - feeds[start]) / (end - start) as f32
        };
        let change = |(index, rung): (usize, &Rung)| relative(along(index), rung.along);
        let changes: Vec<Vec2> = rungs.iter().enumerate().map(change).collect();
        let zoom = median(changes.iter().map(|change| change.length()));
        for (index, (rung, change)) in rungs.iter_mut().zip(changes).enumerate() {
            // Where perspective lengthens the pitch, it widens the tape by only the root of that.
            let across = (change * (zoom / change.length()).sqrt()).rotate(rung.across);
            let along = along(index);
            *rung = Rung { origin: feeds[index] - across * feed_row, along, across };
        }
    }

    /// Adds a segment at each end that is in the picture and near the `tape`, which is between two
    /// places. Drops one that the tape has long left, as nothing keeps it in line.
    fn grow(&mut self, frame: &Frame, tape: [f32; 2]) -> bool {
        let (rungs, feed_row) = (&mut self.ladder.rungs, self.ladder.feed_row as f32);
        let beyond =
            [tape[0], (rungs.len() - 1) as f32 - tape[1]].map(|rungs| rungs as usize / SEGMENT);
        let mut has_grown = false;
        for (side, outwards) in [(1, 1.0), (0, -1.0)] {
            let (at, inmost) = [(0, 0), (rungs.len(), rungs.len() - 1)][side];
            let end = rungs[inmost];
            if beyond[side] > SPARE {
                rungs.drain([0..SEGMENT, at.saturating_sub(SEGMENT)..at][side].clone());
                self.first += [SEGMENT as isize, 0][side];
            } else if beyond[side] < SPARE
                && frame.contains(end.point(outwards, feed_row))
                && rungs.len() < MOST_RUNGS
            {
                let steps =
                    |index: usize| [index as f32 - SEGMENT as f32, index as f32 + 1.0][side];
                rungs.splice(
                    at..at,
                    (0..SEGMENT).map(|index| Rung { origin: end.point(steps(index), 0.0), ..end }),
                );
                self.first -= [SEGMENT as isize, 0][side];
                has_grown = true;
            }
        }
        has_grown
    }
}

/// The turn and stretch that take `from` to `to`.
fn relative(to: Vec2, from: Vec2) -> Vec2 {
    Vec2::new(from.dot(to), from.perp_dot(to)) / from.length_squared()
}
