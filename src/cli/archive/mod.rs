//! `chadless archive`.

mod create;
mod mend;
mod verify;

use super::Outcome;
use crate::error::{Error, Result};

const EXAMPLES: &str = "Examples:
  chadless archive create box4 -o box4-bag
  chadless archive verify box4-bag
  chadless archive mend box4-bag --from box4 -o mended";

/// Make a BagIt bag of a collection, verify bags, or mend one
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
    Mend(mend::Mend),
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
            Action::Mend(command) => command.execute(),
        }
    }
}
