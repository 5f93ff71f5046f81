//! An order card (section 6(iv)).

use crate::code::deuce::card::MARK_I_FIRST_COLUMN;
use crate::lang::Diagnostic;
use crate::lang::deuce_family::{
    self, Card, FIRST_SERIAL_COLUMN, Findings, Lettering, Line, Serial,
};
use crate::lang::easicode::data;
use crate::lang::easicode::syntax::{BLOCK_LETTERS, Content, Written, field};
use crate::medium::CARD_COLUMNS;

const LAST_COLUMN: usize = 27;
/// So many columns that are no character make a card binary, and not merely mispunched.
const LEAST_BINARY_COLUMNS: usize = 5;

/// Whether the orders are in a card's columns, and not a table with spaces between its fields.
pub(super) fn is_deck(lines: &[Line]) -> bool {
    let opening =
        lines.iter().filter(|line| !line.says_nothing()).take(deuce_family::OPENING_LINES);
    let (mut cards, mut tables) = (0, 0);
    for card in opening.map(|line| Card::new(line, Lettering::Deuce)) {
        if card.count_digits(1..=2) == 0
            || card.is_blank(3..=LAST_COLUMN)
            || data::is_number_card(&card)
        {
            continue;
        }
        let is_sound = (0..field::COUNT).all(|field| content(&card, field).is_ok());
        let is_spaced = card.line.glyphs.iter().take(LAST_COLUMN).any(|it| "-,;\t".contains(*it));
        // Fields that run together are a card's, even where one of them is mispunched.
        let is_run_on = card.line.words()[0].text.len() > 3;
        match is_sound || is_run_on && !is_spaced {
            true => cards += 1,
            false if !card.line.glyphs.contains(&'.') || is_spaced => tables += 1,
            false => {}
        }
    }
    cards > tables || cards == tables && lines.iter().any(|line| line.is_card)
}

/// Whether it is a binary card of a DEUCE subroutine.
pub(super) fn is_machine_code(card: &Card) -> bool {
    let unreadable =
        (1..=CARD_COLUMNS).filter(|&column| card.glyph(column) == char::REPLACEMENT_CHARACTER);
    let is_punched = card.line.is_card || card.line.glyphs.contains(&char::REPLACEMENT_CHARACTER);
    is_punched
        && (unreadable.count() >= LEAST_BINARY_COLUMNS
            || card.is_blank(1..=MARK_I_FIRST_COLUMN - 1))
}

pub(super) fn read(card: &Card, findings: &mut Findings) -> (Written, Serial) {
    let before = findings.errors();
    let fields =
        std::array::from_fn(|field| findings.keep(content(card, field)).unwrap_or(Content::Empty));
    let is_whole = findings.errors() == before;
    // Columns that the translator does not read may hold a remark, but a lone hole is a slip.
    let strays = (LAST_COLUMN + 1..FIRST_SERIAL_COLUMN).filter(|&column| card.holes(column) != 0);
    if let [column] = strays.collect::<Vec<_>>()[..] {
        findings.add(card.mispunched(column, "no hole").softened());
    }
    let serial = Serial::of_card(card, findings);
    let order = Written {
        fields,
        spans: std::array::from_fn(|field| card.span(field::columns(field))),
        span: card.span(1..=LAST_COLUMN),
        card: Some(card.line.number),
        sequence_number: serial.number,
        is_whole,
    };
    (order, serial)
}

fn content(card: &Card, field: usize) -> Result<Content, Diagnostic> {
    let (first, last) = field::columns(field).into_inner();
    let (glyph, is_address) = (card.glyph(first), field::WIDTHS[field] == 3);
    match BLOCK_LETTERS.iter().position(|&letter| letter == glyph) {
        _ if card.is_blank(first..=last) => Ok(Content::Empty),
        _ if field >= field::PUNCH && field::NAMES[field].starts_with(glyph) => {
            Ok(Content::Number(1))
        }
        Some(block) if is_address => Ok(Content::Place(block, card.digits(first + 1..=last)?)),
        None if is_address && !glyph.is_ascii_digit() => {
            Err(card.mispunched(first, "a block letter from A to F, or a digit"))
        }
        _ => Ok(card.number(first..=last)?.map_or(Content::Empty, Content::Number)),
    }
}
