//! What is decided about one place.

use glam::Vec2;

use crate::medium::Cause;

/// Log odds within which a place is in doubt: a chance of error above 5%.
pub(in crate::scan) const SURE: f32 = 3.0;
/// Odds for a place that is probably not a hole, but has to be looked at.
pub(in crate::scan) const SUSPECT: f32 = -SURE / 2.0;

#[derive(Clone, Copy, Debug)]
pub(in crate::scan) struct Verdict {
    pub at: Vec2,
    /// The natural logarithm of the odds on a hole.
    pub odds: f32,
    /// Whether it is evenly filled and sharply bounded, as only a hole is.
    pub is_crisp: bool,
    /// Why the place could not be seen, if it could not.
    pub unseen: Option<Cause>,
}

impl Verdict {
    pub fn is_hole(&self) -> bool {
        self.odds > if self.unseen.is_some() { SURE } else { 0.0 }
    }

    pub fn is_sure(&self) -> bool {
        self.unseen.is_none() && self.odds.abs() >= SURE
    }

    /// Leaves it as it was read, but in doubt.
    pub fn distrust(&mut self) {
        self.odds = self.odds.clamp(SUSPECT, -SUSPECT);
    }

    pub(super) fn confidence(&self) -> f32 {
        if self.unseen.is_some() { 0.5 } else { 1.0 / (1.0 + (-self.odds.abs()).exp()) }
    }
}
