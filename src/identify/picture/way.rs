//! The four ways that a piece can be read, and how much sense each makes.

use glam::Vec2;

use crate::identify::codes;
use crate::identify::hints::Hints;
use crate::identify::item::{Content, Item};
use crate::medium::{Piece, Turn, mirrored};
use crate::object;
use crate::scan::Bearing;

/// A turn is from the way that the scanner read the piece.
impl Turn {
    pub(super) fn values(self, piece: &Piece) -> Vec<u16> {
        let turned =
            |&value: &u16| if self.is_mirrored { mirrored(value, piece.channels) } else { value };
        let mut values: Vec<u16> = piece.values.iter().map(turned).collect();
        if self.is_reversed {
            values.reverse();
        }
        values
    }

    /// Bits of evidence for text in any code, or for an object format. Other data has none,
    /// whichever way it is read.
    pub(super) fn sense(self, piece: &Piece, hints: &Hints) -> f32 {
        let values = self.values(piece);
        let fits = codes::rank(piece.kind, piece.channels, &values, hints);
        let by_sums = object::prove(piece.kind, &values, |_| true).map(|proof| proof.evidence);
        let by_code = fits.first().map(|fit| fit.evidence);
        let evidence = by_code.into_iter().chain(by_sums).fold(f32::MIN, f32::max);
        evidence.max(0.0) + (1.0 + (-evidence.abs()).exp2()).log2()
    }

    /// In the picture: the way from each value to the next, and from bit 0 to the highest.
    pub(super) fn directions(self, piece: &Piece) -> (Vec2, Vec2) {
        // A joined tape is of many pictures, and one of them may be upside down.
        let (mut along, mut across) = (Vec2::ZERO, Vec2::ZERO);
        for (here, next) in piece.sightings.iter().zip(piece.sightings.iter().skip(1)) {
            if let Some((low, high)) = here.holes.first().zip(here.holes.last())
                && (here.origin, here.time) == (next.origin, next.time)
            {
                along += Vec2::new(next.x - here.x, next.y - here.y);
                across += Vec2::new(high.x - low.x, high.y - low.y);
            }
        }
        let sign = |is_flipped: bool| if is_flipped { -1.0 } else { 1.0 };
        (
            along.normalize_or(Vec2::X) * sign(self.is_reversed),
            across.normalize_or(Vec2::Y) * sign(self.is_mirrored),
        )
    }

    /// Whether the highest bit is on the left hand of one who reads along the piece. So it is on
    /// the front of a card.
    pub(super) fn is_front(self, piece: &Piece) -> bool {
        let (along, across) = self.directions(piece);
        along.perp_dot(across) < 0.0
    }
}

/// A direction in a picture that has been turned clockwise.
pub(super) fn turned(direction: Vec2, degrees: u16) -> Vec2 {
    Vec2::from_angle(f32::from(degrees).to_radians()).rotate(direction)
}

/// The pieces from pictures, each with the index of its item.
pub(super) fn scanned(items: &mut [Item]) -> Vec<(usize, &mut Piece, Bearing)> {
    let mut pieces = Vec::new();
    for (index, item) in items.iter_mut().enumerate() {
        if let (Content::Punched(reading), Some(scanned)) = (&mut item.content, &item.scanned) {
            pieces.extend(
                reading
                    .pieces
                    .iter_mut()
                    .zip(&scanned.bearings)
                    .map(|(piece, &bearing)| (index, piece, bearing)),
            );
        }
    }
    pieces
}

/// A score in bits for each of `Turn::ALL`.
#[derive(Clone, Copy)]
pub(super) struct Scores(pub [f32; 4]);

impl Scores {
    pub const IMPOSSIBLE: f32 = -1e6;

    pub fn of(score: impl Fn(Turn) -> f32) -> Self {
        Self(Turn::ALL.map(score))
    }

    pub fn plus(self, more: impl Fn(Turn) -> f32) -> Self {
        Self(std::array::from_fn(|way| self.0[way] + more(Turn::ALL[way])))
    }

    pub fn best(&self) -> Turn {
        Turn::ALL[(0..4).fold(0, |best, way| if self.0[way] > self.0[best] { way } else { best })]
    }

    pub fn best_where(&self, holds: impl Fn(Turn) -> bool) -> f32 {
        Turn::ALL
            .into_iter()
            .zip(self.0)
            .filter(|(way, _)| holds(*way))
            .map(|(_, score)| score)
            .fold(Self::IMPOSSIBLE, f32::max)
    }

    /// How much better the best way is where `holds` than where it does not.
    pub fn lean(&self, holds: impl Fn(Turn) -> bool) -> f32 {
        self.best_where(&holds) - self.best_where(|way| !holds(way))
    }

    /// How far the best way leads any that gives other values.
    pub fn margin(&self, piece: &Piece) -> f32 {
        let chosen = self.best().values(piece);
        self.lean(|way| way.values(piece) == chosen)
    }
}

/// For each member of a group, how the others lean: their sum, with each and the whole capped,
/// since one member can always be the odd one out.
pub(super) fn others_lean(leans: &[f32], cap: f32) -> Vec<f32> {
    let capped = |lean: f32| lean.clamp(-cap, cap);
    let total: f32 = leans.iter().copied().map(capped).sum();
    leans.iter().map(|&own| capped(total - capped(own))).collect()
}
