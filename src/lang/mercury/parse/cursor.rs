//! Steps through the glyphs of a line.

use std::ops::RangeInclusive;

use crate::lang::mercury::spelling::{self, Glyph};
use crate::lang::mercury::store::Directives;
use crate::lang::mercury::syntax::{LABELS, Label, Mention, Usage};
use crate::lang::mercury::tape::Line;
use crate::lang::{Diagnostic, Span};

pub(super) type Parsed<T> = Result<T, Diagnostic>;

pub(super) struct Parser<'a> {
    pub line: &'a Line<'a>,
    pub glyphs: &'a [Glyph],
    pub at: usize,
    pub directives: &'a Directives,
    pub mentions: Vec<Mention>,
    /// What is wrong but does not hide the meaning of the line.
    pub diagnostics: Vec<Diagnostic>,
}

impl<'a> Parser<'a> {
    pub fn rest(&self) -> &'a [Glyph] {
        &self.glyphs[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        self.peek_at(0)
    }

    pub fn peek_at(&self, ahead: usize) -> Option<char> {
        self.rest().get(ahead).map(|glyph| glyph.glyph)
    }

    pub fn has_ahead(&self, wanted: impl Fn(char) -> bool) -> bool {
        self.rest().iter().any(|glyph| wanted(glyph.glyph))
    }

    pub fn eat(&mut self, word: &str) -> bool {
        let is_there = spelling::starts_with(self.rest(), word);
        if is_there {
            self.at += word.chars().count();
        }
        is_there
    }

    /// Takes the next glyph if `meaning` makes something of it.
    pub fn take<T>(&mut self, meaning: impl Fn(char) -> Option<T>) -> Option<T> {
        let taken = self.peek().and_then(meaning);
        self.at += usize::from(taken.is_some());
        taken
    }

    /// Takes the first of the words that is next.
    pub fn choose<T: Clone>(&mut self, words: &[(&str, T)]) -> Option<T> {
        words.iter().find(|(word, _)| self.eat(word)).map(|(_, meaning)| meaning.clone())
    }

    pub fn expect(&mut self, word: &str) -> Parsed<()> {
        if self.eat(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    /// `(`, what `inside` reads, and `)`.
    pub fn bracketed<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.expect("(")?;
        let read = inside(self)?;
        self.expect(")")?;
        Ok(read)
    }

    pub fn after_comma<T>(&mut self, next: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.expect(",")?;
        next(self)
    }

    pub fn expected(&self, wanted: &str) -> Diagnostic {
        let message = match self.peek() {
            None => format!("expected {wanted}, but the line ends"),
            Some(glyph) if spelling::is_in_code(glyph.to_ascii_uppercase()) => {
                format!("expected {wanted}, but found `{glyph}`")
            }
            Some(glyph) => {
                let glyph = glyph.escape_debug();
                format!("expected {wanted}, but found `{glyph}`, which Mercury lacks")
            }
        };
        Diagnostic::error(message).at(self.span(self.at, self.at + 1))
    }

    /// An error in what has been read since `start`.
    pub fn error(&self, start: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.span_from(start))
    }

    pub fn warn(&mut self, start: usize, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::warning(message).at(self.span_from(start)));
    }

    pub fn mention(&mut self, start: usize, usage: Usage) {
        self.mentions.push(Mention { usage, span: self.span_from(start) });
    }

    pub fn span_from(&self, start: usize) -> Span {
        self.span(start, self.at.max(start + 1))
    }

    /// Past the last glyph, this is the place just after it.
    pub fn span(&self, start: usize, end: usize) -> Span {
        let glyphs = self.glyphs.get(start..end.min(self.glyphs.len())).unwrap_or_default();
        let after = self.glyphs.last().map_or(self.line.range.start, |last| last.place.end);
        let symbols = glyphs.first().zip(glyphs.last());
        self.line.source.span(symbols.map_or(after..after, |(a, b)| a.place.start..b.place.end))
    }

    pub fn digits_ahead(&self) -> usize {
        self.rest().iter().take_while(|glyph| glyph.glyph.is_ascii_digit()).count()
    }

    /// A whole number in `range`. `what` names it, with its article.
    pub fn integer(&mut self, range: RangeInclusive<i32>, what: &str) -> Parsed<i32> {
        let (start, length) = (self.at, self.digits_ahead());
        if length == 0 {
            return Err(self.expected(what));
        }
        let number = spelling::string(&self.rest()[..length]).parse().ok();
        self.at += length;
        number.filter(|number| range.contains(number)).ok_or_else(|| {
            self.error(start, format!("{what} must be from {} to {}", range.start(), range.end()))
        })
    }

    pub fn label_number(&mut self) -> Parsed<Label> {
        Ok(self.integer(LABELS, "a label")? as Label)
    }

    /// A label that this chapter has to set.
    pub fn label(&mut self) -> Parsed<Label> {
        let start = self.at;
        let label = self.label_number()?;
        self.mention(start, Usage::Label(label));
        Ok(label)
    }
}
