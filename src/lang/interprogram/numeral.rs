//! A number as it is typed in a statement or in data ("Representation of numbers").

use super::cursor::{Cursor, is_silent};
use crate::code::Token;
use crate::lang::{Diagnostic, Span};

/// T754 takes no notice of digits after the sixth that counts.
const SIX_DIGITS: u32 = 100_000;
const MOST_DIGITS: usize = 500;
const LARGEST_INDEX: u32 = 511;

#[derive(Clone, Debug)]
pub(super) struct Numeral {
    pub is_negative: bool,
    /// Every digit, without the point.
    digits: String,
    /// How many of them follow the point, if there is one.
    decimals: Option<usize>,
    /// The decimal index, in brackets.
    index: Option<i32>,
    has_plus_in_index: bool,
    pub span: Span,
}

impl Numeral {
    /// Reads a number, passing over the characters that `is_skipped` within it.
    pub fn read(cursor: &mut Cursor, is_skipped: fn(Token) -> bool) -> Result<Self, Diagnostic> {
        let is_negative = read_sign(cursor);
        let start = cursor.at - usize::from(is_negative);
        cursor.peek();
        let mut digits = read_digits(cursor, is_skipped);
        let decimals = eat_joined(cursor, '.').then(|| read_digits(cursor, is_skipped));
        digits.extend(decimals.as_deref());
        if digits.is_empty() {
            return Err(cursor.expected("a digit"));
        }
        let has_index = eat_joined(cursor, '(');
        let has_plus_in_index = has_index && cursor.peek() == Some('+');
        let index = has_index.then(|| read_index(cursor)).transpose()?;
        let span = cursor.span_from(start);
        if digits.len() > MOST_DIGITS {
            let message = format!("this number has more than {MOST_DIGITS} digits");
            return Err(Diagnostic::error(message).at(span));
        }
        Ok(Self {
            is_negative,
            digits,
            decimals: decimals.map(|text| text.len()),
            index,
            has_plus_in_index,
            span,
        })
    }

    pub fn is_integer(&self) -> bool {
        self.decimals.is_none() && self.index.is_none()
    }

    pub fn has_index(&self) -> bool {
        self.index.is_some()
    }

    pub fn is_zero(&self) -> bool {
        self.digits.bytes().all(|digit| digit == b'0')
    }

    /// Its first six digits as an integer of the machine, whatever point they have.
    pub fn integer(&self) -> i32 {
        let size = self.significand().0 as i32;
        wrapped(if self.is_negative { -size } else { size })
    }

    /// Its first six significant digits, and the power of ten that they are to be multiplied by.
    pub fn significand(&self) -> (u32, i32) {
        self.values().fold((0, self.power()), |(kept, power), digit| match kept < SIX_DIGITS {
            true => (10 * kept + digit, power),
            false => (kept, power + 1),
        })
    }

    pub fn exact(&self) -> f64 {
        let size: f64 = format!("{}e{}", self.digits, self.power()).parse().unwrap_or(f64::NAN);
        if self.is_negative { -size } else { size }
    }

    /// For a number that is taken as an integer.
    pub fn wrapping_warning(&self) -> Option<Diagnostic> {
        (f64::from(self.integer()) != self.exact()).then(|| {
            Diagnostic::warning(format!("this integer is taken as {}", self.integer()))
                .at(self.span)
                .noting(
                    "integers run from -512 to 511: six digits are read, and worked modulo 1024",
                )
        })
    }

    pub fn index_warning(&self) -> Option<Diagnostic> {
        (self.has_index() && self.decimals.is_none()).then(|| {
            Diagnostic::warning("a decimal index needs a point in the number before it")
                .at(self.span)
                .noting("the 1960 compiler runs wild here; chadless reads on as if there were one")
        })
    }

    /// For a number in a statement.
    pub fn plus_warning(&self) -> Option<Diagnostic> {
        self.has_plus_in_index.then(|| {
            Diagnostic::warning("the 1960 compiler misreads a constant with + in its decimal index")
                .at(self.span)
                .noting("chadless reads it as it is written; without the + both agree")
        })
    }

    fn power(&self) -> i32 {
        self.index.unwrap_or(0) - self.decimals.unwrap_or(0) as i32
    }

    fn values(&self) -> impl Iterator<Item = u32> + '_ {
        self.digits.chars().filter_map(|digit| digit.to_digit(10))
    }
}

fn read_sign(cursor: &mut Cursor) -> bool {
    !cursor.eat('+') && cursor.eat('-')
}

/// Takes `glyph` if no space comes before it.
fn eat_joined(cursor: &mut Cursor, glyph: char) -> bool {
    let mut ahead = *cursor;
    ahead.skip(is_silent);
    let is_next = ahead.token() == Some(Token::Char(glyph));
    if is_next {
        cursor.at = ahead.at + 1;
    }
    is_next
}

pub(super) fn read_digits(cursor: &mut Cursor, is_skipped: fn(Token) -> bool) -> String {
    let (mut ahead, mut digits) = (*cursor, String::new());
    loop {
        ahead.skip(is_skipped);
        let Some(Token::Char(digit @ '0'..='9')) = ahead.token() else { return digits };
        digits.push(digit);
        ahead.at += 1;
        *cursor = ahead;
    }
}

fn read_index(cursor: &mut Cursor) -> Result<i32, Diagnostic> {
    let is_negative = read_sign(cursor);
    if !cursor.sees_digit() {
        return Err(cursor.expected("a decimal index"));
    }
    let start = cursor.at;
    let size =
        read_digits(cursor, is_silent).parse::<u32>().ok().filter(|&size| size <= LARGEST_INDEX);
    let size = size.ok_or_else(|| {
        let message = format!("a decimal index is at most {LARGEST_INDEX}");
        Diagnostic::error(message).at(cursor.span_from(start))
    })? as i32;
    if !cursor.eat(')') {
        return Err(cursor.expected("`)` after the decimal index"));
    }
    Ok(if is_negative { -size } else { size })
}

/// Integer arithmetic is modulo 1024, from -512 to 511.
#[inline]
pub(super) fn wrapped(integer: i32) -> i32 {
    integer << 22 >> 22
}
