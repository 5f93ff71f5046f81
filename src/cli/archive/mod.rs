//! `chadless archive`.

mod create;
mod verify;

use indicatif::ProgressBar;

use super::{Outcome, terminal};
use crate::error::{Error, Result};

const EXAMPLES: &str = "Examples:
  chadless archive create box4 -o box4-bag
  chadless archive verify box4-bag";

/// Make a BagIt bag of a collection, or verify bags
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Archive {
    #[command(subcommand)]
    action: Action,
    /// Work on this many files at once [default: one for each core]
    #[arg(short, long, global = true, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    jobs: Option<u32>,
}

#[derive(clap::Subcommand)]
enum Action {
    Create(create::Create),
    Verify(verify::Verify),
}

impl Archive {
    pub fn execute(self) -> Result<Outcome> {
        const MOST_JOBS: usize = 512;
        if let Some(jobs) = self.jobs {
            let pool = rayon::ThreadPoolBuilder::new().num_threads((jobs as usize).min(MOST_JOBS));
            pool.build_global().map_err(|error| Error::new(error).at("--jobs"))?;
        }
        match self.action {
            Action::Create(command) => command.execute(),
            Action::Verify(command) => command.execute(),
        }
    }
}

/// A bar that grows as the files are found.
fn growing_bar() -> ProgressBar {
    let bar = terminal::progress(usize::MAX);
    bar.set_length(0);
    bar
}
