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
            numbers.last_mut().into_iter().for_each(|number| number.digits.extend(digit));
            is_open = column != 0;
        }
        numbers.iter().all(|number| !number.digits.is_empty()).then_some(Self(numbers))
    }

    pub fn is_signed(&self) -> bool {
        self.0.iter().any(|number| number.sign.is_some())
    }

    /// Whether it is too much of a number to be binary words that look like one by chance.
    pub fn is_plain(&self) -> bool {
        self.is_signed() && self.digits() >= PLAIN_DIGITS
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
