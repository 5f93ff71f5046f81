//! BagIt bags (RFC 8493): making them of a collection, and verifying and mending anyone's.

mod bag;
mod catalogue;
mod claim;
mod content;
mod create;
mod damage;
mod derive;
mod difference;
mod digest;
mod discover;
mod finding;
mod fingerprint;
mod layout;
mod list;
mod mend;
mod pack;
mod page;
mod preview;
mod provenance;
mod report;
mod rerun;
mod spreadsheet;
mod staging;
mod survey;
mod totals;
mod verify;

pub(crate) use create::{Created, Creator, info_line, parse_info};
pub(crate) use digest::Algorithm;
pub(crate) use discover::Search;
pub(crate) use finding::{Finding, Status, Verdict};
pub(crate) use mend::Mender;
pub(crate) use provenance::{Condition, RunOptions};
pub(crate) use report::{ReportFormat, write_report};
pub(crate) use spreadsheet::one_line;
pub(crate) use totals::Totals;
pub(crate) use verify::{Audit, Verifier};
