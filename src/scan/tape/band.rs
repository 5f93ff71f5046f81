//! The picture straightened along a feed track, and where in it there are holes.

use std::f32::consts::{PI, TAU};
use std::ops::Range;

use glam::Vec2;
use rayon::prelude::*;

use super::disc::Disc;
use super::track::Track;
use crate::scan::colour::{self, Colour};
use crate::scan::geometry::Axes;
use crate::scan::pyramid::Pyramid;
use crate::scan::statistics::{around, best, median, quantile_of};

/// Samples to a pitch, both ways.
const FINE: usize = 6;
const HALF: usize = FINE / 2;
/// Pitches on each side of the track: five channels, stretched by perspective.
const REACH: usize = 9;
pub(super) const ROWS: usize = 2 * REACH * FINE + 1;
/// What a code hole adds up to in the map.
const HOLE_MASS: f32 = 11.0;

pub(super) struct Band {
    /// For each frame. The step across is at right angles, and about as long as the way between channels.
    pub axes: Vec<Axes>,
    /// For each column, six to a frame: how much each sample is inside a hole, from 0 to 1.
    holes: Vec<[f32; ROWS]>,
}

/// How many steps from the track a row lies.
pub(super) fn row_offset(row: usize) -> f32 {
    row as f32 / FINE as f32 - REACH as f32
}

/// The column and row of a point that is so many steps from a frame's feed hole.
fn sample_at(frame: usize, steps: Vec2) -> Vec2 {
    (steps + Vec2::new(frame as f32, REACH as f32)) * FINE as f32 + Vec2::new(HALF as f32, 0.0)
}

fn column_offset(column: usize) -> f32 {
    (column as f32 - HALF as f32) / FINE as f32
}

impl Band {
    pub fn new(pyramid: &Pyramid, track: &Track) -> Self {
        let (frames, axes) = (track.0.len(), square_axes(track));
        let columns: Vec<[Colour; ROWS]> = (0..frames * FINE)
            .into_par_iter()
            .with_min_len(64)
            .map(|column| {
                let axes = axes[column / FINE].moved(column_offset(column % FINE), 0.0);
                let level = pyramid.showing(axes.along.length(), FINE as f32);
                std::array::from_fn(|row| level.at(axes.point(0.0, row_offset(row))))
            })
            .collect();
        let (usual_paper, usual_contrast) = (track.paper(), track.contrast());
        let mut holes = Vec::with_capacity(columns.len());
        for frame in 0..frames {
            let near = || track.0[around(frame, 4, frames)].iter().filter_map(|feed| feed.disc);
            let (paper, contrast) = match near().next() {
                Some(_) => (
                    colour::median(near().map(|disc| disc.paper)),
                    median(near().map(|disc| disc.contrast())),
                ),
                None => (usual_paper, usual_contrast),
            };
            let contrast = contrast.max(0.4 * usual_contrast).max(1.0);
            holes.extend(
                (frame * FINE..(frame + 1) * FINE)
                    .map(|column| hole_map(&columns, column, paper, contrast)),
            );
        }
        Self { axes, holes }
    }

    /// With just the holes at these points of the picture, each with a frame that is near it.
    pub fn of_holes(axes: Vec<Axes>, middles: &[(usize, Vec2)]) -> Self {
        let mut holes = vec![[0.0; ROWS]; axes.len() * FINE];
        let radius = (HOLE_MASS / PI).sqrt();
        for &(near, middle) in middles {
            let beyond = |frame: usize| axes[frame].steps_to(middle).x.abs();
            let nearest = best(around(near, REACH, axes.len()), |&frame| -beyond(frame));
            let Some(frame) = nearest.filter(|&frame| beyond(frame) < 1.0) else { continue };
            let centre = sample_at(frame, axes[frame].steps_to(middle));
            for column in around(centre.x.round() as usize, HALF, holes.len()) {
                for row in around(centre.y.round() as usize, HALF, ROWS) {
                    let inside =
                        radius + 0.5 - Vec2::new(column as f32, row as f32).distance(centre);
                    holes[column][row] = inside.clamp(holes[column][row], 1.0);
                }
            }
        }
        Self { axes, holes }
    }

    /// For each row, the holes in `frames` as a vector whose angle is their phase along the tape,
    /// and their number.
    pub fn rows(&self, frames: Range<usize>) -> [(Vec2, f32); ROWS] {
        let mut rows = [(Vec2::ZERO, 0.0); ROWS];
        for column in frames.start * FINE..frames.end * FINE {
            let phase = Vec2::from_angle(TAU * column_offset(column % FINE));
            for (row, hole) in rows.iter_mut().zip(&self.holes[column]) {
                *row = (row.0 + phase * hole / HOLE_MASS, row.1 + hole / HOLE_MASS);
            }
        }
        rows
    }

