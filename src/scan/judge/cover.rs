//! Places that cannot be seen. Paper is trusted outwards from the holes for as long as its colour
//! changes gently, as it does under stains and shadows. What that does not reach is a finger, a
//! label or the bare ground, and "no hole" there means nothing.

use std::collections::HashSet;

use super::contrast::TOLERANCE;
use super::places::Places;
use super::verdict::{SURE, SUSPECT};
use crate::medium::Cause;
use crate::scan::colour::{self, Colour, WHITE};
use crate::scan::statistics::median;

/// A region of fewer places is a blot, in which a hole would show.
const SMALLEST_COVER: usize = 3;
/// From one place to the next, one surface changes by under this share of its brightness, grain apart.
const GENTLE: f32 = 0.075;
/// A shadow changes brightness and not hue, so that counts for less.
const SHADOW_BLIND: Colour = Colour::new(0.6, 1.0, 1.0);
/// A soft edge makes under this share of its whole change in a sixth of a pitch.
const SOFT: f32 = 0.45;
/// Paper that is nearer white than this cannot show glare.
const NEARLY_WHITE: f32 = 45.0;
/// Glare leaves under this share of the paper's usual way from white.
const GLARE: f32 = 0.2;
/// A hole vouches for the paper round it if it is so closed. In paper of an odd colour it also needs
/// this share of the usual contrast.
const ANCHOR_CLOSURE: f32 = 0.3;
const ANCHOR_DEPTH: f32 = 0.2;

pub(super) fn unseen(places: &Places, odds: &[f32]) -> Vec<Option<Cause>> {
    let is_anchor = |&place: &usize| {
        let (patch, row) = (&places.patches[place], places.row(place));
        let contrast = row.grounds.first().map_or(0.0, |ground| ground.distance(row.paper));
        let is_hole = odds[place] > SURE && patch.closure > ANCHOR_CLOSURE;
        let is_in_other_paper =
            || patch.depth > ANCHOR_DEPTH * contrast && is_ringed(places, place, patch.paper);
        is_hole && (patch.is_typical || is_in_other_paper())
            || row.is_anchored && is_same_surface(patch.paper, row.paper, places.noise)
    };
    let mut reached = vec![false; places.patches.len()];
    flood(places, places.all().filter(is_anchor).collect(), &mut reached, |from, to| {
        is_same_surface(places.patches[from].paper, places.patches[to].paper, places.noise)
    });
    let mut unseen: Vec<Option<Cause>> = places
        .patches
        .iter()
        .map(|patch| (!patch.is_in_picture).then_some(Cause::Incomplete))
        .collect();
    for start in places.all() {
        if reached[start] {
            continue;
        }
        let region = flood(places, vec![start], &mut reached, |_, _| true);
        let Some(cause) = cause(places, odds, &region) else { continue };
        for &place in &region {
            unseen[place] = Some(cause);
            // At its border a cover can hide a hole and leave the paper round it showing.
            for next in places.neighbours(place).filter(|&next| odds[next] < SURE) {
                let (patch, cover) = (&places.patches[next], places.patches[place].paper);
                if patch.colour.distance(cover) < patch.colour.distance(patch.paper) {
                    unseen[next] = Some(cause);
                }
            }
        }
    }
    unseen
}

/// Whether one place of a card, too little for `unseen` to find, would not show a hole. Something that
/// is lighter than the paper, or at its edge, may be a cover and not ink. A stain may have given the
/// paper the colour of its ground.
pub(super) fn may_hide_a_hole(places: &Places, place: usize) -> bool {
    let (patch, row, channel) =
        (&places.patches[place], places.row(place), place % places.channels);
    let is_overlaid = patch.fill > TOLERANCE * patch.paper.x.max(patch.colour.x)
        && (patch.colour.x > patch.paper.x || channel == 0 || channel == places.channels - 1);
    let is_camouflaged = |ground: &Colour| {
        places.is_clear_of_grain(TOLERANCE * ground.distance(row.paper))
            && is_bare(places, place, ground)
    };
    !places.is_tape() && (is_overlaid || row.grounds.first().is_some_and(is_camouflaged))
}

/// Whether a place, and what should be paper round it, both have the colour of `ground`.
fn is_bare(places: &Places, place: usize, ground: &Colour) -> bool {
    let patch = &places.patches[place];
    patch.paper.distance(*ground).max(patch.colour.distance(*ground))
        < TOLERANCE * ground.distance(places.row(place).paper)
}

