//! Whether cards are a deck that loads itself.

use super::hopper::{self, Card};
use crate::code::deuce::card::{self, OSLO_FIRST_COLUMN, ROWS, Words, word_columns};
use crate::code::deuce::instruction::{DESTINATION, Instruction};
use crate::code::deuce::triad::Triad;
use crate::lang::{Diagnostic, Source};

/// A deck whose first triad is broken still shows a whole one within so many cards.
const OPENING_CARDS: usize = 7;
/// No character has more holes.
const MOST_HOLES_OF_A_CHARACTER: u32 = 3;
const LEAST_INITIAL_ORDERS: usize = 2;

pub(super) fn likeness(source: &Source) -> f32 {
    let cards: Vec<Card> = hopper::punched(source).take(OPENING_CARDS).collect();
    let is_binary = |card: &Card| {
        card.columns.iter().any(|column| column.count_ones() > MOST_HOLES_OF_A_CHARACTER)
    };
    let Some(first) = cards.first() else { return 0.0 };
    if cards.iter().any(|card| Triad::meant_by(&card.words).is_some()) {
        0.95
    } else if is_initial(first) && is_binary(first) {
        0.7
    } else if Triad::opened_by(&first.words).is_some() && is_binary(first)
        || other_columns(&cards).is_some()
    {
        0.6
    } else {
        0.0
    }
}

/// An initial card is obeyed straight from the reader. Each of its stoppers waits for the next row,
/// which is therefore left blank.
pub(super) fn is_initial(card: &Card) -> bool {
    let words: &Words = &card.words;
    let punched = || (0..ROWS).filter(|&row| words[row] != 0);
    let is_in_place = |row: usize| {
        let order = Instruction(words[row]);
        let is_followed = |&next: &u32| order.is_stopper() && order == order.decoded() && next == 0;
        order.get(DESTINATION) != 0 && words.get(row + 1).is_none_or(is_followed)
    };
    punched().count() >= LEAST_INITIAL_ORDERS && punched().all(is_in_place)
}

/// The refusal of a deck that was punched for the Oslo machine.
pub(super) fn other_columns(cards: &[Card]) -> Option<Diagnostic> {
    let opens_triad = |card: &&Card| {
        Triad::meant_by(&card::words(&card.columns[word_columns(OSLO_FIRST_COLUMN)])).is_some()
    };
    let card = cards.iter().take(OPENING_CARDS).find(opens_triad)?;
    let message = "not emulated: the words of this deck lie in columns 1-32, and not in 21-52";
    let advice = "`convert --to deuce-words` lists it, and `columns 21-52` at the top moves them";
    Some(Diagnostic::error(message).at(card.span).noting(advice))
}
