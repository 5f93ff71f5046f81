//! What is made of an item.

use crate::archive::provenance::Found;
use crate::code::Code;
use crate::dump::{self, Context};
use crate::error::Result;
use crate::identify;
use crate::medium::Reading;

#[derive(Default)]
pub(in crate::archive) struct Derived {
    pub found: Found,
    /// Guesses, doubts and faults, for the curator.
    pub remarks: Vec<String>,
    pub reading: Option<Reading>,
    /// What it says, even where it is not recognised.
    pub text: String,
    /// Names and contents.
    pub files: Vec<(&'static str, Vec<u8>)>,
}

impl Derived {
    pub fn file(&self, name: &str) -> Option<&[u8]> {
        self.files.iter().find(|(other, _)| *other == name).map(|(_, content)| &content[..])
    }
}

/// None where the format would lose holes.
pub(in crate::archive) fn write(
    reading: &Reading,
    format: &str,
    code: Option<&Code>,
) -> Result<Option<Vec<u8>>> {
    let (format, context) =
        (identify::input_format(format)?, Context { code, ..Context::default() });
    if !dump::losses(format, reading, &context).is_empty() {
        return Ok(None);
    }
    let mut content = Vec::new();
    (format.write)(reading, &context, &mut content)?;
    Ok(Some(content))
}
