//! Making one sound reading out of damaged and partial ones.

pub(crate) mod join;
pub(crate) mod merge;
pub(crate) mod repair;
mod sums;
