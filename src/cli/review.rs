//! `chadless review`.

use std::path::PathBuf;

use super::input::InputFlags;
use super::output::Output;
use super::{Outcome, wildcards};
use crate::error::Result;
use crate::restore::join::Gaps;
use crate::review;
use crate::workflow::as_holes;

/// Write a page on which to check a reading against its picture, and correct it
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chadless review tape.jpg -o review.html")]
pub(super) struct Review {
    /// Pictures, videos, dumps, texts, folders of them, or - for standard input
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// The page to write
    #[arg(short, long, value_name = "PAGE.html")]
    output: PathBuf,
    /// Replace the page if it exists
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    input: InputFlags,
}

impl Review {
    pub fn execute(mut self) -> Result<Outcome> {
        wildcards::expand(&mut self.inputs);
        let inputs = self.input.files_read(&[&self.inputs])?;
        let output = Output::to(Some(&self.output), self.force, &inputs)?;
        let mut hints = self.input.hints()?;
        // A file is opened again when its picture is wanted, but a pipe cannot be.
        hints.picture.keep_file = self.inputs.iter().any(|path| !path.is_file() && !path.is_dir());
        let (items, outcome) =
            self.input.open_together(&self.inputs, &hints, Some(Gaps::Spliced))?;
        if !items.is_empty() {
            let page = review::Page::new(items.into_iter().map(as_holes).collect::<Result<_>>()?)?;
            page.warnings.iter().for_each(|warning| super::terminal::warn(warning));
            output.write(|out| page.write(out))?;
        }
        Ok(outcome)
    }
}
