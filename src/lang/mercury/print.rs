//! The layout of a printed number (Part 1, "Output").

/// Numbers from about here up are printed in floating form whatever is asked.
const LARGEST_FIXED: f64 = 1e10;
/// How the exponent of true zero is printed.
const ZERO_EXPONENT: i32 = -128;
/// Enough further digits to tell a half from what is only near it.
const GUARD_DIGITS: usize = 30;

/// `print (value) before, after`, with its two closing spaces.
pub(super) fn number(value: f64, before: usize, after: usize) -> String {
    let sign = if value < 0.0 { "-" } else { " " };
    if before > 0 && value.abs() < LARGEST_FIXED {
        let exact = format!("{:.*}", after + GUARD_DIGITS, value.abs());
        let digits = rounded(&exact, exact.len() - 1 - GUARD_DIGITS);
        let padding = " ".repeat((before + after).saturating_sub(digits.len()));
        return format!("{padding}{sign}{}  ", with_point(digits, after));
    }
    let exact = format!("{:.*e}", after + GUARD_DIGITS, value.abs());
    let (mantissa, exponent) = exact.split_once('e').unwrap_or((&exact, "0"));
    let mut digits = rounded(mantissa, after + 1);
    let carried = i32::from(digits.len() > after + 1);
    digits.truncate(after + 1);
    let exponent =
        if value == 0.0 { ZERO_EXPONENT } else { exponent.parse().unwrap_or(0) + carried };
    format!("{sign}{},{exponent:3}  ", with_point(digits, after))
}

/// The first `count` digits, with a half rounded up. A carry may make one more.
fn rounded(decimal: &str, count: usize) -> String {
    let mut digits: Vec<u8> = decimal.bytes().filter(u8::is_ascii_digit).take(count + 1).collect();
    if digits.pop().is_some_and(|next| next >= b'5') {
        let nines = digits.iter().rev().take_while(|&&digit| digit == b'9').count();
        digits[count - nines..].fill(b'0');
        match (count - nines).checked_sub(1) {
            Some(last) => digits[last] += 1,
            None => digits.insert(0, b'1'),
        }
    }
    digits.into_iter().map(char::from).collect()
}

fn with_point(mut digits: String, after: usize) -> String {
    if after > 0 {
        digits.insert(digits.len() - after, '.');
    }
    digits
}

#[cfg(test)]
mod tests {
    use super::number;

    #[test]
    fn fixed_point() {
        assert_eq!(number(-0.08208, 3, 5), "  -0.08208  ");
        assert_eq!(number(0.87, 1, 2), " 0.87  ");
        assert_eq!(number(42.0, 4, 0), "   42  ");
        assert_eq!(number(12345.0, 2, 0), " 12345  ");
        assert_eq!(number(9.996, 2, 2), " 10.00  ");
    }

    #[test]
    fn a_half_rounds_away_from_zero() {
        assert_eq!(number(0.125, 1, 2), " 0.13  ");
        assert_eq!(number(-2.5, 1, 0), "-3  ");
        assert_eq!(number(0.5, 1, 0), " 1  ");
    }

    #[test]
    fn floating_point() {
        assert_eq!(number(2.5e-5, 0, 4), " 2.5000, -5  ");
        assert_eq!(number(-9.99996e-19, 0, 4), "-1.0000,-18  ");
        assert_eq!(number(0.0, 0, 2), " 0.00,-128  ");
        assert_eq!(number(1.25e12, 5, 3), " 1.250, 12  ");
    }
}
