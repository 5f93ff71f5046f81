//! SIMH's BCD cards: a six-bit character a column, even parity in bit 6, a mark in bit 7 of a
//! card's first byte, and trailing blanks cut.

use std::io::Write;

use super::cbn::{
    FILE_MARK, MARK, NEARLY_ALL, PARITY_BIT, SIX_BITS, is_file_mark, is_odd, read_records, records,
};
use super::deck::Deck;
use super::loss::values_that;
use super::pieces::cards;
use super::{Context, Format, Holds, Input, Likeness, Sign, share};
use crate::error::Result;
use crate::medium::{CARD_COLUMNS, Reading};

const ROW_0: u16 = 0x200;
const ROW_8: u16 = 0x002;
const ZONES: [u16; 4] = [0, ROW_0, 0x400, 0x800];
const ZERO: u8 = 0o12;
const PLUS_ZERO: u8 = 0o72;
const MINUS_ZERO: u8 = 0o52;
/// Zone 0 alone would be a second zero, so this is left for the 2-8 punch (inferred).
const TWO_EIGHT: u8 = 0o20;
/// Fewer characters could have parity and a mark by chance.
const TELLING: usize = 16;

pub(super) static FORMAT: Format = Format {
    name: "bcd",
    summary: "SIMH BCD, a six-bit character a column",
    extensions: &["bcd"],
    holds: Holds::Cards,
    is_binary: true,
    recognise,
    read: Some(|bytes, context| read_records(bytes, context, read_record)),
    write,
    drops: |reading, _| {
        let characters = characters();
        let pieces = reading.pieces.iter();
        let mut in_file_mark = pieces
            .flat_map(|card| std::iter::repeat_n(is_file_mark(&card.values), card.values.len()));
        let lacking = values_that(reading, |_, column| {
            in_file_mark.next() == Some(false) && characters[usize::from(column)].is_none()
        });
        lacking.map(|columns| format!("{columns}, for which BCD has no character"))
    },
    ..Format::PLAIN
};

/// The zone, and the digit rows that add up to the low four bits.
fn column(character: u8) -> u16 {
    let (zone, sum) = match character {
        ZERO => return ROW_0,
        PLUS_ZERO | MINUS_ZERO => return ZONES[usize::from(character >> 4)] | ROW_0,
        TWO_EIGHT => (0, ZERO),
        _ => (ZONES[usize::from(character >> 4)], character & 0xf),
    };
    match sum {
        0 => zone,
        1..=9 => zone | ROW_0 >> sum,
        _ => zone | ROW_8 | ROW_0 >> (sum - 8),
    }
}

/// By column.
fn characters() -> Vec<Option<u8>> {
    let mut characters = vec![None; 1 << 12];
    (0..=SIX_BITS)
        .for_each(|character| characters[usize::from(column(character))] = Some(character));
    characters
}

fn recognise(input: &Input) -> Option<Sign> {
    const REASON: &str = "its bytes have even parity, and a mark begins each card";
    let bytes = input.bytes;
    let fits = bytes.first().is_some_and(|first| first & MARK != 0)
        && share(bytes, |&byte| !is_odd(byte)) >= NEARLY_ALL
        && share(records(bytes), |(_, record)| record.len() <= CARD_COLUMNS) >= 0.6;
    match bytes.iter().filter(|&&byte| byte & !MARK != 0).count() {
        _ if !fits => Likeness::Readable.since("it is not text").filter(|_| !input.has_lines()),
        TELLING.. => Likeness::Sure.since(REASON),
        _ => Likeness::Possible.since(REASON),
    }
}

fn read_record(start: usize, record: &[u8], deck: &mut Deck) -> Result<()> {
    for (offset, &byte) in (start..).zip(record) {
        let is_full = deck.card.values.len() == CARD_COLUMNS;
        if is_full {
            deck.end_card()?;
        }
        deck.push(column(byte & SIX_BITS));
        let place = format_args!("offset {offset}");
        if is_full || offset == 0 && byte & MARK == 0 {
            let cause = format!("stray byte {byte:02x}: a card's first byte should have its mark");
            deck.damaged(place, cause)?;
        } else if is_odd(byte) {
            deck.damaged(place, "bad parity: it should be even")?;
        }
    }
    deck.end_card()
}

fn write(reading: &Reading, _: &Context, out: &mut dyn Write) -> Result<()> {
    let characters = characters();
    let byte = |column: u16| {
        let character = characters[usize::from(column)].unwrap_or(0);
        if is_odd(character) { character | PARITY_BIT } else { character }
    };
    for (columns, _) in cards(reading) {
        let mut bytes = columns.map(byte);
        bytes[0] |= MARK;
        // A card of only 7-8 keeps a blank, or it would be a file mark.
        let last = bytes.iter().rposition(|&byte| byte != 0).unwrap_or(0);
        let record = &bytes[..=last.max(usize::from(bytes[0] == FILE_MARK))];
        out.write_all(if is_file_mark(&columns) { &[FILE_MARK] } else { record })?;
    }
    Ok(())
}
