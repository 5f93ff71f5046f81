//! The connected regions of a plane on each side of a threshold. They are kept as runs, since some
//! thirty thresholds are tried on every picture.

use glam::Vec2;
use imageproc::geometry::convex_hull;
use imageproc::point::Point;

/// In pixels of the small copy.
const LEAST_AREA: usize = 900;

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

/// The large connected regions on each side of `cut`.
pub(super) fn connected(plane: &[f32], width: usize, cut: f32) -> Vec<Region> {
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
