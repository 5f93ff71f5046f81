//! Text that has the shape of a dump, though no format reads it.

use super::share;

const LINES_JUDGED: usize = 200;
/// No typed number is as long.
const RUN: usize = 48;
const FEWEST_WORDS: usize = 16;
const MOST: f32 = 0.8;

/// What gives it that shape.
pub(crate) fn shape_of_dump(text: &str) -> Option<&'static str> {
    let lines = text.lines().filter(|line| !line.trim().is_empty()).take(LINES_JUDGED);
    let words = lines.clone().flat_map(str::split_whitespace);
    let is_hex = |word: &str| word.bytes().all(|digit| digit.is_ascii_hexdigit());
    let is_run = |word: &str| {
        word.len() >= RUN && is_hex(word) && word.bytes().any(|digit| digit != word.as_bytes()[0])
    };
    let first = words.clone().next()?;
    let is_like_first = |word: &str| word.len() == first.len() && is_hex(word);
    let heads = lines.filter_map(|line| line.split_whitespace().next());
    if is_run(first) && share(words.clone(), is_hex) >= MOST {
        Some("long runs of digits")
    } else if words.clone().count() < FEWEST_WORDS {
        None
    } else if share(words.clone(), |word| word.starts_with("0x")) >= MOST {
        Some("values in hex")
    } else if first.len() >= 4
        && words.clone().all(|word| word == "*" || is_like_first(word))
        && words.clone().any(|word| word.starts_with('0'))
    {
        Some("words of one width")
    } else {
        let is_zero = first.len() >= 6 && first.bytes().all(|digit| digit == b'0');
        (is_zero && share(heads, is_like_first) >= MOST).then_some("addresses")
    }
}
