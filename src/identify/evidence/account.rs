//! What each further token costs one reading of a sample.

use std::mem::replace;

use super::price;
use crate::code::Token;
use crate::identify::model::{Context, Model, Symbol};

/// One way of reading the sample so far.
#[derive(Clone, Copy)]
pub(super) struct Account {
    pub bits: f32,
    pub text_values: u32,
    /// Among the text: frames with no meaning, and those with a hole to spare or no place in text.
    pub meaningless: u16,
    pub strays: u16,
    /// Characters on the line so far.
    pub column: u16,
    pub start: Option<u8>,
    pub before: Context,
    pub last: Token,
    /// Since the last character.
    pub has_fed: bool,
    pub has_returned: bool,
    pub has_tabbed: bool,
    pub has_controls: bool,
    /// Whether a line has ended with its feed first.
    pub feeds_first: bool,
    pub is_small: bool,
    /// Whether a non-spacing sign marked the last character.
    pub was_marked: bool,
    pub is_marked: bool,
}

/// A token with what is worked out once for all accounts.
#[derive(Clone, Copy)]
pub(super) struct Meaning {
    pub token: Token,
    pub symbol: Symbol,
    pub shift: usize,
    pub is_needless_shift: bool,
    pub is_non_spacing: bool,
    /// Whether the code has more than five channels.
    pub is_wide: bool,
}

impl Account {
    pub const NONE: Self = Self {
        bits: f32::NEG_INFINITY,
        text_values: 0,
        meaningless: 0,
        strays: 0,
        column: 0,
        start: None,
        before: Context::Unknown,
        last: Token::Blank,
        has_fed: false,
        has_returned: false,
        has_tabbed: false,
        has_controls: false,
        feeds_first: false,
        is_small: false,
        was_marked: false,
        is_marked: false,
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
    pub fn read(&mut self, meaning: Meaning, kind: &Model) -> f32 {
        let token = meaning.token;
        match token {
            // An underlined word is read as the word.
            Token::Char(_) if meaning.is_non_spacing => match replace(&mut self.is_marked, true) {
                false if self.was_marked => price::FURTHER_MARK,
                _ => price::MARK,
            },
            Token::Char(glyph) => {
                let is_cyrillic = ('А'..='я').contains(&glyph);
                let is_foreign = meaning.symbol.is_letter() && is_cyrillic != kind.is_cyrillic;
                let alphabet = if is_foreign { price::OTHER_ALPHABET } else { 0.0 };
                alphabet + self.case(glyph, meaning.symbol) + self.print(meaning.symbol, kind)
            }
            Token::Tab if replace(&mut self.has_tabbed, true) => self.print(Symbol::SPACE, kind),
            Token::Tab => price::FIRST_TAB + self.print(Symbol::SPACE, kind),
            Token::NewLine => self.print(Symbol::LINE_END, kind),
            Token::CarriageReturn | Token::LineFeed => self.end_line(meaning, kind),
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

    fn print(&mut self, symbol: Symbol, kind: &Model) -> f32 {
        let overprints = self.has_returned && !self.has_fed;
        let cost = kind.cost(self.before, symbol);
        self.column = if symbol == Symbol::LINE_END { 0 } else { self.column.saturating_add(1) };
        self.was_marked = replace(&mut self.is_marked, false);
        (self.before, self.has_fed, self.has_returned) = (self.before.then(symbol), false, false);
        cost + if overprints { price::RETURN_ALONE } else { 0.0 }
    }

    /// The carriage returns first, while the paper is fed: the plainest sign of a tape's direction.
    /// But computers punched wide tape with any line ending, and kept to it.
    fn end_line(&mut self, meaning: Meaning, kind: &Model) -> f32 {
        let is_feed = meaning.token == Token::LineFeed;
        let is_habit = meaning.is_wide && self.feeds_first;
        let cost = match self.last {
            Token::CarriageReturn if is_feed => price::LINE_FEED_AFTER_RETURN,
            Token::LineFeed if is_habit && !is_feed && !self.has_returned => {
                price::LINE_FEED_AFTER_RETURN
            }
            Token::CarriageReturn | Token::LineFeed => price::SECOND_RETURN_OR_FEED,
            _ if is_feed && !is_habit => {
                self.feeds_first = true;
                price::FEED_ALONE + self.print(Symbol::LINE_END, kind)
            }
            _ => self.print(Symbol::LINE_END, kind),
        };
        self.has_fed |= is_feed;
        self.has_returned |= !is_feed;
        cost
    }

    fn case(&mut self, glyph: char, symbol: Symbol) -> f32 {
        let is_small = glyph.is_lowercase();
        if !symbol.is_letter() || replace(&mut self.is_small, is_small) == is_small {
            0.0
        } else if self.before.letter().is_some() && !is_small {
            price::CASE_WITHIN_WORD
        } else {
            price::CASE
        }
    }
}
