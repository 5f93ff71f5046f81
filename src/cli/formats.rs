//! `chadless formats`.

use super::output::write_stdout;
use super::{Outcome, table};
use crate::dump::{FORMATS, Format, Holds};
use crate::error::Result;
use crate::workflow::all_formats;

/// List the file formats
///
/// Pictures are also read as JPEG, HEIC, TIFF, JPEG 2000, PNM, GIF, BMP, WebP and PDF.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chadless formats")]
pub(super) struct Formats {}

impl Formats {
    pub fn execute(self) -> Result<Outcome> {
        write_stdout(|out| Ok(write!(out, "{}", list())?))?;
        Ok(Outcome::Done)
    }
}

fn list() -> String {
    let header = ["format", "holds", "use", "extensions", "what it is"].map(String::from).to_vec();
    table::render(&std::iter::once(header).chain(all_formats().map(row)).collect::<Vec<_>>())
}

fn row(format: &Format) -> Vec<String> {
    let holds = match format.holds {
        Holds::Tape(channels) => format!("tape to {channels} holes"),
        Holds::Cards => "cards".to_owned(),
        Holds::Either => "tape or cards".to_owned(),
    };
    let is_read = format.name == "png" || FORMATS.iter().any(|dump| dump.name == format.name);
    let uses = if is_read { "read, write" } else { "write" };
    let extensions: Vec<String> = format.extensions.iter().map(|name| format!(".{name}")).collect();
    vec![format.name.into(), holds, uses.into(), extensions.join(" "), format.summary.into()]
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_docs_list_every_format() {
        super::table::docs::assert_current("formats.md", &super::list());
    }
}
