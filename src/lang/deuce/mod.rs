//! What Alphacode and EASICODE share: cards, coding sheets, sequence numbers and the operator.

mod card;
mod figures;
mod findings;
mod line;
mod operator;
mod run_loop;
mod sequence;
mod sheet;

#[cfg(test)]
mod tests;

pub(super) use card::{Card, Lettering, card_of_text, overpunched};
pub(super) use figures::Figures;
pub(super) use findings::Findings;
pub(super) use line::{Line, Text, begins_remark, lines};
pub(super) use operator::Operator;
pub(super) use run_loop::{Step, Stepper, run_ops};
pub(super) use sequence::{Serial, check_sequence, numbered};
pub(super) use sheet::{Entry, Layout, Record, column_named, entries};

pub(super) const CODES: &[&str] = &["deuce", "deuce-oslo"];

/// How many lines from its start a programme is recognised by.
pub(super) const OPENING_LINES: usize = 120;

/// The orderings that a comparison accepts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Relation {
    // A bit each for less, equal and greater.
    Equal = 0b010,
    Unequal = 0b101,
    AsBig = 0b110,
    Bigger = 0b100,
}

impl Relation {
    #[inline(always)]
    pub fn holds<T: PartialOrd>(self, left: T, right: T) -> bool {
        self as u8 >> (u8::from(left >= right) + u8::from(left > right)) & 1 == 1
    }
}
