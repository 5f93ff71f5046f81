//! Tapes and cards as values, with what is in doubt about them. No I/O.

mod breaks;
pub(crate) mod dimensions;
mod doubt;
mod edit;
mod editing;
mod piece;
mod reading;
mod sighting;
mod turn;

pub(crate) use breaks::clock;
pub(crate) use doubt::{Cause, Doubt};
pub(crate) use edit::Edit;
pub(crate) use piece::{CARD_COLUMNS, CARD_ROWS, Kind, Piece, channels_needed, mirrored};
pub(crate) use reading::{Origin, Reading, check_pieces, push_piece};
pub(crate) use sighting::{Hole, Sighting};
pub(crate) use turn::Turn;
