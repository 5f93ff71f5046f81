//! DEUCE cards as digits: twelve lines of 0 and 1 a card, 32 or 80 to a line, spaces ignored.

use std::io::Write;

use super::stated_columns;
use crate::code::deuce::card::{ROWS, WORD_DIGITS};
use crate::code::holes::row_hole;
use crate::dump::deck::Deck;
use crate::dump::pieces::cards;
use crate::dump::{Context, Format, Input, Likeness, Sign, as_text, share};
use crate::error::Result;
use crate::medium::{CARD_COLUMNS, Cause, Reading};

/// How many digits each field of an instruction has.
const GROUPS: [usize; 10] = [1, 3, 5, 5, 2, 5, 4, 5, 1, 1];
/// A damaged row with no more digits than this was a word, and not a whole row of the card.
const LONGEST_WORD: usize = WORD_DIGITS + 8;

pub(in crate::dump) static FORMAT: Format = Format {
    name: "deuce-crd",
    summary: "DEUCE binary cards as twelve lines of 0 and 1",
    extensions: &["crd"],

    recognise,
    read: Some(read),
    write,
    ..super::DECK
};

fn digits(line: &str) -> impl Iterator<Item = char> + Clone {
    line.chars().filter(|glyph| !glyph.is_whitespace())
}

fn is_row(line: &str) -> bool {
    digits(line).all(|digit| matches!(digit, '0' | '1'))
        && matches!(digits(line).count(), WORD_DIGITS | CARD_COLUMNS)
}

fn recognise(input: &Input) -> Option<Sign> {
    let are_rows = input.lines().count() >= ROWS / 2 && share(input.lines(), is_row) >= 0.8;
    Likeness::Sure.since("its lines are 32 or 80 binary digits").filter(|_| are_rows)
}

fn read(bytes: &[u8], context: &Context) -> Result<Reading> {
    let word = stated_columns(context);
    let (text, mut deck, mut row) = (as_text(bytes)?, Deck::new(context), 0);
    for (number, line) in (1..).zip(text.lines().chain([""])) {
        let count = digits(line).count();
        let mut fault = |cause: Cause, message: String| {
            deck.report(0..CARD_COLUMNS, cause, format!("line {number}: {message}"))
        };
        if count == 0 && row == 0 {
            continue;
        } else if count == 0 {
            fault(
                Cause::Incomplete,
                format!("the card is truncated: it has {row} of its 12 rows"),
            )?;
        } else if let Some(stray) = digits(line).find(|digit| !matches!(digit, '0' | '1')) {
            fault(Cause::Unstated, format!("`{stray}` is not 0 or 1"))?;
        } else if !is_row(line) {
            fault(Cause::Unstated, format!("the row has {count} digits, not 32 or 80"))?;
        }
        deck.card.values.resize(CARD_COLUMNS, 0);
        let start = if count <= LONGEST_WORD { word.start } else { 0 };
        for (column, digit) in deck.card.values[start..].iter_mut().zip(digits(line)) {
            *column |= if digit == '1' { row_hole(row) } else { 0 };
        }
        row = if count == 0 { 0 } else { (row + 1) % ROWS };
        if row == 0 {
            deck.end_card()?;
        }
    }
    deck.finish()
}

/// Rows have 32 digits where that drops no hole.
fn write(reading: &Reading, context: &Context, out: &mut dyn Write) -> Result<()> {
    let word = stated_columns(context);
    let is_within = |(index, &column): (usize, &u16)| column == 0 || word.contains(&index);
    let are_words = cards(reading).all(|(columns, _)| columns.iter().enumerate().all(is_within));
    let (start, groups) =
        if are_words { (word.start, &GROUPS[..]) } else { (0, &[CARD_COLUMNS][..]) };
    for (number, (columns, _)) in cards(reading).enumerate() {
        if number > 0 {
            writeln!(out)?;
        }
        for row in 0..ROWS {
            let digit = |column: &u16| if column & row_hole(row) == 0 { '0' } else { '1' };
            let mut digits = columns[start..].iter().map(digit);
            let group = |&length: &usize| digits.by_ref().take(length).collect::<String>();
            writeln!(out, "{}", groups.iter().map(group).collect::<Vec<_>>().join(" "))?;
        }
    }
    Ok(())
}
