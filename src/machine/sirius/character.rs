//! A frame of tape as the first two digits of a word.

use super::word::{FIRST_PLACE, Word};

const SECOND_PLACE: Word = FIRST_PLACE / 10;
/// Of holes 1, 2, 4 and 8. Hole 16 shows only in the parity.
const WORTHS: [Word; 4] = [4, 5, 10, 20];
const FOR_EVEN_PARITY: Word = 50;
const HOLE_16: u16 = 16;

/// A frame with an even number of holes reads as a negative word, which no digit does.
pub(crate) fn ends_word(frame: u16) -> bool {
    frame.count_ones().is_multiple_of(2)
}

pub(super) fn read(frame: u16) -> Word {
    let holes = (0..).zip(WORTHS).filter(|(hole, _)| frame >> hole & 1 == 1);
    let parity = if ends_word(frame) { FOR_EVEN_PARITY } else { 0 };
    (holes.map(|(_, worth)| worth).sum::<Word>() + parity) * SECOND_PLACE
}

pub(super) fn punched(word: Word) -> u16 {
    let (first, second) = ((word / FIRST_PLACE) as u16, (word / SECOND_PLACE % 10) as u16);
    let holes = (first % 5 % 4) << 2 | (second / 5) << 1 | u16::from(second % 5 == 4);
    if ends_word(holes) == (first >= 5) { holes } else { holes | HOLE_16 }
}
