//! Marks that lie wholly within a hole's rim. A hole that is clogged, or shows a patterned or an
//! unexpected ground, is like no other hole, but it is not plain paper either.

use super::look::{Look, RING};
use super::{Grid, Row, SURE, SUSPECT};
use crate::scan::colour::Colour;
use crate::scan::statistics::{best, quantile, quantile_of};

/// Samples inside and on the rim that a sliver of a hole shows at, and that half a hole does.
const SLIVER: usize = 3;
const HALF: usize = 9;

/// Raises the odds of places that are marked unlike the unpunched ones about them.
pub(super) fn heed(grid: &Grid, rows: &[Row], odds: &mut [f32]) {
    let peaks: Vec<f32> = (grid.looks.iter().zip(&*odds))
        .map(|(look, &odds)| if odds > SURE { 0.0 } else { peak(look) })
        .collect();
    let print = quantile_of(peaks.iter().copied(), 0.88);
    for channel in 0..grid.channels {
        let places = || (channel..grid.looks.len()).step_by(grid.channels);
        let unpunched: Vec<usize> =
            places().filter(|&place| odds[place] < 0.0 && grid.looks[place].is_typical).collect();
        let usual_peak = quantile_of(unpunched.iter().map(|&place| peaks[place]), 0.7);
        let usual_level = quantile_of(unpunched.iter().map(|&place| grid.looks[place].level), 0.4);
        for place in places().filter(|&place| peaks[place] > 3.0 * grid.noise) {
            let look = &grid.looks[place];
            let marked_neighbours = grid
                .neighbours(place)
                .filter(|&next| peaks[next] > 0.5 * peaks[place] && odds[next] < -SURE)
                .count();
            let is_unprinted = usual_peak < 0.3 * peaks[place] && marked_neighbours <= 1;
            let open = if is_unprinted { opening(look, &rows[grid.row_of(place)]) } else { 0 };
            let is_rimmed = grid.is_tape() && look.closure > 0.75 && look.fill > 8.0 * grid.noise;
            let is_cut_out = look.fill > 2.2 * usual_level + 2.5 * grid.noise && is_ringed(look);
            let is_deep = is_cut_out && look.fill > 7.0 * grid.noise && look.closure > 0.45;
            // Where there is print, a mark is more likely to be that than a faulty hole.
            let is_bare = print < 0.3 * peaks[place];
            if is_cut_out && open >= HALF && look.closure > 0.45 {
                odds[place] = odds[place].max(1.5 * SURE);
            } else if open >= HALF && is_bare || is_deep && (is_bare || look.evenness > 0.75) {
                odds[place] = odds[place].max(-SUSPECT);
            } else if open >= SLIVER && peaks[place] > 12.0 * grid.noise || is_cut_out || is_rimmed
            {
                odds[place] = odds[place].max(SUSPECT);
            }
        }
    }
}

/// Flaps that still hang in a tape's holes leave only a slit, and all on the same side. On a card,
/// print does the same.
pub(super) fn doubt_flaps(grid: &Grid, odds: &mut [f32]) {
    let slit = |place: usize| {
        let look = &grid.looks[place];
        let depth = |colour: Colour| colour.distance(look.paper);
        let side = best(0..RING, |&side| depth(look.rim[side]))?;
        let is_slit = depth(look.rim[side]) > 8.0 * grid.noise
            && depth(look.rim[side]) > 1.5 * depth(look.outer[side])
            && look.level < 0.3 * depth(look.rim[side]);
        (is_slit && odds[place] < 0.0 && look.is_typical).then_some((place, side))
    };
    let slits: Vec<(usize, usize)> = (0..odds.len()).filter_map(slit).collect();
    let towards =
        |way: usize| slits.iter().filter(move |(_, side)| (side + RING + 1 - way) % RING <= 2);
    let way = (0..RING).max_by_key(|&way| towards(way).count()).unwrap_or(0);
    if towards(way).count() >= 5.max(slits.len() * 3 / 4) {
        towards(way).for_each(|&(place, _)| odds[place] = odds[place].max(SUSPECT));
    }
}

fn up_to_rim(look: &Look) -> impl Iterator<Item = &Colour> {
    look.inside.iter().chain(&look.rim)
}

/// The furthest that any of it is from the paper.
fn peak(look: &Look) -> f32 {
    up_to_rim(look).map(|colour| colour.distance_squared(look.paper)).fold(0.0, f32::max).sqrt()
}

/// How many samples show a ground, where that ends at the rim all round.
fn opening(look: &Look, row: &Row) -> usize {
    let showing = |ground: Colour| {
        let contrast = ground.distance(look.paper);
        let is_open = |colour: &&Colour| {
            let onwards = (**colour - look.paper).dot(ground - look.paper) / contrast.powi(2);
            (0.65..1.2).contains(&onwards)
                && colour.distance(look.paper.lerp(ground, onwards)) < 0.15 * contrast
        };
        let ends = look.outer.iter().all(|colour| colour.distance(look.paper) < 0.35 * contrast);
        if ends { up_to_rim(look).filter(is_open).count() } else { 0 }
    };
    row.grounds.iter().map(|ground| showing(ground.lit_like(look.paper))).max().unwrap_or(0)
}

/// Whether the mark ends at the rim all round.
fn is_ringed(look: &Look) -> bool {
    let mut beyond = look.outer.map(|colour| colour.distance(look.paper));
    look.closure > 0.3 && quantile(&mut beyond, 0.9) < 0.5 * look.level
        || look.closure > 0.42 && look.evenness > 0.65
}
