//! Whether a text or tape is an INTERPROGRAM, sound or not.

use super::cursor::{self, Cursor};
use super::{tape, typed, vocabulary};
use crate::code::Token;
use crate::lang::Source;

/// Symbols looked at.
const SAMPLE: usize = 40_000;
/// Phrases that the other languages, and result tapes, do not have.
const OWN_PHRASES: [&str; 8] = [
    "ENDOFINTERPROGRAM",
    "MULTIPLYBY",
    "DIVIDEBY",
    ",REPLACE",
    ",OUTPUT",
    "IFTHISIS",
    "REPEATFROM",
    "EXECUTEPROCESS",
];

pub(super) fn likeness(source: &Source) -> f32 {
    if !has_key_word(source) {
        return 0.0;
    }
    let frames = tape::opening_frames(source, SAMPLE);
    let (mut lines, mut statements, mut preliminaries, mut own) = (0, 0, 0, 0);
    let mut cursor = Cursor::new(&frames, 0);
    while cursor.at < frames.len() {
        let end = tape::next_line(&frames, cursor.at);
        let line = cursor::spelling(&frames[cursor.at..end]).replace(' ', "");
        lines += usize::from(!line.is_empty() && !line.starts_with('#'));
        preliminaries += usize::from(line.starts_with("(1)TITLE") || typed::follows_title(cursor));
        if vocabulary::begins_statement(cursor) {
            statements += 1;
            own += usize::from(OWN_PHRASES.iter().any(|phrase| line.contains(phrase)));
        }
        if line.contains(OWN_PHRASES[0]) {
            break;
        }
        cursor.at = end;
    }
    let known = statements + preliminaries;
    // With its preliminary statements, a tenth of the lines will do. A fragment needs six tenths.
    match (preliminaries, own) {
        (2.., _) | (1, 1..) if known * 10 >= lines => 0.95,
        (0, 1..) if statements >= 2 && known * 10 >= lines * 6 => 0.6,
        _ => 0.0,
    }
}

/// A quick look, which spares most other inputs the rest.
fn has_key_word(source: &Source) -> bool {
    let letters = source.symbols().iter().take(SAMPLE).filter_map(|symbol| match symbol.token {
        Token::Char(glyph) if glyph.is_ascii_alphabetic() => Some(glyph.to_ascii_uppercase()),
        _ => None,
    });
    let letters: String = letters.collect();
    ["INTERPROGRAM", "INTEGERS", "REPLACE", "OUTPUT"].iter().any(|word| letters.contains(word))
}
