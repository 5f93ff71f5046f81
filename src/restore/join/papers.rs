//! What two views' paper says about an offset, beside their holes: its grain, and how unevenly it
//! was punched. Each is weighed against what the sure overlaps of the same run show.

use crate::medium::Turn;
use crate::scan::{Likeness, Paper};

/// The least correlations that are taken for the same paper. That of the spacing is Fisher's z.
const FAINT_GRAIN: f32 = 0.2;
const FAINT_SPACING: f32 = 0.6;
/// A true overlap is expected to show this share of what is usual.
const MOST_OF_USUAL: f32 = 0.7;
/// What unlike paper costs at most, in bits. One of the pictures may only be out of focus.
const UNLIKE: f32 = 16.0;
/// Fewer sure overlaps than these do not show what is usual.
const FEWEST_FOR_GRAIN: usize = 2;
const FEWEST_FOR_SPACING: usize = 3;

#[derive(Clone, Copy, Default)]
pub(super) struct Correlations {
    pub grain: f32,
    pub spacing: f32,
}

impl Correlations {
    /// What three in four of these overlaps reach, or 0 if they are too few.
    pub fn usual(overlaps: &[Self]) -> Self {
        let quartile = |of: fn(&Self) -> f32, fewest: usize| {
            let mut all: Vec<f32> = overlaps.iter().map(of).collect();
            all.sort_by(f32::total_cmp);
            if all.len() >= fewest { all[all.len() / 4] } else { 0.0 }
        };
        Self {
            grain: quartile(|it| it.grain, FEWEST_FOR_GRAIN),
            spacing: quartile(|it| it.spacing, FEWEST_FOR_SPACING),
        }
    }
}

pub(super) struct Papers<'a> {
    first: &'a Paper,
    second: Paper,
    chance: Correlations,
}

impl<'a> Papers<'a> {
    pub fn new(first: &'a Paper, second: &Paper, turn: Turn) -> Self {
        let mut second = second.clone();
        second.turn(turn);
        let grain = Likeness::chance([first.grain.frames(), second.grain.frames()], |offset| {
            first.grain.likeness(&second.grain, offset)
        });
        let spacing =
            Likeness::chance([first.spacing.frames(), second.spacing.frames()], |offset| {
                first.spacing.likeness(&second.spacing, offset)
            });
        Self { first, second, chance: Correlations { grain, spacing } }
    }

    /// Bits for the same paper, where the second begins on frame `offset` of the first.
    pub fn at(&self, offset: isize, usual: Correlations) -> (f32, Correlations) {
        let grain = self.first.grain.likeness(&self.second.grain, offset);
        let spacing = self.first.spacing.likeness(&self.second.spacing, offset);
        let by_grain = grain
            .bits((MOST_OF_USUAL * usual.grain).max(FAINT_GRAIN), self.chance.grain)
            .max(if usual.grain >= FAINT_GRAIN { -UNLIKE } else { 0.0 });
        let by_spacing = match usual.spacing >= FAINT_SPACING {
            true => spacing.bits(MOST_OF_USUAL * usual.spacing, self.chance.spacing),
            false => 0.0,
        };
        let bits = (by_grain + by_spacing.max(-UNLIKE)).max(-UNLIKE);
        (bits, Correlations { grain: grain.correlation, spacing: spacing.correlation })
    }
}
