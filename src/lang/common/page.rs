//! What a teleprinter prints for a stretch of tape.

use crate::code::{Code, Decoder, Printer, Token};

pub(in crate::lang) fn of_tokens(tokens: impl IntoIterator<Item = Token>) -> String {
    let (mut printer, mut page) = (Printer::default(), String::new());
    tokens.into_iter().for_each(|token| printer.print(token, &mut page));
    page
}

pub(in crate::lang) fn of_frames(code: &Code, frames: impl IntoIterator<Item = u16>) -> String {
    let mut decoder = Decoder::new(code);
    of_tokens(frames.into_iter().map(|frame| decoder.decode(frame)))
}
