//! The one tape reader, from which the machine takes programme and data alike.

use std::ops::Range;

use crate::code::Token;
use crate::lang::{Source, Span, Symbol};

#[derive(Clone, Copy)]
pub(super) struct Tape<'a> {
    /// The one in the reader, then those that wait.
    sources: &'a [&'a Source],
    position: usize,
}

/// A line without its ending.
#[derive(Clone)]
pub(super) struct Line<'a> {
    pub source: &'a Source,
    pub range: Range<usize>,
}

impl<'a> Tape<'a> {
    pub fn new(sources: &'a [&'a Source]) -> Self {
        Self { sources, position: 0 }
    }

    /// The symbols that are left of the source in the reader.
    pub fn ahead(&self) -> &'a [Symbol] {
        let symbols = self.sources.first().map_or(&[][..], |source| source.symbols());
        symbols.get(self.position..).unwrap_or_default()
    }

    pub fn position(&self) -> usize {
        self.position
    }

    /// Tells apart any two places on the tapes.
    pub fn progress(&self) -> (usize, usize) {
        (self.sources.len(), self.position)
    }

    pub fn advance(&mut self, symbols: usize) {
        self.position += symbols;
    }

    /// Loads the next source if this one has run out. False where nothing is left.
    pub fn reload(&mut self) -> bool {
        while self.ahead().is_empty() && self.sources.len() > 1 {
            *self = Self::new(&self.sources[1..]);
        }
        !self.ahead().is_empty()
    }

    /// From `start` in the present source to where the reader stands.
    pub fn span_from(&self, start: usize) -> Option<Span> {
        self.sources.first().map(|source| source.span(start..self.position))
    }

    /// What comes before the last stretch of blank tape that precedes the first CR LF.
    pub fn before_last_blank_of_leader(&self) -> Option<Line<'a>> {
        const STRETCH: usize = 10;
        let ahead = self.ahead();
        let first_line = ahead.windows(2).position(|pair| {
            let tokens = [pair[0].token, pair[1].token];
            tokens[0] == Token::NewLine || tokens == [Token::CarriageReturn, Token::LineFeed]
        })?;
        let is_blank = |frames: &[Symbol]| frames.iter().all(|frame| frame.token == Token::Blank);
        let length = ahead[..first_line].windows(STRETCH).rposition(is_blank)?;
        Some(Line { source: self.sources.first()?, range: self.position..self.position + length })
    }

    /// A line ends at LF, or at a CR that follows something printed, with any LF after that.
    pub fn next_line(&mut self) -> Option<Line<'a>> {
        if !self.reload() {
            return None;
        }
        let (source, start, ahead) = (self.sources[0], self.position, self.ahead());
        let mut has_print = false;
        let ends = |symbol: &Symbol| {
            has_print |= matches!(symbol.token, Token::Char(_));
            symbol.token.ends_line() || has_print && symbol.token == Token::CarriageReturn
        };
        let length = ahead.iter().position(ends).unwrap_or(ahead.len());
        let ending = &ahead[length..];
        let next = ending
            .iter()
            .position(|symbol| matches!(symbol.token, Token::Char(_)) || symbol.token.ends_line());
        let feed = next.filter(|&at| ending[at].token.ends_line());
        self.advance(length + feed.map_or(ending.len().min(1), |at| at + 1));
        Some(Line { source, range: start..start + length })
    }
}

impl<'a> Line<'a> {
    /// Each symbol with its place in the source.
    pub fn symbols(&self) -> impl Iterator<Item = (usize, Symbol)> + 'a {
        self.range.clone().zip(self.source.symbols()[self.range.clone()].iter().copied())
    }

    pub fn is_typed(&self) -> bool {
        self.symbols().last().is_some_and(|(_, symbol)| symbol.holes.is_none())
    }
}
