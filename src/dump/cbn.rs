//! Column binary, six holes a byte. SIMH's has the high six first, odd parity in bit 6 and a mark
//! in bit 7 of a card's first byte. The PDP-11 simulator's has the low six first, and no more.

use std::io::Write;

use super::deck::Deck;
use super::octal::END_OF_FILE;
use super::pieces::cards;
use super::{Context, Format, Holds, Input, Likeness, Sign, share};
use crate::error::Result;
use crate::medium::{CARD_COLUMNS, Reading};

const CARD_BYTES: usize = 2 * CARD_COLUMNS;
pub(super) const SIX_BITS: u8 = 0x3f;
pub(super) const PARITY_BIT: u8 = 0x40;
pub(super) const MARK: u8 = 0x80;
/// Alone, it stands for an end-of-file card.
pub(super) const FILE_MARK: u8 = 0x8f;
/// The share of a file's bytes that show its form. The rest may be damage.
pub(super) const NEARLY_ALL: f32 = 0.95;
/// Fewer bytes could have parity and a mark by chance.
const TELLING: usize = 24;

pub(super) static SIMH: Format = Format {
    name: "cbn",
    summary: "SIMH column binary; reading also takes `cbn-pdp11`",
    extensions: &["cbn"],
    holds: Holds::Cards,
    is_binary: true,
    recognise,
    read: Some(|bytes, context| match is_plain(bytes) {
        true => read_plain(bytes, context),
        false => read_marked(bytes, context),
    }),
    write: write_marked,
    ..Format::PLAIN
};

pub(super) static PDP11: Format = Format {
    name: "cbn-pdp11",
    summary: "the PDP-11 simulator's column binary, with no parity",
    recognise: |_| None,
    read: Some(read_plain),
    write: write_plain,
    ..SIMH
};

pub(super) fn is_odd(byte: u8) -> bool {
    (byte & !MARK).count_ones() % 2 == 1
}

/// Each record's offset and bytes. A record begins at a mark.
pub(super) fn records(bytes: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    bytes.chunk_by(|_, next| next & MARK == 0).scan(0, |offset, record| {
        *offset += record.len();
        Some((*offset - record.len(), record))
    })
}

pub(super) fn is_file_mark(columns: &[u16]) -> bool {
    matches!(columns, [END_OF_FILE, rest @ ..] if rest.iter().all(|&column| column == 0))
}

fn is_plain(bytes: &[u8]) -> bool {
    share(bytes, |&byte| byte <= SIX_BITS) > 0.98 && share(bytes, |&byte| is_odd(byte)) < 0.98
}

fn recognise(input: &Input) -> Option<Sign> {
    let bytes = input.bytes;
    let is_marked = bytes.first().is_some_and(|first| first & MARK != 0)
        && share(bytes, |&byte| is_odd(byte) || byte == FILE_MARK) >= NEARLY_ALL
        && share(bytes, |&byte| byte & MARK == 0 || byte == FILE_MARK) >= NEARLY_ALL;
    let has_sixth_hole = bytes.iter().any(|&byte| byte > SIX_BITS / 2);
    if is_marked && bytes.len() >= TELLING {
        Likeness::Sure.since("its bytes have odd parity, and a mark begins each card")
    } else if is_plain(bytes)
        && input.length >= CARD_BYTES
        && input.text.is_none()
        && has_sixth_hole
    {
        Likeness::Possible.since("it has six holes a byte, in the PDP-11 simulator's order")
    } else {
        Likeness::Readable.since("it is not text").filter(|_| input.text.is_none())
    }
}

fn column(high: u8, low: u8) -> u16 {
    u16::from(high & SIX_BITS) << 6 | u16::from(low & SIX_BITS)
}

fn halves(column: u16) -> [u8; 2] {
    [(column >> 6) as u8, column as u8 & SIX_BITS]
}

/// `read` is given each record that is no file mark, after its offset.
pub(super) fn read_records(
    bytes: &[u8],
    context: &Context,
    read: fn(usize, &[u8], &mut Deck) -> Result<()>,
) -> Result<Reading> {
    let mut deck = Deck::new(context);
    for (start, record) in records(bytes) {
        if record == [FILE_MARK] {
            deck.push(END_OF_FILE);
            deck.end_card()?;
        } else {
            read(start, record, &mut deck)?;
        }
    }
    deck.finish()
}

fn read_marked(bytes: &[u8], context: &Context) -> Result<Reading> {
    read_records(bytes, context, |start, record, deck| {
        let mut cards = (start..).step_by(CARD_BYTES).zip(record.chunks(CARD_BYTES));
        cards.try_for_each(|(start, card)| read_marked_card(start, card, deck))
    })
}

fn read_marked_card(start: usize, record: &[u8], deck: &mut Deck) -> Result<()> {
    if record[0] & MARK == 0 {
        let cause =
            format!("stray byte {:02x}: a card's first byte should have its mark", record[0]);
        deck.damaged(format_args!("offset {start}"), cause)?;
    }
    for (offset, &[high, low]) in (start..).step_by(2).zip(record.as_chunks().0) {
        deck.push(column(high, low));
        if let Some(at) = [high, low].iter().position(|&byte| !is_odd(byte)) {
            deck.damaged(format_args!("offset {}", offset + at), "bad parity: it should be odd")?;
        }
    }
    deck.check_length(record, start, CARD_BYTES)?;
    deck.end_card()
}

fn read_plain(bytes: &[u8], context: &Context) -> Result<Reading> {
    let mut deck = Deck::new(context);
    for (start, record) in (0..).step_by(CARD_BYTES).zip(bytes.chunks(CARD_BYTES)) {
        for (offset, &[low, high]) in (start..).step_by(2).zip(record.as_chunks().0) {
            deck.push(column(high, low));
            if let Some(at) = [low, high].iter().position(|&byte| byte > SIX_BITS) {
                deck.damaged(
                    format_args!("offset {}", offset + at),
                    "stray byte of over six bits",
                )?;
            }
        }
        deck.check_length(record, start, CARD_BYTES)?;
        deck.end_card()?;
    }
    deck.finish()
}

fn write_marked(reading: &Reading, _: &Context, out: &mut dyn Write) -> Result<()> {
    for (columns, _) in cards(reading) {
        if is_file_mark(&columns) {
            out.write_all(&[FILE_MARK])?;
            continue;
        }
        let with_parity = |half: u8| if is_odd(half) { half } else { half | PARITY_BIT };
        let mut bytes = columns.map(|column| halves(column).map(with_parity));
        bytes[0][0] |= MARK;
        out.write_all(bytes.as_flattened())?;
    }
    Ok(())
}

fn write_plain(reading: &Reading, _: &Context, out: &mut dyn Write) -> Result<()> {
    for (columns, _) in cards(reading) {
        out.write_all(columns.map(halves).map(|[high, low]| [low, high]).as_flattened())?;
    }
    Ok(())
}
