//! Where the channels lie beside a feed track. Perspective and curl stretch and shear them, so
//! both are tracked along the tape, and the holes themselves then settle the rest.

use std::f32::consts::TAU;
use std::ops::Range;

use glam::{Vec2, Vec3};

use super::band::{Band, ROWS, row_offset};
use super::channels::{WIDEST_SIDE, reliance};
use super::disc::Disc;
use super::slant::{self, Slants};
use super::track::Track;
use crate::scan::geometry::{Axes, ShiftFit};
use crate::scan::pyramid::Pyramid;
use crate::scan::statistics::{around, best, median};

const WINDOW: usize = 4;
const STATES: usize = 61;
/// From state to state: the logarithm of the stretch, and the shear.
const STRETCH_STEP: f32 = 0.0165;
const SHEAR_STEP: f32 = 0.024;
/// What it costs, in holes, to differ from the shape of the feed holes by a factor of e.
const SHAPE_WEIGHT: f32 = 10.0;
/// Frames each way that a refinement heeds. The network places holes so well that it needs fewer.
const REFINING_REACH: usize = 10;
const FINE_REACH: usize = 4;
/// What it costs, in holes, to move by one state from one window to the next.
const CHANGE_COST: f32 = 0.12;
/// In pitches: how near its place a hole has to be, to count on the finished lattice.
const ON_LATTICE: f32 = 0.17;
/// How firmly a refinement holds the shift, the step and the bow, in holes' worth.
const STIFFNESS: Vec3 = Vec3::new(1.5, 3.0, 400.0);
/// In pitches: how near its place a hole has to be, to count in each refinement.
const TOLERANCES: [f32; 3] = [0.3, 0.3, 0.22];
/// As shares of a whole hole: what is worth looking for the middle of, what is a hole, and what is
/// too large for a blot if it is also within `WELL_PLACED` pitches.
const SOME_HOLE: f32 = 0.3;
const CLEAR_HOLE: f32 = 0.45;
const FULL_HOLE: f32 = 0.6;
const WELL_PLACED: f32 = 0.1;
/// What turning some 37° from the camera leaves of a step, and the shear that is as troublesome.
const OBLIQUE_STEP: f32 = 0.8;
const OBLIQUE_SHEAR: f32 = 0.25;

/// The places of one frame.
#[derive(Clone, Copy)]
pub(super) struct Line {
    /// At the feed hole, with the step from channel to channel.
    pub axes: Axes,
    /// Of all code holes from the feed hole: some punches advance it.
    shift: Vec2,
    /// With the square of the channel: perspective and curl across the tape.
    bow: Vec2,
    /// Whether the holes hereabouts fit another slant as well.
    pub is_contested: bool,
}

impl Line {
    /// The axes at a channel, counted from the feed track.
    pub fn channel(&self, channel: f32) -> Axes {
        let shift = if channel == 0.0 { Vec2::ZERO } else { self.shift };
        let origin = self.axes.point(0.0, channel) + shift + self.bow * channel * channel;
        Axes { origin, along: self.axes.along, across: self.axes.across + self.bow * 2.0 * channel }
    }

    /// A share of the way to the next line.
    pub fn towards(&self, next: &Self, share: f32) -> Self {
        let between = |of: fn(&Self) -> Vec2| of(self).lerp(of(next), share);
        let axes = Axes {
            origin: between(|line| line.axes.origin),
            along: between(|line| line.axes.along),
            across: between(|line| line.axes.across),
        };
        Self { axes, shift: between(|line| line.shift), bow: between(|line| line.bow), ..*self }
    }

    pub fn advanced(&self, frames: f32) -> Self {
        Self { axes: self.axes.moved(frames, 0.0), ..*self }
    }

    /// Whether it is turned well away from the camera.
    pub fn is_oblique(&self) -> bool {
        self.shear().abs() > OBLIQUE_SHEAR || self.foreshortening() < OBLIQUE_STEP
    }

    /// The step to the next frame over that to the next channel.
    pub fn foreshortening(&self) -> f32 {
        self.axes.along.length() / self.axes.across.length()
    }

