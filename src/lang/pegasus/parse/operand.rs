//! Variables, indices and constants (sections 3.2 and 3.4).

use super::{Parsed, Parser};
use crate::lang::Diagnostic;
use crate::lang::pegasus::fault;
use crate::lang::pegasus::number;
use crate::lang::pegasus::syntax::{Operand, Value};

/// Of the h in `v(h + n)` (section 3.4).
const OFFSETS: std::ops::RangeInclusive<f64> = -2048.0..=2047.0;

impl Parser<'_> {
    pub(super) fn operand(&mut self) -> Parsed<Operand> {
        let start = self.start();
        let value = match self.peek() {
            Some('v') => self.variable()?,
            Some('n') => Value::Index(self.index()?),
            Some('0'..='9' | '.') => self.constant()?,
            Some('-') => {
                let (tape, sign) = (self.cursor.tape, self.cursor.here());
                let rule = "it may follow the = of an equation, or begin a side of a test";
                return Err(tape.error(&sign, "a minus sign cannot stand here").noting(rule));
            }
            _ => return Err(self.cursor.unexpected("a variable, an index or a number")),
        };
        Ok(Operand { value, frames: start..self.end })
    }

    pub(super) fn jump_label(&mut self) -> Parsed<Operand> {
        let start = self.start();
        let value = match self.peek() {
            Some('(') => self.modifier(start, "")?,
            Some('n') => Value::Modified { offset: 0, index: self.index()? },
            _ => Value::Integer(self.whole("a label")?),
        };
        Ok(Operand { value, frames: start..self.end })
    }

    fn variable(&mut self) -> Parsed<Value> {
        let start = self.start();
        self.expect('v')?;
        match self.peek() {
            Some('n') => Ok(Value::Modified { offset: 0, index: self.index()? }),
            Some('(') => self.modifier(start, "v"),
            _ => Ok(Value::Variable(self.suffix(start, 'v', self.room.variables)? as u16)),
        }
    }

    fn index(&mut self) -> Parsed<u8> {
        let start = self.start();
        self.expect('n')?;
        Ok(self.suffix(start, 'n', self.room.indices)? as u8)
    }

    fn suffix(&mut self, start: usize, letter: char, count: usize) -> Parsed<usize> {
        let number = self.whole(&format!("a number after `{letter}`"))? as usize;
        if number < count {
            return Ok(number);
        }
        let name = self.cursor.tape.text(&(start..self.end));
        Err(self
            .error_from(start, format!("there is no {name}"))
            .labelled(format!("the store holds {letter}0 to {letter}{}", count - 1)))
    }

    /// `(h + n)`, after `letter`.
    fn modifier(&mut self, start: usize, letter: &str) -> Parsed<Value> {
        self.expect('(')?;
        if self.peek() == Some('n') {
            return Err(self.index_before_constant(start, letter));
        }
        let offset_start = self.start();
        let is_negative = !self.take('+') && self.take('-');
        let size = self.whole("a whole number")?;
        let offset = if is_negative { -size } else { size };
        if !OFFSETS.contains(&offset) {
            let message = "the constant added to an index must be from -2048 to 2047";
            return Err(self.error_from(offset_start, message));
        }
        if let Some(minus) = self.take_frames('-') {
            return Err(self.error_from(minus.start, "an index must be added, never subtracted"));
        }
        self.expect('+')?;
        let index = self.index()?;
        self.expect(')')?;
        Ok(Value::Modified { offset: offset as i16, index })
    }

    fn index_before_constant(&mut self, start: usize, letter: &str) -> Diagnostic {
        let index = self.index().unwrap_or(1);
        let sign = if !self.take('+') && self.take('-') { "-" } else { "" };
        let (message, meant) = match self.whole("") {
            Ok(offset) => {
                ("the constant must come before the index", format!("({sign}{offset}+n{index})"))
            }
            Err(_) => ("brackets must hold a constant and then an index", format!("n{index}")),
        };
        self.take(')');
        self.error_from(start, message).labelled(format!("write {letter}{meant}"))
    }

    fn whole(&mut self, wanted: &str) -> Parsed<f64> {
        let start = self.start();
        if !matches!(self.peek(), Some('0'..='9' | '.')) {
            return Err(self.cursor.unexpected(wanted));
        }
        match self.constant()? {
            Value::Integer(value) => Ok(value),
            _ => Err(self.error_from(start, "this must be a whole number, without a point")),
        }
    }

    fn constant(&mut self) -> Parsed<Value> {
        let start = self.start();
        let numeral = self.cursor.take_numeral();
        self.end = self.cursor.at;
        if matches!(self.peek(), Some('0'..='9' | '.')) {
            let message = "a space cannot stand among the digits of a number";
            return Err(self.cursor.tape.error(&(self.end..self.cursor.at), message));
        }
        let value: f64 = (numeral.parse())
            .map_err(|_| self.error_from(start, format!("`{numeral}` is not a number")))?;
        if number::fit::<true>(value).is_err() {
            return Err(self.error_from(start, "this number is too large").labelled(fault::RANGE));
        }
        Ok(if numeral.contains('.') { Value::Decimal(value) } else { Value::Integer(value) })
    }
}
