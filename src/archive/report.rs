//! Verdicts as text, CSV, JSON or a page.

use std::fmt::{self, Display};
use std::io::Write;

use serde::Serialize;

use super::finding::{Status, Verdict};
use super::page;
use super::spreadsheet::{Spreadsheet, one_line, steers};
use crate::error::{Result, counted};

const JSON_VERSION: u32 = 1;
const COLUMNS: [&str; 7] = ["bag", "status", "problem", "file", "detail", "files", "bytes"];

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum ReportFormat {
    Text,
    Csv,
    Json,
    Html,
}

#[derive(Default, Serialize)]
pub(crate) struct Totals {
    pub valid: usize,
    pub warning: usize,
    pub damaged: usize,
    pub unverified: usize,
    pub files: usize,
    pub bytes: u64,
}

impl Totals {
    pub fn of(verdicts: &[Verdict]) -> Self {
        let count = |status| verdicts.iter().filter(|verdict| verdict.status() == status).count();
        Self {
            valid: count(Status::Valid),
            warning: count(Status::Warning),
            damaged: count(Status::Damaged),
            unverified: count(Status::Unverified),
            files: verdicts.iter().map(|verdict| verdict.files).sum(),
            bytes: verdicts.iter().map(|verdict| verdict.bytes).sum(),
        }
    }
}

impl Display for Totals {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { valid, warning, damaged, unverified, files, .. } = *self;
        let parts = [(warning, "with warnings"), (damaged, "damaged"), (unverified, "unverified")];
        write!(out, "{valid} valid")?;
        for (count, what) in parts.into_iter().filter(|(count, _)| *count > 0) {
            write!(out, ", {count} {what}")?;
        }
        write!(out, "; {} read", counted(files, "file"))
    }
}

pub(crate) fn write_report(
    verdicts: &[Verdict],
    format: ReportFormat,
    has_header: bool,
    out: &mut dyn Write,
) -> Result<()> {
    match format {
        ReportFormat::Text => verdicts.iter().try_for_each(|verdict| write_text(verdict, out)),
        ReportFormat::Csv => write_csv(verdicts, has_header, out),
        ReportFormat::Json => write_json(verdicts, out),
        ReportFormat::Html => Ok(out.write_all(page::report(verdicts).as_bytes())?),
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

fn write_json(verdicts: &[Verdict], out: &mut dyn Write) -> Result<()> {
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
    let report = Report { version: JSON_VERSION, totals: Totals::of(verdicts), bags };
    // JSON itself leaves some controls bare.
    for glyph in serde_json::to_string_pretty(&report).map_err(std::io::Error::from)?.chars() {
        match glyph != '\n' && steers(glyph) {
            true => write!(out, "\\u{:04x}", u32::from(glyph))?,
            false => write!(out, "{glyph}")?,
        }
    }
    Ok(writeln!(out)?)
}
