//! What lies round an outline, and so may show through its holes.

use glam::Vec2;

use super::quad::Quad;
use crate::scan::colour::{self, Colour};
use crate::scan::pyramid::Pyramid;

/// Where the ground is sampled, as a share of the outline: clear of its shadow.
const OUTSIDE: Vec2 = Vec2::new(0.014, 0.032);
const PIXELS_A_CARD: f32 = 200.0;
const SAMPLES_A_SIDE: usize = 12;
/// The fewest like samples that make a ground.
const LEAST_SAMPLES: usize = 4;
/// With so many samples of something else, those of the paper's colour are of a card alongside.
const ENOUGH_OTHERS: usize = 10;
/// As a share of the plainest ground's contrast.
const WEAKEST: f32 = 0.35;

/// Whether a ground is so near the paper's colour that it hardly shows in a hole.
pub(super) fn is_faint(ground: Colour, paper: Colour) -> bool {
    ground.distance(paper) < 0.25 * paper.x
}

/// Whether what is seen is much nearer to one of the grounds than the paper is.
pub(super) fn shows(seen: Colour, paper: Colour, grounds: &[Colour]) -> bool {
    grounds.iter().any(|ground| seen.distance(*ground) < 0.3 * ground.distance(paper))
}

/// The share of the outline that is `run` along a side, and so many times `OUTSIDE` beyond it.
pub(super) fn beside(side: usize, run: f32, outwards: f32) -> Vec2 {
    let out = OUTSIDE * outwards;
    [(run, -out.y), (1.0 + out.x, run), (run, 1.0 + out.y), (-out.x, run)][side].into()
}

/// The distinct colours just outside an outline, commonest first.
pub(super) fn colours(pyramid: &Pyramid, quad: &Quad) -> Vec<Colour> {
    let level = pyramid.showing(quad.length(), PIXELS_A_CARD);
    let paper = colour::median(quad.spread(8).map(|point| level.at(point)));
    let round = |step: usize| {
        let run = (step as f32 + 0.5) / SAMPLES_A_SIDE as f32;
        [0, 2, 3, 1].map(|side| quad.point(beside(side, run, 1.0)))
    };
    let points = (0..SAMPLES_A_SIDE).flat_map(round).filter(|&point| pyramid.contains(point));
    let mut seen: Vec<Colour> = points.map(|point| level.at(point)).collect();
    let is_paper = |colour: &Colour| colour.distance(paper) < 0.1 * paper.x;
    if seen.iter().filter(|colour| !is_paper(colour)).count() >= ENOUGH_OTHERS {
        seen.retain(|colour| !is_paper(colour));
    }
    let mut grounds = distinct(seen, paper);
    // The print of a card alongside blurs into a pale colour, which would make holes of digits.
    let strongest = grounds.iter().map(|ground| ground.distance(paper)).fold(0.0, f32::max);
    grounds.retain(|ground| ground.distance(paper) >= WEAKEST * strongest);
    grounds
}

/// One colour for each group of like samples. The further from the paper, the looser a group.
fn distinct(mut seen: Vec<Colour>, paper: Colour) -> Vec<Colour> {
    let is_like =
        |one: Colour, other: Colour| one.distance(other) < 3.0 + 0.2 * one.distance(paper);
    let mut groups = Vec::new();
    loop {
        let likes = |one: Colour| seen.iter().copied().filter(move |&other| is_like(one, other));
        let commonest = seen.iter().copied().max_by_key(|&one| likes(one).count());
        let Some(commonest) = commonest.filter(|&one| likes(one).count() >= LEAST_SAMPLES) else {
            return groups;
        };
        groups.push(colour::median(likes(commonest)));
        seen.retain(|&other| !is_like(commonest, other));
    }
}
