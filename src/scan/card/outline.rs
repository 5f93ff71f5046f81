//! Four straight sides round a region. Cut corners, fingers and clips are outvoted.

use glam::Vec2;
use rayon::prelude::*;

use super::components::Region;
use super::quad::Quad;
use super::regions::{self, Effort};
use crate::scan::pyramid::Pyramid;
use crate::scan::statistics::best;

/// In pixels: about 640 by 480.
const SMALL_COPY: usize = 330_000;
const MOST_OUTLINES: usize = 120;
/// Points along each side at which its edge is sought.
const PROBES: usize = 20;
const LEAST_AGREEING: usize = PROBES / 2;
/// From two cards stacked to three end to end. A strip of tape is longer.
const LONGEST_ASPECT: f32 = 7.2;
/// In pixels of the small copy: how far a rough side may be from the true edge, and a probe from
/// its side.
const ROUGHNESS: f32 = 2.5;
const SCATTER: f32 = 1.1;
/// The share of its length by which a side may bow, by the lens or by the card's own warp.
const BOW: f32 = 0.004;
/// The least share of its outline that a region fills.
const LEAST_FILL: f32 = 0.25;

#[derive(Clone, Copy)]
pub(super) struct Outline {
    pub quad: Quad,
    /// Whether each side follows a straight edge when looked at closely, or the picture's border.
    pub is_sharp: bool,
}

#[derive(Clone, Copy)]
struct Side {
    through: Vec2,
    way: Vec2,
}

impl Side {
    fn between(from: Vec2, to: Vec2) -> Self {
        Self { through: from, way: (to - from).normalize_or(Vec2::X) }
    }

    fn meets(&self, other: &Self) -> Vec2 {
        self.through
            + self.way * (other.through - self.through).perp_dot(other.way)
                / self.way.perp_dot(other.way)
    }

    fn distance(&self, point: Vec2) -> f32 {
        self.way.perp_dot(point - self.through).abs()
    }
}

