//! A source as rows for the readers, and the primary at the head of a 12-hole tape.

use std::ops::Range;

use super::FLEXOWRITER;
use crate::code::Token;
use crate::lang::common::BLANK_TAPE;
use crate::lang::common::keyboard::Keyboard;
use crate::lang::{Diagnostic, Source, Span};
use crate::machine::csirac::STORE_WORDS;
use crate::machine::csirac::readers::{self, Holes};
use crate::medium::Kind;

/// Holes, and where they came from.
pub(in crate::lang) type Row = (u16, Span);
pub(in crate::lang) type Readers = readers::Readers<Span>;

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
            (None, Token::Char(BLANK_TAPE)) => Token::Blank,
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
