//! The columns of a card, punched or typed as card text. They count from 1, as in the manuals.

use std::ops::RangeInclusive;

use super::lettering::{Lettering, NO_CHARACTER, PATTERNS};
use super::line::{Line, Text};
use crate::code::field::Figure;
use crate::code::{Token, holes};
use crate::lang::{Diagnostic, Span};
use crate::medium::{CARD_COLUMNS, Piece};

type Columns = RangeInclusive<usize>;

pub(in crate::lang) struct Card<'a> {
    pub line: &'a Line<'a>,
    holes: [u16; CARD_COLUMNS],
}

impl<'a> Card<'a> {
    pub fn new(line: &'a Line<'a>, lettering: Lettering) -> Self {
        let mut holes = [0; CARD_COLUMNS];
        for ((column, symbol), &glyph) in holes.iter_mut().zip(line.symbols).zip(&line.glyphs) {
            *column = match (symbol.holes.filter(|_| line.is_card), symbol.token) {
                (Some(holes), _) | (None, Token::Value(holes)) => holes,
                (None, _) => lettering.holes(glyph),
            };
        }
        Self { line, holes }
    }

    /// With these columns of card text read in DEUCE's own letters.
    pub fn in_deuce_letters(&self, columns: Columns) -> Self {
        let (plain, mut holes) = (Self::new(self.line, Lettering::Deuce), self.holes);
        columns.for_each(|column| holes[column - 1] = plain.holes(column));
        Self { line: self.line, holes }
    }

    pub fn holes(&self, column: usize) -> u16 {
        self.holes[column - 1]
    }

    /// As DEUCE reads it.
    pub fn glyph(&self, column: usize) -> char {
        Lettering::Deuce.glyph(self.holes(column))
    }

    pub fn text(&self, columns: Columns) -> Text {
        let text = columns.clone().map(|column| self.glyph(column)).collect::<String>();
        Text { text: text.trim().to_owned(), span: self.span(columns) }
    }

    pub fn span(&self, columns: Columns) -> Span {
        self.line.span(columns.start() - 1..*columns.end())
    }

    pub fn is_blank(&self, mut columns: Columns) -> bool {
        columns.all(|column| self.holes(column) == 0)
    }

    pub fn count_digits(&self, columns: Columns) -> usize {
        columns.filter(|&column| self.glyph(column).is_ascii_digit()).count()
    }

    /// A number of up to nine digits, with every column punched.
    pub fn digits(&self, mut columns: Columns) -> Result<u32, Diagnostic> {
        columns.try_fold(0, |number, column| {
            let digit = self.glyph(column).to_digit(10);
            Ok(number * 10 + digit.ok_or_else(|| self.mispunched(column, "a digit"))?)
        })
    }

    /// A number that may have blanks for its leading zeros. None where the field is blank.
    pub fn number(&self, columns: Columns) -> Result<Option<u32>, Diagnostic> {
        let first = columns.clone().find(|&column| self.holes(column) != 0);
        first.map(|first| self.digits(first..=*columns.end())).transpose()
    }

    /// Whether a column that holds only a sign has minus.
    pub fn is_minus(&self, column: usize) -> Result<bool, Diagnostic> {
        match self.glyph(column) {
            '&' => Ok(false),
            '-' => Ok(true),
            _ => Err(self.mispunched(column, "a sign (a Y or an X hole)")),
        }
    }

    /// Digits with their sign over the first. Zero needs none.
    pub fn signed(&self, columns: Columns) -> Result<i64, Diagnostic> {
        let (first, last) = columns.into_inner();
        let fault = || self.mispunched(first, "a digit with its sign (a Y or an X hole) over it");
        let figure = Figure::read(self.holes(first)).ok_or_else(fault)?;
        let leading = figure.digit.and_then(|digit| digit.to_digit(10)).ok_or_else(fault)?;
        let size = i64::from(leading) * 10_i64.pow((last - first) as u32)
            + i64::from(self.digits(first + 1..=last)?);
        match figure.sign {
            None if size != 0 => Err(fault()),
            Some('-') => Ok(-size),
            _ => Ok(size),
        }
    }

    pub fn mispunched(&self, column: usize, expected: &str) -> Diagnostic {
        let typed = self.line.glyphs.get(column - 1).filter(|&&glyph| glyph != NO_CHARACTER);
        let found = match (self.holes(column), typed) {
            (0, _) => "is blank".to_owned(),
            (_, Some(glyph)) => format!("has `{}`", glyph.escape_debug()),
            (PATTERNS.., None) => "has no character".to_owned(),
            (pattern, None) => format!("has the holes {}", holes::spell(pattern)),
        };
        self.fault(column..=column, format!("mispunched: it {found}, but should have {expected}"))
    }

    /// An error that names the card and the first of these columns.
    pub fn fault(&self, columns: Columns, cause: String) -> Diagnostic {
        let message = format!("card {}, column {}: {cause}", self.line.number, columns.start());
        Diagnostic::error(message).at(self.span(columns))
    }

    /// A copy, mispunched or not.
    pub fn piece(&self) -> Result<Piece, Diagnostic> {
        let length = self.line.glyphs.iter().rposition(|glyph| !glyph.is_whitespace());
        if length.is_some_and(|last| last >= CARD_COLUMNS) {
            let span = self.line.span(CARD_COLUMNS..CARD_COLUMNS + 1);
            return Err(Diagnostic::error("a card has only 80 columns").at(span));
        }
        match self.holes.iter().position(|&holes| holes >= PATTERNS) {
            Some(index) => Err(self.mispunched(index + 1, "a character of the DEUCE code")),
            None => Ok(Piece::card(self.holes.to_vec())),
        }
    }
}
