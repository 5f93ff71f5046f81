//! A piece as it was read, with what its paper shows.

use super::paper::Paper;
use crate::medium::Piece;

#[derive(Clone)]
pub(crate) struct Found {
    pub piece: Piece,
    pub bearing: Bearing,
    pub paper: Paper,
}

/// What the paper says about which way round a piece lies, as it was read.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Bearing {
    /// Nothing on a tape shows its direction, but its feed track is usually off centre.
    Tape {
        is_symmetric: bool,
    },
    Card(CardMarks),
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CardMarks {
    pub cut: Option<Corner>,
    /// Whether this face is printed.
    pub is_printed: bool,
    /// Whether the ten rows of printed digits begin two rows below row 12, where there are any.
    pub digits_are_low: Option<bool>,
    /// Whether those digits face the way that the columns were read.
    pub digits_run_forwards: Option<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Corner {
    pub by_column_1: bool,
    pub by_row_12: bool,
}
