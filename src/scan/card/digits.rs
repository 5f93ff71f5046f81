//! The digits printed where a card's holes may be. One that is whole was not punched or covered.

use glam::Vec2;
use rayon::prelude::*;

use super::face::{Face, LAST_ROW};
use crate::medium::Cause;
use crate::scan::judge::{SURE, SUSPECT, Verdict};
use crate::scan::statistics::{around, median, quantile, quantile_of};

/// Samples across and down a printed digit.
const GLYPH: [usize; 2] = [7, 9];
/// A place has print where its `ink` is more than this.
pub(super) const INKED: f32 = 0.13;

/// The likeness to the rest of its row above which a digit is whole.
const WHOLE_DIGIT: f32 = 0.75;
/// The likeness below which it is another digit, and below which it is none.
const ANOTHER_DIGIT: f32 = 0.45;
const NO_DIGIT: f32 = 0.3;
/// The median likeness of the digits about one, above which it lies among whole ones.
const AMONG_WHOLE: f32 = 0.85;
/// The fewest unpunched places that show what a row's digit is like.
const LEAST_DIGITS: usize = 8;
/// So many digits gone, of three rows by five columns, make a patch.
const PATCH: usize = 6;
/// The odds on a hole where the digit is whole.
const UNPUNCHED: f32 = -1.5 * SURE;

pub(super) type Glyph = [f32; GLYPH[0] * GLYPH[1]];

/// Clears the doubts on places whose digit is whole. A digit that is gone where no hole was seen
/// lies under a label of the card's own colour, or went with a hole that hardly shows. Print wears
/// too, so it has to be gone from among whole ones, or in a patch, unless holes `are_faint`.
pub(super) fn weigh(
    face: &Face,
    columns: &mut [Vec<Verdict>],
    digits_are_low: bool,
    are_faint: bool,
) {
    let rows = if digits_are_low { 2..12 } else { 0..10 };
    let states: Vec<Vec<State>> =
        rows.clone().into_par_iter().map(|row| states(face, columns, row)).collect();
    for (digit, row) in rows.enumerate() {
        for (column, places) in columns.iter_mut().enumerate() {
            let (place, state) = (&mut places[LAST_ROW - row], states[digit][column]);
            let near = states[around(digit, 1, states.len())]
                .iter()
                .flat_map(|row| &row[around(column, 2, row.len())]);
            let is_in_patch = || near.filter(|state| state.is_gone()).count() >= PATCH;
            // It may be the digit of a card behind, seen through a hole.
            let may_be_behind = place.odds > if are_faint { SUSPECT } else { 0.0 };
            match state {
                State::Whole if may_be_behind => place.odds = SUSPECT,
                State::Whole if place.unseen != Some(Cause::Incomplete) => {
                    (place.odds, place.unseen) = (place.odds.min(UNPUNCHED), None);
                }
                State::OddOneOut { .. } if are_faint && place.odds > -SURE => {
                    place.odds = place.odds.max(-SUSPECT);
                }
                State::OddOneOut { .. } => place.odds = place.odds.max(SUSPECT),
                State::Gone | State::Unlike if are_faint => place.odds = place.odds.max(SUSPECT),
                State::Gone if is_in_patch() => place.odds = place.odds.max(SUSPECT),
                _ => {}
            }
        }
    }
}

/// What has become of a digit: the first of these that holds.
#[derive(Clone, Copy)]
enum State {
    Whole,
    /// Faint and shapeless, where those about it are whole.
    OddOneOut {
        is_gone: bool,
    },
    Gone,
    /// Faint, or unlike the whole ones about it, as a digit of a card behind is, or a hole's shadow.
    Unlike,
    /// None of those, or there is a hole.
    Unknown,
}

impl State {
    fn is_gone(self) -> bool {
        matches!(self, Self::Gone | Self::OddOneOut { is_gone: true })
    }
}

fn states(face: &Face, columns: &[Vec<Verdict>], row: usize) -> Vec<State> {
    let unpunched: Vec<usize> =
        (0..columns.len()).filter(|&column| columns[column][LAST_ROW - row].odds < SURE).collect();
    let seen: Vec<Glyph> = unpunched.iter().map(|&column| glyph(face, column, row)).collect();
    let (inks, typical): (Vec<f32>, _) = (seen.iter().map(ink).collect(), typical(&seen));
    let likenesses: Vec<f32> = seen.iter().map(|glyph| likeness(glyph, &typical)).collect();
    let (usual, mut states) = (median(inks.iter().copied()), vec![State::Unknown; columns.len()]);
    let is_printed = seen.len() >= LEAST_DIGITS && usual > INKED;
    // Most of the places that seem unpunched may be holes that were missed.
    let bold = quantile_of(inks.iter().copied(), 0.8);
    for (at, column) in unpunched.into_iter().enumerate() {
        let (ink, likeness) = (inks[at], likenesses[at]);
        let (is_bold, is_faint) = (ink > 0.5 * bold, ink < 0.4 * bold);
        let (is_fainter_than_usual, is_gone) = (ink < 0.6 * usual, ink < INKED.min(0.3 * bold));
        let neighbours = &likenesses[around(at, 5, seen.len())];
        let is_among_whole = median(neighbours.iter().copied()) > AMONG_WHOLE;
        states[column] = if is_printed && is_bold && likeness > WHOLE_DIGIT {
            State::Whole
        } else if is_among_whole && likeness < NO_DIGIT && is_fainter_than_usual {
            State::OddOneOut { is_gone }
        } else if is_gone {
            State::Gone
        } else if is_faint || is_among_whole && likeness < ANOTHER_DIGIT {
            State::Unlike
        } else {
            State::Unknown
        };
    }
    states
}

