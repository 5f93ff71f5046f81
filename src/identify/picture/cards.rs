//! Which way up a card is: from its cut corner, its printing, the sense that its holes make, and
//! the rest of its deck.

use rayon::prelude::*;

use super::way::{Scores, others_lean, scanned, turned};
use crate::error::counted;
use crate::identify::hints::Hints;
use crate::identify::item::Item;
use crate::identify::language;
use crate::medium::{Piece, Turn};
use crate::scan::{Bearing, CardMarks};

// The weight of each sign, in bits.
const CUT_AT_TOP: f32 = 8.0;
const CUT_AT_LEFT: f32 = 1.5;
const PRINTED_ON_FRONT: f32 = 7.0;
const DIGITS_LOW: f32 = 10.0;
const DIGITS_FORWARDS: f32 = 12.0;
const LAID_FACE_UP: f32 = 0.5;
const LAID_UPRIGHT: f32 = 1.0;
const FILLED_FROM_LEFT: f32 = 2.5;
/// Text upside down has impossible punchings, but text backwards only reads oddly.
const MOST_FOR_CODES: f32 = 30.0;
const MOST_FOR_WORDS: f32 = 12.0;
const LIKE_THE_DECK: f32 = 6.0;
const IS_PROGRAMME: f32 = 60.0;
const SURE_MARGIN: f32 = 3.5;
/// The share of its evidence that counts, between a text and the same backwards.
const FOR_WORDS: f32 = 0.6;
// As the downward part of a direction of length 1.
/// A card's top points up, within 45 degrees.
const UPRIGHT: f32 = -0.7;
/// It points up or nearly sideways.
const NOT_DOWN: f32 = 0.3;

struct Card<'a> {
    item: usize,
    piece: &'a mut Piece,
    marks: CardMarks,
}

pub(super) fn turn(items: &mut [Item], hints: &Hints) {
    let as_card = |(item, piece, bearing)| match bearing {
        Bearing::Card(marks) => Some(Card { item, piece, marks }),
        Bearing::Tape { .. } => None,
    };
    let deck: Vec<Card> = scanned(items).into_iter().filter_map(as_card).collect();
    let own: Vec<Scores> = deck.par_iter().map(|card| card.scores(hints)).collect();
    let mut scores = own.clone();
    // Cards of one deck share their cut, and are photographed alike. A feeder that scans both
    // faces gives printed and plain ones by turns, so those are two groups.
    let mut share = |has: &dyn Fn(&Card, Turn) -> Option<bool>, weight: f32| {
        let lean = |(card, own): (&Card, &Scores)| {
            has(card, Turn::default()).map_or(0.0, |_| own.lean(|way| has(card, way) == Some(true)))
        };
        let leans: Vec<f32> = deck.iter().zip(&own).map(lean).collect();
        for ((card, scores), lean) in deck.iter().zip(&mut scores).zip(others_lean(&leans, weight))
        {
            *scores = scores.plus(|way| if has(card, way) == Some(true) { lean } else { 0.0 });
        }
    };
    share(&|card, way| card.marks.cut.map(|cut| cut.by_column_1 != way.is_reversed), LIKE_THE_DECK);
    share(&|card, way| Some(way.directions(card.piece).1.element_sum() < 0.0), LIKE_THE_DECK / 2.0);
    for is_printed in [true, false] {
        share(
            &|card, way| (card.marks.is_printed == is_printed).then(|| way.is_front(card.piece)),
            LIKE_THE_DECK,
        );
    }
    favour_programme(&deck, &mut scores);
    let mut backs = vec![0; deck.last().map_or(0, |card| card.item + 1)];
    for (card, scores) in deck.into_iter().zip(scores) {
        if scores.margin(card.piece) < SURE_MARGIN {
            card.piece
                .cautions
                .push("which way round it lies is a guess (--side and --turn settle it)".into());
        }
        backs[card.item] += usize::from(!scores.best().is_front(card.piece));
        scores.best().apply_to(card.piece);
    }
    for (item, backs) in items.iter_mut().zip(backs).filter(|(_, backs)| *backs > 0) {
        item.guesses.push(format!("{} seen from the back", counted(backs, "card")));
    }
}

