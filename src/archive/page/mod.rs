//! Pages that stand alone: nothing in them is fetched, and only their own script can run.

mod frame;
mod index;
mod report;

pub(super) use index::index;
pub(super) use report::report;