fn typical(row: &[Glyph]) -> Glyph {
    std::array::from_fn(|at| median(row.iter().map(|glyph| glyph[at])))
}

/// How alike two glyphs are within a hole's rim, as a correlation.
fn likeness(one: &Glyph, other: &Glyph) -> f32 {
    let within = || samples_within(Vec2::new(0.3, 0.22));
    let mean = |glyph: &Glyph| within().map(|at| glyph[at]).sum::<f32>() / within().count() as f32;
    let (one_mean, other_mean) = (mean(one), mean(other));
    let pairs = || within().map(|at| Vec2::new(one[at] - one_mean, other[at] - other_mean));
    let squares: Vec2 = pairs().map(|pair| pair * pair).sum();
    let is_as_bold =
        (0.4..2.5).contains(&(squares.x / squares.y).sqrt()) && one_mean < 1.5 * other_mean;
    if is_as_bold {
        pairs().map(Vec2::element_product).sum::<f32>() / squares.element_product().sqrt()
    } else {
        0.0
    }
}

/// Nearly the darkest that the middle of a place is.
pub(super) fn ink(glyph: &Glyph) -> f32 {
    quantile_of(samples_within(Vec2::new(0.2, 0.16)).map(|at| glyph[at]), 0.92)
}

/// The samples of a glyph within `reach` of its middle, in columns and rows.
fn samples_within(reach: Vec2) -> impl Iterator<Item = usize> {
    (0..GLYPH[0] * GLYPH[1]).filter(move |&at| (glyph_offset(at) / reach).abs().max_element() < 1.0)
}

/// At every other unpunched place of a row.
pub(super) fn glyphs(face: &Face, columns: &[Vec<Verdict>], row: usize) -> Vec<Glyph> {
    let is_plain = |&column: &usize| {
        columns[column][LAST_ROW - row].is_sure() && !columns[column][LAST_ROW - row].is_hole()
    };
    (0..columns.len()).step_by(2).filter(is_plain).map(|column| glyph(face, column, row)).collect()
}

/// How much darker than the paper each sample of a place is.
fn glyph(face: &Face, column: usize, row: usize) -> Glyph {
    let (level, axes) = (face.level(), face.axes(column as f32, row as f32));
    let lights: Glyph =
        std::array::from_fn(|at| level.at(axes.point(glyph_offset(at).x, glyph_offset(at).y)).x);
    let paper = quantile(&mut lights.clone(), 0.9).max(1.0);
    lights.map(|light| 1.0 - light / paper)
}

/// From the middle of a place, in columns and rows.
fn glyph_offset(sample: usize) -> Vec2 {
    let within = Vec2::new(
        (sample % GLYPH[0]) as f32 / (GLYPH[0] - 1) as f32,
        (sample / GLYPH[0]) as f32 / (GLYPH[1] - 1) as f32,
    );
    (within - 0.5) * Vec2::new(0.86, 0.56)
}

/// In any typeface 2 and 7 lean one way and 5 the other, and a mirror swaps them. That tells the
/// back of a lit card, where the print shows through, from its front.
pub(super) fn run_forwards(rows: &[Vec<Glyph>], digits_are_low: bool) -> Option<bool> {
    const LEAST_LEAN: f32 = 0.2;
    // The correlation of across with down, over the darker part of a row's typical digit.
    let lean = |digit: usize| {
        let row = &rows[if digits_are_low { 2 + digit } else { LAST_ROW - 2 - digit }];
        let typical = typical(row);
        let floor = 0.3 * typical.iter().copied().fold(0.0, f32::max);
        let inks = || {
            typical.iter().enumerate().map(|(at, ink)| (glyph_offset(at), (ink - floor).max(0.0)))
        };
        let middle = inks().map(|(at, ink)| at * ink).sum::<Vec2>()
            / inks().map(|(_, ink)| ink).sum::<f32>();
        let moment =
            |of: &dyn Fn(Vec2) -> f32| inks().map(|(at, ink)| of(at - middle) * ink).sum::<f32>();
        moment(&|at| at.x * at.y) / (moment(&|at| at.x * at.x) * moment(&|at| at.y * at.y)).sqrt()
    };
    let sign = if digits_are_low { 1.0 } else { -1.0 };
    let (over_two, over_seven) = (sign * (lean(5) - lean(2)), sign * (lean(5) - lean(7)));
    (over_two * over_seven > 0.0 && (over_two + over_seven).abs() > LEAST_LEAN)
        .then_some(over_two > 0.0)
}
