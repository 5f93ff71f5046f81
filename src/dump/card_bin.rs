//! SIMH's binary cards, also the IBM 1130's: each column little-endian in 16 bits, shifted left by 4.
//! Other programs put the high byte first, or the column at the low end of its word.

use std::io::Write;

use super::deck::Deck;
use super::pieces::cards;
use super::{Context, Format, Holds, Input, Likeness, Sign, share};
use crate::error::Result;
use crate::medium::{CARD_COLUMNS, Reading};

const CARD_BYTES: usize = 2 * CARD_COLUMNS;
const UNUSED_BITS: u16 = 0xf;
const TWO_EBCDIC_SPACES: u16 = 0x4040;

pub(super) static FORMAT: Format = Format {
    name: "card-bin",
    summary: "SIMH and IBM 1130 binary, 160 bytes a card",
    extensions: &["crd", "bin", "dck"],
    holds: Holds::Cards,
    is_binary: true,
    recognise,
    read: Some(|bytes, context| SIMH.read(bytes, context)),
    write: |reading, _, out| SIMH.write(reading, out),
    ..Format::PLAIN
};

macro_rules! other_order {
    ($name:literal, $summary:literal, $order:expr) => {
        Format {
            name: $name,
            summary: $summary,
            recognise: |input| $order.recognise(input),
            read: Some(|bytes, context| $order.read(bytes, context)),
            write: |reading, _, out| $order.write(reading, out),
            ..FORMAT
        }
    };
}

pub(super) static BIG_ENDIAN: Format = other_order!(
    "card-bin-be",
    "as `card-bin`, with the high byte first",
    Order { is_big_endian: true, shift: 4 }
);
pub(super) static LOW: Format = other_order!(
    "card-bin-low",
    "as `card-bin`, with each column in the low 12 bits",
    Order { is_big_endian: false, shift: 0 }
);
pub(super) static LOW_BIG_ENDIAN: Format = other_order!(
    "card-bin-low-be",
    "as `card-bin-low`, with the high byte first",
    Order { is_big_endian: true, shift: 0 }
);

/// How a column lies in its two bytes.
#[derive(Clone, Copy)]
struct Order {
    is_big_endian: bool,
    shift: u8,
}

const SIMH: Order = Order { is_big_endian: false, shift: 4 };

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
    let is_ebcdic_padding = share(words(input.bytes), |word| word == TWO_EBCDIC_SPACES) > 0.4;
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

impl Order {
    fn words(self, bytes: &[u8]) -> impl Iterator<Item = u16> + Clone + '_ {
        words(bytes).map(move |word| if self.is_big_endian { word.swap_bytes() } else { word })
    }

    fn is_clean(self, word: u16) -> bool {
        word & !(0xfff << self.shift) == 0
    }

    /// Only a whole and sound file is taken to be in a rare order.
    fn recognise(self, input: &Input) -> Option<Sign> {
        let fits = input.length.is_multiple_of(CARD_BYTES)
            && self.words(input.bytes).all(|word| self.is_clean(word));
        Likeness::Possible.since("each pair of bytes has the same four bits clear").filter(|_| fits)
    }

    fn read(self, bytes: &[u8], context: &Context) -> Result<Reading> {
        let mut deck = Deck::new(context);
        for (start, record) in (0..).step_by(CARD_BYTES).zip(bytes.chunks(CARD_BYTES)) {
            for (at, word) in (0..).step_by(2).zip(self.words(record)) {
                deck.push(word >> self.shift & 0xfff);
                if !self.is_clean(word) {
                    let at = at + usize::from((self.shift == 0) != self.is_big_endian);
                    let end = if self.shift == 0 { "high" } else { "low" };
                    let cause = format!(
                        "stray byte {:02x}: its {end} four bits should be clear",
                        record[at]
                    );
                    deck.damaged(format_args!("offset {}", start + at), cause)?;
                }
            }
            deck.check_length(record, start, CARD_BYTES)?;
            deck.end_card()?;
        }
        deck.finish()
    }

    fn write(self, reading: &Reading, out: &mut dyn Write) -> Result<()> {
        let bytes = if self.is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
        for (columns, _) in cards(reading) {
            out.write_all(columns.map(|column| bytes(column << self.shift)).as_flattened())?;
        }
        Ok(())
    }
}
