//! Work that may take long. A child process of this same program does it, so that a scan, an
//! endless loop or a half-made bag can all be stopped at once, and cannot bring the desk down.
//!
//! The child reads one line, its order. It writes lines of JSON, which the desk passes to the page,
//! and it clears up and ends as soon as its standard input is closed.

mod bags;
mod child;
mod collection;
mod order;
mod parent;
mod read;
mod repair;
mod run;
mod teller;

pub(crate) use child::work;
pub(super) use parent::commission;
pub(super) use read::channels;
