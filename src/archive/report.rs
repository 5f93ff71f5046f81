//! Verdicts as text, CSV, JSON or a page.

use std::io::Write;

use serde::Serialize;

use super::finding::{Status, Verdict};
use super::page;
use super::spreadsheet::{Spreadsheet, one_line, steers};
use super::totals::Totals;
use crate::error::Result;

const JSON_VERSION: u32 = 1;
const COLUMNS: [&str; 7] = ["bag", "status", "problem", "file", "detail", "files", "bytes"];

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum ReportFormat {
    Text,
    Csv,
    Json,
    Html,
}

pub(crate) fn write_report(
    verdicts: &[Verdict],
    uncovered: usize,
    format: ReportFormat,
    has_header: bool,
    out: &mut dyn Write,
) -> Result<()> {
    match format {
        ReportFormat::Text => verdicts.iter().try_for_each(|verdict| write_text(verdict, out)),
        ReportFormat::Csv => write_csv(verdicts, has_header, out),
        ReportFormat::Json => write_json(verdicts, Totals::of(verdicts, uncovered), out),
        ReportFormat::Html => Ok(out.write_all(page::report(verdicts, uncovered).as_bytes())?),
    }
}

fn write_text(verdict: &Verdict, out: &mut dyn Write) -> Result<()> {
    let status = match verdict.status() {
        Status::Warning if verdict.files > 0 => "valid, with warnings",
        status => status.name(),
    };
    writeln!(out, "{}: {status} ({})", one_line(&verdict.path), verdict.summary())?;
    for found in &verdict.findings {
        let parts = [found.problem.name(), &found.file, &found.detail];
        let parts: Vec<&str> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        writeln!(out, "  {}", one_line(&parts.join(": ")))?;
        for difference in &found.differences {
            writeln!(out, "    {}", one_line(difference))?;
        }
    }
    Ok(())
}

/// Each row names its bag, so that reports can be joined, sorted and filtered.
fn write_csv(verdicts: &[Verdict], has_header: bool, out: &mut dyn Write) -> Result<()> {
    let mut sheet = Spreadsheet::new(out);
    if has_header {
        sheet.row(&COLUMNS)?;
    }
    for verdict in verdicts {
        let (bag, status) = (verdict.path.as_str(), verdict.status().name());
        let (files, bytes) = (verdict.files.to_string(), verdict.bytes.to_string());
        sheet.row(&[bag, status, "", "", &verdict.summary(), &files, &bytes])?;
        for found in &verdict.findings {
            let detail = [std::slice::from_ref(&found.detail), &found.differences].concat();
            let problem = found.problem.name();
            sheet.row(&[bag, status, problem, &found.file, &detail.join("; "), "", ""])?;
        }
    }
    sheet.finish()
}

fn write_json(verdicts: &[Verdict], totals: Totals, out: &mut dyn Write) -> Result<()> {
    #[derive(Serialize)]
    struct Report<'a> {
        version: u32,
        totals: Totals,
        bags: Vec<Judged<'a>>,
    }
    #[derive(Serialize)]
    struct Judged<'a> {
        status: Status,
        #[serde(flatten)]
        verdict: &'a Verdict,
    }
    let bags =
        verdicts.iter().map(|verdict| Judged { status: verdict.status(), verdict }).collect();
    let report = Report { version: JSON_VERSION, totals, bags };
    // JSON itself leaves some controls bare.
    for glyph in serde_json::to_string_pretty(&report).map_err(std::io::Error::from)?.chars() {
        match glyph != '\n' && steers(glyph) {
            true => write!(out, "\\u{:04x}", u32::from(glyph))?,
            false => write!(out, "{glyph}")?,
        }
    }
    Ok(writeln!(out)?)
}
