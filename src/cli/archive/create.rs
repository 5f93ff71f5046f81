//! `chadless archive create`.

use std::path::PathBuf;

use crate::archive::{self, Algorithm, Condition, Creator, RunOptions, one_line};
use crate::cli::output::is_dash;
use crate::cli::{Outcome, interrupt, terminal};
use crate::error::{Error, Result, counted};
use crate::lang::Budget;

/// Copy a folder into a BagIt bag, with readings, results and a catalogue
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chadless archive create box4 -o box4-bag --sheet box4.csv")]
pub(super) struct Create {
    /// The collection, which is never changed
    folder: PathBuf,
    /// The folder to make, or a .zip, .tar or .tar.gz file
    #[arg(short, long, value_name = "BAG")]
    output: PathBuf,
    /// The curator's CSV, with the columns file, item, title, notes, code, language, data, data-b,
    /// format and options; only file is needed
    #[arg(long, value_name = "CSV")]
    sheet: Option<PathBuf>,
    /// The title of index.html [default: the folder's name]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// A line for bag-info.txt, such as "Source-Organization: The Museum"; may be repeated
    #[arg(long, value_name = "LABEL: VALUE", value_parser = archive::parse_info)]
    info: Vec<(String, String)>,
    /// Write SHA-512 manifests as well as SHA-256
    #[arg(long)]
    sha512: bool,
    /// Write MD5 manifests as well as SHA-256
    #[arg(long)]
    md5: bool,
    /// The date that the machines are told
    #[arg(long, value_name = "YYYY-MM-DD", default_value = RunOptions::DEFAULT_DATE)]
    date: jiff::civil::Date,
    /// End each run after this many steps
    #[arg(long, value_name = "N", default_value_t = Budget::DEFAULT_STEPS)]
    max_steps: u64,
    /// Copy the files that links lead to even where they are outside the folder
    #[arg(long)]
    follow_links: bool,
    /// Replace a bag that exists
    #[arg(long)]
    force: bool,
    /// Exit with 1 on a warning, a doubt or a faulty programme; the bag is still made
    #[arg(long)]
    strict: bool,
}

impl Create {
    pub fn execute(self) -> Result<Outcome> {
        if is_dash(&self.output) {
            return Err(Error::new(
                "a bag appears whole or not at all, so it cannot go to standard output (-o)",
            ));
        } else if is_dash(&self.folder) {
            return Err(Error::new("a bag is made of a folder, not of standard input"));
        }
        interrupt::watch();
        let asked = [(self.sha512, Algorithm::Sha512), (self.md5, Algorithm::Md5)];
        let created = Creator {
            sheet: self.sheet,
            title: self.title,
            algorithms: asked
                .into_iter()
                .filter_map(|(is_on, each)| is_on.then_some(each))
                .collect(),
            info: self.info,
            options: RunOptions { date: self.date.to_string(), max_steps: self.max_steps },
            follows_links: self.follow_links,
            replaces: self.force,
            bar: terminal::growing_bar(),
        }
        .create(&self.folder, &self.output)?;

        for item in &created.items {
            let line = [&[format!("{}: {}", item.name, item.found)], &item.remarks[..]].concat();
            terminal::say(&one_line(&line.join("; ")));
        }
        for warning in &created.warnings {
            terminal::warn(&one_line(&format!("{}: {}", warning.path, warning.note)));
        }
        if !created.other_columns.is_empty() {
            let columns = one_line(&created.other_columns.join(", "));
            terminal::say(&format!("columns of the sheet kept only as description: {columns}"));
        }
        let count = |statuses: &[Condition]| {
            created.items.iter().filter(|item| statuses.contains(&item.status)).count()
        };
        let faulty = count(&Condition::FAULTY);
        terminal::say(&format!(
            "{}: {} in {}; {faulty} in doubt or at fault, {} not recognised",
            one_line(&self.output.to_string_lossy()),
            counted(created.files, "file"),
            counted(created.items.len(), "item"),
            count(&[Condition::Unrecognised])
        ));
        let is_clean = faulty == 0 && created.warnings.is_empty();
        Ok(if self.strict && !is_clean { Outcome::MaterialAtFault } else { Outcome::Done })
    }
}
