//! Hole-sized marks inside an outline: holes, and printed digits, which share their grid.

use glam::Vec2;
use rayon::prelude::*;

use super::ground;
use super::quad::Quad;
use crate::scan::colour::{self, Colour};
use crate::scan::pyramid::Pyramid;
use crate::scan::statistics::{around, quantile_of};

/// Samples to a column and to a row. A hole is five by six.
const FINE: Vec2 = Vec2::new(8.0, 12.0);
/// From a hole's middle to the paper beside it, and above it.
const BESIDE: usize = 4;
const ABOVE: usize = 5;
/// Two columns by one row.
const BLOCK: [usize; 2] = [16, 12];
const LEAST_CONTRAST: f32 = 5.0;
const PIXELS_A_COLUMN: f32 = 5.0;
/// A mark scores highest within so many samples, and its middle is that of the scores there that
/// exceed `SHOULDER` of its own.
const PEAK_REACH: usize = 3;
const SHOULDER: f32 = 0.4;
/// Beside a hole. Print is often a little off the punching, so it only guides where no hole does.
pub(super) const PRINT_WEIGHT: f32 = 0.04;

#[derive(Clone, Copy)]
pub(super) struct Mark {
    /// As a share of the outline.
    pub at: Vec2,
    /// Whether it is evenly filled with a colour that a hole could show.
    pub is_hole: bool,
}

impl Mark {
    pub fn weight(&self) -> f32 {
        if self.is_hole { 1.0 } else { PRINT_WEIGHT }
    }
}

/// An outline's contents, straightened.
struct Raster {
    width: usize,
    height: usize,
    colours: Vec<Colour>,
    /// The paper in each block.
    papers: Vec<Colour>,
}

/// `extent` is the columns and rows that the outline is thought to span.
pub(super) fn find(pyramid: &Pyramid, quad: &Quad, extent: Vec2, grounds: &[Colour]) -> Vec<Mark> {
    let raster = Raster::of(pyramid, quad, extent);
    let Raster { width, height, .. } = raster;
    let share = |x: usize, y: usize| share(x, y, width, height);
    let mut scores = vec![0.0; width * height];
    let rows =
        scores.par_chunks_mut(width).enumerate().take(height.saturating_sub(ABOVE)).skip(ABOVE);
    rows.with_min_len(16).for_each(|(y, row)| {
        (BESIDE..width.saturating_sub(BESIDE)).for_each(|x| row[x] = raster.solidity(x, y));
    });
    let peaks = (0..scores.len()).filter(|&at| scores[at] >= LEAST_CONTRAST);
    let marks = peaks.filter_map(|at| {
        let (x, y) = (at % width, at / width);
        let near = || {
            around(y, PEAK_REACH, height)
                .flat_map(|y| around(x, PEAK_REACH, width).map(move |x| (x, y)))
        };
        if near().any(|(x, y)| (scores[y * width + x], y * width + x) > (scores[at], at)) {
            return None;
        }
        let weight =
            |(x, y): (usize, usize)| (scores[y * width + x] - SHOULDER * scores[at]).max(0.0);
        let middle = near().map(|(x, y)| share(x, y) * weight((x, y))).sum::<Vec2>()
            / near().map(weight).sum::<f32>();
        let is_hole = raster.is_hole(x, y, scores[at], grounds);
        Some((Mark { at: middle, is_hole }, scores[at] / raster.paper(x, y).x.max(1.0)))
    });
    let marks: Vec<(Mark, f32)> = marks.collect();
    // Grain makes small likenesses of holes.
    let holes = marks.iter().filter(|(mark, _)| mark.is_hole);
    let deep_hole = quantile_of(holes.map(|(_, depth)| *depth), 0.85);
    let least = 0.4 * deep_hole;
    let weighed =
        |(mark, depth): (Mark, f32)| Mark { is_hole: mark.is_hole && depth >= least, ..mark };
    marks.into_iter().map(weighed).collect()
}

/// Where a sample lies in the outline.
fn share(x: usize, y: usize, width: usize, height: usize) -> Vec2 {
    (Vec2::new(x as f32, y as f32) + 0.5) / Vec2::new(width as f32, height as f32)
}

