//! The page of `archive verify`.

use std::cmp::Reverse;

use maud::{Markup, html};

use super::frame::page;
use crate::archive::finding::{Finding, Verdict};
use crate::archive::spreadsheet::one_line;
use crate::archive::totals::Totals;

/// The worst come first.
pub(in crate::archive) fn report(verdicts: &[Verdict], uncovered: usize) -> String {
    let mut sorted: Vec<&Verdict> = verdicts.iter().collect();
    sorted.sort_by_cached_key(|verdict| Reverse(verdict.status()));
    let mut statuses: Vec<&str> = sorted.iter().map(|verdict| verdict.status().name()).collect();
    statuses.dedup();
    let (today, version) = (jiff::ZonedDateTime::now().date(), env!("CARGO_PKG_VERSION"));
    let summary =
        format!("{}. Checked on {today} by chadless {version}.", Totals::of(verdicts, uncovered));
    let entries = html! { @for verdict in sorted { (entry(verdict)) } };
    page("Verification report", &summary, &statuses, &entries)
}

fn entry(verdict: &Verdict) -> Markup {
    let status = verdict.status().name();
    html! {
        article data-status=(status) {
            h2 { (one_line(&verdict.path)) " " span.status { (status) } }
            p.facts { (verdict.summary()) }
            @if !verdict.findings.is_empty() {
                table {
                    thead { tr { th { "Problem" } th { "File" } th { "Detail" } } }
                    tbody { @for found in &verdict.findings { (row(found)) } }
                }
            }
        }
    }
}

fn row(found: &Finding) -> Markup {
    html! {
        tr {
            td.problem { (found.problem.name()) }
            td { code { (one_line(&found.file)) } }
            td {
                (one_line(&found.detail))
                @if !found.differences.is_empty() {
                    pre { @for line in &found.differences { (one_line(line)) "\n" } }
                }
            }
        }
    }
}
