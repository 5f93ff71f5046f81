//! The flags that say what an input is, and the line that says what it was taken for.

use std::path::PathBuf;

use super::picture::{self, PictureFlags};
use super::{Outcome, terminal};
use crate::error::Result;
use crate::identify::{self, Hints, Item, Nature};
use crate::lang;

const PICTURE_FORMATS: [&str; 6] = ["jpeg", "png", "tiff", "bmp", "webp", "pdf"];

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the input")]
pub(super) struct InputFlags {
    /// The input's format, in place of the guess (see `chadless formats`)
    #[arg(long, value_name = "FORMAT")]
    from: Option<String>,
    /// The input's code (see `chadless codes`) or the path of a table, in place of the guess
    #[arg(long, value_name = "CODE")]
    code: Option<String>,
    /// How many channels the tape has, in place of the guess
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(5..=12))]
    channels: Option<u8>,
    /// The programme's language, in place of the guess
    #[arg(long, value_name = "LANG")]
    lang: Option<String>,
    /// Which way a dump runs, in place of the guess
    #[arg(long, value_enum, value_name = "ORDER")]
    frame_order: Option<FrameOrder>,
    /// Which way a dump counts its channels, in place of the guess
    #[arg(long, value_enum, value_name = "ORDER")]
    bit_order: Option<BitOrder>,
    /// The column where a DEUCE word begins: 21 on a Mark I, 1 in Oslo
    #[arg(long, value_name = "COLUMN", value_parser = clap::value_parser!(u8).range(1..=49))]
    first_column: Option<u8>,
    /// Read on past a damaged card in a dump, and mark it as in doubt
    #[arg(long)]
    salvage: bool,
    #[command(flatten)]
    picture: PictureFlags,
    /// Exit with 1 if anything that was read is in doubt, breaks its parity or has no meaning
    #[arg(long)]
    strict: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum FrameOrder {
    Forward,
    Reversed,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum BitOrder {
    Normal,
    Mirrored,
}

impl InputFlags {
    pub fn hints(&self) -> Result<Hints> {
        let is_picture = |name: &&str| PICTURE_FORMATS.contains(name);
        self.from
            .as_deref()
            .filter(|name| !is_picture(name))
            .map(identify::input_format)
            .transpose()?;
        Ok(Hints {
            format: self.from.clone(),
            code: self.code.as_deref().map(identify::named_code).transpose()?,
            channels: self.channels,
            language: self.lang.as_deref().map(lang::named).transpose()?,
            is_reversed: self.frame_order.map(|order| order == FrameOrder::Reversed),
            is_mirrored: self.bit_order.map(|order| order == BitOrder::Mirrored),
            first_column: self.first_column.map(usize::from),
            salvage: self.salvage,
            picture: self.picture.hints(),
        })
    }

    /// Opens the parts of one tape, deck or programme, going on past a bad file.
    pub fn open_together(&self, inputs: &[PathBuf], hints: &Hints) -> Result<(Vec<Item>, Outcome)> {
        let (files, companions) = identify::expand_pieces(inputs)?;
        for file in companions {
            let name = file.display();
            terminal::say(&format!("{name}: left out, as it goes with the picture of that name"));
        }
        let bar = terminal::progress(files.len());
        let opened = identify::open_together(&files, hints, || bar.inc(1));
        drop(bar);
        let (mut items, mut outcome) = (Vec::new(), Outcome::Done);
        for item in opened {
            match item {
                Ok(item) => {
                    outcome = outcome.max(self.announce(&item));
                    items.push(item);
                }
                Err(error) => outcome = outcome.max(terminal::failed(&error)),
            }
        }
        Ok((items, outcome))
    }

    /// States the guesses and the doubts.
    pub fn announce(&self, item: &Item) -> Outcome {
        terminal::say(&describe(item));
        for warning in &item.warnings {
            terminal::warn(&format!("{}: {warning}", item.name));
        }
        for loss in &item.findings.losses {
            terminal::warn(&format!("{}: --channels leaves out {loss}", item.name));
        }
        picture::report_damage(item);
        self.judge(item)
    }

    pub fn judge(&self, item: &Item) -> Outcome {
        if item.scanned.as_ref().is_some_and(|scanned| scanned.unopened > 0) {
            Outcome::NotDone
        } else {
            self.judge_result(item.is_doubtful())
        }
    }

    pub fn judge_result(&self, is_doubtful: bool) -> Outcome {
        if self.strict && is_doubtful { Outcome::MaterialAtFault } else { Outcome::Done }
    }
}

pub(super) fn describe(item: &Item) -> String {
    let code = match (&item.code, item.reading()) {
        (Some(code), _) => Some(format!("{} code", code.name)),
        (None, Some(_)) if item.findings.nature == Nature::Binary => {
            Some("binary (no code fits)".to_owned())
        }
        (None, Some(_)) => Some("unknown (no code fits)".to_owned()),
        (None, None) => None,
    };
    let language = item.language.map(|language| language.title().to_owned());
    let parts = [Some(item.format.to_owned()), code, language].into_iter().flatten();
    format!(
        "{}: {}",
        item.name,
        parts.chain(item.guesses.iter().cloned()).collect::<Vec<_>>().join(", ")
    )
}
