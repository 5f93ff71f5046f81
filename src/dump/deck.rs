//! A deck as it is read, a column at a time, with any damage placed by card and offset.

use std::fmt::Display;
use std::ops::Range;

use super::Context;
use crate::error::{Error, Result};
use crate::limits::MOST_SALVAGED_CARDS;
use crate::medium::{CARD_COLUMNS, Cause, Doubt, Piece, Reading, push_piece};

pub(super) struct Deck {
    salvage: bool,
    salvaged: usize,
    cards: Vec<Piece>,
    pub card: Piece,
}

impl Deck {
    pub fn new(context: &Context) -> Self {
        Self { salvage: context.salvage, salvaged: 0, cards: Vec::new(), card: unpunched() }
    }

    pub fn push(&mut self, column: u16) {
        self.card.values.push(column);
    }

    /// Reports damage to the column that was pushed last.
    pub fn damaged(&mut self, place: impl Display, cause: impl Display) -> Result<()> {
        let column = self.card.values.len().clamp(1, CARD_COLUMNS);
        self.report(
            column - 1..column,
            Cause::Unstated,
            format!("column {column}, {place}: {cause}"),
        )
    }

    /// Reports that the card ends before the columns still to be pushed.
    pub fn truncated(&mut self, place: impl Display, cause: impl Display) -> Result<()> {
        let missing = self.card.values.len().min(CARD_COLUMNS - 1)..CARD_COLUMNS;
        self.report(missing, Cause::Incomplete, format!("{place}: the card is truncated: {cause}"))
    }

    /// For a format whose cards all have `length` bytes.
    pub fn check_length(&mut self, record: &[u8], offset: usize, length: usize) -> Result<()> {
        if record.len() >= length {
            return Ok(());
        }
        let cause = format!("it has {} of its {length} bytes", record.len());
        self.truncated(format_args!("offset {offset}"), cause)
    }

    pub fn report(&mut self, columns: Range<usize>, cause: Cause, message: String) -> Result<()> {
        let message = format!("card {}, {message}", self.cards.len() + 1);
        if !self.salvage {
            return Err(Error::new(format!(
                "{message} (--salvage reads on, and marks the damage)"
            )));
        }
        if self.card.cautions.is_empty() {
            self.salvaged += 1;
            if self.salvaged > MOST_SALVAGED_CARDS {
                let cause =
                    format!("over {MOST_SALVAGED_CARDS} cards are damaged; is this the format?");
                return Err(Error::new(cause).at(message));
            }
            self.card.cautions.push(message);
        }
        let first_new = self.card.doubts.last().map_or(0, |doubt| doubt.index + 1);
        let doubt = |index| Doubt { index, cause, holes: 0xfff, ..Doubt::default() };
        self.card.doubts.extend((columns.start.max(first_new)..columns.end).map(doubt));
        Ok(())
    }

    /// The columns that were not pushed are blank.
    pub fn end_card(&mut self) -> Result<()> {
        self.card.values.resize(CARD_COLUMNS, 0);
        push_piece(&mut self.cards, std::mem::replace(&mut self.card, unpunched()))
    }

    pub fn finish(self) -> Result<Reading> {
        if self.cards.is_empty() {
            return Err(Error::new("the file has no cards"));
        }
        Ok(Reading::of(self.cards))
    }
}

fn unpunched() -> Piece {
    let mut card = Piece::card(Vec::new());
    card.values.clear();
    card
}
