//! What each further token costs one reading of a sample.

use std::mem::replace;

use super::price;
use crate::code::Token;
use crate::identify::model::{Context, MODELS, Symbol};

/// One way of reading the sample so far.
#[derive(Clone, Copy)]
pub(super) struct Account {
    pub bits: f32,
    pub text_values: u32,
    pub start: Option<u8>,
    pub before: Context,
    pub last: Token,
    /// Since the last character.
    pub has_fed: bool,
    pub has_returned: bool,
    pub has_tabbed: bool,
    pub has_controls: bool,
    pub is_small: bool,
}

/// A token with what is worked out once for all accounts.
#[derive(Clone, Copy)]
pub(super) struct Meaning {
    pub token: Token,
    pub symbol: Symbol,
    pub shift: usize,
    pub is_needless_shift: bool,
}

impl Account {
    pub const NONE: Self = Self {
        bits: f32::NEG_INFINITY,
        text_values: 0,
        start: None,
        before: Context::Unknown,
        last: Token::Blank,
        has_fed: false,
        has_returned: false,
        has_tabbed: false,
        has_controls: false,
        is_small: false,
    };

    pub fn or_better(self, other: Self) -> Self {
        if other.bits > self.bits { other } else { self }
    }

    pub fn yield_to(&mut self, other: &Self) {
        if other.bits > self.bits {
            *self = *other;
        }
    }

    pub fn paying(self, price: f32) -> Self {
        Self { bits: self.bits - price, ..self }
    }

    /// The cost of the next token.
    pub fn read(&mut self, meaning: Meaning, kind: usize) -> f32 {
        let token = meaning.token;
        match token {
            Token::Char(glyph) => {
                self.case(glyph, meaning.symbol) + self.print(meaning.symbol, kind)
            }
            Token::Tab if replace(&mut self.has_tabbed, true) => self.print(Symbol::SPACE, kind),
            Token::Tab => price::FIRST_TAB + self.print(Symbol::SPACE, kind),
            Token::NewLine => self.print(Symbol::LINE_END, kind),
            Token::CarriageReturn | Token::LineFeed => self.end_line(token, kind),
            Token::Value(_) => price::NO_MEANING,
            _ if token == self.last => price::REPEATED_CONTROL,
            _ if meaning.is_needless_shift => price::NEEDLESS_SHIFT,
            _ if token.shift().is_some() && self.last.shift().is_some() => {
                2.0 * price::NEEDLESS_SHIFT
            }
            _ if token.shift().is_some() => price::SHIFT,
            Token::Erase | Token::Blank => price::ERASE_OR_BLANK,
            _ if replace(&mut self.has_controls, true) => price::CONTROL,
            _ => price::FIRST_CONTROL,
        }
    }

    fn print(&mut self, symbol: Symbol, kind: usize) -> f32 {
        let overprints = self.has_returned && !self.has_fed;
        let cost = MODELS[kind].cost(self.before, symbol);
        (self.before, self.has_fed, self.has_returned) = (self.before.then(symbol), false, false);
        cost + if overprints { price::RETURN_ALONE } else { 0.0 }
    }

    /// The carriage returns first, while the paper is fed: the plainest sign of a tape's direction.
    fn end_line(&mut self, token: Token, kind: usize) -> f32 {
        let is_feed = token == Token::LineFeed;
        let cost = match self.last {
            Token::CarriageReturn if is_feed => price::LINE_FEED_AFTER_RETURN,
            Token::CarriageReturn | Token::LineFeed => price::SECOND_RETURN_OR_FEED,
            _ if is_feed => price::FEED_ALONE + self.print(Symbol::LINE_END, kind),
            _ => self.print(Symbol::LINE_END, kind),
        };
        self.has_fed |= is_feed;
        self.has_returned |= !is_feed;
        cost
    }

    fn case(&mut self, glyph: char, symbol: Symbol) -> f32 {
        let is_small = glyph.is_ascii_lowercase();
        if !symbol.is_letter() || replace(&mut self.is_small, is_small) == is_small {
            0.0
        } else if self.before.letter().is_some() && !is_small {
            price::CASE_WITHIN_WORD
        } else {
            price::CASE
        }
    }
}
