//! Names what is seen and not read, from the rows of like spots that led to no reading: a card's
//! printed digits, its holes, or the sprocket holes of some other medium.

use std::ops::{Range, RangeInclusive};

use glam::Vec2;

use super::colour::Colour;
use super::geometry::Axes;
use super::judge::SURE;
use super::network::{CARD, Chart, Surface};
use super::pyramid::{Level, Pyramid};
use crate::medium::CARD_COLUMNS;
use crate::medium::dimensions::card;

/// A card's rows are this many columns apart.
const ROW: f32 = card::ROW_PITCH / card::COLUMN_PITCH;
/// The same for cards of 40 and 45 columns.
const WIDE_COLUMN_ROWS: RangeInclusive<f32> = 1.3..=1.8;
const LEAST_ROWS: usize = 4;
/// The spots in a row: the fewest that are named, and how many those cards and an 80-column one show.
const LEAST_SPOTS: usize = 20;
const WIDE_COLUMN_SPOTS: RangeInclusive<usize> = 30..=46;
const MOST_CARD_SPOTS: usize = CARD_COLUMNS + 2;
/// Steps between the rows of holes along the two edges of a wide tape.
const WIDE_TAPE_ROWS: Range<f32> = 8.0..20.0;
/// A column that is punched in nearly every row.
const COLUMN_SPOTS: RangeInclusive<usize> = 9..=12;
/// Runs that the network is shown, the longest first.
const MOST_PROBES: usize = 3;

pub(super) const ROUND_HOLES: &str = "a card with round holes is a kind of card that is not read; only 80 columns of oblong holes are";
pub(super) const SMALL_CARD: &str =
    "a card of the 96-column shape is a kind of card that is not read; only 80-column cards are";
const FEW_COLUMNS: &str =
    "a card of 40 or 45 columns is a kind of card that is not read; only 80-column cards are";
const NO_OUTLINE: &str = "a card is seen but not read, since it does not lie clear: it is cut off, \
    held, or on other cards; lay it alone on a plain ground, with all four edges in view";
const WIDE_TAPE: &str = "paper with a row of holes along each edge is a kind of tape that is not \
    read; only 5 to 8 channels with one feed track are";

/// Evenly spaced spots: the middle one, the step to the next, and their number.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub at: Vec2,
    pub step: Vec2,
    pub spots: usize,
}

/// What the runs are of, and where.
pub(super) fn name(pyramid: &Pyramid, mut runs: Vec<Run>) -> Option<(Vec2, &'static str)> {
    runs.sort_by_key(|run| std::cmp::Reverse(run.spots));
    let by_rows =
        runs.iter().take(MOST_PROBES).find_map(|run| Some((run.at, by_rows(run, &runs)?)));
    let mut columns = runs.iter().filter(|run| COLUMN_SPOTS.contains(&run.spots)).take(MOST_PROBES);
    by_rows.or_else(|| {
        columns.find(|run| is_card_column(pyramid, run)).map(|run| (run.at, NO_OUTLINE))
    })
}

fn by_rows(run: &Run, runs: &[Run]) -> Option<&'static str> {
    let has_rows = |apart: RangeInclusive<f32>| {
        let gaps = gaps(run, runs, run.spots / 5);
        gaps.iter().filter(|gap| apart.contains(gap)).count() >= LEAST_ROWS - 1
    };
    let about_a_row = 0.7 * ROW..=1.25 * ROW;
    match run.spots {
        ..LEAST_SPOTS => None,
        spots if WIDE_COLUMN_SPOTS.contains(&spots) && has_rows(WIDE_COLUMN_ROWS) => {
            Some(FEW_COLUMNS)
        }
        ..=MOST_CARD_SPOTS if has_rows(about_a_row) => Some(NO_OUTLINE),
        spots => matches!(gaps(run, runs, spots / 2)[..], [gap] if WIDE_TAPE_ROWS.contains(&gap))
            .then_some(WIDE_TAPE),
    }
}

/// The steps from each row to the next, of those beside `run` that have `least_spots`.
fn gaps(run: &Run, runs: &[Run], least_spots: usize) -> Vec<f32> {
    let is_parallel = |other: &&Run| {
        other.step.distance(run.step).min(other.step.distance(-run.step)) < 0.3 * run.step.length()
    };
    let is_within_a_card =
        |steps: &Vec2| steps.x.abs() < run.spots as f32 / 2.0 && steps.y.abs() < 11.0 * ROW;
    let others = runs.iter().filter(|other| other.spots >= least_spots).filter(is_parallel);
    let steps = others.map(|other| Axes::square(run.at, run.step).steps_to(other.at));
    let mut rows: Vec<f32> = steps.filter(is_within_a_card).map(|steps| steps.y).collect();
    rows.sort_by(f32::total_cmp);
    rows.dedup_by(|next, row| *next - *row < 1.0);
    rows.windows(2).map(|pair| pair[1] - pair[0]).collect()
}

/// Whether the network finds a card's holes along a run and beside it, taking the run for a column.
fn is_card_column(pyramid: &Pyramid, run: &Run) -> bool {
    const REACH: i32 = 4;
    const PIXELS_A_COLUMN: f32 = 5.0;
    let axes =
        Axes { origin: run.at, along: run.step.perp() / ROW, across: run.step }.moved(0.0, -6.0);
    let mut chart = Chart::new(&CARD, -REACH..REACH + 1);
    chart.extend(&Flat(pyramid.showing(axes.along.length(), PIXELS_A_COLUMN), axes), |_| true);
    chart.holes().iter().filter(|hole| hole.odds > SURE).count() >= run.spots
}

struct Flat<'a>(&'a Level, Axes);

impl Surface for Flat<'_> {
    fn line(&self, along: f32, across: &[f32]) -> Vec<Colour> {
        across.iter().map(|&across| self.0.at(self.1.point(along, across))).collect()
    }
}
