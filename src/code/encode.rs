//! Tokens to values, with the shifts that they imply.

use super::{Code, Decoder, Token};

#[derive(Clone)]
pub(crate) struct Encoder<'a> {
    code: &'a Code,
    /// Follows what has been punched, so that the shift is always the one a reader would be in.
    reader: Decoder<'a>,
}

impl<'a> Encoder<'a> {
    pub fn new(code: &'a Code) -> Self {
        Self { code, reader: Decoder::new(code) }
    }

    /// The shift that a reader is in after what has been punched.
    pub(super) fn shift(&self) -> usize {
        self.reader.shift
    }

    /// Appends the values of `token`. False, with nothing appended, where the code lacks it.
    #[must_use]
    pub fn encode(&mut self, token: Token, values: &mut Vec<u16>) -> bool {
        let (reader, length) = (self.reader.clone(), values.len());
        let code = self.code;
        let done = match token {
            Token::NewLine if !code.has(token) => {
                code.table.newline.iter().try_for_each(|&part| self.single(part, values))
            }
            _ => self.single(token, values),
        };
        if done.is_none() {
            self.reader = reader;
            values.truncate(length);
        }
        done.is_some()
    }

    fn single(&mut self, token: Token, values: &mut Vec<u16>) -> Option<()> {
        let code = self.code;
        let frame = match token {
            Token::Value(value) => (value >> code.fitting.layout.width == 0).then_some(value)?,
            Token::Blank => 0,
            // Ferranti blank tape is itself figure shift, so that needs no shift before it.
            _ if token.shift().is_some() => {
                code.outward(self.here(token).or_else(|| Some(self.anywhere(token)?.1))?)
            }
            _ => code.outward(self.here(token).or_else(|| self.after_shift(token, values))?),
        };
        self.punch(frame, values);
        Some(())
    }

    fn here(&self, token: Token) -> Option<u16> {
        self.code.table.shifts[self.reader.shift].values.get(&token).copied()
    }

    fn anywhere(&self, token: Token) -> Option<(usize, u16)> {
        let mut shifts = self.code.table.shifts.iter().enumerate();
        shifts.find_map(|(index, shift)| Some((index, *shift.values.get(&token)?)))
    }

    /// Punches the shift that `token` needs, and gives its value there.
    fn after_shift(&mut self, token: Token, values: &mut Vec<u16>) -> Option<u16> {
        let (shift, value) = self.anywhere(token)?;
        let key =
            Token::SHIFTS.into_iter().find(|&key| self.code.shift_after(key) == Some(shift))?;
        self.punch(self.code.outward(self.here(key)?), values);
        Some(value)
    }

    fn punch(&mut self, frame: u16, values: &mut Vec<u16>) {
        self.reader.decode(frame);
        values.push(frame);
    }
}

#[cfg(test)]
mod tests {
    use crate::code::{Encoder, builtin, notation};

    #[test]
    fn ferranti_space_and_line_end_need_figure_shift() {
        let (mut encoder, mut frames) = (Encoder::new(builtin("pegasus").unwrap()), Vec::new());
        assert!(
            notation::tokens("A B\nC{blank*2}1")
                .all(|typed| encoder.encode(typed.token, &mut frames))
        );
        assert_eq!(frames, [27, 1, 0, 14, 27, 2, 0, 30, 13, 27, 3, 0, 0, 1]);
    }
}
