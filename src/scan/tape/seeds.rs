//! Short, even, straight runs of like spots: places to start following a feed track from.

use glam::Vec2;

use super::spots::{self, Spot};
use crate::scan::pyramid::Level;

/// In pixels of a level. Each level has half the pixels to a pitch of the last, so they overlap.
const PITCHES: std::ops::RangeInclusive<f32> = 4.2..=15.0;
const CELL: f32 = 15.0;
const LEAST_SPOTS: usize = 5;
const MOST_SPOTS: usize = 9;
/// As shares of the deeper of two like spots: how far their own colours differ, and their papers'.
const LIKE_SPOT: f32 = 0.6;
const LIKE_PAPER: f32 = 0.35;

/// In pixels of the full picture.
#[derive(Clone, Copy, Debug)]
pub(in crate::scan) struct Seed {
    pub at: Vec2,
    pub step: Vec2,
    pub strength: f32,
}

/// Strongest first.
pub(super) fn find(level: &Level) -> Vec<Seed> {
    let spots = Spots::new(spots::find(level), level);
    let (mut seeds, mut taken) = (Vec::new(), vec![false; spots.all.len()]);
    for first in 0..spots.all.len() {
        if taken[first] {
            continue;
        }
        for second in spots.like_near(first, spots.all[first].at, *PITCHES.end()) {
            let Some(run) = spots.run(first, second) else { continue };
            let at = |index: usize| spots.all[run[index]].at * level.scale;
            let step = (at(run.len() - 1) - at(0)) / (run.len() - 1) as f32;
            let strength = run.iter().map(|&spot| spots.all[spot].contrast.length()).sum();
            seeds.push(Seed { at: at(run.len() / 2), step, strength });
            run[1..run.len() - 2].iter().for_each(|&spot| taken[spot] = true);
        }
    }
    seeds.sort_by(|a, b| b.strength.total_cmp(&a.strength));
    seeds
}

/// Spots sorted into square cells.
struct Spots {
    all: Vec<Spot>,
    columns: usize,
    rows: usize,
    /// Where each cell's spots begin, and then where the last cell's end.
    starts: Vec<usize>,
}

impl Spots {
    fn new(mut all: Vec<Spot>, level: &Level) -> Self {
        let (columns, rows) = (level.width / CELL as usize + 1, level.height / CELL as usize + 1);
        let cell =
            |spot: &Spot| (spot.at.y / CELL) as usize * columns + (spot.at.x / CELL) as usize;
        all.sort_by_key(cell);
        let mut starts = vec![0; columns * rows + 1];
        all.iter().for_each(|spot| starts[cell(spot) + 1] += 1);
        (1..starts.len()).for_each(|cell| starts[cell] += starts[cell - 1]);
        Self { all, columns, rows, starts }
    }

    fn like_near(&self, model: usize, point: Vec2, reach: f32) -> impl Iterator<Item = usize> + '_ {
        let cell = |at: f32, cells: usize| ((at / CELL) as usize).min(cells - 1);
        let (left, right) =
            (cell(point.x - reach, self.columns), cell(point.x + reach, self.columns));
        let rows = cell(point.y - reach, self.rows)..=cell(point.y + reach, self.rows);
        let near = rows.flat_map(move |row| {
            self.starts[row * self.columns + left]..self.starts[row * self.columns + right + 1]
        });
        near.filter(move |&other| {
            let (model, other) = (&self.all[model], &self.all[other]);
            let depth = model.contrast.length().max(other.contrast.length());
            other.at.distance_squared(point) <= reach * reach
                && model.contrast.distance(other.contrast) < LIKE_SPOT * depth
                && model.paper.distance(other.paper) < LIKE_PAPER * depth + 2.0
        })
    }

    fn run(&self, first: usize, second: usize) -> Option<Vec<usize>> {
        let start = self.all[first].at;
        let mut step = self.all[second].at - start;
        if !PITCHES.contains(&step.length()) {
            return None;
        }
        let (mut run, mut length) = ([second; MOST_SPOTS], 2);
        run[0] = first;
        while length < MOST_SPOTS {
            let last = run[length - 1];
            let tolerance = 0.45 + 0.08 * step.length();
            let Some(next) = self.like_near(last, self.all[last].at + step, tolerance).next()
            else {
                break;
            };
            step = (self.all[next].at - start) / length as f32;
            run[length] = next;
            length += 1;
        }
        (length >= LEAST_SPOTS).then(|| run[..length].to_vec())
    }
}
