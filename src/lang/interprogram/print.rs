//! The layout of numbers ("Output of numbers").

use super::number::Decimal;

const DIGITS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Layout {
    /// `OUTPUT`: numbers of ordinary size line up.
    Regular,
    /// `OUTPUT X`: as wide as the number needs.
    Free,
}

fn sign(is_negative: bool) -> char {
    if is_negative { '-' } else { ' ' }
}

pub(super) fn integer(integer: i32, layout: Layout) -> String {
    let (sign, size) = (sign(integer < 0), integer.abs());
    match layout {
        Layout::Regular => format!("{sign}{size:3}"),
        Layout::Free if size == 0 => sign.to_string(),
        Layout::Free => format!("{sign}{size}"),
    }
}

/// Digits are cut off, not rounded, and there is never a decimal index.
pub(super) fn scaled(number: &Decimal, layout: Layout) -> String {
    let mut text = String::from(sign(number.is_negative));
    let digits = number.digits.chars().chain(std::iter::repeat('0'));
    let places = number.power.unsigned_abs() as usize;
    if number.power > 0 {
        text.extend(digits.take(places.max(DIGITS)));
        if places < DIGITS {
            text.insert(1 + places, '.');
        }
    } else {
        let length = if layout == Layout::Free { places + DIGITS } else { DIGITS };
        text.push('.');
        text.extend(std::iter::repeat_n('0', places).chain(digits).take(length));
    }
    text
}
