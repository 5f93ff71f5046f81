//! Decimal fields on DEUCE cards: a digit a column, and a sign punched over one of them, in row Y
//! for plus or row X for minus (Alfasystemet, section 6.2).

const PLUS: u16 = 0x800;
const MINUS: u16 = 0x400;
const ZERO: u16 = 0x200;

/// What one column of a field holds. Both are None where it is blank.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Figure {
    /// `+` or `-`.
    pub sign: Option<char>,
    pub digit: Option<char>,
}

impl Figure {
    /// None where the column has two signs or two digits.
    pub fn read(column: u16) -> Option<Self> {
        let sign = match column & (PLUS | MINUS) {
            0 => None,
            PLUS => Some('+'),
            MINUS => Some('-'),
            _ => return None,
        };
        let digit = match column & !(PLUS | MINUS) {
            0 => None,
            holes => Some(('0'..='9').find(|&digit| digit_hole(digit) == holes)?),
        };
        Some(Self { sign, digit })
    }

    pub fn column(self) -> u16 {
        let sign = self.sign.map_or(0, |sign| if sign == '-' { MINUS } else { PLUS });
        sign | self.digit.map_or(0, digit_hole)
    }
}

fn digit_hole(digit: char) -> u16 {
    digit.to_digit(10).map_or(0, |row| ZERO >> row)
}