/// Binary cards make no sense as text, and may seem to make some when they are turned. So the way
/// that the paper suggests, or that way turned, wins if it makes a sounder programme of the deck.
fn favour_programme(deck: &[Card], scores: &mut [Scores]) {
    let errors = |ways: &[Turn]| {
        let cards = deck.iter().zip(ways).map(|(card, way)| Piece::card(way.values(card.piece)));
        language::errors_as_programme(&cards.collect::<Vec<_>>()).unwrap_or(usize::MAX)
    };
    let turned = |turn: Turn| -> Vec<Turn> {
        let by_paper = deck.iter().map(|card| Scores::of(|way| card.by_paper(way)).best());
        by_paper.map(|way| way.then(turn)).collect()
    };
    let so_far = errors(&scores.iter().map(Scores::best).collect::<Vec<_>>());
    let others = Turn::ALL.into_iter().filter(|_| so_far > 0).map(turned);
    let best = others.map(|ways| (errors(&ways), ways)).min_by_key(|(errors, _)| *errors);
    let Some((_, ways)) = best.filter(|(errors, _)| *errors < so_far) else { return };
    for (scores, favoured) in scores.iter_mut().zip(ways) {
        *scores = scores.plus(|way| if way == favoured { IS_PROGRAMME } else { 0.0 });
    }
}

impl Card<'_> {
    fn scores(&self, hints: &Hints) -> Scores {
        let sense = Scores::of(|way| way.sense(self.piece, hints));
        let by_holes = |way: Turn| {
            let this_way_up = sense.best_where(|other| other.is_mirrored == way.is_mirrored);
            (this_way_up - sense.best_where(|_| true)).max(-MOST_FOR_CODES)
                + (FOR_WORDS * (sense.best_where(|other| other == way) - this_way_up))
                    .max(-MOST_FOR_WORDS)
                + if is_filled_from_left(&way.values(self.piece)) { FILLED_FROM_LEFT } else { 0.0 }
        };
        Scores::of(|way| {
            if self.is_allowed(way, hints) {
                by_holes(way) + self.by_paper(way)
            } else {
                Scores::IMPOSSIBLE
            }
        })
    }

    fn is_allowed(&self, way: Turn, hints: &Hints) -> bool {
        let up = way.directions(self.piece).1;
        hints.picture.shows_front.is_none_or(|front| front == way.is_front(self.piece))
            && hints.picture.turn.is_none_or(|degrees| turned(up, degrees).y < NOT_DOWN)
    }

    fn by_paper(&self, way: Turn) -> f32 {
        let (marks, is_front) = (self.marks, way.is_front(self.piece));
        let signs = [
            (marks.cut.is_some_and(|cut| cut.by_row_12 != way.is_mirrored), CUT_AT_TOP),
            (marks.cut.is_some_and(|cut| cut.by_column_1 != way.is_reversed), CUT_AT_LEFT),
            (marks.digits_are_low.is_some_and(|low| low != way.is_mirrored), DIGITS_LOW),
            (
                marks.digits_run_forwards.is_some_and(|forwards| forwards != way.is_reversed),
                DIGITS_FORWARDS,
            ),
            (marks.is_printed && is_front && marks.digits_run_forwards.is_none(), PRINTED_ON_FRONT),
            (is_front, LAID_FACE_UP),
            (way.directions(self.piece).1.y < UPRIGHT, LAID_UPRIGHT),
        ];
        signs.into_iter().filter(|(holds, _)| *holds).map(|(_, weight)| weight).sum()
    }
}

fn is_filled_from_left(columns: &[u16]) -> bool {
    let (left, right) = columns.split_at(columns.len() / 2);
    let punched = |half: &[u16]| half.iter().filter(|&&column| column != 0).count();
    punched(left) > 2 * punched(right)
}
