//! The numbers and characters of a table.

use crate::code::{Token, notation};
use crate::error::{Error, Result};
use crate::medium::CARD_ROWS;

pub(super) fn not(text: &str, wanted: &str) -> Error {
    Error::new(format!("`{text}` is not {wanted}"))
}

/// Decimal, or hex after `0x`, octal after `0o` or binary after `0b`.
pub(super) fn number(text: &str) -> Result<u16> {
    let prefixed = |(prefix, radix)| Some((text.strip_prefix(prefix)?, radix));
    let found = [("0x", 16), ("0o", 8), ("0b", 2)].into_iter().find_map(prefixed);
    let (digits, radix) = found.unwrap_or((text.strip_suffix(".0").unwrap_or(text), 10));
    let value = u16::from_str_radix(digits, radix).ok().filter(|value| value >> CARD_ROWS == 0);
    value.ok_or_else(|| not(text, "a number from 0 to 4095"))
}

/// One character, or one name in braces or angle brackets.
pub(super) fn token(text: &str) -> Result<Token> {
    let angled = text.strip_prefix('<').and_then(|rest| Token::named(rest.strip_suffix('>')?));
    let mut tokens = notation::tokens(text).map(|typed| typed.token);
    let only = angled.or_else(|| tokens.next().filter(|_| tokens.next().is_none()));
    only.filter(|token| !matches!(token, Token::Value(_)))
        .ok_or_else(|| not(text, &format!("one character or one of {}", Token::names().join(" "))))
}
