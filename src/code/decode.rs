//! Values to tokens, one for one.

use super::{Code, Token};

#[derive(Clone)]
pub(crate) struct Decoder<'a> {
    code: &'a Code,
    pub(super) shift: usize,
    is_at_sum: bool,
}

impl<'a> Decoder<'a> {
    pub fn new(code: &'a Code) -> Self {
        Self { code, shift: code.fitting.start, is_at_sum: false }
    }

    pub fn decode(&mut self, value: u16) -> Token {
        if std::mem::take(&mut self.is_at_sum) {
            return Token::SUM_CODE;
        }
        let token = self.code.meaning(self.shift, value);
        self.is_at_sum = token == Token::SUM_CODE;
        self.shift = self.code.shift_after(token).unwrap_or(self.shift);
        token
    }
}
