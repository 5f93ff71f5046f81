//! DEUCE cards, binary and decimal.

pub(super) mod crd;
pub(super) mod decimal;
pub(super) mod words;

use std::ops::Range;

use crate::code::deuce::card::{MARK_I_FIRST_COLUMN, word_columns};
use crate::dump::{Context, Format, Holds};
use crate::medium::CARD_COLUMNS;

/// What the formats of this folder have in common.
const DECK: Format = Format { holds: Holds::Cards, code: Some("deuce"), ..Format::PLAIN };

fn stated_columns(context: &Context) -> Range<usize> {
    word_columns(context.first_column.unwrap_or(MARK_I_FIRST_COLUMN))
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
