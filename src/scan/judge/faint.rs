//! Where a hole would hardly show, a place that looks like paper proves little.

use super::contrast::{self, Survey};
use super::places::Places;
use super::verdict::SURE;
use crate::scan::statistics::{around, quantile_of};

/// What a faint hole is.
struct Faint {
    least_odds: f32,
    /// As a share of the piece's plainer holes.
    most_depth: f32,
    /// The frames or columns each way that it speaks for.
    reach: usize,
}

const ON_TAPE: Faint = Faint { least_odds: SURE / 3.0, most_depth: 0.3, reach: 3 };
/// A gap in a card's print can pass for one.
const ON_CARD: Faint = Faint { least_odds: SURE, most_depth: 0.22, reach: 5 };

/// For each place, how much surer than usual the network has to be of paper, where the ground fades.
/// The feed holes show that for a whole frame. Tape that lifts can lose its ground under one edge
/// alone, so a faint hole also speaks for its own channel and the next.
pub(super) fn wariness(places: &Places, survey: &Survey, odds: &[f32]) -> Vec<Option<f32>> {
    let by_ground = |place: usize| contrast::is_faint(places, place, survey.usual).then_some(SURE);
    let mut wariness: Vec<Option<f32>> = places.all().map(by_ground).collect();
    let faint = if places.is_tape() { ON_TAPE } else { ON_CARD };
    let holes = || places.all().filter(|&place| odds[place] > faint.least_odds);
    let depth = |place: usize| places.patches[place].depth;
    let least = faint.most_depth * quantile_of(holes().map(depth), 0.75);
    for hole in holes().filter(|&hole| depth(hole) < least) {
        for row in around(places.row_of(hole), faint.reach, places.rows.len()) {
            for channel in around(hole % places.channels, 1, places.channels) {
                wariness[row * places.channels + channel].get_or_insert(SURE / 2.0);
            }
        }
    }
    wariness
}
