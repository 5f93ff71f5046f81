//! Regions of a small copy of the picture that may each be a card. No one rule parts every card
//! from its ground, so many are tried: levels of brightness and of hue, and enclosure by edges.

use rayon::prelude::*;

use super::components::{Region, connected};
use crate::scan::colour::Colour;
use crate::scan::pyramid::Level;

/// Steps from pixel to pixel that count as an edge.
const EDGE_STEPS: [f32; 5] = [2.0, 4.0, 8.0, 16.0, 32.0];
/// Shares of the picture between whose colours a level is tried.
const SHARES: [f32; 11] = [0.01, 0.04, 0.12, 0.24, 0.37, 0.5, 0.63, 0.76, 0.88, 0.96, 0.99];
/// Between two levels that are tried.
const LEAST_GAP: f32 = 3.5;
const WIDEST_GAP: f32 = 45.0;
/// The levels are chosen from about half this many pixels, taken at an odd stride.
const SAMPLED: usize = 3000;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::scan) enum Effort {
    Quick,
    /// Many more levels, in a smaller copy where grain and print have less say.
    Thorough,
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
    let mut sample: Vec<f32> =
        plane.iter().copied().step_by(plane.len() / SAMPLED * 2 + 1).collect();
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
