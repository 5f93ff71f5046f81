//! The layout of printed numbers (section 3.6, table 2).

use std::fmt::Write;

use super::fault::Fault;

/// Digits worked out. Any more that a style asks for are zeros.
const SIGNIFICANT: usize = 17;
const INDEX_DIGITS: i32 = 4;

/// `1000a + 20b + c`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Style {
    pub on_new_line: bool,
    is_floating: bool,
    before: i32,
    after: i32,
}

impl Style {
    pub fn numbered(number: f64) -> Result<Self, Fault> {
        let number = number as i32;
        let (form, digits) = (number / 1000, number % 1000);
        if !(1..=4).contains(&form) {
            return Err(Fault::NoSuchStyle(number));
        }
        let (on_new_line, is_floating) = (form % 2 == 1, form <= 2);
        Ok(Self { on_new_line, is_floating, before: digits / 20, after: digits % 20 })
    }

    /// The style of XP and SP.
    pub fn optional(on_new_line: bool) -> Self {
        Self { on_new_line, is_floating: true, before: 0, after: 9 }
    }

    /// Adds a variable to `page`, without the new line or space that goes before it.
    pub fn variable(self, value: f64, page: &mut String) {
        let exact = Decimal::of(value, page);
        let fixed = exact.rounded(exact.point + self.after);
        if !self.is_floating && (fixed.point <= self.before || fixed.is_zero()) {
            return fixed.write(self.before, self.after, page);
        }
        let before = if self.after == 0 { self.before.max(1) } else { self.before };
        let floating = exact.rounded(before + self.after);
        let exponent = if floating.is_zero() { 0 } else { floating.point - before };
        Decimal { point: floating.point - exponent, ..floating }.write(before, self.after, page);
        // Writing to a string cannot fail.
        let _ = write!(page, " {exponent:+3}  ");
    }
}

pub(super) fn index(value: f64, page: &mut String) {
    let _ = write!(page, "{:+1$}", value as i64, INDEX_DIGITS as usize + 1);
}

/// `0.digits` times ten to the `point`.
#[derive(Clone, Copy)]
struct Decimal {
    is_negative: bool,
    digits: [u8; SIGNIFICANT],
    point: i32,
}

impl Decimal {
    /// Borrows the end of `scratch`, so that printing allocates nothing.
    fn of(value: f64, scratch: &mut String) -> Self {
        let start = scratch.len();
        let _ = write!(scratch, "{:.*e}", SIGNIFICANT - 1, value.abs());
        let (figures, exponent) = scratch[start..].split_once('e').unwrap_or_default();
        let mut digits = [0; SIGNIFICANT];
        for (digit, figure) in digits.iter_mut().zip(figures.bytes().filter(u8::is_ascii_digit)) {
            *digit = figure - b'0';
        }
        let point = if value == 0.0 { 0 } else { exponent.parse().unwrap_or(0) + 1 };
        scratch.truncate(start);
        Self { is_negative: value < 0.0, digits, point }
    }

    fn is_zero(&self) -> bool {
        self.digits[0] == 0
    }

    fn digit(&self, place: i32) -> u8 {
        usize::try_from(place).ok().and_then(|place| self.digits.get(place)).copied().unwrap_or(0)
    }

    /// Keeps `count` significant digits. A half goes away from zero.
    fn rounded(mut self, count: i32) -> Self {
        let goes_up = self.digit(count) >= 5;
        let (kept, dropped) = self.digits.split_at_mut(count.clamp(0, SIGNIFICANT as i32) as usize);
        dropped.fill(0);
        if goes_up {
            let nines = kept.iter_mut().rev().take_while(|digit| **digit == 9);
            let carried = nines.map(|digit| *digit = 0).count();
            match kept.len().checked_sub(carried + 1) {
                Some(last) => kept[last] += 1,
                None => (self.digits[0], self.point) = (1, self.point + 1),
            }
        }
        self
    }

    fn write(&self, before: i32, after: i32, page: &mut String) {
        let whole = self.point.max(1);
        page.extend((whole..before).map(|_| ' '));
        page.push(if self.is_negative { '-' } else { '+' });
        for place in self.point - whole..self.point + after {
            if place == self.point {
                page.push('.');
            }
            page.push(char::from(b'0' + self.digit(place)));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn printed(value: f64, style: i32) -> String {
        let mut page = String::new();
        Style::numbered(style.into()).unwrap().variable(value, &mut page);
        page
    }

    #[test]
    fn the_examples_of_table_2() {
        assert_eq!(printed(3456.789, 1064), "+345.6789  +1  ");
        assert_eq!(printed(-1e8, 2064), "-100.0000  +6  ");
        assert_eq!(printed(12.3456e12, 2044), "+12.3456 +12  ");
        assert_eq!(printed(-123.0, 3060), "-123");
        assert_eq!(printed(2.36, 3062), "  +2.36");
        assert_eq!(printed(9.876543, 4026), "+9.876543");
        assert_eq!(printed(0.016, 4063), "  +0.016");
        assert_eq!(printed(12.3456789, 1009), "+0.123456789  +2  ");
    }

    #[test]
    fn widths_are_those_of_table_2() {
        for (b, c) in (0..8).flat_map(|b| (0..20).map(move |c| (b, c))).skip(1) {
            let fixed = if b == 0 {
                3 + c
            } else if c == 0 {
                1 + b
            } else {
                2 + b + c
            };
            for value in [0.0, 0.25, -0.000_012] {
                assert_eq!(printed(value, 3000 + 20 * b + c).len() as i32, fixed);
                assert_eq!(printed(value, 1000 + 20 * b + c).len() as i32, fixed + 6);
            }
        }
    }

    #[test]
    fn rounding_carries_and_may_force_the_floating_form() {
        assert_eq!(printed(0.125, 3022), "+0.13");
        assert_eq!(printed(-2.5, 3020), "-3");
        assert_eq!(printed(0.005_1, 3022), "+0.01");
        assert_eq!(printed(0.000_51, 3022), "+0.00");
        assert_eq!(printed(9.996, 3042), "+10.00");
        assert_eq!(printed(9.996, 3022), "+1.00  +1  ");
        assert_eq!(printed(1.5, 4005), "+0.15000  +1  ");
        assert_eq!(printed(0.0, 1042), " +0.00  +0  ");
        assert_eq!(printed(1.5e-30, 1021), "+1.5 -30  ");
    }
}
