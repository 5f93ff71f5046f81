//! Ink, which can have the shape of a hole but is seldom the colour of the ground.

use super::contrast::TOLERANCE;
use super::places::Places;
use super::verdict::{SURE, SUSPECT};
use crate::scan::colour::Colour;

/// Where more than one hole in so many is odd, it is the ground that varies.
const RARE: usize = 10;
/// The points of a card's stencil that lie below a hole, and above it.
const ENDS: [[usize; 2]; 2] = [[4, 5], [10, 11]];

/// Doubts the places that `odds` takes for holes, but that do not show the ground as nearly all the
/// others do. Ink of another hue, or paper within a loop of it, is read as paper.
pub(super) fn doubt(places: &Places, odds: &mut [f32]) {
    doubt_strokes(places, odds);
    let holes = || places.all().filter(|&place| odds[place] > 0.0);
    let by_colour = |tint: Colour, way: Colour| tint.distance(way) / 2.0;
    let by_hue = |tint: Colour, way: Colour| tint.reject_from(way).length();
    let odd: Vec<usize> = holes().filter(|&place| is_unlike(places, place, by_colour)).collect();
    if RARE * odd.len() > holes().count().max(RARE) {
        return;
    }
    for place in odd.into_iter().filter(|&place| !is_over_two_grounds(places, place)) {
        if odds[place] < SURE {
            odds[place] = SUSPECT;
        } else if !places.patches[place].is_crisp(places.noise) {
            // A card may lie over things that are not seen round it.
            odds[place] = match (places.is_tape(), is_unlike(places, place, by_hue)) {
                (true, true) => SUSPECT,
                (false, false) => odds[place],
                _ => -SUSPECT,
            };
        }
    }
}

/// On a dark ground, only its shape tells a card's hole from an upright stroke, which runs on.
fn doubt_strokes(places: &Places, odds: &mut [f32]) {
    let runs_on = |&place: &usize| {
        let patch = &places.patches[place];
        let is_dark =
            |&at: &usize| patch.outer[at].distance(patch.colour) < TOLERANCE * patch.depth;
        patch.colour.x < patch.paper.x / 2.0 && ENDS.iter().any(|end| end.iter().all(is_dark))
    };
    let holes = || places.all().filter(|&place| odds[place] > 0.0 && !places.is_tape());
    let strokes: Vec<usize> = holes().filter(runs_on).collect();
    if RARE * strokes.len() <= holes().count().max(RARE) {
        strokes.into_iter().for_each(|place| odds[place] = odds[place].min(-SUSPECT));
    }
}

/// `distance` compares the way from the paper to the place with the way from the paper to a ground.
fn is_unlike(places: &Places, place: usize, distance: fn(Colour, Colour) -> f32) -> bool {
    let row = places.row(place);
    let is_far = |ground: &Colour| {
        let (tint, way) = (places.patches[place].colour - row.paper, *ground - row.paper);
        way.length() > TOLERANCE * row.paper.x && distance(tint, way) > TOLERANCE * way.length()
    };
    !row.grounds.is_empty() && row.grounds.iter().all(is_far)
}

/// Ink only darkens paper, but a hole may lie over the border of a light ground and a dark one.
fn is_over_two_grounds(places: &Places, place: usize) -> bool {
    let patch = &places.patches[place];
    let paper = places.row(place).paper.x.max(patch.paper.x);
    let shows = |way: f32| patch.inside.iter().any(|seen| way * (seen.x - paper) > paper / 2.0);
    shows(1.0) && shows(-1.0)
}
