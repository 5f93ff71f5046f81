//! Where a hole would hardly show, a place that looks like paper proves little.

use super::contrast::{self, Survey};
use super::places::Places;
use super::verdict::SURE;
use crate::scan::statistics::{around, quantile_of};

/// A faint hole is less deep than this share of the piece's plainer ones.
const FAINT: f32 = 0.22;
/// The frames, and the columns, each way that a faint hole speaks for.
const TAPE_REACH: usize = 3;
const CARD_REACH: usize = 5;

/// For each place, how much surer than usual the network has to be of paper, where the ground fades.
/// The feed holes show that for a whole frame. Tape that lifts can lose its ground under one edge
/// alone, so a faint hole also speaks for its own channel and the next.
pub(super) fn wariness(places: &Places, survey: &Survey, odds: &[f32]) -> Vec<Option<f32>> {
    let by_ground = |place: usize| contrast::is_faint(places, place, survey.usual).then_some(SURE);
    let mut wariness: Vec<Option<f32>> = places.all().map(by_ground).collect();
    let holes = || places.all().filter(|&place| odds[place] > SURE);
    let depth = |place: usize| places.patches[place].depth;
    let least = FAINT * quantile_of(holes().map(depth), 0.75);
    let reach = if places.is_tape() { TAPE_REACH } else { CARD_REACH };
    for hole in holes().filter(|&hole| depth(hole) < least) {
        for row in around(places.row_of(hole), reach, places.rows.len()) {
            for channel in around(hole % places.channels, 1, places.channels) {
                wariness[row * places.channels + channel].get_or_insert(SURE / 2.0);
            }
        }
    }
    wariness
}
