//! The samples taken at one place, and what they say before any comparison with other places.

use glam::Vec2;

use crate::scan::colour::{self, Colour};
use crate::scan::geometry::Axes;
use crate::scan::pyramid::Level;
use crate::scan::statistics::quantile;

const CORE: usize = 7;
pub(super) const RING: usize = 12;
pub(super) const INSIDE: usize = CORE + RING;
/// The shallow part of a place, and its deep part, as quantiles of its samples.
pub(super) const SHALLOW: f32 = 0.2;
const DEEP: f32 = 0.85;
/// The weakest step at the rim but one, since a speck may lie there.
const WEAKEST_BUT_ONE: f32 = 0.1;
/// Ordinary paper is within this share of the usual paper's brightness, or of `DARK` if that is more.
const ORDINARY: f32 = 0.3;
const DARK: f32 = 40.0;
/// A change of light from one place to the next that only the edge of a shadow makes.
const PENUMBRA: f32 = 0.05;
/// The least of each that a crisp place has. Its fill is in grains of the paper.
const CRISP_FILL: f32 = 4.0;
const CRISP_EVENNESS: f32 = 0.62;
const CRISP_CLOSURE: f32 = 0.55;

/// Points in steps along and across the medium. The three rings go round in the same order.
pub(in crate::scan) struct Stencil {
    pub core: [Vec2; CORE],
    /// Just inside a hole's rim, on it, and just outside.
    pub inner: [Vec2; RING],
    pub rim: [Vec2; RING],
    pub outer: [Vec2; RING],
    /// Paper, whatever is punched nearby.
    pub paper: [Vec2; RING],
}

pub(super) struct Patch {
    /// The core, then the inner ring.
    pub inside: [Colour; INSIDE],
    pub rim: [Colour; RING],
    pub outer: [Colour; RING],
    /// The usual colour inside.
    pub colour: Colour,
    pub paper: Colour,
    pub grain: f32,
    /// How far the inside is from the paper: usually, and even where it is nearest.
    pub depth: f32,
    pub fill: f32,
    /// The shallow part of the inside as a share of the deep part. Print is patchy.
    pub evenness: f32,
    /// The step at the rim where it is weakest, as a share of `depth`. Ink strokes and stains
    /// run on across the rim somewhere.
    pub closure: f32,
    pub is_in_picture: bool,
    pub is_in_penumbra: bool,
    /// Whether it lies on ordinary paper, and so may speak for the other places.
    pub is_typical: bool,
}

impl Patch {
    pub fn take(
        level: &Level,
        axes: &Axes,
        stencil: &Stencil,
        usual_paper: Colour,
        bounds: Vec2,
    ) -> Self {
        let point = |step: Vec2| axes.point(step.x, step.y);
        let [around, outer] =
            [stencil.paper, stencil.outer].map(|ring| ring.map(|step| level.at(point(step))));
        let slope = light_slope(stencil, &around, &outer);
        let evened = |colour: Colour, step: Vec2| colour / (1.0 + slope.dot(step));
        let sample = |step: Vec2| evened(level.at(point(step)), step);
        let around = std::array::from_fn(|at| evened(around[at], stencil.paper[at]));
        let outer: [Colour; RING] = std::array::from_fn(|at| evened(outer[at], stencil.outer[at]));
        let (core, inner) = (stencil.core.map(sample), stencil.inner.map(sample));
        let inside: [Colour; INSIDE] =
            std::array::from_fn(|at| if at < CORE { core[at] } else { inner[at - CORE] });

        let paper = paper_among(around, usual_paper);
        let mut depths = inside.map(|colour| colour.distance(paper));
        let mut steps: [f32; RING] = std::array::from_fn(|at| inner[at].distance(outer[at]));
        let usual_depth = quantile(&mut depths, 0.5).max(f32::EPSILON);
        let fill = quantile(&mut depths, SHALLOW);
        let is_within = |point: Vec2| point.cmpge(Vec2::ZERO).all() && point.cmple(bounds).all();
        let is_in_picture = stencil.core.iter().all(|&step| is_within(point(step)));
        Self {
            inside,
            rim: stencil.rim.map(sample),
            outer,
            colour: Colour::from_array(
                [0, 1, 2].map(|axis| quantile(&mut inside.map(|colour| colour[axis]), 0.5)),
            ),
            paper,
            grain: quantile(&mut around.map(|colour| colour.distance(paper)), 0.5),
            depth: usual_depth,
            is_typical: is_in_picture
                && paper.distance(usual_paper) < ORDINARY * usual_paper.x.max(DARK),
            fill,
            evenness: fill / quantile(&mut depths, DEEP).max(f32::EPSILON),
            closure: quantile(&mut steps, WEAKEST_BUT_ONE) / usual_depth,
            is_in_penumbra: slope.length() > PENUMBRA,
            is_in_picture,
        }
    }

    /// Whether it is even enough, and sharp enough at the rim, to be a hole on any ground.
    pub fn is_crisp(&self, noise: f32) -> bool {
        self.fill > CRISP_FILL * noise
            && self.evenness > CRISP_EVENNESS
            && self.closure > CRISP_CLOSURE
    }
}

/// How the light changes across a place that the edge of a shadow crosses, as a share of itself.
/// Ink and the ground darken the paper less evenly, or change its hue.
fn light_slope(stencil: &Stencil, around: &[Colour; RING], outer: &[Colour; RING]) -> Vec2 {
    let (steps, mean) = (&stencil.paper, colour::mean(around));
    let gains = around.map(|colour| colour.x / mean.x.max(1.0) - 1.0);
    let moment: Vec2 = steps.iter().zip(gains).map(|(step, gain)| step * gain).sum();
    let slope = moment / steps.iter().map(|step| step * step).sum::<Vec2>();
    let lit = |at: usize| mean * (1.0 + slope.dot(steps[at]));
    let explained: f32 = (0..RING).map(|at| lit(at).distance_squared(mean)).sum();
    let unexplained: f32 = (0..RING).map(|at| lit(at).distance_squared(around[at])).sum();
    let is_light = unexplained < 0.2 * explained && slope.abs().element_sum() < 1.0;
    // Beside the edge of something dark, the paper stays as light as ever.
    let is_between = |at: &usize| {
        (outer[*at].x / mean.x - 1.0 - slope.dot(stencil.outer[*at])).abs() < 0.25 * slope.length()
    };
    if is_light && (0..RING).filter(is_between).count() >= RING * 3 / 4 {
        slope
    } else {
        Vec2::ZERO
    }
}

/// The commonest colour, unless that is ink or ground and some real paper shows too.
fn paper_among(mut around: [Colour; RING], usual: Colour) -> Colour {
    let commonest = colour::commonest(&around);
    around.sort_unstable_by(|a, b| a.distance_squared(usual).total_cmp(&b.distance_squared(usual)));
    let nearest = colour::mean(&around[..3]);
    let strayed = commonest.distance(usual);
    if strayed > 0.15 * usual.x && nearest.distance(usual) < 0.4 * strayed {
        nearest
    } else {
        commonest
    }
}
