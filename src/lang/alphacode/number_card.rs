//! Reads a number's card: data or a result (section 6.2), or a constant as the addenda set it out.

use std::ops::RangeInclusive;

use super::number::DIGITS;
use crate::lang::Diagnostic;
use crate::lang::deuce_family::{Card, Figures};

type Field = RangeInclusive<usize>;

// Data and results have each sign over the first digit.
const MANTISSA: Field = 7..=15;
const EXPONENT: Field = 24..=26;
/// The rest of the mantissa's field, which only results of type 0 use.
const BEFORE_MANTISSA: Field = 1..=6;
const AFTER_MANTISSA: Field = 16..=23;
const BATCH: Field = 27..=29;
const NUMBER_IN_BATCH: Field = 30..=32;

// A constant has each sign in the column before the digits.
const CONSTANT_MANTISSA: Field = 48..=56;
const CONSTANT_EXPONENT: Field = 59..=61;

/// All that either kind uses for its value.
const DATUM: Field = 1..=26;
const CONSTANT: Field = 47..=61;

/// Of a mantissa's nine. A card with so many is taken for a number's, though it is mispunched.
const LEAST_DIGITS: usize = 6;
const PLACES: i32 = DIGITS as i32 - 1;
const STANDARD_FORM: &str = "a number is read only in standard form, as RESULTS of type 1 are";

/// Whether card text has the shape of a number's card, mispunched or not.
pub(super) fn is_number_card(card: &Card) -> bool {
    let mut glyphs = card.line.glyphs.iter().take(*CONSTANT.end());
    let has_point = glyphs.any(|glyph| matches!(glyph, '.' | ','));
    let is_constant = card.is_blank(DATUM) && card.count_digits(CONSTANT_MANTISSA) >= LEAST_DIGITS;
    !has_point && (is_like_datum(card) || is_constant)
}

fn is_like_datum(card: &Card) -> bool {
    // A sign over a digit makes a letter of it.
    let is_letter = |column: usize| !matches!(card.glyph(column), ' ' | '0'..='9');
    let (first, last) = (*MANTISSA.start(), *AFTER_MANTISSA.end());
    let is_signed = is_letter(first) || is_letter(*EXPONENT.start());
    let is_in_place = card.is_blank(BEFORE_MANTISSA) && card.is_blank(AFTER_MANTISSA);
    // An instruction has its Y hole where a number has its last digit.
    let is_marked_as_instruction = card.glyph(*NUMBER_IN_BATCH.end()) == '&';
    card.count_digits(1..=last) >= LEAST_DIGITS
        && card.count_digits(EXPONENT) >= 1
        && (is_signed || is_in_place)
        && card.holes(first) != 0
        && (first + 1..=last).filter(|&column| is_letter(column)).count() < 2
        && !is_marked_as_instruction
}

pub(super) fn value(card: &Card) -> Result<Figures, Diagnostic> {
    let is_constant = card.is_blank(DATUM) && !card.is_blank(CONSTANT);
    if is_constant { constant(card) } else { datum(card) }
}

/// Its batch, and its number in that.
pub(super) fn serial(card: &Card) -> Option<(u32, u32)> {
    let field = |columns| card.number(columns).ok().flatten();
    field(NUMBER_IN_BATCH).map(|number| (field(BATCH).unwrap_or(0), number))
}

fn datum(card: &Card) -> Result<Figures, Diagnostic> {
    let has_digit = |column: &usize| !matches!(card.glyph(*column), ' ' | '0');
    if let Some(column) = BEFORE_MANTISSA.chain(AFTER_MANTISSA).find(has_digit) {
        return Err(card.mispunched(column, "no digit").noting(STANDARD_FORM));
    }
    standard(card, MANTISSA, card.signed(MANTISSA)?, card.signed(EXPONENT)?)
}

fn constant(card: &Card) -> Result<Figures, Diagnostic> {
    let signed = |digits: Field| -> Result<i64, Diagnostic> {
        let sign = digits.start() - 1;
        let size = i64::from(card.digits(digits)?);
        let is_bare_zero = size == 0 && card.holes(sign) == 0;
        Ok(if !is_bare_zero && card.is_minus(sign)? { -size } else { size })
    };
    standard(card, CONSTANT_MANTISSA, signed(CONSTANT_MANTISSA)?, signed(CONSTANT_EXPONENT)?)
}

fn standard(card: &Card, field: Field, digits: i64, exponent: i64) -> Result<Figures, Diagnostic> {
    if digits != 0 && digits.abs() < 10_i64.pow(PLACES as u32) {
        let fault = card.mispunched(*field.start(), "a first digit other than 0");
        return Err(fault.noting(STANDARD_FORM));
    }
    Ok(Figures { digits, tens: exponent as i32 - PLACES })
}
