//! Measures one round hole near where it is expected.

use std::ops::RangeInclusive;

use glam::{Vec2, Vec3};

use super::scale::PIXELS_A_PITCH;
use crate::scan::colour::{self, Colour};
use crate::scan::geometry::Axes;
use crate::scan::pyramid::{Level, Pyramid};
use crate::scan::statistics::{best, quantile};

/// The window has ten samples to a pitch.
const STEP: f32 = 0.1;
const SEARCH: i32 = 3;
const HALF: i32 = SEARCH + 5;
const SIDE: usize = 2 * HALF as usize + 1;
/// Paper all round either size of hole, and short of the next hole.
const RING: [(i32, i32); 12] = [
    (5, 0),
    (4, 2),
    (2, 4),
    (0, 5),
    (-2, 4),
    (-4, 2),
    (-5, 0),
    (-4, -2),
    (-2, -4),
    (0, -5),
    (2, -4),
    (4, -2),
];
const CORE: [(i32, i32); 5] = [(0, 0), (1, 0), (0, 1), (-1, 0), (0, -1)];
/// Squared distances of the samples that a search of one step needs, and that the whole search does.
const NEAR_SAMPLES: i32 = 37;
const ALL_SAMPLES: i32 = 68;
/// What a hole's roundness loses for each squared step from where it was expected.
const STRAYING: f32 = 0.02;
/// A distinct disc is at least this closed, and deeper than so many times the paper's roughness.
const DISTINCT_CLOSURE: f32 = 0.45;
const DISTINCT_DEPTH: f32 = 2.5;
/// The least closure of anything round.
pub(super) const CLOSED: f32 = 0.3;

#[derive(Clone, Copy, Debug)]
pub(super) struct Disc {
    pub at: Vec2,
    pub inside: Colour,
    pub paper: Colour,
    /// The contrast with its surroundings in the weakest directions, as a share of the usual.
    pub closure: f32,
    /// How far the paper round it varies.
    pub roughness: f32,
    /// Second moments in steps along the tape: along, mixed, across.
    pub moments: Vec3,
}

impl Disc {
    pub fn contrast(&self) -> f32 {
        self.inside.distance(self.paper)
    }

    /// The diameter along the tape in pitches, which perspective leaves alone.
    pub fn size(&self) -> f32 {
        4.0 * self.moments.x.sqrt()
    }

    /// Its extent across the tape over that along it, were it not sheared.
    pub fn elongation(&self) -> f32 {
        let [along, mixed, across] = self.moments.to_array();
        (across / (along * across - mixed * mixed).max(1e-8).sqrt()).clamp(0.5, 1.6)
    }

    /// How far along the tape it leans for each step across.
    pub fn lean(&self) -> f32 {
        self.moments.y / self.moments.z.max(1e-4)
    }

    /// Whether it is round, with half the contrast that the feed holes near it have.
    pub fn is_spot_beside(&self, contrast: f32) -> bool {
        self.closure > CLOSED && self.contrast() > contrast / 2.0
    }

    /// Whether it is a closed spot that stands clear of the paper's own grain.
    pub fn is_distinct(&self) -> bool {
        self.closure > DISTINCT_CLOSURE && self.contrast() > 2.0 + DISTINCT_DEPTH * self.roughness
    }
}

struct Window([[Colour; SIDE]; SIDE]);

impl Window {
    /// Fills in the samples at these squares of their distance from the middle.
    fn sample(&mut self, level: &Level, axes: Axes, squares: RangeInclusive<i32>) {
        for (x, y) in square(HALF).filter(|(x, y)| squares.contains(&(x * x + y * y))) {
            self.0[(y + HALF) as usize][(x + HALF) as usize] =
                level.at(axes.point(x as f32 * STEP, y as f32 * STEP));
        }
    }

    fn roundest(&self, reach: i32) -> (i32, i32) {
        let near = square(reach).filter(|(x, y)| x * x + y * y <= reach * reach + 1);
        best(near, |&(x, y)| self.roundness(x, y) * (1.0 - STRAYING * (x * x + y * y) as f32))
            .unwrap_or_default()
    }

    fn is_plainly_closed(&self) -> bool {
        let inside = self.inside(0, 0);
        let mut depths = self.ring(0, 0).map(|colour| colour.distance(inside));
        quantile(&mut depths, 0.0) > 15f32.max(0.6 * quantile(&mut depths, 1.0))
    }

    fn at(&self, x: i32, y: i32) -> Colour {
        self.0[(y + HALF) as usize][(x + HALF) as usize]
    }

    fn inside(&self, x: i32, y: i32) -> Colour {
        colour::mean(&CORE.map(|(dx, dy)| self.at(x + dx, y + dy)))
    }

    fn ring(&self, x: i32, y: i32) -> [Colour; 12] {
        RING.map(|(dx, dy)| self.at(x + dx, y + dy))
    }

    /// The harmonic mean, so that the weakest directions count most.
    fn roundness(&self, x: i32, y: i32) -> f32 {
        let inside = self.inside(x, y);
        self.ring(x, y)
            .iter()
            .map(|colour| (colour.distance(inside) + 2.0).recip())
            .sum::<f32>()
            .recip()
    }
}

/// The most hole-like spot within a third of a pitch of the origin of `axes`.
pub(super) fn locate(pyramid: &Pyramid, axes: Axes) -> Disc {
    let level = pyramid.showing(axes.along.length(), PIXELS_A_PITCH);
    let mut window = Window([[colour::BLACK; SIDE]; SIDE]);
    // A hole is nearly always just where it is expected, so the wider search is seldom needed.
    window.sample(level, axes, 0..=NEAR_SAMPLES);
    let (mut x, mut y) = window.roundest(1);
    if (x, y) != (0, 0) || !window.is_plainly_closed() {
        window.sample(level, axes, NEAR_SAMPLES + 1..=ALL_SAMPLES);
        (x, y) = window.roundest(SEARCH);
    }
    let (inside, ring) = (window.inside(x, y), window.ring(x, y));
    let paper = colour::commonest(&ring);
    let contrast = inside.distance(paper).max(f32::EPSILON);
    let (mut mass, mut first, mut second) = (f32::EPSILON, Vec2::ZERO, Vec3::ZERO);
    for (dx, dy) in square(4).filter(|(x, y)| x * x + y * y <= 20) {
        let seen = window.at(x + dx, y + dy);
        // Ink is far from both colours, and gets little weight.
        let weight =
            ((seen.distance(paper).min(contrast) - 1.2 * seen.distance(inside)) / contrast + 0.6)
                .clamp(0.0, 1.0);
        let place = Vec2::new(dx as f32, dy as f32) * STEP;
        mass += weight;
        first += weight * place;
        second += weight * Vec3::new(place.x * place.x, place.x * place.y, place.y * place.y);
    }
    let (centre, aspect) = (first / mass, axes.across.length() / axes.along.length());
    Disc {
        at: axes.point(x as f32 * STEP + centre.x, y as f32 * STEP + centre.y),
        inside,
        paper,
        closure: quantile(&mut ring.map(|colour| colour.distance(inside)), 0.1) / contrast,
        roughness: quantile(&mut ring.map(|colour| colour.distance(paper)), 0.45),
        moments: (second / mass
            - Vec3::new(centre.x * centre.x, centre.x * centre.y, centre.y * centre.y))
        .max(Vec3::new(0.0, -1.0, 0.0))
            * Vec3::new(1.0, aspect, aspect * aspect),
    }
}

fn square(reach: i32) -> impl Iterator<Item = (i32, i32)> {
    (-reach..=reach).flat_map(move |y| (-reach..=reach).map(move |x| (x, y)))
}
