//! `chadless check`.

use serde_json::json;

use super::output::write_stdout;
use super::programme::{Opened, ProgrammeFlags};
use super::{Outcome, terminal};
use crate::error::Result;
use crate::lang::{Diagnostic, Source};
use crate::object::Sum;
use crate::workflow::{self, Stretch, SumCheck};

const EXAMPLES: &str = "Examples:
  chadless check tape.jpg
  chadless check programme.txt --lang pegasus --json";

/// Find every error in a programme without running it, or check an object tape by its own sums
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
    pub fn execute(mut self) -> Result<Outcome> {
        self.programme.expand_wildcards();
        self.programme.files_read(&[])?;
        let (items, outcome) = self.programme.open_items(&self.programme.hints()?)?;
        let checks = workflow::check_sums(&items);
        if !checks.is_empty() {
            return Ok(outcome.max(self.report_sums(&checks)?));
        }
        let Opened { items, programme, outcome } = self.programme.programme(items, outcome)?;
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

    fn report_sums(&self, checks: &[SumCheck]) -> Result<Outcome> {
        let is_valid = checks.iter().all(SumCheck::is_sound);
        write_stdout(|out| {
            if !self.json {
                let report = |check: &SumCheck| terminal::printable(&check.to_string()).to_string();
                return checks.iter().try_for_each(|check| Ok(writeln!(out, "{}", report(check))?));
            }
            let stretches = checks.iter().flat_map(|check| &check.stretches);
            let findings = json!({
                "language": null,
                "object": checks.first().map(|check| check.proof.format.name),
                "valid": is_valid,
                "diagnostics": checks.iter().flat_map(SumCheck::findings).map(finding).collect::<Vec<_>>(),
                "listing": [],
                "stretches": stretches.map(stretch).collect::<Vec<_>>(),
            });
            Ok(writeln!(out, "{findings:#}")?)
        })?;
        let lacks_end = checks.iter().any(|check| check.proof.lacks_end);
        Ok(if is_valid {
            self.programme.judge_warnings(lacks_end)
        } else {
            Outcome::MaterialAtFault
        })
    }
}

/// In the shape of a language's diagnostic.
fn finding(stretch: &Stretch) -> serde_json::Value {
    json!({
        "severity": stretch.severity(),
        "message": stretch.message(),
        "label": null,
        "notes": stretch.notes(),
        "place": stretch.first,
    })
}

fn stretch(stretch: &Stretch) -> serde_json::Value {
    let sum = match stretch.sum {
        Sum::Holds => "holds",
        Sum::Fails => "fails",
        Sum::Absent => "unproved",
    };
    json!({"block": stretch.block, "sum": sum, "first": stretch.first, "last": stretch.last})
}

fn object(diagnostic: &Diagnostic, sources: &[&Source]) -> serde_json::Value {
    let mut object = json!(diagnostic);
    object["place"] = json!(diagnostic.place(sources));
    object
}
