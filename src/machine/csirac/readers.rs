//! The two tape readers.

use super::command::{HALF_WORD, Word};

/// The holes of a 12-hole row that stand for p19 and p20.
pub(crate) const X_HOLE: u16 = 0x400;
pub(crate) const Y_HOLE: u16 = 0x800;

/// From those holes to those digits.
const XY_SHIFT: u32 = 8;

/// Which reader or punch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Holes {
    Five = 5,
    #[default]
    Twelve = 12,
}

pub(crate) struct Tape<Place> {
    /// Holes, and where they came from.
    pub rows: Vec<(u16, Place)>,
    /// How many rows have gone through the reader.
    pub read: usize,
}

pub(crate) struct Readers<Place> {
    pub five: Tape<Place>,
    pub twelve: Tape<Place>,
    pub selected: Holes,
}

impl<Place> Default for Readers<Place> {
    fn default() -> Self {
        let empty = || Tape { rows: Vec::new(), read: 0 };
        Self { five: empty(), twelve: empty(), selected: Holes::default() }
    }
}

impl<Place: Copy> Tape<Place> {
    pub fn last_read(&self) -> Option<(u16, Place)> {
        self.rows.get(self.read.min(self.rows.len()).checked_sub(1)?).copied()
    }
}

impl<Place> Readers<Place> {
    pub fn tape(&self, holes: Holes) -> &Tape<Place> {
        if holes == Holes::Five { &self.five } else { &self.twelve }
    }

    /// Whether the selected reader has holes still to give.
    pub fn has_more(&self) -> bool {
        let (tape, lag) = (self.tape(self.selected), usize::from(self.selected == Holes::Twelve));
        tape.rows.iter().skip(tape.read.saturating_sub(lag)).any(|&(holes, _)| holes != 0)
    }

    /// None where the tape has run out.
    pub fn read(&mut self) -> Option<Word> {
        if self.selected == Holes::Five {
            let &(holes, _) = self.five.rows.get(self.five.read)?;
            self.five.read += 1;
            return Some(Word::from(holes));
        }
        // This reader runs a row ahead of what it gives.
        let &(holes, _) = self.twelve.rows.get(self.twelve.read.checked_sub(1)?)?;
        self.twelve.read += 1;
        Some(word_of(holes))
    }
}

pub(crate) fn word_of(holes: u16) -> Word {
    Word::from(holes) & HALF_WORD | Word::from(holes & (X_HOLE | Y_HOLE)) << XY_SHIFT
}

pub(crate) fn holes_of(word: Word) -> u16 {
    (word & HALF_WORD) as u16 | (word >> XY_SHIFT) as u16 & (X_HOLE | Y_HOLE)
}
