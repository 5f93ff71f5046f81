//! The best grid for an outline: the whole card's where that fits, or else one found from the marks.

use glam::Vec2;

use super::grid::{Grid, Tally};
use super::marks::Mark;
use super::quad::{ASPECT, Quad};
use super::size::WHOLE;
use crate::scan::pyramid::Pyramid;
use crate::scan::statistics::best;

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
        let grid =
            if grid.tally(&marks).print >= 500 { grid.anchored(&marks, borders) } else { grid };
        let whole = Self::new(grid, &marks, true);
        let is_cropped = borders.as_flattened().contains(&true)
            && !quad.is_card_shaped(0.012)
            && whole.tally.holes >= 8;
        let is_trusted = !is_cropped && !whole.grid.is_strained();
        if is_trusted && whole.has_pattern() && whole.tally.stray_share() < 0.1 {
            return whole;
        }

        let needed =
            if is_trusted { 1.1 * whole.tally.score() + 2.0 } else { 0.9 * whole.tally.score() };
        // An outline of another shape has lost some of its length, or some of its breadth.
        let stretch = quad.aspect() / ASPECT;
        let trimmed = WHOLE * Vec2::new(stretch.min(1.0), stretch.recip().min(1.0));
        let of_trimmed = || Self::from_marks(&find(trimmed), trimmed, borders);
        let fitted = Self::from_marks(&marks, WHOLE, borders)
            .or_else(|| (!quad.is_card_shaped(0.1)).then(of_trimmed)?);
        let fit = fitted.filter(|fitted| fitted.tally.score() > needed).unwrap_or(whole);
        if fit.tally.stray_share() < 0.05 || marks.len() < 30 {
            return fit;
        }
        // Refining can lose its way on a bent card, and settle a column out.
        let straight = [
            Some(Grid::nominal()),
            Grid::from_marks(&marks, WHOLE).map(|grid| grid.anchored(&marks, borders)),
        ];
        let followed = straight.into_iter().flatten().map(|grid| {
            let grid =
                grid.followed(&marks).refined(&marks).refined(&marks).anchored(&marks, borders);
            Self::new(grid, &marks, false)
        });
        let needed = 1.03 * fit.tally.score() + 2.0;
        let better = followed.filter(|other| other.has_pattern() && other.tally.score() > needed);
        best(better, |other| other.tally.score()).unwrap_or(fit)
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
                middle + (middle - quad.middle()).normalize_or_zero() * 0.006 * quad.length(),
            )
        })
    })
}
