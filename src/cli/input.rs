//! The flags that say what an input is, and the line that says what it was taken for.

use std::path::PathBuf;

use super::output::is_dash;
use super::picture::{self, MOST_LISTED, PictureFlags};
use super::{Outcome, names, terminal};
use crate::error::{Error, Result};
use crate::identify::{Hints, Item};
use crate::restore::join::Gaps;
use crate::workflow;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the input")]
pub(super) struct InputFlags {
    /// The input's format, in place of the guess (see `chadless formats`)
    #[arg(long, value_name = "FORMAT", value_parser = names::input_formats(), hide_possible_values = true)]
    from: Option<String>,
    /// The input's code (see `chadless codes`) or the path of a table, in place of the guess
    #[arg(long, value_name = "CODE", value_parser = names::codes(), hide_possible_values = true)]
    code: Option<PathBuf>,
    /// How many channels the tape has, in place of the guess
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(5..=12))]
    channels: Option<u8>,
    /// The programme's language, in place of the guess
    #[arg(long, value_name = "LANG", value_parser = names::languages())]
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
    /// Exit with 1 if a guess is shaky, anything that was read is in doubt, breaks its parity or its
    /// sum or has no meaning, or a programme has a warning
    #[arg(long)]
    strict: bool,
    /// List every doubt and warning, and which frames of a joined tape each picture gave
    #[arg(long)]
    verbose: bool,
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
        Ok(Hints {
            channels: self.channels,
            is_reversed: self.frame_order.map(|order| order == FrameOrder::Reversed),
            is_mirrored: self.bit_order.map(|order| order == BitOrder::Mirrored),
            first_column: self.first_column.map(usize::from),
            salvage: self.salvage,
            picture: self.picture.hints(),
            ..workflow::hints(self.from.as_deref(), self.code.as_deref(), self.lang.as_deref())?
        })
    }

    /// All that the command reads, and so may not write: the `paths` and any table of --code.
    pub fn files_read(&self, paths: &[&[PathBuf]]) -> Result<Vec<PathBuf>> {
        let mut all = paths.concat();
        all.extend(self.code.clone().filter(|code| crate::input::is_table(code)));
        match all.iter().filter(|path| is_dash(path)).count() {
            0 | 1 => Ok(all),
            _ => Err(Error::new("- is given twice, but standard input can be read only once")),
        }
    }

    /// Opens the parts of one tape, deck or programme, going on past a bad file. With `gaps`,
    /// pictures of tape are joined.
    pub fn open_together(
        &self,
        inputs: &[PathBuf],
        hints: &Hints,
        gaps: Option<Gaps>,
    ) -> Result<(Vec<Item>, Outcome)> {
        let mut remarks = Vec::new();
        let files = workflow::pieces_of(inputs, &mut remarks);
        self.briefly(remarks.into_iter(), terminal::say);
        let bar = terminal::opening(files.len());
        let opened =
            workflow::open_together(&files, hints, gaps, &|step| picture::show(&step, &bar));
        drop(bar);
        let announced = opened.items.iter().map(|item| self.announce(item));
        let outcome = announced.chain(opened.failures.iter().map(terminal::failed)).max();
        Ok((opened.items, outcome.unwrap_or(Outcome::Done)))
    }

    /// States the guesses and the doubts.
    pub fn announce(&self, item: &Item) -> Outcome {
        terminal::say(&workflow::describe(item));
        picture::report_damage(item, self.verbose);
        self.briefly(workflow::warnings(item), terminal::warn);
        self.judge(item)
    }

    fn briefly(&self, mut lines: impl Iterator<Item = String>, say: fn(&str)) {
        let most = if self.verbose { usize::MAX } else { MOST_LISTED };
        lines.by_ref().take(most).for_each(|line| say(&line));
        if let more @ 1.. = lines.count() {
            say(&format!("and {more} more; --verbose lists them all"));
        }
    }

    pub fn judge(&self, item: &Item) -> Outcome {
        if workflow::lacks_pages(item) {
            Outcome::NotDone
        } else {
            self.judge_result(item.is_doubtful())
        }
    }

    pub fn judge_result(&self, is_doubtful: bool) -> Outcome {
        if self.strict && is_doubtful { Outcome::MaterialAtFault } else { Outcome::Done }
    }
}
