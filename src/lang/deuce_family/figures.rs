//! A decimal number as it was written, before either language rounds it.

/// Digits past these are dropped. They are far beyond what either language keeps.
const MOST_DIGITS: i64 = 100_000_000_000_000_000;
/// Far beyond either language's range, and safe to add to.
const MOST_TENS: i32 = 1_000_000;

/// `digits` × 10 ^ `tens`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::lang) struct Figures {
    pub digits: i64,
    pub tens: i32,
}

impl Figures {
    /// Reads `-37.568`, `37,568`, `.5` or `3.7e+1`.
    pub fn parse(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let unsigned = mantissa.strip_prefix(['+', '-']).unwrap_or(mantissa);
        let (whole, fraction) = unsigned.split_once(['.', ',']).unwrap_or((unsigned, ""));
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let (mut digits, mut tens) = (0, -i32::try_from(fraction.len()).ok()?);
        for glyph in whole.chars().chain(fraction.chars()) {
            let digit = i64::from(glyph.to_digit(10)?);
            match digits < MOST_DIGITS {
                true => digits = digits * 10 + digit,
                false => tens += 1,
            }
        }
        let digits = if mantissa.starts_with('-') { -digits } else { digits };
        Some(Self { digits, tens }.shifted(exponent.parse().ok()?))
    }

    pub fn shifted(self, tens: i32) -> Self {
        Self { tens: self.tens.saturating_add(tens).clamp(-MOST_TENS, MOST_TENS), ..self }
    }

    /// The nearest double, which may be infinite.
    pub fn value(self) -> f64 {
        format!("{}e{}", self.digits, self.tens).parse().unwrap_or(f64::NAN)
    }

    /// None where it has a fraction, or is vast.
    pub fn whole(self) -> Option<i64> {
        let power = 10_i64.checked_pow(self.tens.unsigned_abs());
        match self.tens {
            _ if self.digits == 0 => Some(0),
            0.. => self.digits.checked_mul(power?),
            _ => power.filter(|power| self.digits % power == 0).map(|power| self.digits / power),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Figures;

    #[test]
    fn numbers_are_read_as_people_write_them() {
        for (text, value) in [("37,568", 37.568), ("-.5", -0.5), ("+3.", 3.0), ("1.5E-3", 0.0015)] {
            assert_eq!(Figures::parse(text).unwrap().value(), value);
        }
        for text in ["", "+", ".", "1.2.3", "1,234.5", "e5", "1e", "--1", "1e99999999999"] {
            assert_eq!(Figures::parse(text), None, "{text}");
        }
        let wholes = ["8.70e1", "8.75e1", "1e30"].map(|text| Figures::parse(text).unwrap().whole());
        assert_eq!(wholes, [Some(87), None, None]);
    }
}
