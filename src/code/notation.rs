//! Reads the text notation: glyphs as themselves, and braces for what does not print.

use std::fmt;

use super::{Layout, Parity, Token, check_version};
use crate::error::{Error, Result};
use crate::limits::MOST_VALUES;

const VERSION: u64 = 1;
pub(super) const LONGEST_BRACES: usize = 40;

/// A token and where it was typed, counting from 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Typed {
    pub token: Token,
    pub line: usize,
    pub column: usize,
}

/// Braces that punch nothing, but say how what follows is punched.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Directive {
    /// The text is a deck.
    Cards,
    /// Another strip begins.
    Strip,
    Parity(Parity),
    Holes(Layout),
    /// The tape is in this shift without any frame to say so.
    Shift(&'static str),
    /// Of the notation. Text that states none is of version 1.
    Version(u64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Mark {
    Tokens(Token, usize),
    Directive(Directive),
}

impl Mark {
    fn count(self) -> usize {
        if let Self::Tokens(_, count) = self { count } else { 0 }
    }
}

/// A glyph or a pair of braces, and where it was typed.
#[derive(Clone, Copy)]
pub(super) struct Written<'a> {
    pub mark: Mark,
    pub line: usize,
    pub column: usize,
    /// The text from here on.
    pub rest: &'a str,
}

/// The tokens of `text`, whose lines end in `\n`. A brace that opens no known name is a glyph.
pub(crate) fn tokens(text: &str) -> impl Iterator<Item = Typed> + '_ {
    let repeated = |Written { mark, line, column, .. }| match mark {
        Mark::Tokens(token, count) => {
            Some(std::iter::repeat_n(Typed { token, line, column }, count))
        }
        Mark::Directive(_) => None,
    };
    marks(text).filter_map(repeated).flatten()
}

pub(crate) fn directives(text: &str) -> impl Iterator<Item = Directive> + '_ {
    all_braces(text).filter_map(|(_, mark)| match mark {
        Mark::Directive(directive) => Some(directive),
        Mark::Tokens(..) => None,
    })
}

/// Refuses text of a later version, and a few typed bytes that stand for a vast tape.
pub(crate) fn check(text: &str) -> Result<()> {
    let mut tokens = 0;
    for (at, mark) in all_braces(text) {
        let checked = match mark {
            Mark::Directive(Directive::Version(found)) => {
                check_version("transcript", found, VERSION)
            }
            Mark::Tokens(_, count) if count > MOST_VALUES - tokens => {
                Err(Error::new(format!("its braces stand for over {MOST_VALUES} frames")))
            }
            _ => Ok(()),
        };
        checked.map_err(|error| error.at_line(1 + text[..at].matches('\n').count()))?;
        tokens += mark.count();
    }
    Ok(())
}

/// How many tokens the braces of `text` stand for, without spelling them out.
pub(crate) fn braced_tokens(text: &str) -> usize {
    all_braces(text).map(|(_, mark)| mark.count()).fold(0, usize::saturating_add)
}

/// Each with its offset.
fn all_braces(text: &str) -> impl Iterator<Item = (usize, Mark)> + '_ {
    text.match_indices('{').filter_map(|(at, _)| Some((at, braces(&text[at..])?.0)))
}

pub(super) fn marks(text: &str) -> impl Iterator<Item = Written<'_>> {
    let (mut rest, mut line, mut column) = (text, 1, 1);
    std::iter::from_fn(move || {
        let glyph = rest.chars().next()?;
        let plain = match glyph {
            '\n' => Token::NewLine,
            '\t' => Token::Tab,
            _ => Token::Char(glyph),
        };
        let (mark, length) = braces(rest).unwrap_or((Mark::Tokens(plain, 1), glyph.len_utf8()));
        let written = Written { mark, line, column, rest };
        (line, column) = match glyph {
            '\n' => (line + 1, 1),
            _ => (line, column + rest[..length].chars().count()),
        };
        rest = &rest[length..];
        Some(written)
    })
}

/// The braces that `text` opens with, and their length in bytes.
pub(super) fn braces(text: &str) -> Option<(Mark, usize)> {
    let inside = text.strip_prefix('{')?;
    let on_line = inside.bytes().take(LONGEST_BRACES).take_while(|&byte| byte != b'\n');
    let (close, _) = on_line.enumerate().find(|&(_, byte)| byte == b'}')?;
    let inside = inside[..close].trim();
    let mark = repeated(inside).or_else(|| Directive::parse(inside).map(Mark::Directive))?;
    Some((mark, close + 2))
}

fn repeated(inside: &str) -> Option<Mark> {
    let (name, count) = match inside.split_once('*') {
        Some((name, count)) => (name, count.trim().parse::<u128>().ok()?),
        None => (inside, 1),
    };
    Some(Mark::Tokens(Token::named(name.trim())?, count.try_into().unwrap_or(usize::MAX)))
}

impl Directive {
    fn parse(inside: &str) -> Option<Self> {
        let inside = inside.to_ascii_lowercase();
        let (name, value) = inside.split_once(' ').unwrap_or((&inside, ""));
        let mut shifts = Token::SHIFTS.into_iter().filter_map(Token::shift);
        match (name, value.trim()) {
            ("cards", "") => Some(Self::Cards),
            ("strip", "") => Some(Self::Strip),
            ("parity", name) => Parity::named(name).map(Self::Parity),
            ("holes", layout) => Layout::parse(layout).map(Self::Holes),
            ("shift", name) => shifts.find(|&known| known == name).map(Self::Shift),
            ("version", number) => number.parse().ok().map(Self::Version),
            _ => None,
        }
    }
}

impl fmt::Display for Directive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cards => write!(f, "{{cards}}"),
            Self::Strip => write!(f, "{{strip}}"),
            Self::Parity(parity) => write!(f, "{{parity {}}}", parity.name()),
            Self::Holes(layout) => write!(f, "{{holes {layout}}}"),
            Self::Shift(name) => write!(f, "{{shift {name}}}"),
            Self::Version(number) => write!(f, "{{version {number}}}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn braces_stand_for_what_does_not_print() {
        let text = "{parity even}A{Blank*2}{#1c}{x\n";
        let read: Vec<Token> = tokens(text).map(|typed| typed.token).collect();
        use Token::*;
        assert_eq!(read, [Char('A'), Blank, Blank, Value(0x1c), Char('{'), Char('x'), NewLine]);
        assert_eq!(directives(text).collect::<Vec<_>>(), [Directive::Parity(Parity::Even)]);
    }

    #[test]
    fn places_count_characters() {
        let last = tokens("A\n→{stop}B").last().unwrap();
        assert_eq!((last.line, last.column), (2, 8));
    }
}