impl Raster {
    fn of(pyramid: &Pyramid, quad: &Quad, extent: Vec2) -> Self {
        let size = (extent * FINE).round();
        let (width, height) = (size.x as usize, size.y as usize);
        let level = pyramid.showing(quad.length() / extent.x, PIXELS_A_COLUMN);
        let share = |x: usize, y: usize| share(x, y, width, height);
        let mut colours = vec![colour::BLACK; width * height];
        colours.par_chunks_mut(width).enumerate().with_min_len(16).for_each(|(y, row)| {
            // Within a block, perspective makes no difference.
            for (left, block) in (0..).step_by(BLOCK[0]).zip(row.chunks_mut(BLOCK[0])) {
                let start = quad.point(share(left, y));
                let step = (quad.point(share(left + BLOCK[0], y)) - start) / BLOCK[0] as f32;
                for (x, colour) in block.iter_mut().enumerate() {
                    *colour = level.at(start + step * x as f32);
                }
            }
        });
        let mut raster = Self { width, height, colours, papers: Vec::new() };
        let paper = |left: usize, top: usize| {
            // Odd strides meet every phase of the columns and the rows.
            let sample = |at: usize| {
                raster.at((left + at * 3 % BLOCK[0]).min(width - 1), top + at * 5 % BLOCK[1])
            };
            colour::commonest::<12>(&std::array::from_fn(sample))
        };
        let tops = (0..height).step_by(BLOCK[1]);
        raster.papers = tops
            .flat_map(|top| (0..width).step_by(BLOCK[0]).map(move |left| paper(left, top)))
            .collect();
        raster
    }

    fn paper(&self, x: usize, y: usize) -> Colour {
        self.papers[y / BLOCK[1] * self.width.div_ceil(BLOCK[0]) + x / BLOCK[0]]
    }

    fn at(&self, x: usize, y: usize) -> Colour {
        self.colours[y.min(self.height - 1) * self.width + x]
    }

    fn inside(&self, x: usize, y: usize) -> [Colour; 7] {
        [
            (x, y),
            (x - 1, y),
            (x + 1, y),
            (x - 1, y - 2),
            (x + 1, y - 2),
            (x - 1, y + 2),
            (x + 1, y + 2),
        ]
        .map(|(x, y)| self.at(x, y))
    }

    /// The least contrast between any part of a hole here and any side of it.
    fn solidity(&self, x: usize, y: usize) -> f32 {
        let (middle, above, below) = (self.at(x, y), self.at(x, y - ABOVE), self.at(x, y + ABOVE));
        if middle.distance_squared(above).min(middle.distance_squared(below))
            < LEAST_CONTRAST * LEAST_CONTRAST
            || middle.distance_squared(self.paper(x, y))
                < above.midpoint(below).distance_squared(self.paper(x, y))
        {
            return 0.0;
        }
        let inside = self.inside(x, y);
        let (mean, paper) = (colour::mean(&inside), above.midpoint(below));
        let mut depths = inside.map(|colour| colour.distance_squared(paper));
        depths.sort_unstable_by(f32::total_cmp);
        // The web between two holes is thin, and blur takes some of its contrast.
        let webs = 4.0
            * mean
                .distance_squared(self.at(x - BESIDE, y))
                .min(mean.distance_squared(self.at(x + BESIDE, y)));
        let ends = mean.distance_squared(above).min(mean.distance_squared(below));
        ((depths[0].sqrt() + depths[2].sqrt()) / 2.0).min(webs.min(2.0 * ends).sqrt())
    }

    fn is_hole(&self, x: usize, y: usize, solidity: f32, grounds: &[Colour]) -> bool {
        let (inside, above, below) =
            (colour::mean(&self.inside(x, y)), self.at(x, y - ABOVE), self.at(x, y + ABOVE));
        // Paper between a dark edge and dark print is no light hole.
        let paper = if above.x > below.x { above } else { below };
        let contrast = inside.distance(paper);
        let is_ground = ground::shows(inside, paper, grounds);
        let is_lighter = inside.x > paper.x + 0.7 * contrast
            && contrast > 0.12 * paper.x
            && inside.x > self.paper(x, y).x + 0.4 * contrast;
        let is_even = solidity > 0.88 * contrast && contrast > 0.35 * paper.x;
        let is_solid = solidity > if is_lighter { 0.55 } else { 0.72 } * contrast;
        is_even || is_solid && (is_ground || is_lighter)
    }
}
