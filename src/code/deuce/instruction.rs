//! A DEUCE word as an instruction: `N,S-D,C,W,T`, with `X` after a stopper. C is left out when it
//! is 0. Digits that control ignores follow by name, such as `P1`.

use std::fmt;

/// A field's first digit, counting P1 as 1, and its length.
#[derive(Clone, Copy)]
pub(crate) struct Field(u32, u32);

pub(crate) const NEXT: Field = Field(2, 3);
pub(crate) const SOURCE: Field = Field(5, 5);
pub(crate) const DESTINATION: Field = Field(10, 5);
pub(crate) const CHARACTERISTIC: Field = Field(15, 2);
pub(crate) const WAIT: Field = Field(17, 5);
pub(crate) const TIMING: Field = Field(26, 5);
const GO: u32 = 1 << 31;
const IGNORED_DIGITS: [u32; 6] = [1, 22, 23, 24, 25, 31];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Instruction(pub u32);

impl Field {
    /// None where the value does not fit.
    fn place(self, value: u32) -> Option<u32> {
        (value >> self.1 == 0).then(|| value << (self.0 - 1))
    }
}

impl Instruction {
    /// Of N, S, D, C, W and T. A value that does not fit is left out.
    pub fn stopper(values: [u32; 6]) -> Self {
        let fields = [NEXT, SOURCE, DESTINATION, CHARACTERISTIC, WAIT, TIMING].into_iter();
        Self(fields.zip(values).filter_map(|(field, value)| field.place(value)).sum())
    }

    #[inline(always)]
    pub fn get(self, Field(first, length): Field) -> u32 {
        self.0 >> (first - 1) & ((1 << length) - 1)
    }

    #[inline(always)]
    pub fn is_stopper(self) -> bool {
        self.0 & GO == 0
    }

    /// The delay line, 1 to 8, that the next instruction comes from.
    #[inline(always)]
    pub fn next_line(self) -> u32 {
        (self.get(NEXT) + 7) % 8 + 1
    }

    /// As an operator read it from the lamps: `N S-D`.
    pub fn name(self) -> String {
        format!("{} {}-{}", self.get(NEXT), self.get(SOURCE), self.get(DESTINATION))
    }

    /// Without the digits that control ignores.
    pub fn decoded(self) -> Self {
        Self(IGNORED_DIGITS.iter().fold(self.0, |word, digit| word & !(1 << (digit - 1))))
    }

    pub fn without(self, field: Field) -> Self {
        Self(self.0 ^ self.get(field) << (field.0 - 1))
    }

    pub fn parse(text: &str) -> Option<Self> {
        let text = text.to_ascii_uppercase();
        let (fields, marks) = text.split_at(text.find(['X', 'P']).unwrap_or(text.len()));
        let (route, timing) = fields.split_once('-')?;
        let numbers = |text: &str| -> Option<Vec<u32>> {
            text.split(',').map(|number| number.trim().parse().ok()).collect()
        };
        let (route, timing) = (numbers(route)?, numbers(timing)?);
        let &[next, source] = &route[..] else { return None };
        let (destination, characteristic, wait, timing) = match timing[..] {
            [destination, wait, timing] => (destination, 0, wait, timing),
            [destination, characteristic, wait, timing] => {
                (destination, characteristic, wait, timing)
            }
            _ => return None,
        };
        let mut word = GO
            | NEXT.place(if next == 8 { 0 } else { next })?
            | SOURCE.place(source)?
            | DESTINATION.place(destination)?
            | CHARACTERISTIC.place(characteristic)?
            | WAIT.place(wait)?
            | TIMING.place(timing)?;
        for mark in marks.split_whitespace() {
            match mark.strip_prefix('P').map(str::parse) {
                Some(Ok(digit)) if IGNORED_DIGITS.contains(&digit) => word |= 1 << (digit - 1),
                None if mark == "X" => word &= !GO,
                _ => return None,
            }
        }
        Some(Self(word))
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{}-{},", self.get(NEXT), self.get(SOURCE), self.get(DESTINATION))?;
        if self.get(CHARACTERISTIC) != 0 {
            write!(f, "{},", self.get(CHARACTERISTIC))?;
        }
        write!(f, "{},{}", self.get(WAIT), self.get(TIMING))?;
        if self.is_stopper() {
            write!(f, " X")?;
        }
        let mut punched =
            IGNORED_DIGITS.into_iter().filter(|&digit| self.get(Field(digit, 1)) == 1);
        punched.try_for_each(|digit| write!(f, " P{digit}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_lie_in_their_digits() {
        let word = 2 * 2 + 13 * 16 + 25 * 512 + 16384 + 26 * 65536 + (25 << 25) + 1;
        assert_eq!(Instruction(word).to_string(), "2,13-25,1,26,25 X P1");
        assert_eq!(Instruction::parse("2, 13-25, 1, 26, 25 x p1"), Some(Instruction(word)));
        assert_eq!(Instruction::parse("8,0-0,0,0"), Some(Instruction(1 << 31)));
        assert_eq!(Instruction::parse("1,32-0,0,0"), None);
    }
}
