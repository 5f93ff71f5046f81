//! Where a strip's feed holes lie in the picture, to tell it from what lies beside it.

use glam::Vec2;

use crate::scan::Found;

/// Pitches from a strip's feed track within which another is a part of the same tape.
const IN_LINE: f32 = 3.0;
/// The far edge of the widest tape is 6.1 pitches from its feed track.
const OFF_THE_PAPER: f32 = 7.0;

/// At least one feed hole.
pub(super) struct Track(pub Vec<Vec2>);

impl Track {
    pub fn of(strip: &Found) -> Self {
        Self(strip.piece.sightings.iter().map(|seen| Vec2::new(seen.x, seen.y)).collect())
    }

    /// Whether the other goes on from it, as the parts of a tape on each side of a hand do.
    pub fn is_in_line(&self, other: &Self) -> bool {
        other.ends().into_iter().any(|end| self.pitches_to(end) < IN_LINE)
    }

    /// Whether a point is off the tape, and off the way that it goes.
    pub fn is_beside(&self, point: Vec2) -> bool {
        self.pitches_to(point) > OFF_THE_PAPER
    }

    fn ends(&self) -> [Vec2; 2] {
        [self.0[0], self.0[self.0.len() - 1]]
    }

    /// From the line through its ends, or from a feed hole where it sags from that.
    fn pitches_to(&self, point: Vec2) -> f32 {
        let [start, end] = self.ends();
        let from_line = (end - start).normalize_or_zero().perp_dot(point - start).abs();
        let nearest = self.0.iter().map(|feed| feed.distance(point)).fold(from_line, f32::min);
        nearest * (self.0.len() - 1) as f32 / start.distance(end).max(1.0)
    }
}
