//! What a card's face shows of which way round it lies: its cut corner and its printing.

use glam::Vec2;

use super::face::{Face, LAST_ROW};
use super::grid::{FIRST, WHOLE};
use crate::scan::colour::{self, Colour};
use crate::scan::geometry::encloses;
use crate::scan::judge::{SUSPECT, Verdict};
use crate::scan::statistics::{around, median, quantile, quantile_of};
use crate::scan::{CardMarks, Corner};

/// The corner that a cut falls in, in columns and rows: 0.28 by 0.45 inches.
const CORNER: Vec2 = Vec2::new(3.2, 1.8);
/// The share of that by which a cut exceeds a rounded or worn corner.
const LEAST_CUT: f32 = 0.09;
/// Samples across and down a printed digit.
const GLYPH: [usize; 2] = [7, 9];
const INKED: f32 = 0.13;

type Glyph = [f32; GLYPH[0] * GLYPH[1]];

/// `on_grid` is how many marks were found on the grid: wood grain is inky too, but not in step.
pub(super) fn read(
    face: &Face,
    columns: &[Vec<Verdict>],
    papers: &[Colour],
    on_grid: usize,
) -> CardMarks {
    let rows: Vec<Vec<Glyph>> = (0..=LAST_ROW).map(|row| glyphs(face, columns, row)).collect();

    let inked: Vec<f32> = rows
        .iter()
        .map(|row| {
            row.iter().filter(|glyph| ink(glyph) > INKED).count() as f32 / row.len().max(1) as f32
        })
        .collect();
    let has_digits =
        on_grid >= 200 && inked[2..LAST_ROW - 1].iter().filter(|&&share| share > 0.7).count() >= 7;
    let lower_lead = inked[LAST_ROW] + inked[LAST_ROW - 1] - inked[0] - inked[1];
    let digits_are_low = (has_digits && lower_lead.abs() > 0.7).then_some(lower_lead > 0.0);
    CardMarks {
        cut: cut(face, papers),
        is_printed: inked.iter().sum::<f32>() > 0.08 * inked.len() as f32,
        digits_are_low,
        digits_run_forwards: digits_are_low.and_then(|low| run_forwards(&rows, low)),
    }
}

/// A digit that is gone where no hole was seen lies under a label of the card's own colour, or
/// went with a hole that hardly shows. Print wears too, so only a patch of them counts, unless
/// holes `are_faint`.
pub(super) fn doubt_missing_digits(
    face: &Face,
    columns: &mut [Vec<Verdict>],
    digits_are_low: bool,
    are_faint: bool,
) {
    let first_row = if digits_are_low { 2 } else { 0 };
    let gone_in = |row: usize| {
        let inks: Vec<f32> =
            (0..columns.len()).map(|column| ink(&glyph(face, column, row))).collect();
        let usual = median(inks.iter().copied());
        let is_gone = |(ink, places): (&f32, &Vec<Verdict>)| {
            *ink < INKED.min(0.3 * usual) && places[LAST_ROW - row].odds < SUSPECT
        };
        inks.iter().zip(columns.iter()).map(is_gone).collect::<Vec<bool>>()
    };
    let gone: Vec<Vec<bool>> = (first_row..first_row + 10).map(gone_in).collect();
    for (digit, column) in
        (0..10).flat_map(|digit| (0..gone[0].len()).map(move |column| (digit, column)))
    {
        let near =
            || gone[around(digit, 1, 10)].iter().flat_map(|row| &row[around(column, 2, row.len())]);
        if gone[digit][column] && (are_faint || near().filter(|&&is_gone| is_gone).count() >= 6) {
            columns[column][LAST_ROW - first_row - digit].odds = SUSPECT;
        }
    }
}

/// Nearly the darkest that the middle of a place is.
fn ink(glyph: &Glyph) -> f32 {
    let in_middle = |(at, _): &(usize, &f32)| {
        (glyph_offset(*at) / Vec2::new(0.2, 0.16)).abs().max_element() < 1.0
    };
    quantile_of(glyph.iter().enumerate().filter(in_middle).map(|(_, ink)| *ink), 0.92)
}

/// At every other unpunched place of a row.
fn glyphs(face: &Face, columns: &[Vec<Verdict>], row: usize) -> Vec<Glyph> {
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

fn glyph_offset(sample: usize) -> Vec2 {
    let within = Vec2::new(
        (sample % GLYPH[0]) as f32 / (GLYPH[0] - 1) as f32,
        (sample / GLYPH[0]) as f32 / (GLYPH[1] - 1) as f32,
    );
    (within - 0.5) * Vec2::new(0.86, 0.56)
}

/// In any typeface 2 and 7 lean one way and 5 the other, and a mirror swaps them. That tells the
/// back of a lit card, where the print shows through, from its front.
fn run_forwards(rows: &[Vec<Glyph>], digits_are_low: bool) -> Option<bool> {
    let lean = |digit: usize| {
        let row = &rows[if digits_are_low { 2 + digit } else { LAST_ROW - 2 - digit }];
        let typical: Glyph = std::array::from_fn(|at| median(row.iter().map(|glyph| glyph[at])));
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
    (over_two * over_seven > 0.0 && (over_two + over_seven).abs() > 0.2).then_some(over_two > 0.0)
}

fn cut(face: &Face, papers: &[Colour]) -> Option<Corner> {
    let corners = [(true, true), (false, true), (false, false), (true, false)];
    let mut missing = corners.map(|(by_column_1, by_row_12)| {
        let corner = Corner { by_column_1, by_row_12 };
        (
            missing_share(face, corner, papers[if by_column_1 { 0 } else { papers.len() - 1 }]),
            corner,
        )
    });
    missing.sort_by(|a, b| b.0.total_cmp(&a.0));
    let [(most, corner), (next, _), ..] = missing;
    (most > next + LEAST_CUT && most < 0.8).then_some(corner)
}

/// The share of a corner that shows what lies beyond the card's end.
fn missing_share(face: &Face, corner: Corner, usual_paper: Colour) -> f32 {
    const SAMPLES: usize = 12;
    let level = face.level();
    let point = |inwards: Vec2| {
        let column = if corner.by_column_1 { inwards.x } else { WHOLE.x - inwards.x };
        let row = if corner.by_row_12 { inwards.y } else { WHOLE.y - inwards.y };
        face.point(column - FIRST.x, row - FIRST.y)
    };
    let line = |column: f32, from: f32| {
        colour::median(
            (0..7).map(|step| level.at(point(Vec2::new(column, from + 0.25 * step as f32)))),
        )
    };
    let (paper, beyond) = (
        line(1.2, 2.0),
        if face.pyramid.contains(point(Vec2::new(-0.9, 1.0))) {
            line(-0.9, 0.3)
        } else {
            level.at(point(Vec2::new(0.3, 0.1)))
        },
    );
    if beyond.distance(paper) < 4.0 || paper.distance(usual_paper) > paper.distance(beyond) {
        return 0.0;
    }
    let steps = (0..SAMPLES * SAMPLES)
        .map(|at| (Vec2::new((at % SAMPLES) as f32, (at / SAMPLES) as f32) + 0.7) / SAMPLES as f32);
    let seen: Vec<Colour> = steps
        .map(|step| point(step * CORNER))
        .filter(|&point| encloses(&face.quad.corners, point))
        .map(|point| level.at(point))
        .collect();
    let is_beyond = |colour: &&Colour| colour.distance(beyond) < 0.5 * beyond.distance(paper);
    seen.iter().filter(is_beyond).count() as f32 / seen.len().max(SAMPLES) as f32
}
