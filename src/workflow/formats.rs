//! Every format that can be written, and the choice among them by name or extension.

use std::path::Path;

use super::listing;
use crate::dump::{self, Format};
use crate::error::{Error, Result};
use crate::render;

/// Extensions that promise a picture which chadless cannot write.
const OTHER_PICTURES: [&str; 9] =
    ["jpg", "jpeg", "tif", "tiff", "bmp", "webp", "pdf", "gif", "heic"];

pub(crate) fn all_formats() -> impl Iterator<Item = &'static Format> {
    dump::FORMATS.iter().chain(render::FORMATS).copied().chain([&listing::FORMAT])
}

pub(crate) fn named_format(name: &str) -> Result<&'static Format> {
    let found = all_formats().find(|format| format.name.eq_ignore_ascii_case(name));
    found.ok_or_else(|| {
        Error::unknown("output format", name, all_formats().map(|format| format.name))
    })
}

/// The formats that have this file's extension.
pub(crate) fn formats_for(file: &Path) -> Result<Vec<&'static Format>> {
    let extension = file.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if OTHER_PICTURES.contains(&&*extension) {
        return Err(Error::new("pictures are written only as .png or .svg").at(file.display()));
    }
    Ok(all_formats().filter(|format| format.extensions.contains(&&*extension)).collect())
}
