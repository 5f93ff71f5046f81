//! A word, and a word read as a command. Digit p1 is the least significant of twenty.

use std::fmt;

pub(crate) type Word = u32;

pub(crate) const P11: Word = 1 << 10;
pub(crate) const P20: Word = 1 << 19;
pub(crate) const WHOLE_WORD: Word = (1 << 20) - 1;
pub(crate) const HALF_WORD: Word = P11 - 1;

/// Declares the 32 gates of one kind, in the order of their numbers.
macro_rules! gates {
    ($kind:ident: $($gate:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum $kind { $($gate),* }

        impl $kind {
            const ALL: [Self; 32] = [$(Self::$gate),*];
        }
    };
}

gates!(From: M I Na Nb A Sa Ha Ta La Ca Za B R Rb C Sc Rc D Sd Rd Z Hl Hu S Pe Pl K Ma Mb Mc Md Ps);
gates!(To: M Q Ot Op A Pa Sa Ca Da Na P B Xb L C Pc Sc D Pd Sd Z Hl Hu S Ps Cs Pk Ma Mb Mc Md T);

/// Every command moves one word from a source to a destination.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Command {
    pub address: Word,
    pub source: From,
    pub destination: To,
}

impl Command {
    #[inline]
    pub fn decode(word: Word) -> Self {
        Self {
            address: word >> 10 & HALF_WORD,
            source: From::ALL[(word >> 5 & 31) as usize],
            destination: To::ALL[(word & 31) as usize],
        }
    }
}

/// The address as two base-32 digits, then the names of the gates.
impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let gates = format!("{:<2} {:?}", format!("{:?}", self.source), self.destination);
        let (high, low) = (self.address >> 5, self.address & 31);
        f.pad(&format!("{high:2} {low:2}  {}", gates.to_uppercase()))
    }
}

/// A word as four base-32 digits.
pub(crate) fn digits(word: Word) -> String {
    [15, 10, 5, 0].map(|shift| (word >> shift & 31).to_string()).join(".")
}

/// The five digits that the teleprinter and the 5-hole punch take: p1-p5 or p11-p15.
pub(crate) fn character(word: Word) -> u16 {
    ((word | word >> 10) & 31) as u16
}
