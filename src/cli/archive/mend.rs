//! `chadless archive mend`.

use std::path::PathBuf;

use crate::archive::{Mender, one_line};
use crate::cli::output::{is_dash, write_stdout};
use crate::cli::{Outcome, interrupt, terminal, wildcards};
use crate::error::{Error, Result, counted};
use crate::limits::MOST_INFLATED_MEGABYTES;

/// Build a sound bag from a damaged one and its copies
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chadless archive mend shelf/bag --from bag box4 -o mended")]
pub(super) struct Mend {
    /// The damaged bag, packed or not, which is never changed
    bag: PathBuf,
    /// Other copies, packed or not, or loose files and folders of them
    #[arg(long, value_name = "COPY", num_args = 1..)]
    from: Vec<PathBuf>,
    /// The folder to make, or a .zip, .tar or .tar.gz file
    #[arg(short, long, value_name = "NEW")]
    output: PathBuf,
    /// In one ZIP or tar file, read this much of entries that inflate over 200-fold
    #[arg(long, value_name = "MB", default_value_t = MOST_INFLATED_MEGABYTES)]
    max_inflate: u64,
    /// Replace a bag that exists, unless it is an input
    #[arg(long)]
    force: bool,
}

impl Mend {
    pub fn execute(mut self) -> Result<Outcome> {
        wildcards::expand(&mut self.from);
        if self.from.iter().chain([&self.bag, &self.output]).any(|path| is_dash(path)) {
            return Err(Error::new(
                "a bag is mended from files to a file or folder, not through a pipe",
            ));
        }
        interrupt::watch();
        let account = Mender {
            replaces: self.force,
            max_inflate: self.max_inflate,
            bar: terminal::growing_bar(),
        }
        .mend(&self.bag, &self.from, &self.output)?;

        account.warnings.iter().for_each(|warning| terminal::warn(&one_line(warning)));
        let is_whole = account.lost.is_empty();
        let lists = [
            (if is_whole { "mended" } else { "can be mended" }, &account.mended),
            (if is_whole { "left out" } else { "extra" }, &account.left_out),
            ("cannot be mended", &account.lost),
        ];
        write_stdout(|out| {
            for (what, files) in lists {
                for (name, remark) in files {
                    writeln!(out, "{}", one_line(&format!("{what}: {name}: {remark}")))?;
                }
            }
            Ok(())
        })?;
        let (new, mended) = (self.output.display(), account.mended.len());
        terminal::say(&one_line(&match is_whole {
            true => format!("{new}: valid; {}, {mended} mended", counted(account.files, "file")),
            false => format!(
                "{new} was not made: {} cannot be mended",
                counted(account.lost.len(), "file")
            ),
        }));
        Ok(if is_whole { Outcome::Done } else { Outcome::MaterialAtFault })
    }
}
