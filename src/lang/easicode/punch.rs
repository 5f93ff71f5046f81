//! A programme and its numbers as cards.

use super::data::{Datum, Group};
use super::parse::Programme;
use super::syntax::{MOST_A_CARD, field};
use crate::lang::Diagnostic;
use crate::lang::deuce_family::{card_of_text, numbered};
use crate::medium::Piece;

/// The deck for a programme that was read without a fault.
pub(super) fn deck(programme: &Programme) -> Result<Vec<Piece>, Diagnostic> {
    let bindings =
        programme.bindings.iter().map(|(binding, _)| Ok(card_of_text(&binding.to_string())));
    let orders = programme.orders.iter().map(|order| {
        let fields = order.fields.iter().zip(field::WIDTHS);
        let text =
            fields.map(|(content, width)| format!("{:width$}", content.spelt(width))).collect();
        Ok(card_of_text(&numbered(text, order.sequence_number)))
    });
    bindings.chain(orders).chain(programme.numbers.iter().map(number_card)).collect()
}

/// A typed line of numbers is one card.
pub(super) fn number_card(group: &Group) -> Result<Piece, Diagnostic> {
    if let Some(spare) = group.data.get(MOST_A_CARD) {
        return Err(Diagnostic::error("a card has room for only six numbers").at(spare.span));
    }
    let fields: Result<String, _> = group.data.iter().map(Datum::field).collect();
    Ok(card_of_text(&fields?))
}
