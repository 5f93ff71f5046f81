//! What a line looks like, whether or not it is correct and however it was typed.

use crate::code::Token;
use crate::lang::{Symbol, ferranti_family};

/// Enough of a line to tell its kind.
const LONGEST: usize = 40;
/// Bounds the work on a line that is mostly blank tape or erases.
const MOST_TOKENS: usize = 10_000;

/// The start of a line in capitals, without spaces or anything that does not print.
pub(super) struct Outline(String);

impl Outline {
    pub fn of(tokens: impl Iterator<Item = Token>) -> Self {
        let line = tokens.take(MOST_TOKENS).take_while(|token| !token.ends_line());
        let glyphs = line.filter_map(|token| match ferranti_family::meaning(token) {
            Token::Char(' ') => None,
            Token::Char(glyph) => {
                Some(ferranti_family::stood_for(glyph).unwrap_or(glyph).to_ascii_uppercase())
            }
            _ => None,
        });
        let text: String = glyphs.take(LONGEST).collect();
        Self(if text.contains("->") { text.replace("->", "→") } else { text })
    }

    pub fn of_symbols(symbols: &[Symbol]) -> Self {
        Self::of(symbols.iter().map(|symbol| symbol.token))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether it is all of its line.
    pub fn is_short(&self) -> bool {
        self.0.chars().count() < LONGEST
    }

    /// Any J directive.
    pub fn is_j(&self) -> bool {
        let address = self.0.strip_prefix("JV").or(self.0.strip_prefix('J'));
        address.is_some_and(|address| {
            starts_with_digit(address) && !address.contains(|glyph: char| glyph.is_alphabetic())
        })
    }

    /// A J directive that leads into the Autocode.
    pub fn is_entry(&self) -> bool {
        matches!(self.as_str(), "J1.0" | "J1.2" | "JV1")
    }

    pub fn is_data(&self) -> bool {
        let number = self.0.strip_prefix('Q').unwrap_or(&self.0).strip_prefix(['+', '-']);
        matches!(self.as_str(), "L" | "Z" | "LZ")
            || number.is_some_and(|number| starts_with_digit(number.trim_start_matches('.')))
    }

    pub fn opens_interlude(&self) -> bool {
        self.0.starts_with('(') && self.is_instruction()
    }

    pub fn is_text(&self) -> bool {
        self.body().starts_with("TEXT")
    }

    pub fn is_instruction(&self) -> bool {
        let is_label = self.body().is_empty() && self.0.ends_with(')');
        is_label || self.is_assignment() || self.is_distinctive() || self.is_word()
    }

    /// What follows any left bracket and labels.
    fn body(&self) -> &str {
        let mut rest = self.0.trim_start_matches('(');
        while let Some(after) = after_digits(rest).and_then(|after| after.strip_prefix(')')) {
            rest = after.trim_start_matches('(');
        }
        rest
    }

    pub fn is_assignment(&self) -> bool {
        let Some((target, _)) = self.body().split_once('=') else {
            return false;
        };
        let target = target.trim_start_matches(['X', 'S', 'P']);
        let number = ["VN", "V", "N"].iter().find_map(|letters| target.strip_prefix(letters));
        number.and_then(after_digits) == Some("")
            || target.starts_with("V(") && target.ends_with(')') && target.contains('N')
    }

    /// An instruction that none of the other languages could have.
    pub fn is_distinctive(&self) -> bool {
        let body = self.body();
        let is_index = |text: &str| text.strip_prefix('N').is_some_and(starts_with_digit);
        let is_jump = |to: &str| {
            starts_with_digit(to)
                || is_index(to)
                || to.starts_with('(') && to.contains("+N")
                || to.starts_with(['M', 'I', 'L']) && !to.contains(['A', 'E', 'U'])
        };
        let is_printed = |what: &str| {
            what.strip_prefix(['V', 'N']).is_some_and(|rest| {
                starts_with_digit(rest) || is_index(rest) || rest.starts_with('(')
            })
        };
        body.strip_prefix('→').is_some_and(is_jump)
            || body.strip_prefix("PRINT").is_some_and(is_printed)
            || body.strip_prefix("ALTER").is_some_and(starts_with_digit)
            || self.is_assignment() && (body.contains("=TAPE") || is_index(body))
    }

    fn is_word(&self) -> bool {
        let is_argument = |glyph: char| matches!(glyph, '0'..='9' | 'N' | ',' | ')');
        let rest = self.body().strip_prefix("STOP").or(self.body().strip_prefix("TAPE"));
        self.is_text() || rest.is_some_and(|rest| rest.chars().all(is_argument))
    }
}

fn starts_with_digit(text: &str) -> bool {
    after_digits(text).is_some()
}

fn after_digits(text: &str) -> Option<&str> {
    let rest = text.trim_start_matches(|glyph: char| glyph.is_ascii_digit());
    (rest.len() < text.len()).then_some(rest)
}

pub(super) fn lines(symbols: &[Symbol]) -> impl Iterator<Item = &[Symbol]> {
    symbols.split_inclusive(|symbol| symbol.token.ends_line())
}
