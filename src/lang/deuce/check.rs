//! The deck as a listing, with its faults.

use super::hopper::{self, Card, FIELD};
use super::layout::{Layout, Part};
use super::{recognise, tracks};
use crate::code::deuce::card::ROWS;
use crate::code::deuce::listing;
use crate::code::deuce::triad::{CARDS, LOADER_ROWS};
use crate::lang::common::diagnostic::sort_by_place;
use crate::lang::{Diagnostic, Report, Source};

pub(super) fn report(programme: &Source) -> Report {
    let cards = match hopper::cards(programme) {
        Ok(cards) if cards.is_empty() => return Report::of(no_cards()),
        Ok(cards) => cards,
        Err(fault) => return Report::of(fault),
    };
    if let Some(refusal) = recognise::other_columns(&cards) {
        return Report::of(refusal);
    }
    let Layout { parts, mut findings, .. } = Layout::of(&cards);
    sort_by_place(&mut findings);
    let mut listing = vec![format!("columns {}-{}", FIELD.start + 1, FIELD.end)];
    for (number, (card, part)) in (1..).zip(cards.iter().zip(parts)) {
        let (remark, row_remark) = (remark(card, part), |row| row_remark(part, row));
        listing.extend(listing::lines(number, &card.columns, &FIELD, remark, row_remark));
    }
    Report { diagnostics: findings, listing }
}

pub(super) fn no_cards() -> Diagnostic {
    Diagnostic::error("there are no cards here")
}

fn remark(card: &Card, part: Part) -> Option<String> {
    match part {
        Part::Initial => Some("initial card, obeyed from the reader".to_owned()),
        Part::Triad(triad, card) => Some(triad.describe_card(card)),
        Part::Track(track, card) => {
            let (track, number) = (tracks::position_and_head(track), card + 1);
            Some(format!("triad for track {track}, card {number} of {CARDS} (inferred)"))
        }
        Part::Other => card.numbers().map(|numbers| format!("decimal: {numbers}")),
    }
}

fn row_remark(part: Part, row: usize) -> Option<String> {
    match part {
        Part::Triad(triad, card) => Some(triad.describe_row(card, row)),
        Part::Track(_, card) => {
            Some(format!("m.c. {}", (card * ROWS + row).checked_sub(LOADER_ROWS)?))
        }
        Part::Initial | Part::Other => None,
    }
}
