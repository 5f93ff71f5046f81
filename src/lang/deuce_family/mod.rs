//! What Alphacode and EASICODE share: cards, coding sheets, sequence numbers and the operator.

mod card;
mod figures;
mod findings;
mod lettering;
mod line;
mod operator;
mod sequence;
mod sheet;

pub(super) use card::Card;
pub(super) use figures::Figures;
pub(super) use findings::Findings;
pub(super) use lettering::{CODES, Lettering, card_of_text, overpunched};
pub(super) use line::{Line, Text, begins_remark, lines};
pub(super) use operator::Operator;
pub(super) use sequence::{FIRST_SERIAL_COLUMN, Serial, check_sequence, is_next_number, numbered};
pub(super) use sheet::{Columns, Entry, Heading, Record, cells, column_named, entries};

/// How many lines from its start a programme is recognised by.
pub(super) const OPENING_LINES: usize = 120;
