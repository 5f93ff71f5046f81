//! `chadless archive verify`.

use std::io::Read;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use rayon::prelude::*;

use crate::archive::{self, Audit, ReportFormat, Search, Status, Totals, Verdict, Verifier};
use crate::cli::output::{Output, is_dash, write_stdout};
use crate::cli::{Outcome, terminal, wildcards};
use crate::error::{Error, Result};
use crate::limits::MOST_INFLATED_MEGABYTES;
use crate::workflow::folder_of;

/// Check every bag and checksum list under the paths
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chadless archive verify shelf --rerun --report audit.html")]
pub(super) struct Verify {
    /// Bags, packed as ZIP or tar or not, checksum lists, or folders of them; - reads paths from standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Read the originals and run the programmes again, and show what differs
    #[arg(long)]
    rerun: bool,
    /// Rerun no bag that was made with a step limit over this
    #[arg(long, value_name = "N", default_value_t = Verifier::MOST_STEPS)]
    max_steps: u64,
    /// In one ZIP or tar file, read this much of entries that inflate over 200-fold
    #[arg(long, value_name = "MB", default_value_t = MOST_INFLATED_MEGABYTES)]
    max_inflate: u64,
    /// Also write a report to this .csv, .json, .html or .txt file; may be repeated
    #[arg(long, value_name = "OUT")]
    report: Vec<PathBuf>,
    /// The form of the report on standard output
    #[arg(long, value_enum, default_value = "text", value_name = "FORMAT")]
    to: ReportFormat,
    /// Leave the header out of CSV, so that reports can be joined end to end
    #[arg(long)]
    no_header: bool,
    /// Replace a report that exists
    #[arg(long)]
    force: bool,
    /// The folder that the paths in checksum lists start from [default: each list's own]
    #[arg(long, value_name = "FOLDER")]
    base: Option<PathBuf>,
    /// Exit with 1 on a warning too
    #[arg(long)]
    strict: bool,
}

impl Verify {
    pub fn execute(mut self) -> Result<Outcome> {
        wildcards::expand(&mut self.paths);
        let formats = self.report.iter().map(|path| format_of(path)).collect::<Result<Vec<_>>>()?;
        let searches: Vec<Search> =
            self.all_paths()?.par_iter().map(|path| Search::of(path)).collect();
        let inputs: Vec<PathBuf> = searches.iter().flat_map(Search::inputs).collect();
        let reports = self.report.iter().map(|path| self.report_at(path, &inputs));
        let reports = reports.collect::<Result<Vec<_>>>()?;

        let Audit { verdicts, uncovered } = self.verify(&searches)?;
        if self.to != ReportFormat::Text {
            self.print(&verdicts, uncovered)?;
        }
        if verdicts.len() > 1 || uncovered > 0 {
            terminal::say(&Totals::of(&verdicts, uncovered).to_string());
        }
        for (report, format) in reports.iter().zip(formats) {
            report.write(|out| {
                archive::write_report(&verdicts, uncovered, format, !self.no_header, out)
            })?;
        }
        Ok(verdicts.iter().map(|verdict| self.outcome(verdict)).max().unwrap_or(Outcome::NotDone))
    }

    fn verify(&self, searches: &[Search]) -> Result<Audit> {
        let verifier = Verifier {
            rerun: self.rerun,
            max_steps: self.max_steps,
            max_inflate: self.max_inflate,
            base: self.base.clone(),
            bar: terminal::growing_bar(),
        };
        verifier.audit(searches, &|verdicts| match self.to {
            ReportFormat::Text => verifier.bar.suspend(|| self.print(verdicts, 0)),
            _ => Ok(()),
        })
    }

    fn print(&self, verdicts: &[Verdict], uncovered: usize) -> Result<()> {
        write_stdout(|out| {
            archive::write_report(verdicts, uncovered, self.to, !self.no_header, out)
        })
    }

    fn all_paths(&self) -> Result<Vec<PathBuf>> {
        let mut paths = Vec::new();
        for path in &self.paths {
            match is_dash(path) {
                true => paths.extend(paths_on_standard_input()?),
                false => paths.push(path.clone()),
            }
        }
        if paths.is_empty() { Err(Error::new("standard input gave no paths")) } else { Ok(paths) }
    }

    /// Finds out before hours of work that the report cannot be written, or would alter a bag.
    fn report_at<'a>(&self, path: &'a Path, inputs: &'a [PathBuf]) -> Result<Output<'a>> {
        let mut bags = inputs.iter().flat_map(|input| input.canonicalize());
        if folder_of(path).canonicalize().is_ok_and(|own| bags.any(|bag| own.starts_with(bag))) {
            return Err(Error::new("this is inside a bag, and would alter it").at(path.display()));
        }
        Output::to(Some(path), self.force, inputs)
    }

    fn outcome(&self, verdict: &Verdict) -> Outcome {
        match verdict.status() {
            _ if !verdict.is_complete() => Outcome::NotDone,
            Status::Valid => Outcome::Done,
            Status::Warning if !self.strict => Outcome::Done,
            _ => Outcome::MaterialAtFault,
        }
    }
}

fn format_of(report: &Path) -> Result<ReportFormat> {
    let extension = report.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let name = match extension.as_str() {
        "txt" => "text",
        "htm" => "html",
        other => other,
    };
    ReportFormat::from_str(name, false).map_err(|_| {
        let cause =
            "a report's name ends in .csv, .json, .html or .txt; --to is for standard output";
        Error::new(cause).at(report.display())
    })
}

/// One a line, or ended by NUL as `find -print0` gives them.
fn paths_on_standard_input() -> Result<Vec<PathBuf>> {
    let mut bytes = Vec::new();
    std::io::stdin().read_to_end(&mut bytes)?;
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
    let ends: &[u8] = if bytes.contains(&0) { b"\0" } else { b"\r\n" };
    let names = bytes.split(|byte| ends.contains(byte)).filter(|name| !name.is_empty());
    Ok(names.map(path_of_bytes).collect())
}

#[cfg(unix)]
fn path_of_bytes(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
fn path_of_bytes(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}
