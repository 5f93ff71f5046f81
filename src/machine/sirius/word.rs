//! A word of ten decimal digits, in ten's complement.

pub(crate) type Word = u64;

pub(super) const MODULUS: Word = 10_000_000_000;
/// The worth of the first digit.
pub(super) const FIRST_PLACE: Word = MODULUS / 10;
pub(crate) const LARGEST: i64 = MODULUS as i64 / 2 - 1;
/// As many as there are addresses.
pub(crate) const WORDS: usize = 10_000;

pub(crate) fn signed(word: Word) -> i64 {
    word as i64 - if word as i64 > LARGEST { MODULUS as i64 } else { 0 }
}

/// The last ten digits of a value's complement form.
pub(crate) fn word_of(value: i64) -> Word {
    value.rem_euclid(MODULUS as i64) as Word
}

pub(super) fn fits(value: i64) -> bool {
    (-LARGEST - 1..=LARGEST).contains(&value)
}

pub(crate) fn address(word: Word) -> usize {
    (word % WORDS as Word) as usize
}

/// Up to ten digits, or a negative number.
pub(crate) fn parse_word(text: &str) -> Option<Word> {
    text.parse().ok().filter(|value| (-LARGEST - 1..MODULUS as i64).contains(value)).map(word_of)
}

/// What each digit of `mask` selects from that digit of `word`.
pub(super) fn selected(word: Word, mask: Word) -> Word {
    let select = |place: Word| {
        let digit = word / place % 10;
        let part = match mask / place % 10 {
            0 => 0,
            5 => digit / 5 * 5,
            4 | 9 => [0, 0, 0, 0, 4, 5, 5, 5, 5, 9][digit as usize],
            2 | 7 => [0, 0, 2, 2, 4, 5, 5, 7, 7, 9][digit as usize],
            _ => digit,
        };
        place * part
    };
    (0..10).map(|power| select(Word::pow(10, power))).sum()
}
