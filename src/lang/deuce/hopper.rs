//! A source as cards for the reader.

use std::ops::Range;

use crate::code::deuce::card::{self, MARK_I_FIRST_COLUMN, WORD_DIGITS, Words};
use crate::code::deuce::numbers::Numbers;
use crate::lang::deuce_family::{self, Lettering, Line};
use crate::lang::{Diagnostic, Source, Span};
use crate::medium::{CARD_COLUMNS, Kind};

/// The columns that a Mark I reads and punches, and the one that stops its reader, from 0.
pub(super) const FIELD: Range<usize> =
    MARK_I_FIRST_COLUMN - 1..MARK_I_FIRST_COLUMN - 1 + WORD_DIGITS;
pub(super) const STOP_COLUMN: usize = 53;

pub(super) struct Card {
    pub columns: [u16; CARD_COLUMNS],
    pub words: Words,
    pub span: Span,
}

impl Card {
    fn new(holes: &[u16], span: Span) -> Self {
        let columns: [u16; CARD_COLUMNS] =
            std::array::from_fn(|column| holes.get(column).copied().unwrap_or(0));
        Self { words: card::words(&columns[FIELD]), columns, span }
    }

    pub fn stops(&self) -> u16 {
        self.columns[STOP_COLUMN]
    }

    pub fn is_blank(&self) -> bool {
        self.words == Words::default()
    }

    /// Its numbers, if it is plainly a decimal card.
    pub fn numbers(&self) -> Option<Numbers> {
        Numbers::read(&self.columns[FIELD]).filter(Numbers::is_plain)
    }

    /// Of one column, from 0.
    pub fn span_of(&self, column: usize) -> Span {
        let mut span = self.span;
        span.start = (span.start + column).min(span.end);
        span.end = (span.start + 1).min(span.end);
        span
    }
}

pub(super) fn punched(source: &Source) -> impl Iterator<Item = Card> {
    let cards = source.pieces().filter(|(_, piece)| piece.kind == Kind::Card);
    cards.map(|(at, piece)| Card::new(&piece.values, source.span(at..at + piece.values.len())))
}

/// Typed text is a line a card.
pub(super) fn cards(source: &Source) -> Result<Vec<Card>, Diagnostic> {
    if let Some((start, _)) = source.pieces().find(|(_, piece)| piece.kind == Kind::Tape) {
        let message = format!("{} is tape, and DEUCE reads cards", source.place(start).file);
        return Err(Diagnostic::error(message).noting("--from names the format of a dump"));
    }
    let is_typed = |line: &Line| {
        line.symbols.iter().all(|symbol| symbol.holes.is_none()) && !line.says_nothing()
    };
    let typed = deuce_family::lines(source).filter(is_typed).map(|line| typed(&line));
    let mut cards: Vec<Card> = punched(source).map(Ok).chain(typed).collect::<Result<_, _>>()?;
    cards.sort_by_key(|card| card.span.start);
    Ok(cards)
}

fn typed(line: &Line) -> Result<Card, Diagnostic> {
    let piece = deuce_family::Card::new(line, Lettering::Deuce).piece()?;
    let card = Card::new(&piece.values, line.span(0..CARD_COLUMNS));
    let straddles = |edge: usize| card.columns[edge - 1] != 0 && card.columns[edge] != 0;
    if card.is_blank() || straddles(FIELD.start) || straddles(FIELD.end) {
        let fault = Diagnostic::error("this line does not lie in the columns that DEUCE reads");
        let advice = "a typed line is a card, of which 21 to 52 are read: begin it with 20 spaces";
        return Err(fault.at(line.trimmed().span).noting(advice));
    }
    Ok(card)
}
