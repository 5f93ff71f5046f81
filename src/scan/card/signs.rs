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
/// The share of that by which a cut exceeds a rounded or worn corner.
const LEAST_CUT: f32 = 0.09;
/// The share of a row of digits that may have none.
const MOST_BARE: f32 = 0.3;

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
    // A cover hides no more of a row because much of the rest is punched.
    let is_mostly_inked = |row: &&Vec<Glyph>| {
        let bare = row.iter().filter(|glyph| ink(glyph) <= INKED).count();
        2 * bare < row.len() && (bare as f32) < MOST_BARE * (columns.len() / 2) as f32
    };
    let has_digits =
        on_grid >= 200 && rows[2..LAST_ROW - 1].iter().filter(is_mostly_inked).count() >= 7;
    let lower_lead = inked[LAST_ROW] + inked[LAST_ROW - 1] - inked[0] - inked[1];
    let digits_are_low = (has_digits && lower_lead.abs() > 0.7).then_some(lower_lead > 0.0);
    CardMarks {
        cut: cut(face, papers),
        is_printed: inked.iter().sum::<f32>() > 0.08 * inked.len() as f32,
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
