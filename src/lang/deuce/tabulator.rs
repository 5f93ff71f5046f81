//! Lists the cards that come out of the punch, a line a card.

use super::hopper::FIELD;
use crate::code::deuce::card::{self, Words};
use crate::code::deuce::numbers::Numbers;
use crate::lang::{Console, Diagnostic, Halt};
use crate::medium::Piece;

/// How the tabulator's plugboard is set up.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wiring {
    Decimal,
    Binary,
}

pub(super) struct Tabulator {
    /// None where each card is judged by its holes.
    wiring: Option<Wiring>,
    pub cards: usize,
    /// What is to be said, once, of the first card that was not plainly of its kind.
    pub remark: Option<Diagnostic>,
}

impl Tabulator {
    pub fn new(wiring: Option<Wiring>) -> Self {
        Self { wiring, cards: 0, remark: None }
    }

    pub fn list(&mut self, words: Words, console: &mut Console) -> Result<(), Halt> {
        let mut card = Piece::card(Vec::new());
        (0..).zip(words).for_each(|(row, word)| card::punch(&mut card.values[FIELD], row, word));
        self.cards += 1;
        let line = match self.decimal(Numbers::read(&card.values[FIELD])) {
            Some(numbers) => numbers.to_string(),
            None => words.map(|word| word.cast_signed().to_string()).join(" "),
        };
        console.punch_card(card)?;
        console.print(&(line + "\n"))
    }

    /// The numbers, if the card is to be listed by them.
    fn decimal(&mut self, numbers: Option<Numbers>) -> Option<Numbers> {
        let (is_decimal, doubt) = match (self.wiring, &numbers) {
            (Some(Wiring::Binary), _) | (None, None) => (false, None),
            (Some(Wiring::Decimal), Some(_)) => (true, None),
            (Some(Wiring::Decimal), None) => {
                (false, Some("is not decimal, and is listed as words"))
            }
            (None, Some(numbers)) if numbers.is_plain() => (true, None),
            (None, Some(numbers)) if numbers.is_signed() && numbers.digits() > 1 => {
                (true, Some("is listed as decimal, but could be binary (--tabulate binary)"))
            }
            (None, Some(numbers)) if numbers.digits() > 1 => {
                (false, Some("is listed as words, but could be decimal (--tabulate decimal)"))
            }
            (None, Some(_)) => (false, None),
        };
        if let Some(doubt) = doubt.filter(|_| self.remark.is_none()) {
            self.remark = Some(Diagnostic::note(format!("result card {} {doubt}", self.cards)));
        }
        numbers.filter(|_| is_decimal)
    }
}
