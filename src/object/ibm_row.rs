//! Row binary cards of the IBM 704 to 7090. Each row holds two 36-bit words, from row 9 up. The
//! first has a count and an address, and the second is its sum with the data, with end-around carry.

use super::format::{Block, Format, Sum, end_around_sum};
use crate::medium::{CARD_COLUMNS, CARD_ROWS, Kind};

const WORD_BITS: usize = 36;
const WORDS: usize = 24;
/// In bits: which hole of a card is wrong.
const CHOICE_OF_HOLE: f32 = 10.0;
/// A sum of words with few holes can come right by chance, so each hole counts for so many bits.
const A_HOLE: f32 = 4.0;
/// A damaged card is looked for without any sound one only among so few.
const FEW_CARDS: usize = 3;

pub(super) static FORMAT: Format = Format {
    name: "ibm-row-binary",
    title: "IBM row binary",
    kind: Kind::Card,
    channels: CARD_ROWS,
    sum_bits: WORD_BITS as u8,
    read,
    // A transfer card states no sum, and so is no block.
    is_ended: |_, after| after.iter().any(|&column| column != 0),
    ..Format::PLAIN
};

fn words(card: &[u16; CARD_COLUMNS]) -> [u64; WORDS] {
    std::array::from_fn(|word| {
        let columns = &card[word % 2 * WORD_BITS..][..WORD_BITS];
        columns.iter().fold(0, |bits, column| bits << 1 | u64::from(column >> (word / 2) & 1))
    })
}

/// The words after the sum that the count takes in. None for a card that states no sum.
fn data(words: &[u64; WORDS]) -> Option<&[u64]> {
    let count = (words[0] >> 18 & 0o37) as usize;
    words[2..].get(..count).filter(|_| count > 0 && words[1] != 0)
}

fn holds(words: &[u64; WORDS]) -> bool {
    let sum =
        |data: &[u64]| end_around_sum(data.iter().chain(&words[..1]).copied(), FORMAT.sum_bits);
    data(words).is_some_and(|data| sum(data) == words[1])
}

fn holds_but_for_a_hole(words: &[u64; WORDS]) -> bool {
    let flipped = |hole: usize| {
        let mut words = *words;
        words[hole / WORD_BITS] ^= 1 << (hole % WORD_BITS);
        words
    };
    (0..WORDS * WORD_BITS).any(|hole| holds(&flipped(hole)))
}

fn read(columns: &[u16]) -> Vec<Block> {
    let cards: Vec<[u64; WORDS]> = columns.as_chunks().0.iter().map(words).collect();
    let first_sound = cards.iter().position(holds);
    let block = |(number, words): (usize, &[u64; WORDS])| {
        let bits = (A_HOLE * words[1].count_ones() as f32).min(WORD_BITS as f32);
        let is_in_deck = first_sound.is_some() || cards.len() <= FEW_CARDS;
        let (sum, evidence) = if holds(words) {
            (Sum::Holds, bits)
        } else if is_in_deck && words[1].count_ones() > 1 && holds_but_for_a_hole(words) {
            (Sum::Fails, bits - CHOICE_OF_HOLE)
        } else if first_sound.is_some_and(|first| first < number) && data(words).is_some() {
            (Sum::Fails, 0.0)
        } else {
            // The loader's cards come first, and a transfer card has no count.
            return None;
        };
        Some(Block { values: number * CARD_COLUMNS..(number + 1) * CARD_COLUMNS, sum, evidence })
    };
    cards.iter().enumerate().filter_map(block).collect()
}