/// A lamp's reflection whitens paper and holes alike.
pub(super) fn doubt_glare(places: &Places, odds: &mut [f32]) {
    let usual = median(places.rows.iter().map(|row| row.paper.distance(WHITE)));
    let is_white = |place: &usize| places.patches[*place].paper.distance(WHITE) < GLARE * usual;
    let white: Vec<usize> = (0..odds.len()).filter(is_white).collect();
    // Paper that is only overexposed keeps its print and its holes.
    let keeps_marks = white.iter().any(|&place| places.patches[place].depth > 0.5 * usual);
    if usual > NEARLY_WHITE && 4 * white.len() < odds.len() && !keeps_marks {
        white.into_iter().for_each(|place| odds[place] = odds[place].max(SUSPECT));
    }
}

/// A hole that a cover half hides has the cover on one side only.
fn is_ringed(places: &Places, place: usize, surface: Colour) -> bool {
    let ring = &places.patches[place].outer;
    let alike = ring.iter().filter(|&&colour| is_same_surface(colour, surface, places.noise));
    3 * alike.count() >= 2 * ring.len()
}

fn is_same_surface(one: Colour, other: Colour, noise: f32) -> bool {
    let step = (one - other) * SHADOW_BLIND;
    step.length() < GENTLE * one.x.max(other.x) + 2.0 * noise
}

/// Marks and returns the places not yet reached that `joins` leads to from `starts`.
fn flood(
    places: &Places,
    starts: Vec<usize>,
    reached: &mut [bool],
    joins: impl Fn(usize, usize) -> bool,
) -> Vec<usize> {
    starts.iter().for_each(|&start| reached[start] = true);
    let (mut found, mut done) = (starts, 0);
    while let Some(&from) = found.get(done) {
        for to in places.neighbours(from) {
            if !reached[to] && joins(from, to) {
                reached[to] = true;
                found.push(to);
            }
        }
        done += 1;
    }
    found
}

fn cause(places: &Places, odds: &[f32], region: &[usize]) -> Option<Cause> {
    if 3 * region.iter().filter(|&&place| places.patches[place].is_in_penumbra).count()
        > 2 * region.len()
    {
        return None;
    }
    let is_ground = |&place: &usize| {
        places.row(place).grounds.iter().any(|ground| is_bare(places, place, ground))
    };
    if 2 * region.iter().filter(|place| is_ground(place)).count() >= region.len() {
        return Some(Cause::Incomplete);
    }
    let surface = colour::median(region.iter().map(|&place| places.patches[place].paper));
    let shows_a_hole = |place: usize| odds[place] > SURE && is_ringed(places, place, surface);
    let is_see_through =
        region.iter().flat_map(|&place| places.neighbours(place)).any(shows_a_hole);
    let is_stain = surface.x < places.row(region[0]).paper.x && is_soft_edged(places, region);
    (region.len() >= SMALLEST_COVER && !is_see_through && !is_stain && !is_stripe(places, region))
        .then_some(Cause::Hidden)
}

/// A stain soaks outwards and a shadow fades; a thing that lies on the paper has an edge.
fn is_soft_edged(places: &Places, region: &[usize]) -> bool {
    let members: HashSet<usize> = region.iter().copied().collect();
    let borders =
        region.iter().flat_map(|&inner| places.neighbours(inner).map(move |outer| (inner, outer)));
    let abruptness = borders.filter(|(_, outer)| !members.contains(outer)).map(|(inner, outer)| {
        // Along the paper between the holes, in steps of a sixth of a pitch.
        let (from, way) =
            (places.axes(inner), places.axes(outer).origin - places.axes(inner).origin);
        let aside =
            if places.row_of(inner) == places.row_of(outer) { from.along } else { from.across }
                / 2.0;
        let steps = (12.0 * way.length() / from.along.length()).clamp(12.0, 40.0);
        let point = |step: usize| from.origin + aside + way * (2.0 * step as f32 / steps - 0.5);
        let line: Vec<Colour> =
            (0..=steps as usize).map(|step| places.row(inner).level.at(point(step))).collect();
        let steepest = line.windows(3).map(|near| near[0].distance(near[2])).fold(0.0, f32::max);
        steepest / places.patches[inner].paper.distance(places.row(inner).paper).max(1.0)
    });
    median(abruptness) < SOFT
}

/// A band of colour printed along the whole medium.
fn is_stripe(places: &Places, region: &[usize]) -> bool {
    let rows = places.rows.len();
    let mut counts = vec![0; places.channels];
    region.iter().for_each(|place| counts[place % places.channels] += 1);
    let full = counts.iter().filter(|&&count| 10 * count >= 9 * rows).count();
    let is_at_edge = counts[0] > 0 || counts[places.channels - 1] > 0;
    (1..=2).contains(&full) && region.len() <= (full + 1) * rows && !is_at_edge
}
