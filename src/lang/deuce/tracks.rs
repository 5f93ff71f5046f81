//! Triads that a programme reads for itself on to the drum. They have a track's number and three
//! blank rows in place of the loader. The form is inferred from the GEORGE pack.

use super::hopper::Card;
use crate::code::deuce::triad::{CARDS, LOADER_ROWS};

/// It marks the last of them.
const P32: u32 = 1 << 31;
/// Data cards may look like a few such triads by chance.
const LEAST_WHOLE: usize = 4;

/// The track that a card names, if it could begin such a triad.
pub(super) fn named_by(card: &Card) -> Option<u32> {
    let is_headed = card.words[1..LOADER_ROWS].iter().all(|&word| word == 0);
    Some(card.words[0] & !P32).filter(|track| is_headed && (1..=255).contains(track))
}

/// The first card of each, where a run of them plainly begins at about `start`.
pub(super) fn heads(cards: &[Card], start: usize) -> Vec<usize> {
    let is_head = |&at: &usize| cards.get(at).and_then(named_by).is_some();
    let next = |&head: &usize| {
        let mut places = std::iter::once(head + CARDS).chain(head + 1..=head + 2 * CARDS);
        places.find(is_head).filter(|_| cards[head].words[0] & P32 == 0)
    };
    let heads: Vec<usize> =
        std::iter::successors((start..start + CARDS).find(is_head), next).collect();
    let is_whole = |pair: &&[usize]| {
        pair[1] - pair[0] == CARDS && !(pair[0] + 1..pair[1]).any(|card| is_head(&card))
    };
    let whole = heads.windows(2).filter(is_whole).count();
    if whole >= LEAST_WHOLE && 4 * whole >= 3 * (heads.len() - 1) { heads } else { Vec::new() }
}
