//! `chadless check`.

use serde_json::json;

use super::output::write_stdout;
use super::programme::{Programme, ProgrammeFlags};
use super::{Outcome, terminal};
use crate::error::{Result, counted};
use crate::lang::{Diagnostic, Report, Severity, Source};
use crate::restore::repair;

const MOST_SUGGESTIONS: usize = 5;

/// Find every error in a programme without running it
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chadless check tape.jpg")]
pub(super) struct Check {
    /// Print the findings as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    programme: ProgrammeFlags,
}

impl Check {
    pub fn execute(self) -> Result<Outcome> {
        let mut programme = self.programme.open()?;
        let mut report = programme.language.check(&programme.source, &programme.settings);
        if report.errors() > 0 && programme.source.pieces().next().is_some() {
            suggest_repairs(&mut programme, &mut report);
        }
        let sources: Vec<&Source> =
            std::iter::once(&programme.source).chain(programme.settings.sources()).collect();
        let errors = report.errors();
        let warnings =
            report.diagnostics.iter().filter(|found| found.severity == Severity::Warning).count();
        write_stdout(|out| {
            if self.json {
                let diagnostics: Vec<_> =
                    report.diagnostics.iter().map(|found| object(found, &sources)).collect();
                let findings = json!({
                    "language": programme.language.name(),
                    "valid": errors == 0,
                    "diagnostics": diagnostics,
                    "listing": report.listing,
                });
                return Ok(writeln!(out, "{findings:#}")?);
            }
            let rendered = report.diagnostics.iter().map(|found| found.render(&sources) + "\n");
            for text in report.listing.iter().cloned().chain(rendered) {
                writeln!(out, "{}", terminal::printable(&text))?;
            }
            let (errors, warnings) = (counted(errors, "error"), counted(warnings, "warning"));
            Ok(writeln!(out, "{}: {errors}, {warnings}", programme.language.title())?)
        })?;
        Ok(if errors == 0 { programme.outcome } else { Outcome::MaterialAtFault })
    }
}

/// Adds to each error what `repair` would make of it. It mends `programme.items` as it goes.
fn suggest_repairs(programme: &mut Programme, report: &mut Report) {
    let (proposals, _) = repair::repair(&mut programme.items, &programme.settings, repair::QUICK);
    for proposal in proposals {
        let is_its_error = |error: &&mut Diagnostic| {
            error.message == proposal.fault
                && error
                    .place(&[&programme.source])
                    .is_some_and(|place| place.line == proposal.place.line)
        };
        let Some(error) = report.diagnostics.iter_mut().find(is_its_error) else { continue };
        let verb = if proposal.is_made { "`repair` would take" } else { "perhaps" };
        error.notes.extend(
            proposal
                .candidates
                .iter()
                .take(MOST_SUGGESTIONS)
                .map(|candidate| format!("{verb} {candidate}")),
        );
    }
}

fn object(diagnostic: &Diagnostic, sources: &[&Source]) -> serde_json::Value {
    let mut object = json!(diagnostic);
    object["place"] = json!(diagnostic.place(sources));
    object
}
