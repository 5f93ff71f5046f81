//! Places where a sliver of the ground shows within a clean rim, as it does past a hanging chad.

use super::contrast::{self, TOLERANCE};
use super::places::Places;
use crate::scan::colour::Colour;

/// In grains of the paper. A sliver of a fainter ground cannot be told from them.
const LEAST_CONTRAST: f32 = 12.0;
/// Shares of the way from the paper to the ground: the most that clean paper has, and how far
/// aside from that way a sliver may be.
const CLEAN: f32 = 0.35;
const OTHER_HUE: f32 = 0.15;
/// How far along that way, and in how many samples, a sliver shows.
const PLAIN_SLIVER: (f32, usize) = (0.4, 2);
/// The same where a card's print could be taken for it.
const SLIVER_IN_PRINT: (f32, usize) = (0.6, 3);

pub(super) fn find(places: &Places) -> Vec<bool> {
    let usual = contrast::usual(places);
    let prints: Vec<_> =
        (0..places.channels).map(|channel| contrast::usual_print(places, channel, usual)).collect();
    let way_to_ground = |place: usize| {
        let way = *places.row(place).grounds.first()? - places.patches[place].paper;
        (way.length() > LEAST_CONTRAST * places.noise).then_some(way)
    };
    // Of the samples that the channel's usual print leaves clear.
    let showing = |place: usize, way: Colour, least: f32| {
        let patch = &places.patches[place];
        let samples = patch.inside.iter().chain(&patch.rim).zip(&prints[place % places.channels]);
        let is_ground = |&(seen, &print): &(&Colour, &f32)| {
            let tint = *seen - patch.paper;
            (way.x > 0.0 || print < TOLERANCE * usual)
                && tint.dot(way) > least * way.length_squared()
                && tint.reject_from(way).length() < OTHER_HUE * way.length()
        };
        samples.filter(is_ground).count()
    };
    let has_sliver = |place: usize| {
        let (patch, Some(way)) = (&places.patches[place], way_to_ground(place)) else {
            return false;
        };
        let is_clean =
            |seen: &Colour| (*seen - patch.paper).dot(way).abs() < CLEAN * way.length_squared();
        let shows = |(least, samples): (f32, usize)| showing(place, way, least) >= samples;
        let is_inked = |near: usize| {
            places.patches[near].fill < TOLERANCE * usual
                && showing(near, way, SLIVER_IN_PRINT.0) > 0
        };
        // Print only darkens paper.
        patch.outer.iter().all(is_clean)
            && match way.x > 0.0 || places.is_tape() {
                true => shows(PLAIN_SLIVER),
                false => shows(SLIVER_IN_PRINT) && !places.neighbours(place).any(is_inked),
            }
    };
    places.all().map(has_sliver).collect()
}
