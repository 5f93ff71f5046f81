//! The `listing` format: a deck as a programme that a person can read, and that runs the same.

use crate::dump::Format;
use crate::error::{Error, Result};
use crate::identify::{self, Item};

/// It is made from a programme and not from holes, so `Conversion` writes it.
pub(super) static FORMAT: Format = Format {
    name: "listing",
    summary: "a DEUCE programme in its manual's words or table; any other as text",
    extensions: &["lst", "listing"],
    write: |_, _, _| Err(Error::new("only a programme has a listing; use text")),
    ..Format::PLAIN
};

pub(super) struct Listing {
    pub text: String,
    /// Why any line of it is a `?`.
    pub faults: Vec<String>,
}

/// None for a language whose text is its listing.
pub(super) fn of(items: &[Item]) -> Result<Option<Listing>> {
    let Some(language) = items.first().and_then(|item| item.language) else {
        return Err(Error::new("this is not like a programme, so its listing needs --lang"));
    };
    let source = identify::source(items);
    Ok(language.listing(&source).map(|report| Listing {
        text: report.listing.iter().map(|line| format!("{line}\n")).collect(),
        faults: report.diagnostics.iter().map(|fault| fault.render(&[&source])).collect(),
    }))
}
