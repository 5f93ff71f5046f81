//! A keyboard perforator, which turns typed text into the tape that it stands for.

use super::Diagnostic;
use crate::code::{self, Code, Decoder, Encoder, Token};

#[derive(Clone)]
pub(in crate::lang) struct Keyboard {
    pub code: &'static Code,
    encoder: Encoder<'static>,
    decoder: Decoder<'static>,
}

impl Keyboard {
    pub fn new(code: &str) -> Result<Self, Diagnostic> {
        let code = code::builtin(code).map_err(|error| Diagnostic::error(error.to_string()))?;
        Ok(Self { code, encoder: Encoder::new(code), decoder: Decoder::new(code) })
    }

    /// The frames for a key, after any shift that it needs, each with what a reader makes of it.
    /// None where the code lacks the key.
    pub fn strike(&mut self, key: Token) -> Option<impl Iterator<Item = (u16, Token)> + use<>> {
        let mut frames = Vec::new();
        self.encoder.encode(key, &mut frames).then_some(())?;
        let read: Vec<Token> = frames.iter().map(|&frame| self.decoder.decode(frame)).collect();
        Some(frames.into_iter().zip(read))
    }

    /// The frames for all of `keys`, or the error for the first that the code lacks.
    pub fn punch(&mut self, keys: impl IntoIterator<Item = Token>) -> Result<Vec<u16>, Diagnostic> {
        let mut frames = Vec::new();
        for key in keys {
            let struck = self.strike(key).ok_or_else(|| lacks(&self.code.name, key))?;
            frames.extend(struck.map(|(frame, _)| frame));
        }
        Ok(frames)
    }
}

pub(in crate::lang) fn lacks(code: &str, key: Token) -> Diagnostic {
    Diagnostic::error(format!("the {code} code has no `{key}`"))
}
