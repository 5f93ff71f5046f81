//! An outline read as a card, and whether it is one.

use super::face::Face;
use super::fit::Fit;
use super::grid::LEAST_PITCH;
use super::quad::Quad;
use super::settle::{Settled, settle};
use super::size::{LAST, WHOLE};
use super::tally::Tally;
use super::{digits, ground, marks, sharpness, sheet, signs};
use crate::medium::{CARD_COLUMNS, CARD_ROWS, Piece};
use crate::scan::found::{Bearing, CardMarks, Found};
use crate::scan::judge::{self, Verdict};
use crate::scan::pyramid::Pyramid;
use crate::scan::search::Search;
use crate::scan::{advice, unread};

const LEAST_ROUND_HOLES: usize = 5;
/// With fewer marks on the grid it is blank, and with fewer holes nearly so.
const LEAST_MARKS: usize = 2;
const FEW_HOLES: usize = 8;
/// Columns in doubt: the most on a clean card, and on one that is half read.
const CLEAN: usize = CARD_COLUMNS / 10;
const HALF_READ: usize = CARD_COLUMNS / 2;
/// With less `filling`, some side of the outline is not the paper's edge.
const LEAST_FILLING: f32 = 0.3;

pub(super) struct Candidate<'a> {
    pub face: Face<'a>,
    tally: Tally,
    /// Whether the outline is the card's own on all four sides.
    is_whole: bool,
    /// How well the paper fills the outline, from 0 to 1.
    filling: f32,
    /// As cards of 40, 45 and 90 columns have.
    pub has_round_holes: bool,
    columns: Vec<Vec<Verdict>>,
    marks: CardMarks,
}

impl<'a> Candidate<'a> {
    pub fn read(pyramid: &'a Pyramid, quad: Quad) -> Option<Self> {
        if !sheet::is_one(pyramid, &quad) {
            return None;
        }
        let grounds = ground::colours(pyramid, &quad);
        let fit = Fit::best(pyramid, &quad, |extent| marks::find(pyramid, &quad, extent, &grounds));
        let may_be_plain = fit.is_whole && quad.may_be_whole_card();
        if !may_be_plain && !fit.has_pattern() {
            return None;
        }
        let is_blank = fit.tally.holes + fit.tally.print < LEAST_MARKS;
        if is_blank && !sheet::stands_out(&Face { pyramid, quad, grid: fit.grid.clone() }) {
            return None;
        }
        let Settled { mut face, fit, papers, places, survey, mut chart } =
            settle(pyramid, quad, fit, &grounds)?;
        let Fit { tally, is_whole, .. } = fit;
        face.grid.is_adrift = fit.grid.is_adrift;
        let mut columns = judge::judge(&places, &survey, &mut chart, &face);
        let marks = signs::read(&face, &columns, &papers, tally.print + tally.holes);
        let paper = papers[CARD_COLUMNS / 2];
        if let Some(digits_are_low) = marks.digits_are_low {
            let places = || columns.iter().flatten();
            let are_faint = grounds.iter().any(|&ground| ground::is_faint(ground, paper))
                || sheet::has_faint_side(&face, paper)
                || (grounds.is_empty() || places().any(Verdict::is_hole))
                    && !has_crisp_holes(&columns);
            digits::weigh(&face, &mut columns, digits_are_low, are_faint);
        }
        let round = chart.others().iter().filter(|hole| hole.odds > judge::SURE / 2.0).count();
        let has_round_holes = round >= LEAST_ROUND_HOLES.max(tally.holes);
        let filling = sheet::filling(&face, paper, &grounds);
        Some(Self { face, tally, filling, is_whole, has_round_holes, columns, marks })
            .filter(Self::is_card)
    }

    pub fn has_pattern(&self) -> bool {
        self.tally.has_pattern(self.is_whole)
    }

    fn holes(&self) -> usize {
        self.columns.iter().flatten().filter(|place| place.is_hole() && place.is_sure()).count()
    }

    fn doubtful(&self) -> usize {
        self.columns.iter().filter(|column| !column.iter().all(Verdict::is_sure)).count()
    }

    fn has_digits(&self) -> bool {
        self.marks.digits_are_low.is_some()
    }

    fn is_clean(&self) -> bool {
        self.doubtful() <= CLEAN
    }

    fn is_card(&self) -> bool {
        let has_card_shape = self.face.quad.may_be_whole_card();
        if self.has_round_holes {
            return has_card_shape;
        }
        let is_card_by_marks =
            self.has_pattern() && (has_crisp_holes(&self.columns) || self.has_digits());
        is_card_by_marks || self.is_whole && has_card_shape && self.bears_out_its_outline()
    }

