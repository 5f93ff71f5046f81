//! Places where a sliver of the ground shows within a clean rim, as it does past a hanging chad.

use super::contrast::{Survey, TOLERANCE};
use super::places::Places;
use super::verdict::SURE;
use crate::scan::colour::Colour;
use crate::scan::statistics::around;

/// In grains of the paper. A fainter ground, or a fainter sliver of it, cannot be told from them.
const LEAST_CONTRAST: f32 = 12.0;
const LEAST_SHOWING: f32 = 4.8;
/// Shares of the way from the paper to the ground: the most that clean paper has, and how far
/// aside from that way a sliver may be.
const CLEAN: f32 = 0.35;
const OTHER_HUE: f32 = 0.15;
/// How far along that way, and in how many samples, a sliver shows.
const PLAIN_SLIVER: (f32, usize) = (0.4, 2);
/// The same where a card's print could be taken for it.
const SLIVER_IN_PRINT: (f32, usize) = (0.6, 3);
/// The same where other chads are seen to hang.
const THIN_SLIVER: (f32, usize) = (0.2, 1);
/// So many slivers show that, unless there are more than this many holes to each.
const LEAST_HANGING: usize = 3;
const HOLES_TO_A_CHAD: usize = 40;

pub(super) fn find(places: &Places, survey: &Survey, odds: &[f32]) -> Vec<bool> {
    let (usual, prints) = (survey.usual, &survey.prints);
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
                && tint.length() > LEAST_SHOWING * places.noise
                && tint.dot(way) > least * way.length_squared()
                && tint.reject_from(way).length() < OTHER_HUE * way.length()
        };
        samples.filter(is_ground).count()
    };
    let has_sliver = |place: usize, do_chads_hang: bool| {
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
                true if do_chads_hang => shows(THIN_SLIVER),
                true => shows(PLAIN_SLIVER),
                false if do_chads_hang => shows(PLAIN_SLIVER),
                false => shows(SLIVER_IN_PRINT) && !places.neighbours(place).any(is_inked),
            }
    };
    let slivers: Vec<bool> = places.all().map(|place| has_sliver(place, false)).collect();
    let is_among_holes = |place: usize| {
        let rows = around(places.row_of(place), 1, places.rows.len());
        let near = &odds[rows.start * places.channels..rows.end * places.channels];
        places.row(place).is_anchored
            && places.patches[place].is_typical
            && near.iter().any(|&odds| odds > SURE)
    };
    let is_hanging = |&place: &usize| slivers[place] && odds[place] < 0.0 && is_among_holes(place);
    let hanging = places.all().filter(is_hanging).count();
    let holes = odds.iter().filter(|&&odds| odds > 0.0).count();
    // Writing and a varying ground make false slivers, and leave few holes plain.
    let plain_holes = survey.plain.iter().filter(|&&plain| plain == Some(true)).count();
    let is_clean = 3 * plain_holes > 2 * holes && 3 * hanging < holes;
    if !is_clean || hanging < LEAST_HANGING.max(holes / HOLES_TO_A_CHAD) {
        return slivers;
    }
    places.all().map(|place| has_sliver(place, is_among_holes(place))).collect()
}
