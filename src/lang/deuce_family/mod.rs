//! What Alphacode and EASICODE share: cards, coding sheets, sequence numbers and the operator.

mod card;
mod figures;
mod findings;
mod line;
mod operator;

mod sequence;
mod sheet;

pub(super) use card::{Card, Lettering, card_of_text, overpunched};
pub(super) use figures::Figures;
pub(super) use findings::Findings;
pub(super) use line::{Line, Text, begins_remark, lines};
pub(super) use operator::Operator;

pub(super) use sequence::{Serial, check_sequence, numbered};
pub(super) use sheet::{Entry, Layout, Record, column_named, entries};

pub(super) const CODES: &[&str] = &["deuce", "deuce-oslo"];

/// How many lines from its start a programme is recognised by.
pub(super) const OPENING_LINES: usize = 120;
