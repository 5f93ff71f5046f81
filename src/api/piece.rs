//! Holes, and the doubts about them.

use crate::medium;

/// One strip of tape, or one card.
#[derive(Clone, Debug)]
pub struct Piece {
    piece: medium::Piece,
    doubts: Vec<Doubt>,
}

/// What a [`Piece`] is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Medium {
    /// Paper tape, whose values are frames.
    Tape,
    /// A punched card, whose values are columns.
    Card,
}

/// A frame or column whose value may be wrong.
#[derive(Clone, Debug)]
pub struct Doubt {
    doubt: medium::Doubt,
    pixel: Option<(u32, u32)>,
}

/// Why a value is in [`Doubt`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cause {
    /// A place looks like neither a hole nor paper.
    Unclear,
    /// Part of it is torn off or outside the picture.
    Incomplete,
    /// It is covered. In a hidden stretch of tape the number of frames is an estimate too.
    Hidden,
    /// Two reads disagree.
    Conflict,
    /// Tape is missing beside it, which no picture shows.
    Gap,
    /// It is in a stretch of blank or repeating tape whose length is an estimate.
    Length,
    /// No cause is given, or it is in the [warnings](crate::Material::warnings).
    Unstated,
}

impl Piece {
    pub(super) fn new(mut piece: medium::Piece) -> Self {
        let sightings = std::mem::take(&mut piece.sightings);
        let located = |doubt: medium::Doubt| {
            let pixel = sightings.get(doubt.index).map(|seen| (seen.x as u32, seen.y as u32));
            Doubt { doubt, pixel }
        };
        Self { doubts: piece.doubts.drain(..).map(located).collect(), piece }
    }

    /// Tape or card.
    pub fn medium(&self) -> Medium {
        match self.piece.kind {
            medium::Kind::Tape => Medium::Tape,
            medium::Kind::Card => Medium::Card,
        }
    }

    /// How many holes a value can have: 5 to 12 on tape, and 12 on a card.
    pub fn channels(&self) -> u8 {
        self.piece.channels
    }

    /// Its frames or columns.
    ///
    /// A frame's bit 0 is the outer hole on the two-hole side of 5-hole tape, and on the three-hole
    /// side of wider tape. In a column, row 12 is `0x800`, row 11 `0x400`, row 0 `0x200` and row 9
    /// `0x001`.
    pub fn values(&self) -> &[u16] {
        &self.piece.values
    }

    /// The values that may be wrong, in order.
    pub fn doubts(&self) -> impl Iterator<Item = &Doubt> {
        self.doubts.iter()
    }

    /// What is uncertain about the piece as a whole, such as its width or which side is up.
    pub fn cautions(&self) -> impl Iterator<Item = &str> {
        self.piece.cautions.iter().map(String::as_str)
    }
}

impl Doubt {
    /// Into the piece's [values](Piece::values), from 0.
    pub fn index(&self) -> usize {
        self.doubt.index
    }

    /// Why it is in doubt.
    pub fn cause(&self) -> Cause {
        match self.doubt.cause {
            medium::Cause::Unclear => Cause::Unclear,
            medium::Cause::Incomplete => Cause::Incomplete,
            medium::Cause::Hidden => Cause::Hidden,
            medium::Cause::Conflict => Cause::Conflict,
            medium::Cause::Gap => Cause::Gap,
            medium::Cause::Length => Cause::Length,
            medium::Cause::Unstated => Cause::Unstated,
        }
    }

    /// The holes that may be wrong, as a mask. None where any of them may be.
    pub fn holes(&self) -> Option<u16> {
        Some(self.doubt.holes).filter(|&mask| mask != 0)
    }

    /// Other values that it may have, likeliest first. There may be none.
    pub fn alternatives(&self) -> &[u16] {
        &self.doubt.alternatives
    }

    /// Where it lies in its picture, if it has one: x and y from the top left, as it is shown.
    pub fn pixel(&self) -> Option<(u32, u32)> {
        self.pixel
    }
}
