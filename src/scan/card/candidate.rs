//! An outline read as a card, and whether it is one.

use super::face::{self, FAINT, Face};
use super::fit::Fit;
use super::grid::LEAST_PITCH;
use super::quad::Quad;
use super::settle::{Settled, settle};
use super::size::WHOLE;
use super::tally::Tally;
use super::{digits, marks, signs};
use crate::medium::{CARD_COLUMNS, CARD_ROWS, Piece};
use crate::scan::found::{Bearing, CardMarks, Found};
use crate::scan::judge::{self, Verdict};
use crate::scan::pyramid::Pyramid;
use crate::scan::search::Search;
use crate::scan::{advice, unread};

const LEAST_ROUND_HOLES: usize = 5;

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
        if !face::is_one_sheet(pyramid, &quad) {
            return None;
        }
        let grounds = face::grounds(pyramid, &quad);
        let fit = Fit::best(pyramid, &quad, |extent| marks::find(pyramid, &quad, extent, &grounds));
        let may_be_plain = fit.is_whole && quad.may_be_whole_card();
        if !may_be_plain && !fit.has_pattern() {
            return None;
        }
        if fit.tally.holes + fit.tally.print < 2
            && !(Face { pyramid, quad, grid: fit.grid.clone() }).stands_out()
        {
            return None;
        }
        let Settled { mut face, fit, papers, places, survey, mut chart } =
            settle(pyramid, quad, fit, &grounds)?;
        let Fit { tally, is_whole, .. } = fit;
        face.grid.is_adrift = fit.grid.is_adrift;
        let mut columns = judge::judge(&places, &survey, &mut chart, &face);
        let marks = signs::read(&face, &columns, &papers, tally.print + tally.holes);
        let paper = papers[CARD_COLUMNS / 2];
        let faint_ground = grounds.iter().find(|ground| ground.distance(paper) < FAINT * paper.x);
        if let Some(digits_are_low) = marks.digits_are_low {
            let places = || columns.iter().flatten();
            let are_faint = faint_ground.is_some()
                || face.has_faint_side(paper)
                || (grounds.is_empty() || places().any(Verdict::is_hole))
                    && !has_crisp_holes(&columns);
            digits::weigh(&face, &mut columns, digits_are_low, are_faint);
        }
        let round = chart.others().iter().filter(|hole| hole.odds > judge::SURE / 2.0).count();
        let has_round_holes = round >= LEAST_ROUND_HOLES.max(tally.holes);
        let filling = face.filling(paper, &grounds);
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

    fn is_card(&self) -> bool {
        let has_crisp_holes = has_crisp_holes(&self.columns);
        let has_digits = self.marks.digits_are_low.is_some();
        let is_outlined = self.is_whole && self.face.quad.may_be_whole_card();
        let is_clean = self.doubtful() <= CARD_COLUMNS / 10;
        let has_print_grid = self.tally.of_print().has_pattern(self.is_whole);
        if self.has_round_holes {
            return self.face.quad.may_be_whole_card();
        }
        if self.has_pattern()
            && (has_crisp_holes || has_digits || is_outlined && (has_print_grid || is_clean))
        {
            return true;
        }
        // With too few marks to make a pattern, the outline has to be a card's.
        is_outlined
            && match self.holes() {
                _ if has_digits => true,
                0 => is_clean && self.marks.cut.is_some() && self.is_plain_rectangle(),
                _ if has_crisp_holes && 3 * self.tally.holes > self.tally.stray_holes + 3 => {
                    self.doubtful() <= CARD_COLUMNS / 2
                }
                1..8 => {
                    is_clean
                        && self.tally.holes >= self.tally.stray_holes
                        && self.is_plain_rectangle()
                }
                holes => {
                    self.doubtful() < holes.min(CARD_COLUMNS / 2) && !self.marks.is_printed
                        || is_clean
                }
            }
    }

    pub fn is_legible(&self) -> bool {
        let possible_holes =
            self.columns.iter().flatten().filter(|place| place.odds > -judge::SURE).count();
        let has_lost_holes =
            self.marks.digits_are_low.is_none() && self.tally.holes >= 12.max(2 * possible_holes);
        let is_all_doubt =
            self.doubtful() > CARD_COLUMNS * 7 / 8 && self.holes() < CARD_COLUMNS / 4;
        !(has_lost_holes || is_all_doubt || self.face.is_too_blurred())
    }

    fn is_plain_rectangle(&self) -> bool {
        let quad = &self.face.quad;
        quad.is_card_shaped(0.03 + quad.taper() / 2.0)
            && quad.taper() < 0.15
            && self.face.stands_out()
    }

    /// A part of a card can look like a small card, so size counts as well as the fit.
    pub fn merit(&self) -> f32 {
        let seen = self.columns.iter().flatten().filter(|place| place.unseen.is_none()).count()
            as f32
            / (CARD_COLUMNS * usize::from(CARD_ROWS)) as f32;
        (1.0 + self.tally.score().max(0.0))
            * seen
            * (0.5 + self.filling).min(1.0)
            * self.face.pitch().powi(2)
            * if self.is_whole { 1.1 } else { 1.0 }
            * if self.face.grid.is_adrift { 0.8 } else { 1.0 }
    }

    pub fn is_unmistakable(&self) -> bool {
        self.marks.digits_are_low.is_some()
            || self.doubtful() <= 4 && self.tally.stray_holes <= 2 + self.tally.holes / 4
    }

    /// Whether no other outline could do better.
    pub fn is_settled(&self) -> bool {
        let is_gridded =
            self.marks.digits_are_low.is_some() || self.tally.stray_holes <= self.tally.holes / 10;
        self.is_whole
            && self.doubtful() <= CARD_COLUMNS / 2
            && !self.face.grid.is_adrift
            && is_gridded
    }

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
            search.note(middle, advice::illegible("a card", self.face.is_too_blurred()));
            return None;
        }
        let mut piece =
            Piece::card(self.columns.iter().map(|column| judge::value(column)).collect());
        for (index, column) in self.columns.iter().enumerate() {
            let axes = self.face.axes(index as f32, 5.5);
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
        if self.face.grid.is_adrift || rests_on_outline && self.filling < 0.3 {
            judge::caution(
                &mut piece,
                "its edges are hidden, so the holes may all be some columns or rows out".into(),
            );
        }
        Some(Found { piece, bearing: Bearing::Card(self.marks), paper: Default::default() })
    }
}

/// Whether a good part of its holes show a plain ground.
fn has_crisp_holes(columns: &[Vec<Verdict>]) -> bool {
    let holes =
        || columns.iter().flatten().filter(|place| place.is_hole() && place.unseen.is_none());
    5 * holes().filter(|hole| hole.is_crisp).count() > 2 * holes().count()
}
