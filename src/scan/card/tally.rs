//! How many of a card's marks lie on a grid, and whether that could be chance.

use super::marks::{Mark, PRINT_WEIGHT};

/// The share of marks that fall on any grid.
const BY_CHANCE: f32 = 0.2;
/// Standard deviations above chance that make a pattern of print.
const PRINT_DEVIATIONS: f32 = 18.0;
/// What a hole off the grid takes from the score, where one on it adds 1.
const STRAY_COST: f32 = 0.5;

/// The marks on a grid and off it.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub holes: usize,
    pub stray_holes: usize,
    pub print: usize,
    pub stray_print: usize,
    /// Whether most of what there is in some ten columns lies off the grid, or holes lie just beyond it.
    pub is_astray: bool,
}

impl Tally {
    pub fn count(&mut self, mark: &Mark, is_on_grid: bool) {
        *match (mark.is_hole, is_on_grid) {
            (true, true) => &mut self.holes,
            (true, false) => &mut self.stray_holes,
            (false, true) => &mut self.print,
            (false, false) => &mut self.stray_print,
        } += 1;
    }

    /// Whether too many marks lie on the grid for chance. A grid fitted to the marks needs more.
    pub fn has_pattern(&self, is_whole: bool) -> bool {
        let (least_share, hole_deviations) = if is_whole { (0.45, 4.8) } else { (0.62, 7.0) };
        let is_beyond_chance = |on: usize, off: usize, deviations: f32| {
            let (on, all) = (on as f32, (on + off) as f32);
            on >= least_share * all
                && on - BY_CHANCE * all > deviations * (all * BY_CHANCE * (1.0 - BY_CHANCE)).sqrt()
        };
        is_beyond_chance(self.holes, self.stray_holes, hole_deviations)
            || is_beyond_chance(self.print, self.stray_print, PRINT_DEVIATIONS)
    }

    /// Where the grid slips a column, the holes on the way lie between two.
    pub fn may_have_slipped(&self) -> bool {
        let are_several = self.stray_holes >= 5;
        let are_out_of_proportion = 7 * self.stray_holes > self.holes + self.print / 4;
        self.is_astray || are_several && are_out_of_proportion
    }

    pub fn stray_share(&self) -> f32 {
        let strays = self.stray_holes + self.stray_print;
        strays as f32 / (strays + self.holes + self.print).max(1) as f32
    }

    pub fn of_print(&self) -> Self {
        Self { holes: 0, ..*self }
    }

    pub fn score(&self) -> f32 {
        self.holes as f32 - STRAY_COST * self.stray_holes as f32 + PRINT_WEIGHT * self.print as f32
    }
}
