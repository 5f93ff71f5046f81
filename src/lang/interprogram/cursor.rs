//! Reads words and signs from the frames, passing over what translation ignores.

use super::tape::{self, Frame};
use crate::code::Token;
use crate::lang::{Diagnostic, Span};

/// The figures that are "ignored during translation".
const IGNORED: [char; 6] = ['*', '\'', '£', '/', '×', '='];

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub frames: &'a [Frame],
    pub at: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Word {
    pub letters: String,
    pub span: Span,
}

/// Erases, blank tape and shifts, which mean nothing anywhere.
pub(super) fn is_silent(token: Token) -> bool {
    matches!(token, Token::Erase | Token::Blank | Token::FigureShift | Token::LetterShift)
}

pub(super) fn is_ignored(token: Token) -> bool {
    matches!(token, Token::Char(glyph) if IGNORED.contains(&glyph))
        || token == Token::Stop
        || is_silent(token)
}

/// An ignored figure that may have been meant to count. A £ marks an amount, and changes nothing.
pub(super) fn is_ignored_sign(frame: &Frame) -> bool {
    matches!(frame.token, Token::Char(glyph) if IGNORED.contains(&glyph) && glyph != '£')
}

pub(super) fn ignored_warning(frame: &Frame) -> Diagnostic {
    Diagnostic::warning(format!("this `{}` is ignored, as if it were not there", frame.token))
        .at(frame.span)
        .noting("so 1/4 is 14 and 2*3 is 23; DIVIDE BY and MULTIPLY BY calculate")
}

fn is_space(token: Token) -> bool {
    matches!(token, Token::Char(' ') | Token::Tab)
}

impl<'a> Cursor<'a> {
    pub fn new(frames: &'a [Frame], at: usize) -> Self {
        Self { frames, at }
    }

    pub fn token(&self) -> Option<Token> {
        self.frames.get(self.at).map(|frame| frame.token)
    }

    pub fn skip(&mut self, is_skipped: impl Fn(Token) -> bool) {
        while self.token().is_some_and(&is_skipped) {
            self.at += 1;
        }
    }

    /// The next character that counts, after any spaces. A carriage return is `\n`.
    pub fn peek(&mut self) -> Option<char> {
        self.skip(|token| is_ignored(token) || is_space(token));
        Some(match self.token()? {
            Token::Char(glyph) => glyph,
            Token::NewLine => '\n',
            _ => char::REPLACEMENT_CHARACTER,
        })
    }

    pub fn eat(&mut self, glyph: char) -> bool {
        let is_next = self.peek() == Some(glyph);
        self.at += usize::from(is_next);
        is_next
    }

    pub fn sees_digit(&mut self) -> bool {
        self.peek().is_some_and(|glyph| glyph.is_ascii_digit())
    }

    pub fn sees_statement_end(&mut self) -> bool {
        matches!(self.peek(), None | Some(',' | '#' | '\n'))
    }

    pub fn sees_line_end(&mut self) -> bool {
        matches!(self.peek(), None | Some('#' | '\n'))
    }

    /// Letters up to a space, a carriage return or a figure shift.
    pub fn word(&mut self) -> Option<Word> {
        self.peek().filter(char::is_ascii_uppercase)?;
        let (start, mut letters) = (self.at, String::new());
        for (at, frame) in self.frames.iter().enumerate().skip(start) {
            match frame.token {
                Token::Char(letter @ 'A'..='Z') => {
                    letters.push(letter);
                    self.at = at + 1;
                }
                Token::Erase | Token::Blank | Token::LetterShift => {}
                _ => break,
            }
        }
        Some(Word { letters, span: self.span_from(start) })
    }

    pub fn eat_word(&mut self, letters: &str) -> bool {
        let mut ahead = *self;
        let is_next = ahead.word().is_some_and(|word| word.letters == letters);
        if is_next {
            *self = ahead;
        }
        is_next
    }

    pub fn pass_line(&mut self) {
        self.at = tape::next_line(self.frames, self.at);
    }

    pub fn pass_statement(&mut self) {
        while !self.sees_statement_end() {
            self.at += 1;
        }
    }

    /// From frame `start` to the last character read. There must be at least one frame.
    pub fn span_from(&self, start: usize) -> Span {
        let start = start.min(self.frames.len() - 1);
        let read = self.frames.get(start..self.at).unwrap_or_default();
        let mut span = self.frames[start].span;
        span.end = read.iter().rfind(|frame| frame.prints()).map_or(span.end, |last| last.span.end);
        span
    }

    /// The error for finding something else where `wanted` should be.
    pub fn expected(&mut self, wanted: &str) -> Diagnostic {
        let next = self.peek();
        let (mut ahead, mut span) = (*self, self.span_from(self.at));
        let found = match (next, ahead.word()) {
            (_, Some(word)) => {
                span = word.span;
                format!("`{}`", word.letters)
            }
            (None, _) => "the end of the tape".to_owned(),
            (Some('\n' | '#'), _) => "the end of the line".to_owned(),
            (Some(_), _) => format!("`{}`", self.frames[self.at].token),
        };
        let fault = Diagnostic::error(format!("expected {wanted}, but found {found}")).at(span);
        match self.frames.get(self.at) {
            Some(Frame { holes: None, .. }) => {
                fault.noting("the Flexowriter has no such character")
            }
            _ => fault,
        }
    }
}

/// What the frames print, on one line.
pub(super) fn spelling(frames: &[Frame]) -> String {
    let glyphs = frames.iter().filter_map(|frame| match frame.token {
        Token::Char(glyph) => Some(glyph),
        Token::Tab | Token::NewLine => Some(' '),
        _ => None,
    });
    glyphs.collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ")
}
