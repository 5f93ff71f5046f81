//! Numbers as cards (sections 6.2 and 7.2.3, and the addenda), and as the tabulator lists them.

use super::data::NUMBERS_IN_BATCH;
use super::number::{DIGITS, Decimal};
use super::syntax::MOST_BATCH;
use crate::lang::deuce_family::overpunched;

/// The mantissa's field has 7 columns before the point and 16 after.
const BEFORE_POINT: usize = 7;
const AFTER_POINT: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    /// Type 1.
    Standard,
    /// Type 0: the digits stand in their places about the point, as far as the field allows.
    Unstandardised,
}

pub(super) struct NumberCard {
    is_negative: bool,
    whole: String,
    fraction: String,
    exponent: i32,
    /// Its batch, and its number in that.
    serial: Option<(u32, u32)>,
}

impl NumberCard {
    pub fn new(value: Decimal, style: Style, serial: Option<(u32, u32)>) -> Self {
        let (digits, exponent) = value.parts();
        let moved = match style {
            Style::Standard => 0,
            Style::Unstandardised => {
                exponent.clamp(DIGITS as i32 - 1 - AFTER_POINT as i32, BEFORE_POINT as i32 - 1)
            }
        };
        let width = DIGITS + moved.min(0).unsigned_abs() as usize;
        let mut whole = format!("{:0width$}", digits.abs());
        let fraction = whole.split_off(1 + moved.max(0) as usize);
        let serial =
            serial.map(|(batch, number)| (batch % (MOST_BATCH + 1), number % NUMBERS_IN_BATCH));
        Self { is_negative: digits < 0, whole, fraction, exponent: exponent - moved, serial }
    }

    pub fn listed(&self) -> String {
        let Self { whole, fraction, exponent, .. } = self;
        let (batch, number) = self.serial.unwrap_or_default();
        let sign = if self.is_negative { '-' } else { '+' };
        format!("{batch:3} {number:3} {sign}{whole}.{fraction} {exponent:+}\n")
    }

    pub fn card_text(&self) -> String {
        let (mut whole, mut exponent) = (self.whole.clone(), format!("{:03}", self.exponent.abs()));
        let units = whole.pop().unwrap_or('0');
        whole.push(overpunched(units, self.is_negative));
        let hundreds = overpunched(exponent.remove(0), self.exponent < 0);
        let serial = self.serial.map(|(batch, number)| format!("{batch:03}{number:03}"));
        let (fraction, serial) = (&self.fraction, serial.unwrap_or_default());
        format!("{whole:>BEFORE_POINT$}{fraction:<AFTER_POINT$}{hundreds}{exponent}{serial}")
    }
}

/// The card that follows `Xa is the CONSTANT`, from column 47.
pub(super) fn constant_card_text(value: Decimal) -> String {
    let (digits, exponent) = value.parts();
    let sign = |number: i32| if number < 0 { '-' } else { '&' };
    format!("{:46}{}{:09} {}{:03}", "", sign(digits), digits.abs(), sign(exponent), exponent.abs())
}
