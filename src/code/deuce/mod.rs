//! What the holes of a DEUCE card mean as words, as instructions and as numbers.

pub(crate) mod card;
pub(crate) mod instruction;
pub(crate) mod listing;
pub(crate) mod numbers;
pub(crate) mod triad;
