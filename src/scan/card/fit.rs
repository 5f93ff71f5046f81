//! The best grid for an outline: the whole card's where that fits, or else one found from the marks.

use glam::Vec2;

use super::grid::Grid;
use super::marks::Mark;
use super::quad::{ASPECT, Quad};
use super::size::WHOLE;
use super::tally::Tally;
use crate::scan::pyramid::Pyramid;

/// Of the 800 digits that a card has.
const MOST_DIGITS: usize = 500;
/// Too few marks to bend a grid by.
const FEW_MARKS: usize = 30;
/// Shares of the marks off the grid: with less, no other grid is sought, and no bend is.
const FEW_STRAYS: f32 = 0.1;
const VERY_FEW_STRAYS: f32 = 0.05;
/// A side is the picture's border if that is within this share of the outline's length.
const AT_BORDER: f32 = 0.006;

pub(super) struct Fit {
    pub grid: Grid,
    pub tally: Tally,
    /// Whether the outline is the card's own on all four sides.
    pub is_whole: bool,
    /// What it was fitted to.
    pub marks: Vec<Mark>,
}

impl Fit {
    fn new(grid: Grid, marks: &[Mark], is_whole: bool) -> Self {
        Self { tally: grid.tally(marks), grid, is_whole, marks: marks.to_vec() }
    }

    /// `find` gives the marks of an outline that is thought to span so many columns and rows.
    pub fn best(pyramid: &Pyramid, quad: &Quad, find: impl Fn(Vec2) -> Vec<Mark>) -> Self {
        let borders = borders(pyramid, quad);
        let marks = find(WHOLE);
        let grid = Grid::nominal().refined(&marks);
        // Where cards touch, the outline can be a column out, and the digits show it.
        let grid = if grid.tally(&marks).print >= MOST_DIGITS {
            grid.anchored(&marks, borders)
        } else {
            grid
        };
        let whole = Self::new(grid, &marks, true);
        let (has_exact_shape, has_rough_shape) =
            (quad.is_card_shaped(0.012), quad.is_card_shaped(0.1));
        let has_holes_to_fit = whole.tally.holes >= 8;
        let is_cropped =
            borders.as_flattened().contains(&true) && !has_exact_shape && has_holes_to_fit;
        let is_trusted = !is_cropped && !whole.grid.is_strained();
        if is_trusted && whole.has_pattern() && whole.tally.stray_share() < FEW_STRAYS {
            return whole;
        }

        // Another grid has to beat a trusted one clearly, and need only come near one that is not.
        let needed =
            if is_trusted { 1.1 * whole.tally.score() + 2.0 } else { 0.9 * whole.tally.score() };
        // An outline of another shape has lost some of its length, or some of its breadth.
        let stretch = quad.aspect() / ASPECT;
        let trimmed = WHOLE * Vec2::new(stretch.min(1.0), stretch.recip().min(1.0));
        let of_trimmed = || Self::from_marks(&find(trimmed), trimmed, borders);
        let fitted = Self::from_marks(&marks, WHOLE, borders)
            .or_else(|| (!has_rough_shape).then(of_trimmed)?);
        let fit = fitted.filter(|fitted| fitted.tally.score() > needed).unwrap_or(whole);
        let is_plain = fit.tally.stray_share() < VERY_FEW_STRAYS && !fit.grid.is_strained();
        if is_plain || marks.len() < FEW_MARKS { fit } else { fit.or_bent(borders) }
    }

    /// Refining is local, so it can lose its way and settle a column out. A smooth bend is a second
    /// witness: it is taken if it is better, and if the two disagree with little between them, the
    /// columns are in doubt.
    fn or_bent(mut self, borders: [[bool; 2]; 2]) -> Self {
        let marks = &self.marks;
        let grid = self.grid.bent(marks).map(|grid| grid.anchored(marks, borders).refined(marks));
        let bent = grid.map(|grid| Self::new(grid, marks, false)).filter(Self::has_pattern);
        let Some(mut bent) = bent else { return self };
        let (own, other) = (self.tally.score(), bent.tally.score());
        let margin = 0.03 * own + 2.0;
        let is_slipped = self.grid.slips_against(&bent.grid, marks);
        if other > own + margin || is_slipped && other > own {
            let leads_by_under_a_hole = other < own + 1.0;
            bent.grid.is_adrift |= is_slipped && leads_by_under_a_hole;
            return bent;
        }
        self.grid.is_adrift |= is_slipped && other > own - margin;
        self
    }

    fn from_marks(marks: &[Mark], extent: Vec2, borders: [[bool; 2]; 2]) -> Option<Self> {
        // Refining can slip a place, so the grid is anchored after it too.
        let grid = Grid::from_marks(marks, extent)?
            .anchored(marks, borders)
            .refined(marks)
            .anchored(marks, borders);
        Some(Self::new(grid, marks, false)).filter(Self::has_pattern)
    }

    pub fn refined(&self, marks: &[Mark]) -> Self {
        Self::new(self.grid.clone().refined(marks), marks, self.is_whole)
    }

    pub fn has_pattern(&self) -> bool {
        self.tally.has_pattern(self.is_whole)
    }
}

/// For each axis, which of the outline's two sides are the picture's border.
pub(super) fn borders(pyramid: &Pyramid, quad: &Quad) -> [[bool; 2]; 2] {
    [[3, 1], [0, 2]].map(|sides| {
        sides.map(|from| {
            let middle = quad.corners[from].midpoint(quad.corners[(from + 1) % 4]);
            !pyramid.contains(
                middle + (middle - quad.middle()).normalize_or_zero() * AT_BORDER * quad.length(),
            )
        })
    })
}
