//! Whether a tape or text is words for Primary Input, faulty or not.

use crate::code::Token;
use crate::lang::{Source, ferranti_family};

pub(super) const DIGITS: usize = 10;
/// A tape whose end is not seen has to show so many words, since a table may look like a few.
const LEAST_UNENDED: usize = 8;

/// An order ends in the digits `FFAB`. These are a plain jump and a stop.
const JUMP: &str = "5500";
const STOP: &str = "9900";

/// By the share of lines that are words. Without `→→`, more of them have to be.
pub(super) fn likeness(source: &Source) -> f32 {
    let glyph = |token: Token| match ferranti_family::meaning(token) {
        Token::Char(' ') => None,
        Token::Char(glyph) => Some(ferranti_family::stood_for(glyph).unwrap_or(glyph)),
        token => token.ends_line().then_some('\n'),
    };
    let text: String = source.symbols().iter().filter_map(|symbol| glyph(symbol.token)).collect();
    let text = text.replace("->", "→");
    let (head, is_ended) = text.split_once("→→").map_or((&*text, false), |(head, _)| (head, true));
    let lines = || head.split_whitespace();
    let is_word = |line: &&str| line.len() == DIGITS && line.bytes().all(|it| it.is_ascii_digit());
    let words = || lines().filter(is_word);
    // Most orders have a small N, and every programme has a plain jump or a stop.
    let is_like_orders = || {
        words().count() >= LEAST_UNENDED
            && 2 * words().filter(|word| word.starts_with("00")).count() >= words().count()
            && words().any(|word| word.ends_with(JUMP) || word.ends_with(STOP))
    };
    match words().count() as f32 / lines().count().max(1) as f32 {
        share @ 0.6.. if is_ended => 0.95 * share,
        0.9.. if is_like_orders() => 0.6,
        _ => 0.0,
    }
}
