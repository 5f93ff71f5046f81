//! What a card's face shows of which way round it lies: its cut corner and its printing.

use glam::Vec2;

use super::digits::{Glyph, INKED, glyphs, ink, run_forwards};
use super::face::{Face, LAST_ROW};
use super::size::{FIRST, WHOLE};
use crate::scan::colour::{self, Colour};
use crate::scan::found::{CardMarks, Corner};
use crate::scan::geometry::encloses;
use crate::scan::judge::Verdict;

/// The corner that a cut falls in, in columns and rows: 0.28 by 0.45 inches.
const CORNER: Vec2 = Vec2::new(3.2, 1.8);
/// The share of that by which a cut exceeds a rounded or worn corner, and the most that it takes.
const LEAST_CUT: f32 = 0.09;
const MOST_CUT: f32 = 0.8;
/// The share of a row of digits that may have none.
const MOST_BARE: f32 = 0.3;
/// Digits need so many marks on the grid, and so many of the eight middle rows inked.
const LEAST_MARKS: usize = 200;
const LEAST_ROWS: usize = 7;
/// In rows' worth of inked places: how far the two rows at one edge lead the two at the other.
const LEAST_LEAD: f32 = 0.7;
/// A face is printed where more than this share of its places is inked.
const PRINTED: f32 = 0.08;

/// `on_grid` is how many marks were found on the grid: wood grain is inky too, but not in step.
pub(super) fn read(
    face: &Face,
    columns: &[Vec<Verdict>],
    papers: &[Colour],
    on_grid: usize,
) -> CardMarks {
    let rows: Vec<Vec<Glyph>> = (0..=LAST_ROW).map(|row| glyphs(face, columns, row)).collect();
    let with_ink: Vec<usize> =
        rows.iter().map(|row| row.iter().filter(|glyph| ink(glyph) > INKED).count()).collect();
    let inked: Vec<f32> =
        (0..=LAST_ROW).map(|row| with_ink[row] as f32 / rows[row].len().max(1) as f32).collect();
    // A cover hides no more of a row because much of the rest is punched.
    let is_mostly_inked = |&row: &usize| {
        let bare = rows[row].len() - with_ink[row];
        bare < with_ink[row] && (bare as f32) < MOST_BARE * (columns.len() / 2) as f32
    };
    let has_digits =
        on_grid >= LEAST_MARKS && (2..LAST_ROW - 1).filter(is_mostly_inked).count() >= LEAST_ROWS;
    let lower_lead = inked[LAST_ROW] + inked[LAST_ROW - 1] - inked[0] - inked[1];
    let digits_are_low = (has_digits && lower_lead.abs() > LEAST_LEAD).then_some(lower_lead > 0.0);
    CardMarks {
        cut: cut(face, papers),
        is_printed: inked.iter().sum::<f32>() > PRINTED * inked.len() as f32,
        digits_are_low,
        digits_run_forwards: digits_are_low.and_then(|low| run_forwards(&rows, low)),
    }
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
    (most > next + LEAST_CUT && most < MOST_CUT).then_some(corner)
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
    let paper = line(1.2, 2.0);
    // Where the picture stops at the card's end, only the very corner can show the ground.
    let beyond = if face.pyramid.contains(point(Vec2::new(-0.9, 1.0))) {
        line(-0.9, 0.3)
    } else {
        level.at(point(Vec2::new(0.3, 0.1)))
    };
    let lacks_contrast = beyond.distance(paper) < 4.0;
    if lacks_contrast || paper.distance(usual_paper) > paper.distance(beyond) {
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
