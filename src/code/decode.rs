//! Values to tokens, one for one.

use super::{Code, Token};

#[derive(Clone)]
pub(crate) struct Decoder<'a> {
    code: &'a Code,
    pub(super) shift: usize,
}

impl<'a> Decoder<'a> {
    pub fn new(code: &'a Code) -> Self {
        Self { code, shift: code.fitting.start }
    }

    pub fn decode(&mut self, value: u16) -> Token {
        let token = self.code.meaning(self.shift, value);
        self.shift = self.code.shift_after(token).unwrap_or(self.shift);
        token
    }
}