    /// How far the next channel lies along the tape, in pitches.
    pub fn shear(&self) -> f32 {
        self.axes.across.dot(self.axes.along) / self.axes.along.length_squared()
    }
}

/// A clear hole on the lattice.
#[derive(Clone, Copy)]
pub(super) struct Punched {
    pub frame: usize,
    pub channel: i32,
    /// Whether it is too large and well placed for a blot.
    pub is_full: bool,
    /// From where the lattice puts it, in the band's steps.
    miss: Vec2,
}

pub(super) struct Lattice {
    pub lines: Vec<Line>,
    pub punched: Vec<Punched>,
}

/// `holes` are in order of frame.
fn within<'a>(holes: &'a [Punched], frames: &Range<usize>) -> &'a [Punched] {
    let before = |frame: usize| holes.partition_point(|hole| hole.frame < frame);
    &holes[before(frames.start)..before(frames.end)]
}

/// A line in the band's steps: the shift, the step between channels, and the bow.
type Terms = [Vec2; 3];

/// By contrast alone, for tape that lies fairly flat.
pub(super) fn first(pyramid: &Pyramid, track: &Track) -> Lattice {
    let band = Band::new(pyramid, track);
    fitted(&band, coarse(&band, track), REFINING_REACH)
}

/// For tape of any shape. `holes` are points of the picture, each with a frame that is near it.
pub(super) fn through(track: &Track, holes: &[(usize, Vec2)]) -> Lattice {
    let Slants { axes, contested } = slant::find(track, holes);
    let terms = vec![[Vec2::ZERO, Vec2::Y, Vec2::ZERO]; axes.len()];
    let mut lattice = fitted(&Band::of_holes(axes, holes), terms, FINE_REACH);
    for (line, is_contested) in lattice.lines.iter_mut().zip(contested) {
        line.is_contested = is_contested;
    }
    lattice
}

/// The last refinement looks `reach` frames each way.
fn fitted(band: &Band, mut terms: Vec<Terms>, reach: usize) -> Lattice {
    for (tolerance, reach) in TOLERANCES.into_iter().zip([REFINING_REACH, reach, reach]) {
        terms = refined(&terms, &punched(band, &terms, tolerance), reach);
    }
    let lines = band.axes.iter().zip(&terms).map(|(axes, terms)| {
        let [shift, across, bow] = terms.map(|term| axes.along * term.x + axes.across * term.y);
        Line { axes: Axes { across, ..*axes }, shift, bow, is_contested: false }
    });
    Lattice { lines: lines.collect(), punched: punched(band, &terms, ON_LATTICE) }
}

fn coarse(band: &Band, track: &Track) -> Vec<Terms> {
    let frames = band.axes.len();
    // Round holes are sheared just as the lattice is.
    let expected_shear = median(track.discs().map(Disc::lean)).clamp(-0.6, 0.6);
    let value = |state: f32| state - (STATES / 2) as f32;
    let stretch = |state: f32| (value(state) * STRETCH_STEP).exp();
    let shear = |state: f32| value(state) * SHEAR_STEP;
    let table = |entry: &dyn Fn(f32, f32) -> Vec2| -> Vec<[Vec2; ROWS]> {
        (0..STATES)
            .map(|state| std::array::from_fn(|row| entry(state as f32, row_offset(row))))
            .collect()
    };
    let combs = table(&|state, offset| Vec2::X * reliance(offset) * comb(offset / stretch(state)));
    let slants =
        table(&|state, offset| Vec2::from_angle(TAU * shear(state) * offset) * reliance(offset));
    // The feed holes' shape is one witness to the stretch, however long the leader that shows it.
    let pull = (SHAPE_WEIGHT * WINDOW as f32 / frames as f32).min(SHAPE_WEIGHT / 4.0);
    let (mut stretch_scores, mut shear_scores) = (Vec::new(), Vec::new());
    for start in (0..frames).step_by(WINDOW) {
        let rows = band.rows(start..frames.min(start + WINDOW));
        stretch_scores.push(std::array::from_fn(|state| {
            let fit: f32 =
                rows.iter().zip(&combs[state]).map(|((_, holes), comb)| holes * comb.x).sum();
            fit - pull * stretch(state as f32).ln().powi(2)
        }));
        shear_scores.push(std::array::from_fn(|state| {
            let fit: f32 =
                rows.iter().zip(&slants[state]).map(|((phase, _), slant)| phase.dot(*slant)).sum();
            fit - (shear(state as f32) - expected_shear).powi(2)
        }));
    }
    let (stretches, shears) = (smoothest_path(&stretch_scores), smoothest_path(&shear_scores));
    let step = |frame: usize| {
        Vec2::new(shear(at_frame(&shears, frame)), 1.0) * stretch(at_frame(&stretches, frame))
    };
    (0..frames).map(|frame| [Vec2::ZERO, step(frame), Vec2::ZERO]).collect()
}

