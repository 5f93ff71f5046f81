//! `chadless scan`.

use std::path::{Path, PathBuf};

use super::input::InputFlags;
use super::output::{OutputFlags, write_file};
use super::{Outcome, merge, terminal};
use crate::error::{Error, Result};
use crate::identify::Item;
use crate::render::overlay;
use crate::scan;

/// Read the holes in pictures of tape or cards
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chadless scan tape.jpg -o tape.json --overlay seen.png")]
pub(super) struct Scan {
    /// Pictures, or folders of them
    #[arg(required = true, value_name = "PICTURE")]
    pictures: Vec<PathBuf>,
    /// Splice the strips into one tape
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
        let (items, mut outcome) = self.input.open_together(&self.pictures, &hints)?;
        if let Some(path) = &self.overlay {
            outcome = outcome.max(self.draw_overlays(&items, path));
        }
        if !items.is_empty() {
            let items = if self.join { merge::overlapping_pictures(items) } else { items };
            self.output.write_items(items, self.join, &self.pictures)?;
        }
        Ok(outcome)
    }

    fn draw_overlays(&self, items: &[Item], path: &Path) -> Outcome {
        let files = || {
            items.iter().filter_map(|item| {
                Some((item, item.reading()?, item.scanned.as_ref()?.file.as_ref()?))
            })
        };
        let is_alone = files().map(|(_, reading, _)| reading.origins.len()).sum::<usize>() == 1;
        let (mut drawn, mut outcome) = (0, Outcome::Done);
        for (item, reading, file) in files() {
            let mut page = 0;
            scan::each_picture(file, &mut |picture| {
                page += 1;
                let origin =
                    reading.origins.iter().position(|origin| origin.page.unwrap_or(1) == page);
                let (Ok(picture), Some(origin)) = (picture, origin) else { return };
                drawn += 1;
                let path = if is_alone { path.to_owned() } else { numbered(path, drawn) };
                let written = write_file(&path, self.output.force, &self.pictures, |out| {
                    overlay::write(
                        picture.into_upright(),
                        reading,
                        origin,
                        item.code.as_deref(),
                        out,
                    )
                });
                outcome = outcome
                    .max(written.map_or_else(|error| terminal::failed(&error), |()| Outcome::Done));
            });
        }
        if drawn == 0 && !items.is_empty() {
            return terminal::failed(&Error::new("--overlay needs a picture to draw on"));
        }
        outcome
    }
}

fn numbered(path: &Path, number: usize) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number}.png"));
    path.with_file_name(name)
}
