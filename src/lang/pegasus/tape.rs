//! The tape in one reader, frame by frame, whether it was punched or typed.

use std::ops::Range;

use super::typed::{self, Key};
use super::{CODE, outline};
use crate::code::Token;
use crate::lang::common::keyboard::{self, Keyboard};
use crate::lang::{Diagnostic, Source, Span};

#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub token: Token,
    /// None for a typed character that the code lacks.
    pub holes: Option<u16>,
    /// Which source it came from, and which of that source's symbols.
    source: u32,
    symbols: (u32, u32),
}

impl Frame {
    /// Blank tape and figure shift are the same frame.
    pub fn is_blank(&self) -> bool {
        matches!(self.token, Token::Blank | Token::FigureShift)
    }
}

#[derive(Default)]
pub(super) struct Tape<'a> {
    sources: Vec<&'a Source>,
    pub frames: Vec<Frame>,
    /// What had to be altered or guessed in typed titles.
    pub adjustments: Vec<Diagnostic>,
}

impl<'a> Tape<'a> {
    /// The programme with its data spliced on.
    pub fn new(programme: Option<&'a Source>, data: &'a [Source]) -> Self {
        let mut tape = Self::default();
        programme.into_iter().for_each(|source| tape.splice(source, true));
        data.iter().for_each(|source| tape.splice(source, false));
        tape
    }

    fn splice(&mut self, source: &'a Source, is_programme: bool) {
        self.sources.push(source);
        let symbols = source.symbols();
        let mut start = 0;
        for run in symbols.chunk_by(|a, b| a.holes.is_some() == b.holes.is_some()) {
            if run[0].holes.is_some() {
                for (at, symbol) in (start..).zip(run) {
                    self.push(symbol.token, symbol.holes, at..at + 1);
                }
            } else {
                let opens_programme = is_programme && start == 0;
                let typing = typed::keys(source, start..start + run.len(), opens_programme);
                self.punch(typing.keys);
                self.adjustments.extend(typing.adjustments);
            }
            start += run.len();
        }
    }

    fn punch(&mut self, keys: Vec<Key>) {
        let Ok(mut keyboard) = Keyboard::new(CODE) else { return };
        for Key { token, symbols } in keys {
            match keyboard.strike(token) {
                Some(struck) => {
                    struck.for_each(|(holes, read)| self.push(read, Some(holes), symbols.clone()))
                }
                None => self.push(token, None, symbols),
            }
        }
    }

    fn push(&mut self, token: Token, holes: Option<u16>, symbols: Range<usize>) {
        let source = self.sources.len() as u32 - 1;
        let symbols = (symbols.start as u32, symbols.end as u32);
        self.frames.push(Frame { token, holes, source, symbols });
    }

    /// Where these frames came from. Past the end, it is the last frame.
    pub fn span(&self, frames: Range<usize>) -> Option<Span> {
        let first = self.frames.get(frames.start).or(self.frames.last())?;
        let last = self.frames.get(frames.end.saturating_sub(1).max(frames.start));
        let last = last.filter(|last| last.source == first.source).unwrap_or(first);
        let source = self.sources.get(first.source as usize)?;
        Some(source.span(first.symbols.0 as usize..last.symbols.1 as usize))
    }

    /// Makes `diagnostic` point at these frames.
    pub fn point(&self, frames: &Range<usize>, diagnostic: Diagnostic) -> Diagnostic {
        match self.span(frames.clone()) {
            Some(span) => diagnostic.at(span),
            None => diagnostic,
        }
    }

    pub fn error(&self, frames: &Range<usize>, message: impl Into<String>) -> Diagnostic {
        self.point(frames, Diagnostic::error(message))
    }

    pub fn warning(&self, frames: &Range<usize>, message: impl Into<String>) -> Diagnostic {
        self.point(frames, Diagnostic::warning(message))
    }

    /// The file, line and frame, in words.
    pub fn place(&self, frame: usize) -> String {
        let here = self.point(&(frame..frame + 1), Diagnostic::note(""));
        here.place(&self.sources).map(|place| place.to_string()).unwrap_or_default()
    }

    /// What these frames print, on one line.
    pub fn text(&self, frames: &Range<usize>) -> String {
        let frames = self.frames.get(frames.clone()).unwrap_or_default();
        let glyphs = frames.iter().filter_map(|frame| match frame.token {
            Token::Char(glyph) => Some(glyph),
            Token::LineFeed => Some(' '),
            _ => None,
        });
        glyphs.collect::<String>().trim().to_owned()
    }

    pub fn start(&self) -> Cursor<'_> {
        Cursor { tape: self, at: 0 }
    }
}

/// The reading head.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub tape: &'a Tape<'a>,
    pub at: usize,
}

