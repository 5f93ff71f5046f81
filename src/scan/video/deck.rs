//! Cards that are laid before the camera one after another, each taken once.

use glam::Vec2;

use crate::medium::{Cause, Piece, clock};
use crate::scan::Found;
use crate::scan::layout::{middle, pitch};

/// More sightings of a card than this add nothing.
const ENOUGH: usize = 5;
/// In columns: a card that is seen again this near to where it lay was only covered for a moment.
const UNMOVED: f32 = 0.6;
/// A card that is seen once, and differs from the next in no more columns, may be a misreading.
const NEARLY_ALIKE: usize = 3;
/// In columns: cards whose middles are further apart than this lie side by side, and not in a pile.
const APART: f32 = 30.0;

#[derive(Default)]
pub(super) struct Deck {
    cards: Vec<Card>,
    /// Those in the last picture that had any.
    lying: Vec<usize>,
    /// Since that picture: whether one had none, and whether one was of a bare table at rest.
    was_covered: bool,
    was_cleared: bool,
}

#[derive(Clone)]
struct Card {
    /// The least doubtful first.
    sightings: Vec<Found>,
    at: Vec2,
    seconds: f32,
    is_like_the_last: bool,
    was_at_rest: bool,
}

fn contradictions(one: &Piece, other: &Piece) -> usize {
    let differs = |&column: &usize| {
        one.values[column] != other.values[column]
            && one.doubt_at(column).or(other.doubt_at(column)).is_none()
    };
    (0..one.values.len().min(other.values.len())).filter(differs).count()
}

/// Over a quarter in doubt: covered or smeared, as a card is while it is being laid down.
fn is_poor(card: &Piece) -> bool {
    4 * card.doubts.len() > card.values.len()
}

/// A poor reading contradicts little, whatever card it is of. That does for a card on its way down.
/// One that is poor even at rest has to be like the other in most of the punched columns that show.
fn are_strangers([(one, is_one_still), (other, is_other_still)]: [(&Piece, bool); 2]) -> bool {
    let shows = |piece: &Piece, column: usize| {
        piece
            .doubt_at(column)
            .is_none_or(|doubt| !matches!(doubt.cause, Cause::Hidden | Cause::Incomplete))
    };
    let pairs = one.values.iter().zip(&other.values).enumerate();
    let punched = pairs.filter(|&(column, (own, others))| {
        own | others != 0 && shows(one, column) && shows(other, column)
    });
    let balance: isize = punched.map(|(_, (own, others))| if own == others { 1 } else { -1 }).sum();
    balance < 0 && (is_one_still && is_poor(one) || is_other_still && is_poor(other))
}

impl Card {
    /// Its best reading, and whether it was seen at rest.
    fn best(&self) -> (&Piece, bool) {
        (&self.sightings[0].piece, self.was_at_rest)
    }
}

impl Deck {
    pub fn len(&self) -> usize {
        self.cards.len()
    }

    /// Those that would be kept, if no more were seen.
    pub fn taken(&self) -> usize {
        let is_lost = |card: &&Card| matches!(&card.sightings[..], [only] if is_poor(&only.piece));
        self.cards.len() - self.cards.iter().filter(is_lost).count()
    }

    /// A deck of only the last few cards.
    pub fn last(&self, most: usize) -> Self {
        let cards = self.cards[self.cards.len().saturating_sub(most)..].to_vec();
        Self { cards, ..Self::default() }
    }

    /// When the cards that now lie in view were read.
    pub fn times_read(&self) -> impl Iterator<Item = f32> {
        let seen = self.lying.iter().flat_map(|&number| &self.cards[number].sightings);
        seen.filter_map(|found| found.piece.sightings.first()?.time)
    }

    /// Whether a card lies in view, and has been read.
    pub fn is_in_view(&self) -> bool {
        let is_read = |&number: &usize| !is_poor(&self.cards[number].sightings[0].piece);
        !self.was_covered && self.lying.iter().any(is_read)
    }