fn comb(channel: f32) -> f32 {
    if channel.abs() < WIDEST_SIDE as f32 + 0.5 { (TAU * channel).cos() } else { 0.0 }
}

/// The best state for each window, where a change of state costs its square (Viterbi).
fn smoothest_path(scores: &[[f32; STATES]]) -> Vec<usize> {
    let (mut totals, mut origins) = ([0.0; STATES], Vec::new());
    for window in scores {
        let via = |from: usize, to: usize| {
            totals[from] - CHANGE_COST * (from.abs_diff(to) as f32).powi(2)
        };
        let from: [usize; STATES] = std::array::from_fn(|to| {
            best(around(to, 4, STATES), |&from| via(from, to)).unwrap_or(to)
        });
        totals = std::array::from_fn(|to| via(from[to], to) + window[to]);
        origins.push(from);
    }
    let mut state = best(0..STATES, |&state| totals[state]).unwrap_or(STATES / 2);
    let mut path = vec![0; scores.len()];
    for (step, from) in path.iter_mut().zip(&origins).rev() {
        (*step, state) = (state, from[state]);
    }
    path
}

fn at_frame(path: &[usize], frame: usize) -> f32 {
    let window = ((frame as f32 + 0.5) / WINDOW as f32 - 0.5).max(0.0);
    let state = |window: usize| path[window.min(path.len() - 1)] as f32;
    state(window as usize) * (1.0 - window.fract()) + state(window as usize + 1) * window.fract()
}

fn powers(channel: i32) -> Vec3 {
    Vec3::new(1.0, channel as f32, (channel * channel) as f32)
}

fn punched(band: &Band, terms: &[Terms], tolerance: f32) -> Vec<Punched> {
    let places = (0..terms.len())
        .flat_map(|frame| (-WIDEST_SIDE..=WIDEST_SIDE).map(move |channel| (frame, channel)));
    let holes = places.filter(|&(_, channel)| channel != 0).filter_map(|(frame, channel)| {
        let ([shift, step, bow], powers) = (terms[frame], powers(channel));
        let expected = shift + step * powers.y + bow * powers.z;
        let (near, mass) = band.hole_near(frame, expected);
        if mass < SOME_HOLE {
            return None;
        }
        let (found, mass) = band.hole_near(frame, near);
        (mass > CLEAR_HOLE && found.distance(expected) < tolerance).then_some(Punched {
            frame,
            channel,
            is_full: mass > FULL_HOLE && found.distance(expected) < WELL_PLACED,
            miss: found - expected,
        })
    });
    holes.collect()
}

fn refined(terms: &[Terms], holes: &[Punched], reach: usize) -> Vec<Terms> {
    let refine = |frame: usize| {
        let near = within(holes, &around(frame, reach, terms.len()));
        let mut fit = ShiftFit::new(STIFFNESS);
        for hole in near {
            let apart = hole.frame.abs_diff(frame) as f32 / (reach + 1) as f32;
            let weight = (1.0 - apart).powi(2) * reliance(hole.channel as f32);
            fit.add(powers(hole.channel), hole.miss, weight);
        }
        let change = fit.solve();
        [0, 1, 2].map(|term| terms[frame][term] + change[term])
    };
    (0..terms.len()).map(refine).collect()
}