impl Cursor<'_> {
    pub fn token(&self) -> Option<Token> {
        self.tape.frames.get(self.at).map(|frame| frame.token)
    }

    pub fn glyph(&self) -> Option<char> {
        match self.token() {
            Some(Token::Char(glyph)) => Some(glyph),
            _ => None,
        }
    }

    pub fn here(&self) -> Range<usize> {
        self.at..self.at + 1
    }

    pub fn skip(&mut self, is_skipped: impl Fn(Token) -> bool) {
        while self.token().is_some_and(&is_skipped) {
            self.at += 1;
        }
    }

    /// Passes what is ignored inside an instruction (section 3.14).
    pub fn skip_spacing(&mut self) {
        self.skip(is_spacing);
    }

    /// Passes what is ignored between instructions and between numbers (section 3.14).
    pub fn skip_idle(&mut self) -> Result<(), Diagnostic> {
        loop {
            self.skip(|token| is_spacing(token) || token == Token::Blank || token.ends_line());
            if !self.take_line_end()? {
                return Ok(());
            }
        }
    }

    /// Passes CR LF, if it is next. A CR that lacks its LF is passed too, and is an error.
    pub fn take_line_end(&mut self) -> Result<bool, Diagnostic> {
        let start = self.at;
        self.skip(|token| token == Token::CarriageReturn);
        match self.token() {
            Some(Token::NewLine) => {}
            _ if self.at == start => return Ok(false),
            Some(Token::LineFeed) => {}
            None => return Ok(true),
            Some(other) => {
                let message = format!("{{CR}} is followed by `{other}`, where {{LF}} must be");
                return Err(self.tape.error(&self.here(), message));
            }
        }
        self.at += 1;
        Ok(true)
    }

    /// Passes the rest of the line, and gives its frames without the ending.
    pub fn take_line(&mut self) -> Range<usize> {
        let start = self.at;
        self.skip(|token| !token.ends_line() && token != Token::CarriageReturn);
        let line = start..self.at;
        self.skip(|token| token == Token::CarriageReturn);
        self.at += usize::from(self.token().is_some_and(Token::ends_line));
        line
    }

    pub fn outline(&self) -> outline::Outline {
        let rest = self.tape.frames.get(self.at..).unwrap_or_default();
        outline::Outline::of(rest.iter().map(|frame| frame.token))
    }

    /// The letter of the directive that is next: one letter, then figure shift (section 1.18).
    pub fn directive(&self) -> Option<char> {
        let letter = self.glyph().filter(char::is_ascii_uppercase)?;
        let mut after = Self { at: self.at + 1, ..*self };
        after.skip(|token| token == Token::Erase);
        after.token().is_none_or(|token| token == Token::FigureShift).then_some(letter)
    }

    /// Reads a title, from the figure shift after `N` or `TEXT` to two blank frames (section 1.14).
    pub fn take_title(&mut self) -> Result<Range<usize>, Diagnostic> {
        let word = self.at.saturating_sub(1)..self.at;
        self.skip(|token| token == Token::Erase);
        let start = self.at;
        let rest = self.tape.frames.get(start..).unwrap_or_default();
        let Some(length) = rest.windows(2).position(|pair| pair.iter().all(Frame::is_blank)) else {
            self.at = self.tape.frames.len();
            let fault = self.tape.error(&word, "the text that starts here never ends");
            return Err(fault.noting("blank tape ends it: two frames of {blank} at least"));
        };
        self.at = start + length + 2;
        match rest[..length].iter().position(|frame| frame.holes.is_none()) {
            Some(lacking) => Err(Self { at: start + lacking, ..*self }.unexpected("text")),
            None => Ok(start + 1..start + length + 1),
        }
    }

    /// The error for finding the next frame where `wanted` should be.
    pub fn unexpected(&self, wanted: &str) -> Diagnostic {
        let error = |message: String| self.tape.error(&self.here(), message);
        let Some(frame) = self.tape.frames.get(self.at) else {
            return error(format!("expected {wanted}, but the tape ends"));
        };
        let found = match frame.token {
            token if frame.holes.is_none() => {
                let lacking = self.tape.point(&self.here(), keyboard::lacks(CODE, token));
                return match token {
                    Token::Char('<' | '≤') => lacking.noting("swap the sides, and use > or ≥"),
                    _ => lacking,
                };
            }
            Token::CarriageReturn | Token::NewLine => "the end of the line".to_owned(),
            Token::LineFeed => "{LF} with no {CR} before it".to_owned(),
            Token::Blank => "blank tape".to_owned(),
            Token::Char(' ') => "a space".to_owned(),
            token => format!("`{token}`"),
        };
        error(format!("expected {wanted}, but found {found}"))
    }

    /// Reads digits and points, passing over erases. It gives nothing where none is next.
    pub fn take_numeral(&mut self) -> String {
        let mut numeral = String::new();
        let mut ahead = *self;
        loop {
            // The point is in both shifts, so in `SQRT.5` the figure shift comes after it.
            ahead.skip(|token| {
                token == Token::Erase || token == Token::FigureShift && numeral == "."
            });
            let Some(glyph @ ('0'..='9' | '.')) = ahead.glyph() else {
                return numeral;
            };
            numeral.push(glyph);
            ahead.at += 1;
            self.at = ahead.at;
        }
    }
}

fn is_spacing(token: Token) -> bool {
    matches!(token, Token::Char(' ') | Token::Erase | Token::LetterShift | Token::FigureShift)
}
