//! The reading has to explain the picture: each hole that is seen lies on a place read as a hole,
//! and no place read as a hole is clean paper. What is left over is in doubt.

use glam::Vec2;

use super::contrast::{self, Survey};
use super::places::Places;
use super::verdict::{SURE, SUSPECT};
use super::{cover, slivers};
use crate::scan::network::{Chart, Surface};
use crate::scan::statistics::{best, quantile_of};

/// How far from its place a hole may lie, in steps. Beyond that it may be the next place's.
const ON_PLACE: f32 = 0.3;
/// Within this it is still likelier to be that place's than not.
const NEAR_PLACE: f32 = 0.4;
/// As a share of the paper's brightness. A place that differs by less is plain paper.
const LEAST_SHADE: f32 = 0.04;
/// The least closure of a place that has any rim at all.
const FAINT_RIM: f32 = 0.15;
/// In steps: how far from a hole's middle its inside is sampled, and how far beyond the outermost
/// places it may lie.
const INSIDE: f32 = 0.08;
const MARGIN: f32 = 0.45;

/// How far the inside of a hole that the network found is from the paper's colour.
fn depth(places: &Places, surface: &dyn Surface, hole: Vec2) -> f32 {
    let row = (hole.x.round() as usize).min(places.rows.len() - 1);
    let of_row = row * places.channels..(row + 1) * places.channels;
    let nearest = best(of_row, |&place| -places.position(place).distance(hole)).unwrap_or(0);
    let inside = surface.line(hole.x, &[hole.y - INSIDE, hole.y + INSIDE]);
    inside.iter().map(|seen| seen.distance(places.patches[nearest].paper)).fold(f32::MAX, f32::min)
}

/// The likely holes that are deep enough to lay a grid by. The network can take a gap in a row of
/// print for a faint one.
pub(in crate::scan) fn clear_holes(
    places: &Places,
    chart: &Chart,
    surface: &dyn Surface,
) -> Vec<Vec2> {
    let likely = chart.holes().into_iter().filter(|hole| hole.odds > SURE / 2.0);
    let deep: Vec<(Vec2, f32)> =
        likely.map(|hole| (hole.place, depth(places, surface, hole.place))).collect();
    let least =
        (quantile_of(deep.iter().map(|(_, depth)| *depth), 0.8) / 3.0).max(2.0 * places.noise);
    deep.into_iter().filter(|(_, depth)| *depth > least).map(|(hole, _)| hole).collect()
}

/// Gives each hole that the network found to its place. Returns the places round those that have none.
pub(super) fn claim(
    places: &Places,
    chart: &Chart,
    surface: &dyn Surface,
    odds: &mut [f32],
) -> Vec<usize> {
    let near = |hole: Vec2| {
        let apart =
            move |place: usize| (place, (places.position(place) - hole).abs().max_element());
        places.about_row(hole.x.round() as usize).map(apart)
    };
    for hole in chart.holes() {
        for (place, _) in near(hole.place).filter(|(_, apart)| *apart < ON_PLACE) {
            odds[place] = odds[place].max(hole.odds);
        }
    }
    let clear = clear_holes(places, chart, surface)
        .into_iter()
        .filter(|&hole| is_among_places(places, hole));
    let beside =
        clear.flat_map(near).filter(|(_, apart)| (ON_PLACE..1.0 - ON_PLACE).contains(apart));
    let claim = |(place, apart): (usize, f32)| {
        if apart < NEAR_PLACE {
            odds[place] = odds[place].max(-SUSPECT);
        }
        place
    };
    beside.map(claim).collect()
}

/// A card's timing bars, and whatever lies beside a tape, are beyond its outermost places.
fn is_among_places(places: &Places, at: Vec2) -> bool {
    let [first, last] = [0, places.channels - 1].map(|place| places.position(place).y);
    (first.min(last) - MARGIN..first.max(last) + MARGIN).contains(&at.y)
}

/// `learnt` is the network's odds alone.
pub(super) fn doubt(
    places: &Places,
    survey: &Survey,
    strays: &[usize],
    learnt: &[f32],
    odds: &mut [f32],
) {
    let (plain, slivers) = (&survey.plain, slivers::past_chads(places, survey, learnt));
    let split = slivers::of_split_holes(places);
    for place in places.all() {
        let has_mark = plain[place] == Some(true)
            || places.is_marked(place)
            || slivers[place]
            || split[place]
            || slivers::has_crescent(places, place)
            || cover::may_hide_a_hole(places, place)
            || contrast::has_ground_colour(places, place)
            || contrast::is_lightened(places, place)
            || learnt[place] > SURE / 3.0 && plain[place].is_none();
        if has_mark {
            odds[place] = odds[place].max(SUSPECT);
        }
        // A card often stands clear of its ground, so a likely hole need not be like its neighbours.
        let patch = &places.patches[place];
        let is_closed = patch.closure > FAINT_RIM && patch.depth > LEAST_SHADE * patch.paper.x;
        if !places.is_tape() && is_closed && learnt[place] > SURE / 2.0 && plain[place].is_none() {
            odds[place] = odds[place].max(-SUSPECT);
        }
        if plain[place] == Some(false) || learnt[place] < 0.0 {
            odds[place] = odds[place].min(-SUSPECT);
        }
    }
    strays.iter().for_each(|&place| odds[place] = odds[place].max(SUSPECT));
}
