//! Places where only a part of a hole shows.

use super::contrast::{Survey, TOLERANCE};
use super::patch::RING;
use super::places::Places;
use super::verdict::SURE;
use crate::scan::colour::Colour;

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
/// A crescent darkens paper by this share of its brightness, at so many samples of the rim in a row.
const SHADOW: f32 = 0.04;
const ARC: usize = 4;

/// The places where a sliver of the ground shows within a clean rim, as it does past a hanging chad.
pub(super) fn past_chads(places: &Places, survey: &Survey, odds: &[f32]) -> Vec<bool> {
    let slivers: Vec<bool> =
        places.all().map(|place| has_sliver(places, survey, place, false)).collect();
    let is_among_holes = |place: usize| {
        places.row(place).is_anchored
            && places.patches[place].is_typical
            && odds[places.about_row(places.row_of(place))].iter().any(|&odds| odds > SURE)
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
    places.all().map(|place| has_sliver(places, survey, place, is_among_holes(place))).collect()
}

fn has_sliver(places: &Places, survey: &Survey, place: usize, do_chads_hang: bool) -> bool {
    let patch = &places.patches[place];
    let way = places.row(place).grounds.first().map(|ground| ground - patch.paper);
    let Some(way) = way.filter(|way| way.length() > LEAST_CONTRAST * places.noise) else {
        return false;
    };
    let is_clean =
        |seen: &Colour| (*seen - patch.paper).dot(way).abs() < CLEAN * way.length_squared();
    let showing = |place: usize, least: f32| samples_showing(places, survey, place, way, least);
    let shows = |(least, samples): (f32, usize)| showing(place, least) >= samples;
    let is_inked = |near: usize| {
        places.patches[near].fill < TOLERANCE * survey.usual && showing(near, SLIVER_IN_PRINT.0) > 0
    };
    // Print only darkens paper.
    patch.outer.iter().all(is_clean)
        && match way.x > 0.0 || places.is_tape() {
            true if do_chads_hang => shows(THIN_SLIVER),
            true => shows(PLAIN_SLIVER),
            false if do_chads_hang => shows(PLAIN_SLIVER),
            false => shows(SLIVER_IN_PRINT) && !places.neighbours(place).any(is_inked),
        }
}

/// Of the samples that the channel's usual print leaves clear, how many have gone the `least` share
/// of the `way` from the paper to the ground.
fn samples_showing(
    places: &Places,
    survey: &Survey,
    place: usize,
    way: Colour,
    least: f32,
) -> usize {
    let (patch, prints) = (&places.patches[place], &survey.prints[place % places.channels]);
    let is_ground = |&(seen, &print): &(&Colour, &f32)| {
        let tint = *seen - patch.paper;
        (way.x > 0.0 || print < TOLERANCE * survey.usual)
            && tint.length() > LEAST_SHOWING * places.noise
            && tint.dot(way) > least * way.length_squared()
            && tint.reject_from(way).length() < OTHER_HUE * way.length()
    };
    patch.inside.iter().chain(&patch.rim).zip(prints).filter(is_ground).count()
}

/// The places on tape that have a hole midway to the next. The network may take so lone a hole for a blot.
pub(super) fn of_split_holes(places: &Places) -> Vec<bool> {
    let is_bitten: Vec<bool> = places.all().map(|place| is_bitten(places, place)).collect();
    let is_split = |place| is_bitten[place] && places.neighbours(place).any(|next| is_bitten[next]);
    places.all().map(is_split).collect()
}

/// Whether the ground shows in one bite from the side of a place.
fn is_bitten(places: &Places, place: usize) -> bool {
    let patch = &places.patches[place];
    let Some(&ground) = places.row(place).grounds.first() else { return false };
    let leeway = TOLERANCE * ground.distance(patch.paper);
    let like = |ring: &[Colour], model: Colour| {
        ring.iter().filter(|seen| seen.distance(model) < leeway).count()
    };
    let has_bite =
        |ring: &[Colour]| like(ring, ground) >= 2 && 2 * like(ring, patch.paper) > ring.len();
    places.is_tape()
        && places.is_clear_of_grain(leeway)
        && has_bite(&patch.rim)
        && has_bite(&patch.outer)
}

/// Whether a tape's place has a shadow along its rim and is clean within and without, as a hole is
/// that lies on more paper: at a lapped splice, or on a folder.
pub(super) fn has_crescent(places: &Places, place: usize) -> bool {
    let patch = &places.patches[place];
    let shade = |seen: Colour| patch.paper.x - seen.x;
    let is_shadow = |shade: f32| shade > SHADOW * patch.paper.x && places.is_clear_of_grain(shade);
    let arcs = (0..RING).map(|first| {
        (first..first + ARC).map(|at| shade(patch.rim[at % RING])).fold(f32::MAX, f32::min)
    });
    let arc = arcs.fold(0.0, f32::max);
    places.is_tape()
        && is_shadow(arc)
        && patch.depth < arc / 2.0
        && patch.outer.iter().all(|&seen| shade(seen).abs() < arc)
}
