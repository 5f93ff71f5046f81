//! A programme or its data as Flexowriter frames, whether it was punched or typed.

use super::CODE;
use crate::code::Token;
use crate::lang::common::BLANK_TAPE;
use crate::lang::common::keyboard::Keyboard;
use crate::lang::{Diagnostic, Source, Span};

pub(super) const BLANK: u16 = 0;
pub(super) const STOP: u16 = 17;
pub(super) const FIGURE_SHIFT: u16 = 27;
pub(super) const SPACE: u16 = 28;
pub(super) const LETTER_SHIFT: u16 = 30;
pub(super) const ERASE: u16 = 31;
const FIVE_HOLES: u16 = 0b11111;

#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    /// None for a typed character that the Flexowriter lacks.
    pub holes: Option<u16>,
    pub token: Token,
    pub span: Span,
    pub is_typed: bool,
}

impl Frame {
    pub fn holes_or_space(&self) -> u16 {
        self.holes.unwrap_or(SPACE)
    }

    /// A frame that the typist would have punched here.
    pub fn beside(&self, holes: u16, token: Token) -> Self {
        Self { holes: Some(holes), token, ..*self }
    }

    pub fn foreign_warning(&self) -> Diagnostic {
        Diagnostic::warning(format!("the Flexowriter has no `{}`", self.token))
            .at(self.span)
            .noting("such characters are punched as spaces")
    }

    pub fn is_shift(&self) -> bool {
        self.token.shift().is_some()
    }

    /// Whether it marks the paper.
    pub fn prints(&self) -> bool {
        matches!(self.token, Token::Char(glyph) if glyph != ' ')
    }

    /// The shift that it has to be read in, where that matters.
    pub fn shift(&self) -> Option<u16> {
        match self.token {
            Token::Char(' ') => None,
            Token::Char('A'..='Z') => Some(LETTER_SHIFT),
            Token::Char(_) | Token::Tab | Token::Stop => self.holes.map(|_| FIGURE_SHIFT),
            _ => None,
        }
    }
}

/// Typed letters become capitals, and get their shifts.
pub(super) fn frames(source: &Source) -> Vec<Frame> {
    opening_frames(source, usize::MAX)
}

/// The frames of the first so many `symbols`.
pub(super) fn opening_frames(source: &Source, symbols: usize) -> Vec<Frame> {
    let Ok(mut keyboard) = Keyboard::new(CODE) else { return Vec::new() };
    let mut frames = Vec::new();
    let is_blank_tape = |at: usize| source.symbols()[at].token == Token::Char(BLANK_TAPE);
    for (at, symbol) in source.symbols().iter().take(symbols).enumerate() {
        // A row of tildes is one blank, since COPY TAPE would take each for a heading.
        if at > 0 && is_blank_tape(at - 1) && is_blank_tape(at) {
            continue;
        }
        let is_typed = symbol.holes.is_none();
        let frame =
            Frame { holes: None, token: symbol.token, span: source.span(at..at + 1), is_typed };
        if let Some(holes) = symbol.holes {
            frames.push(frame.beside(holes & FIVE_HOLES, symbol.token));
        } else if let Some(struck) = keyboard.strike(key_for(symbol.token)) {
            frames.extend(struck.map(|(holes, token)| frame.beside(holes, token)));
        } else {
            frames.push(frame);
        }
    }
    frames
}

fn key_for(token: Token) -> Token {
    match token {
        Token::Char(BLANK_TAPE) => Token::Blank,
        Token::Char(glyph) => Token::Char(glyph.to_ascii_uppercase()),
        Token::CarriageReturn | Token::LineFeed => Token::NewLine,
        token => token,
    }
}

/// The shift that `frames` leave a reader in, if they hold one.
pub(super) fn last_shift(frames: &[Frame]) -> Option<u16> {
    let mut holes = frames.iter().rev().filter_map(|frame| frame.holes);
    holes.find(|&holes| holes == FIGURE_SHIFT || holes == LETTER_SHIFT)
}

/// The shift that the first character of `frames` needs, if none comes before it.
pub(super) fn missing_shift(frames: &[Frame]) -> Option<u16> {
    let mut before_blank = frames.iter().take_while(|frame| frame.token != Token::Blank);
    before_blank.find(|frame| frame.is_shift() || frame.shift().is_some())?.shift()
}

/// Where the line that `at` is on ends, past its carriage return.
pub(super) fn next_line(frames: &[Frame], at: usize) -> usize {
    let rest = frames.get(at..).unwrap_or_default();
    rest.iter()
        .position(|frame| frame.token == Token::NewLine)
        .map_or(frames.len(), |end| at + end + 1)
}
