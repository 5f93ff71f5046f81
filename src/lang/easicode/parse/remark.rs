//! Remarks without a `#` that may have been meant as part of their row.

use super::table::CELLS;
use crate::lang::deuce_family::{Line, Record, Text};
use crate::lang::easicode::syntax::{Content, HIGHEST_NUMBER, field};
use crate::lang::{Diagnostic, Span};

const SCALING_FUNCTIONS: std::ops::RangeInclusive<u32> = 1..=5;
const FUNCTIONS: std::ops::RangeInclusive<u32> = 1..=HIGHEST_NUMBER;
/// Halt, End of Subroutine and Finish, which are whole orders by themselves.
const BARE_ORDERS: [&str; 3] = ["14", "16", "31"];

/// What the line has after `last`, up to any `#`, and where.
fn after(line: &Line, last: &Text) -> (String, Span) {
    let glyphs = line.before_remark();
    let start = last.span.end.saturating_sub(line.span(0..0).start).min(glyphs.len());
    (glyphs[start..].iter().collect(), line.span(start..glyphs.len()))
}

/// Whether wording follows after a single space, as within a phrase.
fn runs_on(rest: &str) -> bool {
    rest.strip_prefix(' ').is_some_and(|rest| {
        let is_sign = rest.starts_with(['*', '/', '%']) && !rest.starts_with("//");
        is_sign || rest.starts_with(char::is_alphabetic)
    })
}

fn words(rest: &str) -> Vec<&str> {
    let parts = |glyph: char| glyph.is_whitespace() || ",;\"()".contains(glyph);
    rest.split(parts).filter(|word| !word.is_empty()).collect()
}

/// Of the remark after a row's last number.
pub(super) fn doubt_of_number(line: &Line, number: &Text) -> Option<Diagnostic> {
    let (rest, span) = after(line, number);
    let first = words(&rest).first()?.to_lowercase();
    let is_sign = ["negative", "negated", "neg", "minus"].contains(&&*first);
    (is_sign || runs_on(&rest) && first != "the").then(|| {
        let message = format!("`{first:.30}` is taken for a remark, and has no effect on {number}");
        Diagnostic::warning(message).at(span).noting("# begins any remark")
    })
}

/// Of the remark after an order. Where cells are `is_headed`, the heading says what later ones are.
pub(super) fn doubt_of_order(
    line: &Line,
    record: &Record<CELLS>,
    is_headed: bool,
) -> Option<Diagnostic> {
    let fields = &record.fields[1..];
    let filled = fields.iter().enumerate().filter(|(_, cell)| !cell.is_empty());
    let (at, last) = filled.max_by_key(|(_, cell)| cell.span.end)?;
    let (mut rest, span) = after(line, last);
    if is_headed {
        rest.truncate(rest.find([',', ';', '\t', '|']).unwrap_or(rest.len()));
    }
    let function = fields[field::FUNCTION].text.parse().ok()?;
    // A stray SL changes nothing, and dashes that lead up to a field show that it is meant.
    let may_be_left_out = match at {
        _ if at + 1 == field::LOCATION => SCALING_FUNCTIONS.contains(&function),
        _ => at >= field::NEXT && !fields[at - 1].is_empty(),
    };
    let is_count = last.text.parse::<u32>().is_ok() && !last.text.starts_with('0');
    if may_be_left_out && is_count && runs_on(&rest) {
        let name = field::NAMES[at];
        let message = format!("{last} is read as the field {name}, though it may begin the remark");
        let advice = "put # before the remark, or two spaces after the field";
        return Some(Diagnostic::warning(message).at(last.span).noting(advice));
    }
    let words = words(&rest);
    (0..words.len()).any(|at| begins_order(&words[at..])).then(|| {
        Diagnostic::warning("this is taken for a remark, though it seems to hold another order")
            .at(span)
            .noting("give each order a line of its own; # begins any remark")
    })
}

fn begins_order(words: &[&str]) -> bool {
    let is_address = |word: &str| match Content::parse(word) {
        Some(Content::Place(..)) => true,
        Some(Content::Number(_)) => word.len() == 3 && word.starts_with('0'),
        _ => false,
    };
    match words {
        [function] => BARE_ORDERS.contains(function),
        [function, x, rest @ ..] if function.parse().is_ok_and(|it| FUNCTIONS.contains(&it)) => {
            is_address(x) || *x == "-" && rest.first() == Some(&"-")
        }
        _ => false,
    }
}
