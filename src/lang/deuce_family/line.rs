//! A source as lines, each a punched card or a typed line.

use std::fmt;
use std::ops::Range;

use super::figures::Figures;
use super::lettering::Lettering;
use crate::code::Token;
use crate::lang::common::BLANK_TAPE;
use crate::lang::{Source, Span, Symbol};
use crate::medium::Kind;

const SPREADSHEET_ERRORS: [&str; 7] =
    ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"];
const LONGEST_ERROR: usize = "#DIV/0!".len();

pub(in crate::lang) struct Line<'a> {
    /// From 1, through all the files of its source.
    pub number: usize,
    /// One for each symbol. A card's are DEUCE's letters, whatever code it was read in.
    pub glyphs: Vec<char>,
    pub symbols: &'a [Symbol],
    pub is_card: bool,
    whole: Span,
}

/// Some words of a line or a cell of a sheet, without the spaces round them.
#[derive(Clone, Debug)]
pub(in crate::lang) struct Text {
    pub text: String,
    pub span: Span,
}

pub(in crate::lang) fn lines(source: &Source) -> impl Iterator<Item = Line<'_>> {
    let cards = source.pieces().filter(|(_, piece)| piece.kind == Kind::Card);
    let mut card_starts = cards.map(|(start, _)| start).peekable();
    let mut next_start = 0;
    let parts = source.symbols().split_inclusive(|symbol| symbol.token.ends_line());
    (1..).zip(parts).map(move |(number, with_ending)| {
        let start = next_start;
        next_start += with_ending.len();
        let is_ended = with_ending.last().is_some_and(|symbol| symbol.token.ends_line());
        let symbols = &with_ending[..with_ending.len() - usize::from(is_ended)];
        while card_starts.next_if(|&card| card < start).is_some() {}
        let is_card = card_starts.peek() == Some(&start);
        let glyphs = symbols.iter().map(|symbol| glyph(symbol, is_card)).collect();
        Line { number, glyphs, symbols, is_card, whole: source.span(start..start + symbols.len()) }
    })
}

/// A spreadsheet's `#N/A` is a value that has been lost, and no remark.
pub(in crate::lang) fn begins_remark(text: &str) -> bool {
    text.starts_with('#') && !SPREADSHEET_ERRORS.iter().any(|error| text.starts_with(error))
}

fn glyph(symbol: &Symbol, is_card: bool) -> char {
    match (symbol.holes.filter(|_| is_card), symbol.token) {
        (Some(holes), _) | (None, Token::Value(holes)) => Lettering::Deuce.glyph(holes),
        (None, Token::Char(glyph)) if glyph != BLANK_TAPE => glyph,
        (None, Token::Tab) => '\t',
        (None, _) => ' ',
    }
}

impl Line<'_> {
    /// The span of some glyphs, counting from 0. Any beyond the line's end are at its end.
    pub fn span(&self, glyphs: Range<usize>) -> Span {
        let mut span = self.whole;
        span.start = (self.whole.start + glyphs.start).min(self.whole.end);
        span.end = (self.whole.start + glyphs.end).min(self.whole.end);
        span
    }

    pub fn part(&self, glyphs: Range<usize>) -> Text {
        let all = self.glyphs.get(glyphs.clone()).unwrap_or_default();
        let before = all.iter().take_while(|glyph| glyph.is_whitespace()).count();
        let after = all[before..].iter().rev().take_while(|glyph| glyph.is_whitespace()).count();
        let text = all[before..all.len() - after].iter().collect();
        Text { text, span: self.span(glyphs.start + before..glyphs.start + all.len() - after) }
    }

    pub fn trimmed(&self) -> Text {
        self.part(0..self.glyphs.len())
    }

    /// What white space separates.
    pub fn words(&self) -> Vec<Text> {
        self.split(char::is_whitespace).into_iter().filter(|word| !word.is_empty()).collect()
    }

    pub fn split(&self, is_separator: impl Fn(char) -> bool) -> Vec<Text> {
        let mut start = 0;
        let part = |glyphs: &[char]| {
            start += glyphs.len() + 1;
            self.part(start - 1 - glyphs.len()..start - 1)
        };
        self.glyphs.split(|&glyph| is_separator(glyph)).map(part).collect()
    }

    /// Its glyphs, without any remark after `#`.
    pub fn before_remark(&self) -> &[char] {
        let is_remark = |&at: &usize| {
            self.glyphs[at] == '#'
                && begins_remark(&self.glyphs[at..].iter().take(LONGEST_ERROR).collect::<String>())
        };
        &self.glyphs[..(0..self.glyphs.len()).find(is_remark).unwrap_or(self.glyphs.len())]
    }

    /// Its text, without any remark.
    pub fn without_remark(&self) -> Text {
        self.part(0..self.before_remark().len())
    }

    /// Whether it is blank, an empty row, only a remark, or the fence round text from Markdown.
    pub fn says_nothing(&self) -> bool {
        self.glyphs.starts_with(&['`'; 3])
            || self
                .before_remark()
                .iter()
                .all(|&glyph| glyph.is_whitespace() || ",;".contains(glyph))
    }
}

impl Text {
    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// Whether it is empty, or the dash that stands for an empty field.
    pub fn is_blank(&self) -> bool {
        self.text.chars().all(|glyph| matches!(glyph, '-' | '–' | '—'))
    }

    /// As it is, but for a whole number that a spreadsheet has written as `10.0` or `1E+01`.
    pub fn plain(&self) -> String {
        let is_formatted = self.text.starts_with(|glyph: char| glyph.is_ascii_digit())
            && (self.text.contains(['.', ',']) || self.text.contains("E+"));
        let whole = Figures::parse(&self.text).filter(|_| is_formatted).and_then(Figures::whole);
        whole.map_or_else(|| self.text.clone(), |whole| whole.to_string())
    }

    /// Its first `length` bytes.
    pub fn cut(&self, length: usize) -> Self {
        let (text, mut span) = (self.text[..length].trim_end().to_owned(), self.span);
        span.end = span.end.min(span.start + text.chars().count());
        Self { text, span }
    }
}

/// In quotes, and short enough for a message.
impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LONGEST: usize = 30;
        let more = if self.text.chars().nth(LONGEST).is_some() { "…" } else { "" };
        write!(f, "`{:.LONGEST$}{more}`", self.text)
    }
}
