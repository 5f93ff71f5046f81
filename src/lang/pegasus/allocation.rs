//! The tape that changes the numbers of indices, variables and instructions (section 3.15). It is
//! machine orders, of one fixed form, and is recognised and not obeyed.

use super::options::{Options, word};
use super::tape::Cursor;
use crate::lang::Diagnostic;

/// Sets the Transfer Address to where the Autocode keeps the three addresses.
pub(super) const OPENING: &str = "T128.0";
/// Has the Autocode work out its other parameters.
const CLOSING: [&str; 3] = ["J126.2", "A3", "Z"];
const FORM: &str = "the tape is T128.0; an order such as 120 500 0. and a line 0 for each of n0, \
                    v0 and the first instruction; then J126.2, A3 and Z";

/// Reads from the opening on, and gives `options` with their new room.
pub(super) fn read(reader: &mut Cursor, options: &Options) -> Result<Options, Diagnostic> {
    let opening = reader.take_line();
    let mut starts = [0; 3];
    for start in &mut starts {
        *start = line(reader, "an address", address)?;
        line(reader, "the order 0", |order| (order == "0").then_some(()))?;
    }
    for closing in CLOSING {
        line(reader, closing, |line| (line == closing).then_some(()))?;
    }
    options.reallocated(starts).map_err(|rule| {
        reader.tape.error(&opening, "the store cannot be allocated like this").noting(rule)
    })
}

/// Passes a line, and gives what `meaning` makes of it without its spaces.
fn line<T>(
    reader: &mut Cursor,
    wanted: &str,
    meaning: impl Fn(&str) -> Option<T>,
) -> Result<T, Diagnostic> {
    reader.skip_idle()?;
    let (outline, frames) = (reader.outline(), reader.take_line());
    meaning(outline.as_str()).ok_or_else(|| {
        let message = format!("expected {wanted} in this tape, which reallocates the store");
        reader.tape.error(&frames, message).noting(FORM)
    })
}

/// `120 500 0.` is block 120, position 5. A dash is position 0.
fn address(order: &str) -> Option<usize> {
    let order = order.strip_suffix('.').unwrap_or(order).strip_suffix("000")?;
    let (block, position) = order.split_at_checked(order.len().checked_sub(1)?)?;
    word(block, if position == "-" { "0" } else { position })
}
