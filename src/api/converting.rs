//! Material to the bytes of a format.

use std::path::{Path, PathBuf};

use super::{Error, Material};
use crate::input;
use crate::workflow::{self, Conversion};

/// How material is written.
///
/// ```
/// use chadless::{ConvertOptions, Input};
///
/// let text = chadless::open(Input::bytes("note.txt", "TAPE"))?;
/// let hex = ConvertOptions::new().code("ita2").convert(&text, "hex")?;
/// assert!(hex.bytes().starts_with(b"10 03 16 01"));
/// # Ok::<(), chadless::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ConvertOptions {
    code: Option<PathBuf>,
    is_lossy: bool,
    joins: bool,
}

/// The content of a file, and what it could not hold.
#[derive(Clone, Debug)]
#[must_use]
pub struct Converted {
    bytes: Vec<u8>,
    warnings: Vec<String>,
}

impl ConvertOptions {
    /// Options that keep the code and the strips as they are, and allow no loss but in `text`.
    pub fn new() -> Self {
        Self::default()
    }

    /// Punches the same text in the code of this name, or in the table at this path (`--to-code`).
    pub fn code(self, name_or_path: impl AsRef<Path>) -> Self {
        Self { code: Some(name_or_path.as_ref().to_owned()), ..self }
    }

    /// Whether to go on, with a warning, where the format or the code cannot hold everything
    /// (`--lossy`).
    pub fn lossy(self, is_lossy: bool) -> Self {
        Self { is_lossy, ..self }
    }

    /// Whether to splice the strips into one tape (`--join`).
    pub fn join(self, joins: bool) -> Self {
        Self { joins, ..self }
    }

    /// Writes the material in the format of this name (`--to`). Only `json` keeps all that is known
    /// of it.
    pub fn convert(&self, material: &Material, format: &str) -> Result<Converted, Error> {
        let convert = || -> crate::error::Result<Converted> {
            let conversion = Conversion {
                checks_meaning: true,
                formats: vec![workflow::named_format(format)?],
                joins: self.joins,
                to_code: self.code.as_deref().map(input::named_code).transpose()?,
                is_lossy: self.is_lossy,
                ..Conversion::after(&material.hints)
            };
            let (product, mut bytes) = (conversion.prepare(material.items.clone())?, Vec::new());
            product.write(&mut bytes)?;
            Ok(Converted { bytes, warnings: [&product.warnings, product.faults()].concat() })
        };
        convert().map_err(Error::not_done)
    }
}

impl Converted {
    /// The content of the file.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The same, without a copy.
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// What was lost or guessed in writing it.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.warnings.iter().map(String::as_str)
    }
}
