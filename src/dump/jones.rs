//! Douglas Jones's card images: `H80` or `H82`, then for each card three prefix bytes and two
//! columns to every three bytes, big-endian. H82 adds columns 0 and 81.

use std::io::Write;

use super::deck::Deck;
use super::pieces::cards;
use super::{Context, Format, Holds, Input, Likeness, Sign};
use crate::error::{Error, Result};
use crate::medium::{CARD_COLUMNS, Reading};

const PREFIX: usize = 3;
/// A cream card with round corners and its left one cut, from an 029 keypunch.
const USUAL_STOCK: [u8; PREFIX] = [0x82, 0xa1, 0x80];
/// Every byte of a prefix has it.
const TOP_BIT: u8 = 0x80;

pub(super) static H80: Format = Format {
    name: "h80",
    summary: "Douglas Jones's card images",
    extensions: &["h80"],
    holds: Holds::Cards,
    is_binary: true,
    recognise: |input| recognise(input, b"H80"),
    read: Some(read),
    write: |reading, _, out| write(reading, false, out),
    ..Format::PLAIN
};

pub(super) static H82: Format = Format {
    name: "h82",
    summary: "Douglas Jones's card images, with columns 0 and 81",
    extensions: &["h82"],
    recognise: |input| recognise(input, b"H82"),
    write: |reading, _, out| write(reading, true, out),
    ..H80
};

fn recognise(input: &Input, magic: &[u8]) -> Option<Sign> {
    let is_deck = input.bytes.starts_with(magic) && !input.has_lines();
    Likeness::Sure.since("it begins with the format's name").filter(|_| is_deck)
}

fn read(bytes: &[u8], context: &Context) -> Result<Reading> {
    let (has_margins, records) = match bytes.split_first_chunk() {
        Some((b"H80", records)) => (false, records),
        Some((b"H82", records)) => (true, records),
        _ => return Err(Error::new("offset 0: the file does not begin with H80 or H82")),
    };
    let length = PREFIX + (CARD_COLUMNS + 2 * usize::from(has_margins)) * 3 / 2;
    let mut deck = Deck::new(context);
    for (offset, record) in (3..).step_by(length).zip(records.chunks(length)) {
        let (stock, packed) = record.split_first_chunk().unwrap_or((&USUAL_STOCK, &[]));
        if let Some(at) = stock.iter().position(|byte| byte & TOP_BIT == 0) {
            let cause = format!(
                "prefix byte {:02x} lacks its top bit; is a byte lost or added?",
                stock[at]
            );
            deck.damaged(format_args!("offset {}", offset + at), cause)?;
        }
        deck.card.stock = Some(*stock).filter(|&stock| stock != USUAL_STOCK);
        let pair = |&[a, b, c]: &[u8; 3]| {
            [u16::from_be_bytes([a, b]) >> 4, u16::from_be_bytes([b, c]) & 0xfff]
        };
        let mut columns = packed.as_chunks().0.iter().flat_map(pair);
        let left = if has_margins { columns.next().unwrap_or(0) } else { 0 };
        deck.card.values.extend(columns.by_ref().take(CARD_COLUMNS));
        deck.card.margins =
            Some([left, columns.next().unwrap_or(0)]).filter(|&both| both != [0; 2]);
        deck.check_length(record, offset, length)?;
        deck.end_card()?;
    }
    deck.finish()
}

fn write(reading: &Reading, has_margins: bool, out: &mut dyn Write) -> Result<()> {
    out.write_all(if has_margins { b"H82" } else { b"H80" })?;
    for (columns, piece) in cards(reading) {
        let [left, right] = piece.margins.unwrap_or_default();
        let with_margins = [&[left], &columns[..], &[right]].concat();
        out.write_all(&piece.stock.unwrap_or(USUAL_STOCK).map(|byte| byte | TOP_BIT))?;
        for &[a, b] in if has_margins { &with_margins[..] } else { &columns }.as_chunks().0 {
            out.write_all(&(u32::from(a) << 12 | u32::from(b)).to_be_bytes()[1..])?;
        }
    }
    Ok(())
}
