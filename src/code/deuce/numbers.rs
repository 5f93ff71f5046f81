//! A card of decimal numbers, whose fields are known only from its own holes.

use crate::code::field::Figure;

const PLAIN_DIGITS: usize = 6;

/// A run of digits. Its sign is in the column before it, or over its first digit.
#[derive(Default)]
pub(crate) struct Number {
    pub sign: Option<char>,
    pub is_overpunched: bool,
    pub digits: String,
}

pub(crate) struct Numbers(pub Vec<Number>);

impl Numbers {
    /// None where a column is no figure, or a sign has no digits.
    pub fn read(columns: &[u16]) -> Option<Self> {
        let (mut numbers, mut is_open) = (Vec::<Number>::new(), false);
        for &column in columns {
            let Figure { sign, digit } = Figure::read(column)?;
            if sign.is_some() || digit.is_some() && !is_open {
                let is_overpunched = sign.is_some() && digit.is_some();
                numbers.push(Number { sign, is_overpunched, ..Number::default() });
            }
            if let Some(number) = numbers.last_mut() {
                number.digits.extend(digit);
            }
            is_open = column != 0;
        }
        numbers.iter().all(|number| !number.digits.is_empty()).then_some(Self(numbers))
    }

    /// Whether half of its digits are in signed numbers. The holes of binary words often pass for
    /// figures, but seldom for that.
    pub fn is_signed(&self) -> bool {
        2 * self.signed_digits() >= self.digits().max(1)
    }

    /// Whether there are too many of those to have come about by chance.
    pub fn is_plain(&self) -> bool {
        self.is_signed() && self.signed_digits() >= PLAIN_DIGITS
    }

    /// A lone digit under its sign is no more than two holes in a column, and does not count.
    fn signed_digits(&self) -> usize {
        let counts =
            |it: &&Number| it.sign.is_some() && (it.digits.len() > 1 || !it.is_overpunched);
        self.0.iter().filter(counts).map(|number| number.digits.len()).sum()
    }

    pub fn digits(&self) -> usize {
        self.0.iter().map(|number| number.digits.len()).sum()
    }
}

impl std::fmt::Display for Numbers {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let spelt =
            |number: &Number| number.sign.into_iter().chain(number.digits.chars()).collect();
        write!(f, "{}", self.0.iter().map(spelt).collect::<Vec<String>>().join(" "))
    }
}
