//! Reads originals into a reading of the desk's own.

use serde::Deserialize;
use serde_json::{Value, json};

use super::teller::Teller;
use crate::desk::document::Document;
use crate::desk::folder::Folder;
use crate::error::{Error, Result, counted};
use crate::identify::Hints;
use crate::medium::clock;
use crate::workflow::{self, Step};

#[derive(Deserialize)]
pub(super) struct Read {
    /// The parts of one tape or deck, in order.
    files: Vec<String>,
    format: Option<String>,
    channels: Option<u8>,
}

impl Read {
    pub fn execute(self, folder: &Folder, teller: &Teller) -> Result<Value> {
        let stem = self.files.first().cloned().ok_or_else(|| Error::new("no file is named"))?;
        let hints = workflow::hints(self.format.as_deref(), None, None)?;
        let hints = Hints { channels: channels(self.channels)?, ..hints };
        teller.bar.set_length(self.files.len() as u64);
        let items = folder.open(&self.files, &hints, &|step| match step {
            Step::File => teller.bar.inc(1),
            Step::Video(seen) => {
                let count = match seen.cards {
                    0 => counted(seen.frames, "frame"),
                    cards => counted(cards, "card"),
                };
                teller.bar.set_message(format!("{count} in {} of video", clock(seen.seconds)));
            }
        })?;
        Ok(json!({"name": Document::of(items, self.files)?.create(folder, &stem)?}))
    }
}

/// As `--channels` takes them.
pub(in crate::desk) fn channels(stated: Option<u8>) -> Result<Option<u8>> {
    match stated {
        None | Some(5..=12) => Ok(stated),
        Some(other) => Err(Error::new(format!("{other} channels is not from 5 to 12"))),
    }
}
