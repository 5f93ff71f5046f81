//! What the user has said, overriding what the content suggests.

use std::sync::Arc;

use crate::code::Code;
use crate::dump::Context;
use crate::lang::Language;
use crate::medium::Turn;

#[derive(Clone, Default)]
pub(crate) struct Hints {
    pub format: Option<String>,
    pub code: Option<Arc<Code>>,
    pub channels: Option<u8>,
    /// Also set for a programme's data, which is then expected to be typed numbers.
    pub language: Option<&'static dyn Language>,
    /// Whether a dump runs from the tape's end to its start.
    pub is_reversed: Option<bool>,
    /// Whether a dump counts its channels from the other edge.
    pub is_mirrored: Option<bool>,
    /// Where a DEUCE word begins, from 1.
    pub first_column: Option<usize>,
    /// Whether a damaged card is kept, in doubt.
    pub salvage: bool,
    pub picture: PictureHints,
    /// A family of codes to do without, to show what becomes of a stranger.
    #[cfg(test)]
    pub left_out: Option<String>,
}

/// What the user has said about the pictures.
#[derive(Clone, Default)]
pub(crate) struct PictureHints {
    pub shows_front: Option<bool>,
    /// Degrees clockwise that would make a picture upright.
    pub turn: Option<u16>,
    /// Whether to keep each file's bytes, to draw on its pictures later.
    pub keep_file: bool,
}

impl Hints {
    pub(super) fn context(&self) -> Context<'_> {
        let Self { first_column, salvage, .. } = *self;
        Context { code: self.code.as_deref(), first_column, salvage, ..Context::default() }
    }

    pub(super) fn stated_turn(&self) -> Turn {
        Turn {
            is_reversed: self.is_reversed == Some(true),
            is_mirrored: self.is_mirrored == Some(true),
        }
    }

    /// The further turns that are left open, beginning with none.
    pub(super) fn open_turns(&self) -> impl Iterator<Item = Turn> + use<> {
        let (may_reverse, may_mirror) = (self.is_reversed.is_none(), self.is_mirrored.is_none());
        Turn::ALL.into_iter().filter(move |turn| {
            (may_reverse || !turn.is_reversed) && (may_mirror || !turn.is_mirrored)
        })
    }
}
