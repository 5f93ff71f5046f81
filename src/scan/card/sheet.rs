//! Whether what an outline holds is one sheet of paper, and how that meets its ground.

use glam::Vec2;

use super::face::Face;
use super::ground;
use super::quad::Quad;
use crate::scan::colour::{self, Colour};
use crate::scan::pyramid::Pyramid;

/// Pixels to a column, in the copy where a side is compared with what lies beside it.
const COARSE: f32 = 2.0;
const SAMPLES_A_SIDE: usize = 9;

/// Whether an outline holds one surface. Its light may change, but not often or abruptly.
pub(super) fn is_one(pyramid: &Pyramid, quad: &Quad) -> bool {
    const PIXELS_A_CARD: f32 = 400.0;
    const BLOCKS: [usize; 2] = [10, 5];
    /// Of the 85 pairs of neighbouring blocks.
    const MOST_ABRUPT: usize = 36;
    let level = pyramid.showing(quad.length(), PIXELS_A_CARD);
    let block = |x: usize, y: usize| {
        // Steps of the golden ratio scatter the samples evenly.
        let within = |at: usize| {
            Vec2::new((at as f32 * 0.618).fract(), (at as f32 + 0.5) / 12.0) * 0.9 + 0.05
        };
        let share = |at: usize| {
            (Vec2::new(x as f32, y as f32) + within(at))
                / Vec2::new(BLOCKS[0] as f32, BLOCKS[1] as f32)
        };
        colour::commonest::<12>(&std::array::from_fn(|at| level.at(quad.point(share(at)))))
    };
    let blocks: Vec<Vec<Colour>> =
        (0..BLOCKS[0]).map(|x| (0..BLOCKS[1]).map(|y| block(x, y)).collect()).collect();
    let is_abrupt =
        |(one, other): &(&Colour, &Colour)| one.distance(**other) > 0.35 * one.x.max(other.x) + 4.0;
    let across = blocks.iter().flat_map(|column| column.iter().zip(&column[1..]));
    let along = blocks.windows(2).flat_map(|pair| pair[0].iter().zip(&pair[1]));
    let abrupt = across.chain(along).filter(is_abrupt).count();
    let is_black = colour::median(blocks.into_iter().flatten()).x < 30.0;
    let is_against_light =
        || ground::colours(pyramid, quad).first().is_some_and(|ground| ground.x > 200.0);
    abrupt <= MOST_ABRUPT && (!is_black || is_against_light())
}

/// Whether it is of one pale colour, and ends in something else on all four sides.
pub(super) fn stands_out(face: &Face) -> bool {
    let level = face.pyramid.showing(face.pitch(), COARSE);
    let seen = |side: usize, outwards: f32| {
        colour::median(along(face, side, outwards).map(|point| level.at(point)))
    };
    let inside = [0, 1, 2, 3].map(|side| seen(side, -1.0));
    let paper = colour::median(inside);
    let is_pale = paper.x > 70.0;
    let is_even = inside.iter().all(|inside| inside.distance(paper) < 0.2 * paper.x);
    let is_edge = |side: usize| inside[side].distance(seen(side, 0.6)) > 9.0;
    is_pale && is_even && (0..4).all(is_edge)
}

/// Whether most of what lies along one side is faint.
pub(super) fn has_faint_side(face: &Face, paper: Colour) -> bool {
    let level = face.pyramid.showing(face.pitch(), COARSE);
    let is_faint =
        |point: &Vec2| face.pyramid.contains(*point) && ground::is_faint(level.at(*point), paper);
    (0..4).any(|side| along(face, side, 1.0).filter(is_faint).count() > SAMPLES_A_SIDE / 2)
}

/// Along the worst side, the share of the outline that has something other than ground inside it.
pub(super) fn filling(face: &Face, paper: Colour, grounds: &[Colour]) -> f32 {
    const PIXELS_A_COLUMN: f32 = 3.0;
    let level = face.pyramid.showing(face.pitch(), PIXELS_A_COLUMN);
    let is_filled = |point: &Vec2| !ground::shows(level.at(*point), paper, grounds);
    let filled = |side| along(face, side, -0.5).filter(is_filled).count();
    (0..4).map(filled).min().unwrap_or(0) as f32 / SAMPLES_A_SIDE as f32
}

/// A point at each tenth of a side. `outwards` is 1 where the ground is sampled, and negative within.
fn along(face: &Face, side: usize, outwards: f32) -> impl Iterator<Item = Vec2> {
    (1..=SAMPLES_A_SIDE)
        .map(move |step| face.quad.point(ground::beside(side, 0.1 * step as f32, outwards)))
}
