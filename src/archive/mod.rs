//! BagIt bags (RFC 8493): making them of a collection, and verifying anyone's.

mod bag;
mod catalogue;
mod create;
mod damage;
mod derive;
mod difference;
mod digest;
mod discover;
mod finding;
mod layout;
mod list;
mod page;
mod preview;
mod provenance;
mod report;
mod rerun;
mod spreadsheet;
mod verify;

pub(crate) use create::{Creator, parse_info};
pub(crate) use digest::Algorithm;
pub(crate) use discover::{Target, discover};
pub(crate) use finding::{Status, Verdict};
pub(crate) use provenance::{Condition, RunOptions};
pub(crate) use report::{ReportFormat, Totals, write_report};
pub(crate) use spreadsheet::one_line;
pub(crate) use verify::Verifier;
