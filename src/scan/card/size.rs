//! A card, measured in its own columns and rows.

use glam::Vec2;

use crate::medium::dimensions::card;

/// A whole card in columns and rows, and its top left place from its corner.
pub(super) const WHOLE: Vec2 =
    Vec2::new(card::WIDTH / card::COLUMN_PITCH, card::HEIGHT / card::ROW_PITCH);
pub(super) const FIRST: Vec2 =
    Vec2::new(card::FIRST_COLUMN / card::COLUMN_PITCH, card::FIRST_ROW / card::ROW_PITCH);
/// The bottom right place, from the top left one.
pub(super) const LAST: Vec2 = Vec2::new(79.0, 11.0);
/// The lengths of a column and of a row, in columns.
pub(super) const LENGTHS: Vec2 = Vec2::new(1.0, card::ROW_PITCH / card::COLUMN_PITCH);
