//! The order of a deck, by its sequence numbers.

use std::ops::RangeInclusive;

use super::Merged;
use crate::code::{Code, Decoder};

/// Sorts a deck by the text in `columns` (from 1), and says what is odd about the sequence.
pub(crate) fn order(
    deck: &mut [Merged],
    columns: RangeInclusive<usize>,
    code: &Code,
) -> Vec<String> {
    let label = |card: &Merged| -> String {
        let mut decoder = Decoder::new(code);
        let field = card.piece.values.iter().take(*columns.end()).skip(columns.start() - 1);
        field.map(|&value| decoder.decode(value).to_string()).collect::<String>().trim().to_owned()
    };
    let key = |card: &Merged| {
        let label = label(card);
        let (name, digits) =
            label.split_at(label.trim_end_matches(|glyph: char| glyph.is_ascii_digit()).len());
        (label.is_empty(), name.trim().to_owned(), digits.parse::<u64>().ok())
    };
    deck.sort_by_cached_key(key);
    let step = |pair: &[Merged]| {
        let [(_, name, number), (_, next_name, next)] = [&pair[0], &pair[1]].map(key);
        number.zip(next).filter(|_| name == next_name).map(|(number, next)| next - number)
    };
    let usual = deck.windows(2).filter_map(step).filter(|&step| step > 0).min();
    let odd = deck.windows(2).filter_map(|pair| match step(pair)? {
        0 => Some(format!("two cards are numbered {}", label(&pair[0]))),
        step => (Some(step) > usual).then(|| {
            format!("cards may be missing between {} and {}", label(&pair[0]), label(&pair[1]))
        }),
    });
    let unnumbered = deck.iter().filter(|card| label(card).is_empty()).count();
    odd.chain(
        (unnumbered > 0).then(|| format!("cards with no sequence number come last: {unnumbered}")),
    )
    .collect()
}
