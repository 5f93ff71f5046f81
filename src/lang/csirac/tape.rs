//! The two tape readers, and the primary at the head of a 12-hole tape.

use std::ops::Range;

use super::FLEXOWRITER;
use super::command::{HALF_WORD, Word};
use super::machine::STORE_WORDS;
use crate::code::Token;
use crate::lang::keyboard::Keyboard;
use crate::lang::{Diagnostic, Source, Span};
use crate::medium::Kind;

/// The holes of a 12-hole row that stand for p19 and p20.
pub(in crate::lang) const X_HOLE: u16 = 0x400;
pub(in crate::lang) const Y_HOLE: u16 = 0x800;

/// Which reader or punch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::lang) enum Holes {
    Five = 5,
    #[default]
    Twelve = 12,
}

/// Holes, and where they came from.
pub(in crate::lang) type Row = (u16, Span);

#[derive(Default)]
pub(in crate::lang) struct Tape {
    pub rows: Vec<Row>,
    /// How many rows have gone through the reader.
    pub read: usize,
}

#[derive(Default)]
pub(in crate::lang) struct Readers {
    pub five: Tape,
    pub twelve: Tape,
    pub selected: Holes,
}

impl Tape {
    pub fn last_read(&self) -> Option<Row> {
        self.rows.get(self.read.min(self.rows.len()).checked_sub(1)?).copied()
    }
}

impl Readers {
    pub fn tape(&self, holes: Holes) -> &Tape {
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

pub(in crate::lang) fn word_of(holes: u16) -> Word {
    Word::from(holes) & HALF_WORD | Word::from(holes & (X_HOLE | Y_HOLE)) << 8
}

pub(in crate::lang) fn holes_of(word: Word) -> u16 {
    (word & HALF_WORD) as u16 | (word >> 8) as u16 & (X_HOLE | Y_HOLE)
}

pub(in crate::lang) fn is_twelve_hole(source: &Source) -> bool {
    let mut pieces = source.pieces().map(|(_, piece)| piece).peekable();
    pieces.peek().is_some()
        && pieces.all(|piece| piece.kind == Kind::Tape && piece.channels == Holes::Twelve as u8)
}

pub(in crate::lang) fn twelve_hole_rows(source: &Source) -> Result<Vec<Row>, Diagnostic> {
    let rows = (0..).zip(source.symbols());
    let rows = rows.map(|(at, symbol)| Some((symbol.holes?, source.span(at..at + 1))));
    rows.collect::<Option<_>>().filter(|_| is_twelve_hole(source)).ok_or_else(|| {
        Diagnostic::error(format!("{} is not a 12-hole tape", source.place(0).file))
            .noting("--from csirac-cvt reads a file that has a row `mm nnXY` on each line")
    })
}

/// Typed text is punched as the Flexowriter would.
pub(in crate::lang) fn five_hole_rows(source: &Source) -> Result<Vec<Row>, Diagnostic> {
    let (mut keyboard, mut rows) = (Keyboard::new(FLEXOWRITER)?, Vec::new());
    for (at, symbol) in source.symbols().iter().enumerate() {
        let span = source.span(at..at + 1);
        let token = match (symbol.holes, symbol.token) {
            (Some(holes), _) => Token::Value(holes),
            (None, Token::Char(glyph)) => Token::Char(glyph.to_ascii_uppercase()),
            (None, token) => token,
        };
        let frames = keyboard.punch([token]).map_err(|lacking| lacking.at(span))?;
        rows.extend(frames.into_iter().map(|holes| (holes, span)));
    }
    Ok(rows)
}

/// The rows that the switchboard itself stores: after the leader, and up to a blank row.
pub(in crate::lang) fn primary(rows: &[Row]) -> Result<Range<usize>, Diagnostic> {
    let start = rows.iter().position(|(holes, _)| holes.count_ones() > 1).ok_or_else(|| {
        Diagnostic::error("the tape is all leader: no row has more than one hole")
    })?;
    let length = rows[start..].iter().take_while(|&&(holes, _)| holes != 0).count();
    if length > STORE_WORDS {
        let message = format!("the primary has {length} rows, and the store {STORE_WORDS} words");
        let advice = "a blank row ends the primary";
        return Err(Diagnostic::error(message).at(rows[start + STORE_WORDS].1).noting(advice));
    }
    Ok(start..start + length)
}
