//! `chadless check`.

use serde_json::json;

use super::output::write_stdout;
use super::programme::{Opened, ProgrammeFlags};
use super::{Outcome, terminal};
use crate::error::Result;
use crate::lang::{Diagnostic, Source};

const EXAMPLES: &str = "Examples:
  chadless check tape.jpg
  chadless check programme.txt --lang pegasus --json";

/// Find every error in a programme without running it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Check {
    /// Print the findings as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    programme: ProgrammeFlags,
}

impl Check {
    pub fn execute(self) -> Result<Outcome> {
        self.programme.files_read(&[])?;
        let Opened { items, programme, outcome } = self.programme.open(&self.programme.hints()?)?;
        let (report, sources) = (programme.check_and_suggest(items), programme.sources());
        write_stdout(|out| {
            if self.json {
                let diagnostics: Vec<_> =
                    report.diagnostics.iter().map(|found| object(found, &sources)).collect();
                let findings = json!({
                    "language": programme.language.name(),
                    "valid": report.errors() == 0,
                    "diagnostics": diagnostics,
                    "listing": report.listing,
                });
                return Ok(writeln!(out, "{findings:#}")?);
            }
            let rendered = report.diagnostics.iter().map(|found| found.render(&sources) + "\n");
            for text in report.listing.iter().cloned().chain(rendered) {
                writeln!(out, "{}", terminal::printable(&text))?;
            }
            Ok(writeln!(out, "{}", programme.summary(&report))?)
        })?;
        let outcome = outcome.max(self.programme.judge_warnings(report.warnings() > 0));
        Ok(if report.errors() == 0 { outcome } else { Outcome::MaterialAtFault })
    }
}

fn object(diagnostic: &Diagnostic, sources: &[&Source]) -> serde_json::Value {
    let mut object = json!(diagnostic);
    object["place"] = json!(diagnostic.place(sources));
    object
}