/// Outlines with their long side first, the most often found first.
pub(super) fn find(pyramid: &Pyramid, least_length: f32, effort: Effort) -> Vec<Outline> {
    let level = pyramid.within(if effort == Effort::Quick { SMALL_COPY } else { SMALL_COPY / 4 });
    let mut distinct: Vec<(Quad, usize)> = Vec::new();
    for quad in regions::each(level, effort, fit) {
        let is_same = |other: &Quad| quad.is_near(other, ROUGHNESS + 0.006 * quad.length());
        match distinct.iter_mut().find(|(other, _)| is_same(other)) {
            Some((_, votes)) => *votes += 1,
            None => distinct.push((quad, 1)),
        }
    }
    distinct.sort_by_key(|(_, votes)| std::cmp::Reverse(*votes));
    let enlarged = distinct
        .iter()
        .filter_map(|(quad, _)| Quad::new(quad.corners.map(|corner| corner * level.scale)));
    let sharpen = |rough: Quad| {
        let sharp = sharpened(pyramid, &rough, ROUGHNESS * level.scale);
        Outline { quad: sharp.unwrap_or(rough), is_sharp: sharp.is_some() }
    };
    let enlarged: Vec<Quad> =
        enlarged.filter(|quad| quad.length() >= least_length).take(MOST_OUTLINES).collect();
    let mut outlines: Vec<Outline> = enlarged.into_par_iter().map(sharpen).collect();
    // A scan may be cropped to the card itself.
    let whole =
        Quad::new([Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(|corner| corner * pyramid.size()));
    outlines.extend(whole.and_then(lengthwise).map(|quad| Outline { quad, is_sharp: true }));
    let mut kept: Vec<Outline> = Vec::new();
    for outline in outlines {
        let Outline { quad, .. } = outline;
        let is_same = |other: &Outline| quad.is_near(&other.quad, 0.004 * quad.length());
        if !kept.iter().any(is_same) {
            kept.push(outline);
        }
    }
    kept
}

fn lengthwise(quad: Quad) -> Option<Quad> {
    if quad.aspect() >= 1.0 { Some(quad) } else { quad.turned() }
}

fn fit(region: &Region) -> Option<Quad> {
    let rough = enclosing(region.hull())?;
    let area = (rough[2] - rough[0]).perp_dot(rough[3] - rough[1]) / 2.0;
    if (region.area() as f32) < LEAST_FILL * area {
        return None;
    }
    let deepest_probe = 0.22 * area.sqrt();
    let quad = refitted(rough, SCATTER, |start, inwards| {
        (-2..deepest_probe as i32)
            .map(|step| start + inwards * step as f32)
            .find(|&point| region.contains(point))
            .map(|point| point - inwards * 0.5)
    });
    quad.and_then(lengthwise).filter(|quad| quad.aspect() < LONGEST_ASPECT)
}

/// Drops sides from a convex polygon, each time the one whose neighbours add least by meeting.
fn enclosing(mut hull: Vec<Vec2>) -> Option<[Vec2; 4]> {
    hull.dedup();
    while hull.len() > 4 {
        let corner = |index: usize| hull[index % hull.len()];
        let without = |side: usize| {
            let (from, to) = (corner(side + 1), corner(side + 2));
            let (before, after) =
                (Side::between(corner(side), from), Side::between(to, corner(side + 3)));
            let apex = before.meets(&after);
            let do_meet = before.way.perp_dot(after.way) > 1e-4;
            do_meet.then(|| (side, apex, (apex - from).perp_dot(to - from).abs()))
        };
        let (side, apex, _) = best((0..hull.len()).filter_map(without), |(_, _, added)| -added)?;
        let count = hull.len();
        hull[(side + 1) % count] = apex;
        hull.remove((side + 2) % count);
    }
    hull.try_into().ok()
}

/// Moves each side to the line that most probes agree on. `probe` finds the edge from a point of
/// the old side and the way inwards.
fn refitted(
    corners: [Vec2; 4],
    tolerance: f32,
    probe: impl Fn(Vec2, Vec2) -> Option<Vec2>,
) -> Option<Quad> {
    let mut sides = Vec::new();
    for (from, to) in (0..4).map(|side| (corners[side], corners[(side + 1) % 4])) {
        let inwards = (to - from).normalize_or_zero().perp();
        // The probes keep clear of the corners, which may be cut or rounded.
        let starts = (0..PROBES)
            .map(|probe| from.lerp(to, 0.08 + 0.84 * probe as f32 / (PROBES - 1) as f32));
        let points: Vec<Vec2> = starts.filter_map(|start| probe(start, inwards)).collect();
        sides.push(consensus(&points, tolerance.max(BOW * from.distance(to)))?);
    }
    Quad::new([0, 1, 2, 3].map(|side| sides[(side + 3) % 4].meets(&sides[side])))
}

/// The line that most points lie near, of those through two that are well apart.
fn consensus(points: &[Vec2], tolerance: f32) -> Option<Side> {
    let pairs = (0..points.len())
        .flat_map(|first| (first + 5..points.len()).step_by(2).map(move |second| (first, second)));
    let lines = pairs.map(|(first, second)| Side::between(points[first], points[second]));
    let line = best(lines, |line| {
        -points.iter().map(|&point| line.distance(point).min(tolerance)).sum::<f32>()
    })?;
    let agreeing: Vec<Vec2> =
        points.iter().copied().filter(|&point| line.distance(point) < tolerance).collect();
    let (first, second) = agreeing.split_at(agreeing.len() / 2);
    let middle = |half: &[Vec2]| half.iter().sum::<Vec2>() / half.len() as f32;
    (agreeing.len() >= LEAST_AGREEING).then(|| Side::between(middle(first), middle(second)))
}

/// Moves each side to the steepest edge within `reach`, in a copy four times as fine.
fn sharpened(pyramid: &Pyramid, quad: &Quad, reach: f32) -> Option<Quad> {
    const STEPS: i32 = 10;
    let step = reach / STEPS as f32;
    let level = pyramid.showing(step, 0.7);
    let span = step.max(level.scale);
    refitted(quad.corners, 1.5 * span, |start, inwards| {
        if !pyramid.contains(start - inwards * reach / 2.0) {
            return Some(start.clamp(Vec2::ZERO, pyramid.size()));
        }
        let smeared = |point: Vec2| {
            (-1..=1)
                .map(|aside| level.at(point + inwards.perp() * 3.0 * span * aside as f32))
                .sum::<glam::Vec3A>()
        };
        let points = (-STEPS..=STEPS).map(|offset| start + inwards * step * offset as f32);
        best(points, |&point| {
            smeared(point + inwards * span).distance_squared(smeared(point - inwards * span))
        })
    })
}
