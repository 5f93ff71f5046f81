//! A reading as the formats see it: bare frames, or cards of 80 columns.

use crate::medium::{CARD_COLUMNS, Piece, Reading, channels_needed};

/// The narrowest tape that holds the frames.
pub(super) fn tape(values: Vec<u16>) -> Piece {
    Piece::tape(channels_needed(values.iter().copied().max().unwrap_or(0)), values)
}

/// The columns of each card, with the piece that they are from. Tape is cut into cards' lengths.
pub(super) fn cards(
    reading: &Reading,
) -> impl Iterator<Item = ([u16; CARD_COLUMNS], &Piece)> + Clone {
    reading.pieces.iter().flat_map(|piece| {
        piece.values.chunks(CARD_COLUMNS).map(move |values| {
            (std::array::from_fn(|column| values.get(column).copied().unwrap_or(0)), piece)
        })
    })
}

pub(super) fn frames(reading: &Reading) -> impl Iterator<Item = u16> + '_ {
    reading.pieces.iter().flat_map(|piece| piece.values.iter().copied())
}
