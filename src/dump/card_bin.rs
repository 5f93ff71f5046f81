//! SIMH's binary cards, also the IBM 1130's: each column little-endian in 16 bits, shifted left by 4.

use std::io::Write;

use super::deck::Deck;
use super::pieces::cards;
use super::{Context, Format, Holds, Input, Likeness, Sign, share};
use crate::error::Result;
use crate::medium::{CARD_COLUMNS, Reading};

const CARD_BYTES: usize = 2 * CARD_COLUMNS;
const UNUSED_BITS: u16 = 0xf;

pub(super) static FORMAT: Format = Format {
    name: "card-bin",
    summary: "SIMH and IBM 1130 binary, 160 bytes a card",
    extensions: &["crd", "bin", "dck"],
    holds: Holds::Cards,
    is_binary: true,
    recognise,
    read: Some(read),
    write,
    ..Format::PLAIN
};

fn words(bytes: &[u8]) -> impl Iterator<Item = u16> + Clone + '_ {
    bytes.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair))
}

fn recognise(input: &Input) -> Option<Sign> {
    const REASON: &str = "every other byte ends in four clear bits";
    let is_clean = |bytes: &[u8]| {
        let punched = words(bytes).filter(|&word| word != 0);
        punched.clone().count() >= 8 && share(punched, |word| word & UNUSED_BITS == 0) >= 0.95
    };
    // A byte lost or added spoils every column after it, so the first cards alone are enough.
    let opening = &input.bytes[..input.bytes.len().min(2 * CARD_BYTES)];
    let is_varied = words(opening).filter(|&word| word > 0xff).count() >= 12;
    let is_ebcdic_padding = share(words(input.bytes), |word| word == 0x4040) > 0.4;
    let is_five_hole_tape =
        !input.length.is_multiple_of(CARD_BYTES) && input.bytes.iter().all(|&byte| byte < 32);
    if input.has_lines() || is_ebcdic_padding || is_five_hole_tape {
        None
    } else if is_clean(input.bytes) && input.length >= CARD_COLUMNS
        || is_varied && is_clean(opening)
    {
        Likeness::Likely.since(REASON)
    } else {
        let is_whole = input.length.is_multiple_of(CARD_BYTES);
        let fits = is_whole && words(input.bytes).all(|word| word & UNUSED_BITS == 0);
        Likeness::Possible.since(REASON).filter(|_| fits)
    }
}

fn read(bytes: &[u8], context: &Context) -> Result<Reading> {
    let mut deck = Deck::new(context);
    for (start, record) in (0..).step_by(CARD_BYTES).zip(bytes.chunks(CARD_BYTES)) {
        for (offset, word) in (start..).step_by(2).zip(words(record)) {
            deck.push(word >> 4);
            if word & UNUSED_BITS != 0 {
                let cause =
                    format!("stray byte {:02x}: its low four bits should be clear", word as u8);
                deck.damaged(format_args!("offset {offset}"), cause)?;
            }
        }
        deck.check_length(record, start, CARD_BYTES)?;
        deck.end_card()?;
    }
    deck.finish()
}

fn write(reading: &Reading, _: &Context, out: &mut dyn Write) -> Result<()> {
    for (columns, _) in cards(reading) {
        out.write_all(columns.map(|column| (column << 4).to_le_bytes()).as_flattened())?;
    }
    Ok(())
}
