//! DEUCE cards. A binary card has a 32-bit word in each row, Y, X and 0 to 9, with its least
//! significant digit on the left.

pub(super) mod crd;
pub(super) mod decimal;
mod instruction;
mod triad;
pub(super) mod words;

use std::ops::Range;

use crate::code::holes::row_hole;
use crate::dump::{Context, Format, Holds};
use crate::medium::CARD_COLUMNS;

/// What the formats of this folder have in common.
const DECK: Format = Format { holds: Holds::Cards, code: Some("deuce"), ..Format::PLAIN };

const WORD_DIGITS: usize = 32;
const ROWS: usize = 12;
/// Where a word begins on a Mark I machine, and on the one in Oslo.
const MARK_I_FIRST_COLUMN: usize = 21;
const OSLO_FIRST_COLUMN: usize = 1;

/// From 0, for a word that begins in column `first`.
fn word_columns(first: usize) -> Range<usize> {
    let start = first.saturating_sub(1).min(CARD_COLUMNS - WORD_DIGITS);
    start..start + WORD_DIGITS
}

fn stated_columns(context: &Context) -> Range<usize> {
    word_columns(context.first_column.unwrap_or(MARK_I_FIRST_COLUMN))
}

fn word(columns: &[u16], row: usize) -> u32 {
    columns.iter().rev().fold(0, |word, column| word << 1 | u32::from(column & row_hole(row) != 0))
}

/// Reads `7-15` or `47`, and gives the columns from 0.
pub(crate) fn parse_columns(text: &str) -> Result<Range<usize>, String> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match (first.trim().parse::<usize>(), last.trim().parse()) {
        (Ok(first), Ok(last)) if 1 <= first && first <= last && last <= CARD_COLUMNS => {
            Ok(first - 1..last)
        }
        _ => Err(format!("{} is not columns such as 7-15, from 1 to 80", super::quoted(text))),
    }
}

fn spell_columns(columns: &Range<usize>) -> String {
    match columns.len() {
        1 => columns.end.to_string(),
        _ => format!("{}-{}", columns.start + 1, columns.end),
    }
}
