//! The columns that number a card's programme, its series and itself (Alfasystemet, section 6.1).

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::card::Card;
use super::findings::Findings;
use super::line::Text;
use crate::lang::{Diagnostic, Span};

/// From here on, a card's columns only say where it belongs.
pub(in crate::lang) const FIRST_SERIAL_COLUMN: usize = 66;
const PROGRAMME: RangeInclusive<usize> = FIRST_SERIAL_COLUMN..=72;
const SERIES: RangeInclusive<usize> = 73..=76;
const NUMBER: RangeInclusive<usize> = 77..=80;
const MOST_NUMBER: u32 = 9999;
/// Far more than a deck has. It bounds the work on one whose columns hold something else.
const MOST_SERIES: usize = 100;

/// What a card, or a row of a sheet, says of its place in the deck.
#[derive(Clone)]
pub(in crate::lang) struct Serial {
    pub number: Option<u32>,
    programme: String,
    series: String,
    span: Span,
}

impl Serial {
    pub fn of_card(card: &Card, findings: &mut Findings) -> Self {
        let number = card.number(NUMBER).map_err(|fault| findings.add_tolerated(fault));
        Self {
            number: number.ok().flatten(),
            programme: card.text(PROGRAMME).text,
            series: card.text(SERIES).text,
            span: card.span(NUMBER),
        }
    }

    pub fn of_cell(cell: &Text, findings: &mut Findings) -> Self {
        let number = cell.text.trim_end_matches('.').parse().ok().filter(|&it| it <= MOST_NUMBER);
        if number.is_none() && !cell.is_empty() {
            let message = format!("{cell} is not a sequence number, and is passed over");
            findings.add(Diagnostic::warning(message).at(cell.span));
        }
        Self { number, programme: String::new(), series: String::new(), span: cell.span }
    }
}

/// Whether a cell holds the sequence number that would come next.
pub(in crate::lang) fn is_next_number(cell: &Text, serials: &[Serial]) -> bool {
    let mut numbers = serials.iter().rev().map_while(|serial| serial.number);
    let (Some(last), before) = (numbers.next(), numbers.next()) else { return false };
    let step = before.map_or(last, |before| last.saturating_sub(before));
    cell.text.parse().is_ok_and(|number: u32| number == last + 1 || number == last + step)
}

/// Card text with a sequence number in its columns.
pub(in crate::lang) fn numbered(text: String, number: Option<u32>) -> String {
    match number {
        Some(number) => format!("{text:<width$}{number:04}", width = NUMBER.start() - 1),
        None => text,
    }
}

pub(in crate::lang) fn check_sequence(serials: &[Serial], findings: &mut Findings) {
    let numbered: Vec<&Serial> = serials.iter().filter(|serial| serial.number.is_some()).collect();
    if numbered.len() * 2 > serials.len() {
        for bare in serials.iter().filter(|serial| serial.number.is_none()) {
            let message = "this card has no sequence number, though the others have";
            findings.add(Diagnostic::warning(message).at(bare.span));
        }
    }
    check_programme_numbers(&numbered, findings);
    let mut earlier_series = BTreeSet::new();
    for run in numbered.chunk_by(|a, b| a.series == b.series) {
        let Serial { series, span, .. } = run[0];
        if !earlier_series.insert(series) {
            let message = format!("the cards of series `{series}` are out of order: not together");
            findings.add_tolerated(Diagnostic::error(message).at(*span));
        }
    }
    for series in earlier_series.into_iter().take(MOST_SERIES) {
        let cards = numbered.iter().filter(|serial| serial.series == *series);
        let cards: Vec<_> = cards.filter_map(|card| Some((card.number?, card.span))).collect();
        check_series(&cards, findings);
    }
}

fn check_programme_numbers(cards: &[&Serial], findings: &mut Findings) {
    let mut names: Vec<&str> = cards.iter().map(|card| card.programme.as_str()).collect();
    names.sort_unstable();
    let Some(&[usual, ..]) = names.chunk_by(|a, b| a == b).max_by_key(|same| same.len()) else {
        return;
    };
    for card in cards.iter().filter(|card| card.programme != usual) {
        let own = &card.programme;
        let message = format!("this card is of programme `{own}`, but most are of `{usual}`");
        findings.add(Diagnostic::warning(message).at(card.span));
    }
}

fn check_series(cards: &[(u32, Span)], findings: &mut Findings) {
    let mut fault =
        |message: String, span| findings.add_tolerated(Diagnostic::error(message).at(span));
    let (mut seen, mut last) = (BTreeSet::new(), 0);
    for &(number, span) in cards {
        if !seen.insert(number) {
            fault(format!("sequence number {number} is repeated"), span);
            continue;
        } else if number < last {
            fault(format!("sequence number {number} is out of order: it follows {last}"), span);
        }
        last = number;
    }
    let mut sorted = cards.to_vec();
    sorted.sort_by_key(|card| card.0);
    sorted.dedup_by_key(|card| card.0);
    let step = usual_step(&sorted);
    // A deck that starts at its second number has lost its first card. Others start anywhere.
    let start = sorted.first().filter(|first| first.0 == 2 * step).map(|first| (0, first.1));
    let all: Vec<_> = start.into_iter().chain(sorted).collect();
    for pair in all.windows(2) {
        let (first, span) = ((pair[0].0 / step + 1) * step, pair[1].1);
        let last = (pair[1].0 - 1) / step * step;
        if first == last {
            fault(format!("sequence number {first} is missing before this card"), span);
        } else if first < last {
            fault(format!("sequence numbers {first} to {last} are missing before this card"), span);
        }
    }
}

/// Decks are often numbered in tens, to leave room for cards that are put in later. A step is
/// the deck's if three quarters of its numbers are multiples of it.
fn usual_step(cards: &[(u32, Span)]) -> u32 {
    let fits =
        |step: &u32| cards.iter().filter(|card| card.0 % step == 0).count() * 4 >= cards.len() * 3;
    [100, 10, 5].into_iter().find(fits).unwrap_or(1)
}