    /// An outline that is a whole card's needs less of its marks, and the fewer they are, the
    /// plainer it has to be.
    fn bears_out_its_outline(&self) -> bool {
        let Tally { holes: on_grid, stray_holes, .. } = self.tally;
        let has_print_grid = self.tally.of_print().has_pattern(self.is_whole);
        if self.has_digits() || self.has_pattern() && (has_print_grid || self.is_clean()) {
            return true;
        }
        let are_some_on_grid = 3 * on_grid > stray_holes + 3;
        match self.holes() {
            0 => self.is_clean() && self.marks.cut.is_some() && self.is_plain_rectangle(),
            _ if are_some_on_grid && has_crisp_holes(&self.columns) => self.doubtful() <= HALF_READ,
            1..FEW_HOLES => self.is_clean() && on_grid >= stray_holes && self.is_plain_rectangle(),
            holes => {
                self.is_clean() || !self.marks.is_printed && self.doubtful() < holes.min(HALF_READ)
            }
        }
    }

    fn is_plain_rectangle(&self) -> bool {
        let quad = &self.face.quad;
        let is_seen_from_above = quad.taper() < 0.15;
        let has_exact_shape = quad.is_card_shaped(0.03 + quad.taper() / 2.0);
        is_seen_from_above && has_exact_shape && sheet::stands_out(&self.face)
    }

    pub fn is_legible(&self) -> bool {
        let is_all_doubt =
            self.doubtful() > CARD_COLUMNS * 7 / 8 && self.holes() < CARD_COLUMNS / 4;
        !(is_all_doubt || self.has_lost_holes() || sharpness::is_too_blurred(&self.face))
    }

    /// Whether the grid was fitted to twice as many holes as were read, or left in doubt.
    fn has_lost_holes(&self) -> bool {
        const ENOUGH_TO_TELL: usize = 12;
        let possible = self.columns.iter().flatten().filter(|place| place.odds > -judge::SURE);
        !self.has_digits() && self.tally.holes >= ENOUGH_TO_TELL.max(2 * possible.count())
    }

    /// A part of a card can look like a small card, so size counts as well as the fit.
    pub fn merit(&self) -> f32 {
        let seen = self.columns.iter().flatten().filter(|place| place.unseen.is_none()).count();
        let share_seen = seen as f32 / (CARD_COLUMNS * usize::from(CARD_ROWS)) as f32;
        let fit = 1.0 + self.tally.score().max(0.0);
        let area = self.face.pitch().powi(2);
        let for_filling = (0.5 + self.filling).min(1.0);
        let for_being_whole = if self.is_whole { 1.1 } else { 1.0 };
        let for_being_adrift = if self.face.grid.is_adrift { 0.8 } else { 1.0 };
        fit * share_seen * for_filling * area * for_being_whole * for_being_adrift
    }

    /// Whether it could not be a patch of tape.
    pub fn is_unmistakable(&self) -> bool {
        let has_few_doubts = self.doubtful() <= CLEAN / 2;
        let has_few_strays = self.tally.stray_holes <= 2 + self.tally.holes / 4;
        self.has_digits() || has_few_doubts && has_few_strays
    }

    /// Whether no other outline could do better.
    pub fn is_settled(&self) -> bool {
        let is_gridded = self.has_digits() || self.tally.stray_holes <= self.tally.holes / 10;
        self.is_whole && self.doubtful() <= HALF_READ && !self.face.grid.is_adrift && is_gridded
    }

    /// The card as it was read, or else a note of why it was not.
    pub fn accept(&self, search: &mut Search) -> Option<Found> {
        let (pitch, middle) = (self.face.pitch(), self.face.quad.middle());
        if self.has_round_holes {
            search.note(middle, unread::ROUND_HOLES.into());
            return None;
        }
        if pitch < LEAST_PITCH {
            let length = pitch * WHOLE.x;
            search.note(middle, format!("a card {length:.0} pixels long is too small to read; it needs 590 (80 dpi), so move closer"));
            return None;
        }
        if !self.is_legible() {
            search.note(middle, advice::illegible("a card", sharpness::is_too_blurred(&self.face)));
            return None;
        }
        let bearing = Bearing::Card(self.marks);
        Some(Found { piece: self.piece(), bearing, paper: Default::default() })
    }

    fn piece(&self) -> Piece {
        let mut piece =
            Piece::card(self.columns.iter().map(|column| judge::value(column)).collect());
        for (index, column) in self.columns.iter().enumerate() {
            let axes = self.face.axes(index as f32, LAST.y / 2.0);
            piece.doubts.extend(judge::doubt(index, column));
            piece.sightings.push(judge::sighting(axes.origin, axes.along.length(), column));
        }
        if self.tally.may_have_slipped() {
            judge::caution(
                &mut piece,
                "part of it is off the grid, so the rest may be a column out; lay it flat".into(),
            );
        }
        let rests_on_outline = self.is_whole && !self.has_pattern();
        if self.face.grid.is_adrift || rests_on_outline && self.filling < LEAST_FILLING {
            judge::caution(
                &mut piece,
                "its edges are hidden, so the holes may all be some columns or rows out".into(),
            );
        }
        piece
    }
}

/// Whether over two fifths of its holes show a plain ground.
fn has_crisp_holes(columns: &[Vec<Verdict>]) -> bool {
    let holes =
        || columns.iter().flatten().filter(|place| place.is_hole() && place.unseen.is_none());
    5 * holes().filter(|hole| hole.is_crisp).count() > 2 * holes().count()
}
