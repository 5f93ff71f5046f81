//! What the printer would show. Lossy.

use std::io::Write;

use super::loss::values_that;
use super::{Context, Format, Likeness};
use crate::code::{Decoder, Token, print};
use crate::error::{Error, Result};
use crate::medium::Reading;

pub(super) static FORMAT: Format = Format {
    name: "text",
    summary: "what the printer would show, or a line a card; drops whatever does not print",
    extensions: &["txt", "text", "deck"],
    recognise: |input| input.text.and(Likeness::Possible.since("it is text in no dump's shape")),
    write,
    drops,
    ..Format::PLAIN
};

fn write(reading: &Reading, context: &Context, out: &mut dyn Write) -> Result<()> {
    let fault = || Error::new("no code fits these holes; name one with --code, or use --to holes");
    for page in print(&reading.pieces, context.code.ok_or_else(fault)?) {
        out.write_all(page.as_bytes())?;
    }
    Ok(())
}

fn drops(reading: &Reading, context: &Context) -> Option<String> {
    let code = context.code?;
    let mut decoder = Decoder::new(code);
    let mut coded = reading.pieces.iter().flat_map(|piece| piece.coded_values());
    let is_meaningless =
        |_, _| matches!(decoder.decode(coded.next().unwrap_or(0)), Token::Value(_));
    let values = values_that(reading, is_meaningless)?;
    Some(format!("{values}, for which the {} code has no character", code.name))
}
