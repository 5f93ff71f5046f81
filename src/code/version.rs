//! The one message for a file that a later release wrote.

use crate::error::{Error, Result};

/// `known` is the latest version of this kind of file. Versions count from 1.
pub(crate) fn check_version(what: &str, found: u64, known: u64) -> Result<()> {
    match found {
        0 => Err(Error::new(format!("no {what} is of version 0"))),
        _ if found <= known => Ok(()),
        _ => Err(Error::new(format!(
            "the {what} is of version {found}, which needs a later chadless; this one reads version {known}"
        ))),
    }
}
