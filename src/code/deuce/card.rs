//! A binary card has a 32-bit word in each row, Y, X and 0 to 9, with its least significant digit on
//! the left.

use std::ops::Range;

use crate::code::holes::row_hole;
use crate::medium::CARD_COLUMNS;

pub(crate) const WORD_DIGITS: usize = 32;
pub(crate) const ROWS: usize = 12;
pub(crate) const ROW_NAMES: [&str; ROWS] =
    ["Y", "X", "0", "1", "2", "3", "4", "5", "6", "7", "8", "9"];
/// Where a word begins on a Mark I machine, and on the one in Oslo.
pub(crate) const MARK_I_FIRST_COLUMN: usize = 21;
pub(crate) const OSLO_FIRST_COLUMN: usize = 1;

/// From the top of the card.
pub(crate) type Words = [u32; ROWS];

/// From 0, for a word that begins in column `first`.
pub(crate) fn word_columns(first: usize) -> Range<usize> {
    let start = first.saturating_sub(1).min(CARD_COLUMNS - WORD_DIGITS);
    start..start + WORD_DIGITS
}

/// Of the 32 columns that hold them.
pub(crate) fn words(columns: &[u16]) -> Words {
    std::array::from_fn(|row| {
        let digit = |column: &u16| u32::from(column & row_hole(row) != 0);
        columns.iter().rev().fold(0, |word, column| word << 1 | digit(column))
    })
}

/// Adds a word's holes to a row of its 32 columns.
pub(crate) fn punch(columns: &mut [u16], row: usize, word: u32) {
    for (digit, column) in columns.iter_mut().enumerate() {
        *column |= if word >> digit & 1 == 1 { row_hole(row) } else { 0 };
    }
}