    /// The middle of whatever is hole near `near`, in steps from the frame's feed hole, and how
    /// much of a whole hole it makes.
    pub fn hole_near(&self, frame: usize, near: Vec2) -> (Vec2, f32) {
        let centre = sample_at(frame, near);
        let (mut moment, mut mass) = (Vec2::ZERO, f32::EPSILON);
        for column in around(centre.x.round() as usize, HALF, self.holes.len()) {
            for row in around(centre.y.round() as usize, HALF, ROWS) {
                let offset = (Vec2::new(column as f32, row as f32) - centre) / FINE as f32;
                let weight =
                    self.holes[column][row] * ((0.58 - offset.length()) * 8.0).clamp(0.0, 1.0);
                moment += weight * offset;
                mass += weight;
            }
        }
        (near + moment / mass, mass / HOLE_MASS)
    }
}

/// Tape that lies flat has its frames square to its track.
pub(super) fn square_axes(track: &Track) -> Vec<Axes> {
    let at = |frame: usize| track.0[frame].at;
    let axes = |(frame, pitch): (usize, f32)| {
        let is_inner = (1..track.0.len() - 1).contains(&frame);
        let between = is_inner.then(|| at(frame - 1).midpoint(at(frame + 1)));
        Axes {
            origin: at(frame).lerp(between.unwrap_or(at(frame)), 0.4),
            along: track.step_at(frame, 2),
            across: track.heading_at(frame).perp() * pitch,
        }
    };
    channel_pitches(track).into_iter().enumerate().map(axes).collect()
}

/// From channel to channel, at each frame. Curl and perspective change the pitch along a tape, but
/// stretch its round holes just as much. It has to change smoothly, since the lattice is smooth
/// only beside it.
fn channel_pitches(track: &Track) -> Vec<f32> {
    /// Frames each way that a median is taken over, and the fewest holes that it needs.
    const REACH: usize = 15;
    const LEAST_HOLES: usize = 5;
    // A hole that is faint, or half in shadow, does not show its shape.
    let least_contrast = 0.7 * quantile_of(track.discs().map(Disc::contrast), 0.75);
    let (is_pale, frames) = (track.is_pale(), track.0.len());
    let measure = |frame: usize| {
        let disc = track.0[frame]
            .disc
            .filter(|disc| disc.is_distinct() && disc.contrast() > least_contrast);
        Some(if is_pale { 1.0 } else { disc?.elongation() } * track.step_at(frame, 2).length())
    };
    let measured: Vec<Option<f32>> = (0..frames).map(measure).collect();
    let usual = Some(median(measured.iter().flatten().copied()))
        .filter(|&pitch| pitch > 0.0)
        .unwrap_or_else(|| track.pitch());
    let local = |frame: usize| {
        let near = || measured[around(frame, REACH, frames)].iter().flatten().copied();
        if near().count() >= LEAST_HOLES { median(near()) } else { usual }
    };
    let medians: Vec<f32> = (0..frames).map(local).collect();
    let near = (0..frames).map(|frame| &medians[around(frame, REACH, frames)]);
    near.map(|near| near.iter().sum::<f32>() / near.len() as f32).collect()
}

/// A hole differs from the paper, and from nearly all the points half a pitch from it.
fn hole_map(
    columns: &[[Colour; ROWS]],
    column: usize,
    paper: Colour,
    contrast: f32,
) -> [f32; ROWS] {
    let (before, after) =
        (&columns[column.saturating_sub(HALF)], &columns[(column + HALF).min(columns.len() - 1)]);
    let mut map = [0.0; ROWS];
    for row in HALF..ROWS - HALF {
        let seen = columns[column][row];
        let from_paper = seen.distance_squared(paper);
        if from_paper < 0.06 * contrast * contrast {
            continue;
        }
        let (mut least, mut second) = (f32::MAX, f32::MAX);
        for other in
            [row - HALF, row, row + HALF].into_iter().flat_map(|row| [before[row], after[row]])
        {
            let distance = seen.distance_squared(other);
            (least, second) = (least.min(distance), second.min(least.max(distance)));
        }
        map[row] = ((second.min(from_paper).sqrt() / contrast - 0.25) * 2.0).clamp(0.0, 1.0);
    }
    map
}
