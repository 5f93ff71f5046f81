//! A document in any format, as `convert` writes it, for the browser to save.

use std::path::Path;

use base64::Engine;
use serde::Deserialize;
use serde_json::{Value, json};

use super::document::Document;
use super::folder::Folder;
use crate::code::builtin;
use crate::error::Result;
use crate::workflow::{self, Conversion};

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Export {
    name: String,
    format: String,
    to_code: Option<String>,
    joins: bool,
    is_lossy: bool,
}

impl Export {
    pub fn make(self, folder: &Folder) -> Result<Value> {
        let document = Document::open(folder, &self.name)?;
        let conversion = Conversion {
            formats: vec![workflow::named_format(&self.format)?],
            to_code: self.to_code.as_deref().map(builtin).transpose()?.cloned(),
            joins: self.joins,
            is_lossy: self.is_lossy,
            checks_meaning: true,
            ..Conversion::after(&document.hints()?)
        };
        let (product, mut bytes) = (conversion.prepare(vec![document.item()?])?, Vec::new());
        product.write(&mut bytes)?;
        let stem = Path::new(&self.name).with_extension("").with_extension("");
        let extension = product.format.extensions.first().unwrap_or(&product.format.name);
        let mut warnings = [&product.warnings[..], product.faults()].concat();
        let choices = &document.notes.choices;
        if [&choices.title, &choices.notes].iter().any(|text| !text.trim().is_empty()) {
            warnings.push(format!(
                "the title and notes are not in this copy; they stay in {}, and go into a bag",
                self.name
            ));
        }
        Ok(json!({
            "file": format!("{}.{extension}", stem.file_name().unwrap_or_default().display()),
            "warnings": warnings,
            "base64": base64::prelude::BASE64_STANDARD.encode(bytes),
        }))
    }
}
