//! The four ways round that a piece can be read.

use super::Piece;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Turn {
    pub is_reversed: bool,
    pub is_mirrored: bool,
}

impl Turn {
    pub const REVERSED: Self = Self { is_reversed: true, is_mirrored: false };
    /// Beginning with none.
    pub const ALL: [Self; 4] = [
        Self { is_reversed: false, is_mirrored: false },
        Self::REVERSED,
        Self { is_reversed: false, is_mirrored: true },
        Self { is_reversed: true, is_mirrored: true },
    ];

    pub fn is_none(self) -> bool {
        self == Self::default()
    }

    pub fn then(self, next: Self) -> Self {
        let is_reversed = self.is_reversed != next.is_reversed;
        Self { is_reversed, is_mirrored: self.is_mirrored != next.is_mirrored }
    }

    pub fn describe(self) -> &'static str {
        match (self.is_reversed, self.is_mirrored) {
            (false, false) => "as it stands",
            (true, false) => "reversed",
            (false, true) => "mirrored",
            (true, true) => "reversed and mirrored",
        }
    }

    /// The flags that ask for it.
    pub fn flags(self) -> &'static str {
        match (self.is_reversed, self.is_mirrored) {
            (false, false) => "--frame-order forward --bit-order normal",
            (true, false) => "--frame-order reversed --bit-order normal",
            (false, true) => "--frame-order forward --bit-order mirrored",
            (true, true) => "--frame-order reversed --bit-order mirrored",
        }
    }

    pub fn apply_to(self, piece: &mut Piece) {
        if self.is_reversed {
            piece.reverse();
        }
        if self.is_mirrored {
            piece.mirror();
        }
    }
}
