//! Reads of cards: which are of the same card.

use std::collections::HashMap;

use super::vote::{self, Vote};
use super::{Difference, Merged, Read, Share};
use crate::medium::{Doubt, Piece, Turn};

/// A card that matches none exactly is looked for this far from where its neighbours put it.
const REACH: usize = 40;
/// Two reads of a card differ in so many sure columns at most, and in one for so many that agree.
const MOST_DIFFERING: usize = 4;
const AGREEING_A_DIFFERENCE: usize = 5;

/// Cards of one input are never the same card, however alike: a deck may repeat itself.
pub(super) fn merge(reads: Vec<Read>) -> Vec<Merged> {
    let (mut cards, mut rest) = (Vec::<Vec<Read>>::new(), reads.into_iter().peekable());
    while let Some(input) = rest.peek().map(|read| read.input) {
        let deck: Vec<Read> =
            std::iter::from_fn(|| rest.next_if(|read| read.input == input)).collect();
        cards = with_deck(cards, deck);
    }
    cards.into_iter().map(settle).collect()
}

fn with_deck(mut cards: Vec<Vec<Read>>, deck: Vec<Read>) -> Vec<Vec<Read>> {
    let mut by_holes: HashMap<&[u16], Vec<usize>> = HashMap::new();
    for (index, card) in cards.iter().enumerate().rev() {
        by_holes.entry(&card[0].piece.values).or_default().push(index);
    }
    let exact =
        |read: &Read| Some((by_holes.get_mut(&read.piece.values[..])?.pop()?, Turn::default()));
    let mut matches: Vec<Option<(usize, Turn)>> = deck.iter().map(exact).collect();
    let mut is_taken = vec![false; cards.len()];
    matches.iter().flatten().for_each(|(card, _)| is_taken[*card] = true);
    let mut has_match = is_taken.contains(&true);
    let mut next = if !has_match && deck.len() == 1 { cards.len() } else { 0 };
    let mut new = Vec::<(usize, Read)>::new();
    for (read, found) in deck.into_iter().zip(&mut matches) {
        let near = (next.saturating_sub(REACH)..cards.len().min(next + REACH))
            .filter(|&card| !is_taken[card]);

        *found = found.or_else(|| {
            let ways = Turn::ALL.map(|way| (way, read.bare(way)));
            let tried =
                near.flat_map(|card| ways.iter().map(move |(way, piece)| (card, *way, piece)));
            let alike = tried.filter_map(|(card, way, piece)| {
                Some((
                    unlikeness(&cards[card][0], piece, read.is_scan_of_folder)?,
                    card.abs_diff(next),
                    way,
                    card,
                ))
            });
            alike.min().map(|(_, _, way, card)| (card, way))
        });
        match *found {
            Some((card, way)) => {
                (is_taken[card], has_match, next) = (true, true, card + 1);
                cards[card].push(read.turned(way));
            }
            None => new.push((if has_match { next } else { cards.len() }, read)),
        }
    }
    let mut placed: Vec<(usize, bool, Vec<Read>)> =
        new.into_iter().map(|(before, read)| (before, false, vec![read])).collect();
    placed.extend(cards.into_iter().enumerate().map(|(place, card)| (place, true, card)));
    placed.sort_by_key(|(place, is_old, _)| (*place, *is_old));
    placed.into_iter().map(|(_, _, card)| card).collect()
}

/// How many sure columns differ, if few enough for these to be one card. The cards of one folder
/// are a deck, where neighbours may well differ in one column, so there none may.
fn unlikeness(known: &Read, other: &Piece, is_strict: bool) -> Option<usize> {
    let known = &known.piece;
    let columns = || {
        (0..known.values.len().min(other.values.len()))
            .filter(|&at| known.values[at] | other.values[at] != 0)
    };
    let agreeing = columns().filter(|&at| known.values[at] == other.values[at]).count();
    let is_sure = |&at: &usize| known.doubt_at(at).is_none() && other.doubt_at(at).is_none();
    let differing =
        columns().filter(is_sure).filter(|&at| known.values[at] != other.values[at]).count();
    let allowed =
        if is_strict { 0 } else { (agreeing / AGREEING_A_DIFFERENCE).min(MOST_DIFFERING) };
    (differing <= allowed && 2 * agreeing > columns().count()).then_some(differing)
}

fn settle(mut reads: Vec<Read>) -> Merged {
    // A read that knew which way round it lay says so for all.
    if let Some(way) =
        reads.iter().find(|read| read.piece.cautions.is_empty()).map(|read| read.turn)
    {
        reads = reads.into_iter().map(|read| read.turned(way)).collect();
    }
    let best = reads.iter().min_by_key(|read| (read.piece.cautions.len(), read.piece.doubts.len()));
    let mut piece =
        Piece { doubts: Vec::new(), ..best.map(|read| read.piece.clone()).unwrap_or_default() };
    let mut differences = Vec::new();
    for index in 0..piece.values.len() {
        let votes: Vec<Vote> = reads.iter().map(|read| Vote::of(&read.piece, index)).collect();
        let decision = vote::decide(&votes);
        piece.values[index] = decision.value.unwrap_or(0);
        if votes.iter().any(|vote| vote.value != decision.value) {
            let reads = reads
                .iter()
                .map(|read| (read.name.clone(), vec![read.piece.values[index]]))
                .collect();
            differences.push(Difference {
                is_by_sum: false,
                values: index..index + 1,
                reads,
                is_settled: decision.doubt.is_none(),
                have_parted: false,
            });
        }
        piece.doubts.extend(decision.doubt.map(|doubt| Doubt { index, ..doubt }));
    }
    Merged {
        shares: reads.iter().map(|read| Share::of(read, 0..piece.values.len())).collect(),
        piece,
        differences,
    }
}
