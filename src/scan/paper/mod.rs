//! What a strip's paper shows beside its holes: whether it ends, its grain and its spacing.

mod ends;
mod grain;
mod likeness;
mod rung;
mod spacing;

use glam::Vec2;

use super::pyramid::Pyramid;
use crate::medium::{Kind, Piece, Turn};
use spacing::Spacing;

pub(crate) use ends::End;
pub(super) use ends::of as ends_of;
pub(crate) use grain::Grain;
pub(crate) use likeness::Likeness;
pub(super) use rung::{Ladder, Rung};

/// Grain is sampled twice a pitch, from a copy whose pixels average what lies between.
const GRAIN_PIXELS_A_PITCH: f32 = 5.0;
/// A feed hole is sampled ten times a pitch.
const SPACING_PIXELS_A_PITCH: f32 = 7.0;

#[derive(Clone, Default)]
pub(crate) struct Paper {
    /// Before the first frame, and after the last.
    pub ends: [End; 2],
    pub grain: Grain,
    pub spacing: Spacing,
    /// Whether the highest bit is on the left hand of one who reads along it. Turning the picture
    /// round changes that only by changing which way it is read.
    pub is_front: bool,
}

impl Paper {
    /// `stored` takes a point of the piece's sightings to the pyramid. A card has none.
    pub(super) fn of(piece: &Piece, pyramid: &Pyramid, stored: impl Fn(Vec2) -> Vec2) -> Self {
        let Some(ladder) = Ladder::of(piece, &stored).filter(|_| piece.kind == Kind::Tape) else {
            return Self::default();
        };
        let middle = ladder.rungs[ladder.rungs.len() / 2];
        let level = pyramid.showing(middle.along.length(), GRAIN_PIXELS_A_PITCH);
        let holes: Vec<u16> = piece.values.iter().map(|&value| ladder.with_feed(value)).collect();
        let colour = |point: Vec2| pyramid.contains(point).then(|| level.at(point));
        let fine = pyramid.showing(middle.along.length(), SPACING_PIXELS_A_PITCH);
        let feeds = piece.sightings.iter().zip(&ladder.rungs);
        let feeds: Vec<(Vec2, Vec2)> =
            feeds.map(|(seen, rung)| (stored(Vec2::new(seen.x, seen.y)), rung.along)).collect();
        Self {
            spacing: Spacing::measure(&feeds, &|at| pyramid.contains(at).then(|| fine.at(at))),
            ends: ends::of(piece, &ladder, &colour),
            grain: Grain::sample(&ladder, &holes, |point| Some(colour(point)?.x)),
            is_front: middle.along.perp_dot(middle.across) < 0.0,
        }
    }

    pub fn turn(&mut self, turn: Turn) {
        if turn.is_reversed {
            self.ends.reverse();
            self.spacing.reverse();
        }
        self.grain.turn(turn);
        self.is_front ^= turn.is_reversed != turn.is_mirrored;
    }
}
