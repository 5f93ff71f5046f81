//! Regions of a small copy of the picture that may each be a card. No one rule parts every card
//! from its ground, so many are tried: levels of brightness and of hue, and enclosure by edges.

use glam::Vec2;
use imageproc::geometry::convex_hull;
use imageproc::point::Point;
use rayon::prelude::*;

use crate::scan::colour::Colour;
use crate::scan::pyramid::Level;

const LEAST_AREA: usize = 900;
/// Steps from pixel to pixel that count as an edge.
const EDGE_STEPS: [f32; 5] = [2.0, 4.0, 8.0, 16.0, 32.0];
/// Shares of the picture between whose colours a level is tried.
const SHARES: [f32; 11] = [0.01, 0.04, 0.12, 0.24, 0.37, 0.5, 0.63, 0.76, 0.88, 0.96, 0.99];
const LEAST_GAP: f32 = 3.5;
const WIDEST_GAP: f32 = 45.0;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::scan) enum Effort {
    Quick,
    /// Many more levels, in a smaller copy where grain and print have less say.
    Thorough,
}

#[derive(Clone, Copy)]
struct Run {
    y: u32,
    start: u32,
    end: u32,
}

/// Runs of pixels, in order of row and then of column.
pub(super) struct Region(Vec<Run>);

impl Region {
    pub fn area(&self) -> usize {
        self.0.iter().map(|run| (run.end - run.start) as usize).sum()
    }

    pub fn contains(&self, point: Vec2) -> bool {
        let (x, y) = (point.x as u32, point.y as u32);
        let next = self.0.partition_point(|run| (run.y, run.end) <= (y, x));
        point.min_element() >= 0.0
            && self.0.get(next).is_some_and(|run| run.y == y && run.start <= x)
    }

    /// The corners of the convex hull, clockwise on the screen.
    pub fn hull(&self) -> Vec<Vec2> {
        let rows = self.0.chunk_by(|one, next| one.y == next.y);
        let ends = rows.flat_map(|row| {
            [row[0].start, row[row.len() - 1].end].map(|x| Point::new(x, row[0].y))
        });
        let hull = convex_hull(ends.collect::<Vec<_>>());
        hull.iter().map(|corner| Vec2::new(corner.x as f32, corner.y as f32 + 0.5)).collect()
    }
}

/// What `fit` makes of each region.
pub(super) fn each<T: Send>(
    level: &Level,
    effort: Effort,
    fit: impl Fn(&Region) -> Option<T> + Sync,
) -> Vec<T> {
    let mut colours: Vec<Colour> = Vec::with_capacity(level.pixels());
    for y in 0..level.height {
        colours.extend((0..level.width).map(|x| level.pixel(x, y)));
    }
    let plane = |axis: usize| -> Vec<f32> {
        let value =
            |colour: &Colour| if axis == 0 { colour.x } else { colour[axis] * unshaded(*colour) };
        colours.iter().map(value).collect()
    };
    let ([brightness, red, blue], edges) =
        rayon::join(|| [0, 1, 2].map(plane), || edge_steps(&colours, level.width));
    let planes = [brightness, red, blue, edges];
    let mut cuts: Vec<(usize, f32)> = (0..3)
        .flat_map(|plane| levels(&planes[plane], effort).into_iter().map(move |cut| (plane, cut)))
        .collect();
    cuts.extend(EDGE_STEPS.map(|step| (3, step)));
    let fitted = |&(plane, cut): &(usize, f32)| {
        connected(&planes[plane], level.width, cut).iter().filter_map(&fit).collect::<Vec<T>>()
    };
    cuts.par_iter().flat_map_iter(fitted).collect()
}

/// What brings a colour to full light, so that a shadow changes neither hues nor edges.
fn unshaded(colour: Colour) -> f32 {
    220.0 / (colour.x + 30.0)
}

fn levels(plane: &[f32], effort: Effort) -> Vec<f32> {
    let mut sample: Vec<f32> = plane.iter().copied().step_by(plane.len() / 3000 * 2 + 1).collect();
    sample.sort_by(f32::total_cmp);
    let (mut levels, mut below) = (Vec::new(), None);
    for above in SHARES.map(|share| sample[(share * sample.len() as f32) as usize]) {
        let gap = above - *below.get_or_insert(above);
        if gap >= LEAST_GAP {
            let count = (gap / if effort == Effort::Quick { WIDEST_GAP } else { LEAST_GAP }).ceil();
            levels
                .extend((0..count as usize).map(|step| above - gap * (step as f32 + 0.5) / count));
            below = Some(above);
        }
    }
    levels
}

fn edge_steps(colours: &[Colour], width: usize) -> Vec<f32> {
    let step = |at: usize, apart: usize| {
        colours.get(at + apart).map_or(0.0, |next| next.distance_squared(colours[at]))
    };
    (0..colours.len())
        .map(|at| {
            step(at, width).max(if (at + 1) % width == 0 { 0.0 } else { step(at, 1) }).sqrt()
                * unshaded(colours[at])
        })
        .collect()
}

/// The large connected regions on each side of `cut`.
fn connected(plane: &[f32], width: usize, cut: f32) -> Vec<Region> {
    let (mut runs, mut sides, mut parents) =
        (Vec::<Run>::new(), Vec::<bool>::new(), Vec::<usize>::new());
    let mut above = 0..0;
    for (y, row) in (0..).zip(plane.chunks_exact(width)) {
        let (first, mut start, mut side) = (runs.len(), 0, row[0] > cut);
        for end in crossings(row, cut).chain([width]) {
            let (run, index) = (Run { y, start: start as u32, end: end as u32 }, runs.len());
            parents.push(index);
            for other in above.clone().take_while(|&other| runs[other].start < run.end) {
                if sides[other] == side {
                    let (one, two) = (root(&mut parents, other), root(&mut parents, index));
                    parents[one.max(two)] = one.min(two);
                }
                above.start += usize::from(runs[other].end <= run.end);
            }
            runs.push(run);
            sides.push(side);
            (start, side) = (end, !side);
        }
        above = first..runs.len();
    }
    let mut areas = vec![0; runs.len()];
    for (index, run) in runs.iter().enumerate() {
        parents[index] = parents[parents[index]];
        areas[parents[index]] += (run.end - run.start) as usize;
    }
    let roots: Vec<usize> = (0..runs.len()).filter(|&index| areas[index] >= LEAST_AREA).collect();
    let mut regions: Vec<Region> = roots.iter().map(|_| Region(Vec::new())).collect();
    for (run, parent) in runs.iter().zip(&parents) {
        if let Ok(region) = roots.binary_search(parent) {
            regions[region].0.push(*run);
        }
    }
    regions
}

/// Where a row passes from one side of `cut` to the other. Comparing many at once vectorises.
fn crossings(row: &[f32], cut: f32) -> impl Iterator<Item = usize> {
    let mut before = u32::from(row[0] > cut);
    row.chunks(32).enumerate().flat_map(move |(chunk, values)| {
        let above = values
            .iter()
            .enumerate()
            .fold(0, |bits, (bit, &value)| bits | u32::from(value > cut) << bit);
        let mut changes = (above ^ (above << 1 | before)) & u32::MAX >> (32 - values.len());
        before = above >> 31;
        std::iter::from_fn(move || {
            let bit = (changes != 0).then(|| changes.trailing_zeros())?;
            changes &= changes - 1;
            Some(32 * chunk + bit as usize)
        })
    })
}

fn root(parents: &mut [usize], mut index: usize) -> usize {
    while parents[index] != index {
        parents[index] = parents[parents[index]];
        index = parents[index];
    }
    index
}
