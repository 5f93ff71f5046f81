//! `chadless scan`.

use std::path::{Path, PathBuf};

use super::input::InputFlags;
use super::output::{Output, is_dash};
use super::writing::OutputFlags;
use super::{Outcome, terminal, wildcards};
use crate::error::{Error, Result};
use crate::identify::{Hints, Item};
use crate::restore::join::Gaps;
use crate::workflow;

const EXAMPLES: &str = "Examples:
  chadless scan tape.jpg
  chadless scan part1.jpg part2.jpg --join -o whole.json
  chadless scan tape.jpg -o tape.json --overlay seen.png";

/// Read the holes in pictures or a video of tape or cards
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Scan {
    /// Pictures or videos of one tape or deck, folders of them, or - for standard input
    #[arg(required = true, value_name = "PICTURE")]
    pictures: Vec<PathBuf>,
    /// Make one tape of the pictures, by their overlaps or else end to end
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
    pub fn execute(mut self) -> Result<Outcome> {
        wildcards::expand(&mut self.pictures);
        let mut hints = self.input.hints()?;
        hints.picture.keep_file = self.overlay.is_some();
        let inputs = self.input.files_read(&[&self.pictures, &self.output.form.tables()])?;
        let writer = self.output.writer(&hints, &inputs)?.joining(self.join);
        self.overlay.as_deref().map(|path| self.check_overlay(path)).transpose()?;
        let (items, mut outcome) =
            self.input.open_together(&self.pictures, &hints, self.join.then_some(Gaps::Spliced))?;
        if items.is_empty() {
            return Ok(outcome);
        }
        if let Some(path) = &self.overlay {
            outcome = outcome.max(self.draw_overlays(&items, &hints, path, &inputs));
        }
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

    fn draw_overlays(
        &self,
        items: &[Item],
        hints: &Hints,
        path: &Path,
        inputs: &[PathBuf],
    ) -> Outcome {
        let mut outcome = Outcome::Done;
        let drawn = workflow::each_overlay(items, hints, path, |path, drawing| {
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
