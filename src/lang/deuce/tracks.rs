//! Triads that a programme reads for itself on to the drum. They have a track's number and three
//! blank rows in place of the loader. The form is inferred from the GEORGE pack.

use std::collections::BTreeMap;

use super::hopper::Card;
use crate::code::deuce::triad::{CARDS, LOADER_ROWS};
use crate::lang::Diagnostic;
use crate::machine::deuce::{HEADS, TRACKS};

/// It marks the last of them.
const P32: u32 = 1 << 31;
/// Data cards may look like a few such triads by chance.
const LEAST_WHOLE: usize = 4;

/// The track that a card names, if it could begin such a triad.
pub(super) fn named_by(card: &Card) -> Option<u32> {
    let is_headed = card.words[1..LOADER_ROWS].iter().all(|&word| word == 0);
    Some(card.words[0] & !P32).filter(|track| is_headed && (1..TRACKS as u32).contains(track))
}

/// The first card of each, where a run of them plainly begins at about `start`: most of them,
/// three in four, are whole.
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

/// What shows a whole triad to be lost from the run with these `heads`: a gap among tracks that
/// otherwise follow one another, a track that comes twice, or no mark on the last.
pub(super) fn missing(cards: &[Card], heads: &[usize]) -> Vec<Diagnostic> {
    let warning = |head: usize, message: String| {
        let note = "a triad may be missing or out of place; this form of triad is inferred";
        Diagnostic::warning(message).at(cards[head].span).noting(note)
    };
    let (mut found, mut by_track) = (Vec::new(), BTreeMap::new());
    for (track, head) in heads.iter().filter_map(|&head| Some((named_by(&cards[head])?, head))) {
        if by_track.insert(track, head).is_some() {
            found.push(warning(head, format!("this is a second triad for {}", name(track))));
        }
    }
    let tracks: Vec<(u32, usize)> = by_track.into_iter().collect();
    let gaps: Vec<_> = tracks.windows(2).filter(|pair| pair[1].0 - pair[0].0 > 1).collect();
    for pair in gaps.iter().filter(|_| 4 * gaps.len() <= tracks.len()) {
        let (first, last) = (pair[0].0 + 1, pair[1].0 - 1);
        let lost =
            if first == last { name(first) } else { format!("{} to {}", name(first), name(last)) };
        found.push(warning(pair[1].1, format!("there is no triad for {lost}, before this one")));
    }
    if let Some(&last) = heads.last().filter(|&&last| cards[last].words[0] & P32 == 0) {
        let message =
            "the drum's triads end with this one, but it lacks the P32 that marks the last";
        found.push(warning(last, message.to_owned()));
    }
    found
}

fn name(track: u32) -> String {
    format!("track {track} ({})", position_and_head(track))
}

pub(super) fn position_and_head(track: u32) -> String {
    format!("{}/{}", track as usize / HEADS, track as usize % HEADS)
}
