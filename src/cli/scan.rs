//! `chadless scan`.

use std::path::{Path, PathBuf};

use super::input::InputFlags;
use super::output::{Output, is_dash};
use super::writing::OutputFlags;
use super::{Outcome, merge, terminal};
use crate::error::{Error, Result};
use crate::identify::Item;
use crate::workflow;

const EXAMPLES: &str = "Examples:
  chadless scan tape.jpg
  chadless scan tape.jpg -o tape.json --overlay seen.png";

/// Read the holes in pictures of tape or cards
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Scan {
    /// Pictures of one tape or deck, folders of them, or - for standard input
    #[arg(required = true, value_name = "PICTURE")]
    pictures: Vec<PathBuf>,
    /// Splice the strips into one tape, merging pictures that overlap
    #[arg(long)]
    join: bool,
    /// Draw what was read on a copy of the picture; several are numbered OUT-1.png and so on
    #[arg(long, value_name = "OUT.png")]
    overlay: Option<PathBuf>,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    input: InputFlags,
}

impl Scan {
    pub fn execute(self) -> Result<Outcome> {
        let mut hints = self.input.hints()?;
        hints.picture.keep_file = self.overlay.is_some();
        let inputs = self.input.files_read(&[&self.pictures, &self.output.form.tables()])?;
        let writer = self.output.writer(&hints, &inputs)?.joining(self.join);
        self.overlay.as_deref().map(|path| self.check_overlay(path)).transpose()?;
        let (items, mut outcome) = self.input.open_together(&self.pictures, &hints)?;
        if items.is_empty() {
            return Ok(outcome);
        }
        if let Some(path) = &self.overlay {
            outcome = outcome.max(self.draw_overlays(&items, path, &inputs));
        }
        let items = if self.join { merge::overlapping_pictures(items) } else { items };
        Ok(outcome.max(writer.write(items)?))
    }

    fn check_overlay(&self, path: &Path) -> Result<()> {
        let cause = if is_dash(path) || self.output.output.as_deref() == Some(path) {
            "--overlay needs a file of its own"
        } else if path.extension().is_some_and(|last| !last.eq_ignore_ascii_case("png")) {
            "--overlay writes a PNG, so its name ends in .png"
        } else {
            return Ok(());
        };
        Err(Error::new(cause).at(path.display()))
    }

    fn draw_overlays(&self, items: &[Item], path: &Path, inputs: &[PathBuf]) -> Outcome {
        let mut outcome = Outcome::Done;
        let drawn = workflow::each_overlay(items, path, |path, drawing| {
            let output = Output::to(Some(path), self.output.force, inputs);
            if let Err(error) = output.and_then(|output| output.write(drawing)) {
                outcome = terminal::failed(&error);
            }
        });
        match drawn {
            0 => terminal::failed(&Error::new("--overlay needs a picture to draw on")),
            _ => outcome,
        }
    }
}
