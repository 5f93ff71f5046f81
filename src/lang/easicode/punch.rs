//! A programme and its numbers as cards.

use super::check::Translation;
use super::data::{Datum, Group};
use super::machine;
use super::parse::Programme;
use super::syntax::{Function, MOST_A_CARD, field};
use crate::lang::deuce_family::{card_of_text, numbered};
use crate::lang::{Diagnostic, Source};
use crate::medium::Piece;

/// Numbers as they are divided among cards.
#[derive(Default)]
pub(super) struct Layout {
    pub cards: Vec<Group>,
    /// Where the typed lines have had to decide it.
    pub adjustment: Option<Diagnostic>,
}

impl Layout {
    /// For data without its programme, a line is a card.
    pub fn of_lines(lines: Vec<Group>) -> Self {
        let mut typed = lines.iter().filter(|line| !line.is_card).flat_map(|line| &line.data);
        let message = "each line of numbers is punched as one card, which must have as many as \
            its order reads; data typed after its programme is divided to suit it";
        let first = typed.next().filter(|_| typed.next().is_some());
        Self { adjustment: first.map(|it| Diagnostic::warning(message).at(it.span)), cards: lines }
    }

    /// Typed data is read however it is set out, but a card has just what its order reads.
    pub fn of(numbers: &[Group], translation: &Translation, source: &Source) -> Self {
        let divided = |data: &[Datum], a_card: usize| -> Vec<Group> {
            data.chunks(a_card).map(|data| Group { data: data.to_vec(), is_card: true }).collect()
        };
        let (mut cards, mut constants) = (Vec::new(), translation.constants.len());
        for group in numbers {
            let own = group.data.len().min(constants);
            cards.extend(divided(&group.data[..own], MOST_A_CARD));
            constants -= own;
        }
        let can_run = translation.findings.first_error().is_none() && !translation.data.is_empty();
        let [read, unread] = match can_run {
            true => machine::cards_read(translation, source),
            false => [Vec::new(), translation.data.clone()],
        };
        cards.extend(read);
        let mut orders = translation.orders.iter();
        let is_one_a_card = !orders.any(|order| {
            matches!(order.function(), Function::ReadColumn | Function::ReadDrum)
                && order.parameter > 1
        });
        let a_card = if is_one_a_card { 1 } else { MOST_A_CARD };
        let lines = unread.iter().map(|line| match line.is_card {
            true => vec![line.clone()],
            false => divided(&line.data, a_card),
        });
        cards.extend(lines.flatten());
        Self { cards, adjustment: Self::of_lines(unread).adjustment.filter(|_| !is_one_a_card) }
    }

    pub fn pieces(&self) -> Result<Vec<Piece>, Diagnostic> {
        self.cards.iter().map(number_card).collect()
    }
}

/// The cards before the numbers, for a programme that was read without a fault.
pub(super) fn orders(programme: &Programme) -> Vec<Piece> {
    let bindings = programme.bindings.iter().map(|(binding, _)| card_of_text(&binding.to_string()));
    let orders = programme.orders.iter().map(|order| {
        let fields = order.fields.iter().zip(field::WIDTHS);
        let text =
            fields.map(|(content, width)| format!("{:width$}", content.spelt(width))).collect();
        card_of_text(&numbered(text, order.sequence_number))
    });
    bindings.chain(orders).collect()
}

fn number_card(group: &Group) -> Result<Piece, Diagnostic> {
    if let Some(spare) = group.data.get(MOST_A_CARD) {
        return Err(Diagnostic::error("a card has room for only six numbers").at(spare.span));
    }
    let fields: Result<String, _> = group.data.iter().map(Datum::field).collect();
    Ok(card_of_text(&fields?))
}