    /// Takes the cards of one picture.
    pub fn see(&mut self, found: Vec<Found>, seconds: f32, is_still: bool) {
        if found.is_empty() {
            (self.was_covered, self.was_cleared) = (true, self.was_cleared || is_still);
            return;
        }
        let mut before = std::mem::take(&mut self.lying);
        let is_disturbed = found.iter().all(|card| is_poor(&card.piece));
        for card in found {
            let (at, reach) = (middle(&card), UNMOVED * pitch(&card));
            let distance = |&lying: &usize| self.cards[before[lying]].at.distance(at);
            let is_alike = |&lying: &usize| {
                let lying = self.cards[before[lying]].best();
                contradictions(lying.0, &card.piece) == 0
                    && !are_strangers([lying, (&card.piece, is_still)])
            };
            let alike = (0..before.len())
                .filter(is_alike)
                .min_by(|a, b| distance(a).total_cmp(&distance(b)));
            let is_same =
                |lying: &usize| !self.was_covered || !self.was_cleared && distance(lying) < reach;
            if let Some(same) = alike.filter(is_same) {
                let number = before.swap_remove(same);
                let same = &mut self.cards[number];
                (same.at, same.was_at_rest) = (at, same.was_at_rest || is_still);
                same.sightings.push(card);
                same.sightings.sort_by_key(|seen| seen.piece.doubts.len());
                same.sightings.truncate(ENOUGH);
                self.lying.push(number);
            } else {
                self.lying.push(self.cards.len());
                self.cards.push(Card {
                    sightings: vec![card],
                    at,
                    seconds,
                    is_like_the_last: alike.is_some(),
                    was_at_rest: is_still,
                });
            }
        }
        // A hand may hide the cards that lie beside the one that it lays down.
        let is_hidden = |&number: &usize| {
            let (card, reach) =
                (&self.cards[number], APART * pitch(&self.cards[number].sightings[0]));
            is_disturbed
                || self.lying.iter().all(|&other| self.cards[other].at.distance(card.at) > reach)
        };
        before.retain(|number| {
            !self.was_cleared
                && is_hidden(number)
                && (is_disturbed || self.cards[*number].sightings.len() > 1)
        });
        self.lying.extend(before);
        (self.was_covered, self.was_cleared) = (false, false);
    }

    /// Whether the card before or after this one was read well, and is nearly the same.
    fn has_twin(&self, index: usize) -> bool {
        let own = self.cards[index].best();
        let beside = [index.checked_sub(1), Some(index + 1)].into_iter().flatten();
        beside.filter_map(|other| Some(self.cards.get(other)?.best())).any(|other| {
            !is_poor(other.0)
                && contradictions(other.0, own.0) <= NEARLY_ALIKE
                && !are_strangers([own, other])
        })
    }

    /// Each card's sightings, and warnings of what was seen and not taken.
    pub fn finish(self, warnings: &mut Vec<String>) -> Vec<Vec<Found>> {
        let has_twin: Vec<bool> = (0..self.cards.len()).map(|index| self.has_twin(index)).collect();
        let mut cards = Vec::new();
        for (mut card, has_twin) in self.cards.into_iter().zip(has_twin) {
            let (time, is_glimpsed) = (clock(card.seconds), card.sightings.len() == 1);
            let best = &mut card.sightings[0].piece;
            if is_glimpsed && is_poor(best) {
                let lost = format!(
                    "at {time}, a card was too blurred or covered to read; see that it is in the deck"
                );
                warnings.extend((!has_twin).then_some(lost));
                continue;
            } else if card.is_like_the_last {
                best.cautions.push(format!("it has the same holes as the card before it, and may be that card laid down again at {time}"));
            } else if is_glimpsed && has_twin {
                best.cautions.push(format!("it was seen only for a moment, at {time}, and may be a misreading of the card beside it"));
            }
            cards.push(card.sightings);
        }
        cards
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scan::{Bearing, judge};

    fn card(value: u16, is_in_doubt: bool) -> Vec<Found> {
        let mut piece = Piece::card(vec![value; 80]);
        if is_in_doubt {
            judge::caution(&mut piece, "faint".into());
        }
        vec![Found { piece, bearing: Bearing::Card(Default::default()), paper: Default::default() }]
    }

    #[test]
    fn a_card_that_is_all_in_doubt_is_not_taken_for_its_neighbour() {
        let mut deck = Deck::default();
        for (value, is_in_doubt) in [(1, false), (2, true), (4, false)] {
            deck.see(card(value, is_in_doubt), 0.0, true);
            deck.see(card(value, is_in_doubt), 0.0, true);
        }
        let cards = deck.finish(&mut Vec::new());
        let firsts: Vec<u16> = cards.iter().map(|seen| seen[0].piece.values[0]).collect();
        assert_eq!(firsts, [1, 2, 4]);
    }
}
