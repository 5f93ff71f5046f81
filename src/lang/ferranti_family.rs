//! What Pegasus, Mercury and Sirius share: the stand-ins that people type for Ferranti's symbols.

use super::common::BLANK_TAPE;
use crate::code::Token;

const STAND_INS: [(char, char); 6] =
    [('^', '→'), ('⟶', '→'), ('➔', '→'), ('#', '≠'), ('⩾', '≥'), ('≧', '≥')];
/// Two characters, and the symbol that they stand for.
const PAIRS: [(char, char, char); 6] = [
    ('-', '>', '→'),
    ('>', '=', '≥'),
    ('/', '=', '≠'),
    ('!', '=', '≠'),
    ('<', '>', '≠'),
    ('=', '\u{338}', '≠'),
];

/// The symbol that one character stands for. The manuals print suffixes as subscripts.
pub(super) fn stood_for(glyph: char) -> Option<char> {
    match glyph {
        '₀'..='₉' => char::from_digit(glyph as u32 - '₀' as u32, 10),
        _ => STAND_INS.iter().find(|(typed, _)| *typed == glyph).map(|&(_, symbol)| symbol),
    }
}

pub(super) fn joined(first: char, second: char) -> Option<char> {
    PAIRS.iter().find(|pair| (pair.0, pair.1) == (first, second)).map(|pair| pair.2)
}

/// The Pegasus code has a small v and n of its own, so those two are no sign of typing in small
/// letters.
pub(super) fn is_small_letter(token: Token) -> bool {
    matches!(token, Token::Char(glyph @ 'a'..='z') if !matches!(glyph, 'v' | 'n'))
}

/// A token's meaning, with the stand-ins for blank tape and erase.
pub(super) fn meaning(token: Token) -> Token {
    match token {
        Token::Char('|' | BLANK_TAPE) => Token::Blank,
        Token::Char('@') => Token::Erase,
        _ => token,
    }
}
