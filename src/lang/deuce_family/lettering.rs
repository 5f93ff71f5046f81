//! The characters of a card's columns.

use std::sync::LazyLock;

use crate::code::field::Figure;
use crate::code::{Decoder, Token, builtin};
use crate::medium::Piece;

pub(in crate::lang) const CODES: &[&str] = &["deuce", "deuce-oslo"];
pub(super) const NO_CHARACTER: char = '\u{fffd}';
pub(super) const PATTERNS: u16 = 1 << 12;
/// Stands for the holes of a typed character that no card has.
const UNPUNCHABLE: u16 = u16::MAX;

/// Whose keypunch card text was typed from. The holes are the same.
#[derive(Clone, Copy, Default, PartialEq)]
pub(in crate::lang) enum Lettering {
    #[default]
    Deuce,
    Oslo,
}

struct Keys {
    glyphs: Vec<char>,
    /// By character, up to the end of Latin-1.
    holes: [u16; 256],
}

static KEYS: LazyLock<Vec<Keys>> = LazyLock::new(|| CODES.iter().map(|code| keys(code)).collect());

fn keys(code: &str) -> Keys {
    let mut decoder = builtin(code).ok().map(|code| Decoder::new(code));
    let glyph = |holes| match decoder.as_mut().map(|decoder| decoder.decode(holes)) {
        Some(Token::Char(glyph)) => glyph,
        _ => NO_CHARACTER,
    };
    let glyphs: Vec<char> = (0..PATTERNS).map(glyph).collect();
    let mut holes = [UNPUNCHABLE; 256];
    for (pattern, &glyph) in (0..).zip(&glyphs) {
        if let Some(key) = holes.get_mut(glyph as usize) {
            *key = pattern;
        }
    }
    Keys { glyphs, holes }
}

impl Lettering {
    pub fn glyph(self, holes: u16) -> char {
        KEYS[self as usize].glyphs.get(usize::from(holes)).copied().unwrap_or(NO_CHARACTER)
    }

    pub(super) fn holes(self, glyph: char) -> u16 {
        let key = match glyph.to_uppercase().next().unwrap_or(glyph) {
            '+' => '&',
            'Ä' => 'Æ',
            'Ö' => 'Ø',
            capital => capital,
        };
        KEYS[self as usize].holes.get(key as usize).copied().unwrap_or(UNPUNCHABLE)
    }
}

/// The card for text of our own making, all of which can be punched.
pub(in crate::lang) fn card_of_text(text: &str) -> Piece {
    Piece::card(text.chars().map(|glyph| Lettering::Deuce.holes(glyph) % PATTERNS).collect())
}

/// A digit with a Y hole for plus or an X hole for minus over it.
pub(in crate::lang) fn overpunched(digit: char, is_negative: bool) -> char {
    let figure = Figure { sign: Some(if is_negative { '-' } else { '+' }), digit: Some(digit) };
    Lettering::Deuce.glyph(figure.column())
}
