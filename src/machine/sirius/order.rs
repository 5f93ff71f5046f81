//! An order: the digits `NNNNNN FF A B`, which are written `FFAB N`.

use std::fmt;

use super::word::Word;

const N_MODULUS: i64 = 1_000_000;
const N_PLACE: Word = 10_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Order(pub Word);

/// What an order does with the word of the store that it addresses.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Access {
    Read,
    Write,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Channel {
    Tape,
    Teleprinter,
}

impl Order {
    pub fn function(self) -> u8 {
        (self.0 / 100 % 100) as u8
    }

    /// The accumulator that it works on.
    pub fn a(self) -> usize {
        (self.0 / 10 % 10) as usize
    }

    /// The accumulator that modifies it.
    pub fn b(self) -> usize {
        (self.0 % 10) as usize
    }

    pub fn n(self) -> i64 {
        let digits = (self.0 / N_PLACE) as i64;
        if digits >= N_MODULUS / 2 { digits - N_MODULUS } else { digits }
    }

    /// Reads `6630 111`, `5291 -1` or `5502`.
    pub fn parse(text: &str) -> Option<Self> {
        let (head, n) = text.split_once(' ').map_or((text, "0"), |(head, n)| (head, n.trim()));
        let is_head = head.len() == 4 && head.bytes().all(|digit| digit.is_ascii_digit());
        let n =
            n.parse::<i64>().ok().filter(|n| is_head && (-N_MODULUS / 2..N_MODULUS).contains(n))?;
        Some(Self(n.rem_euclid(N_MODULUS) as Word * N_PLACE + head.parse::<Word>().ok()?))
    }

    pub fn access(self) -> Option<Access> {
        match self.function() {
            10..=14 | 30..=34 => Some(Access::Read),
            60..=64 => Some(Access::Write),
            _ => None,
        }
    }

    /// The accumulators whose contents it depends on. 0 stands for none, as well as the keyboard.
    pub fn uses(self) -> [usize; 3] {
        let (a, b) = (self.a(), self.b());
        match self.function() {
            80.. | 50 => [0; 3],
            4 | 9 | 14 | 19 | 53 | 55 | 58 | 64 | 69 | 71 | 73 | 76 | 78 => [0, b, 0],
            40..=44 => [a, 0, 0],
            70 | 75 => [a, b, 9],
            74 | 79 => [0, b, 9],
            _ => [a, b, 0],
        }
    }

    pub fn reads_keyboard(self) -> bool {
        match self.function() {
            15..=19 | 35..=39 | 70 | 74 | 75 | 79 => self.b() == 0,
            51 | 52 | 54 | 56 | 57 | 59 | 60..=63 | 72 | 77 => self.a() == 0,
            _ => false,
        }
    }

    /// The accumulators that it sets, with 0 for none.
    pub fn sets(self) -> [usize; 2] {
        match self.function() {
            50..=64 | 72 | 77 | 80.. => [0; 2],
            70 | 74 | 75 | 79 => [self.a(), 9],
            _ => [self.a(), 0],
        }
    }
}

impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04}", self.0 % N_PLACE)?;
        match self.0 / N_PLACE {
            0 => Ok(()),
            n => write!(f, " {n}"),
        }
    }
}
