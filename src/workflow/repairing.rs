//! Items with their clear repairs made.

use super::opening::as_holes;
use crate::error::{Error, Result};
use crate::identify::Item;
use crate::lang::Settings;
use crate::restore::repair::{self, Proposal};

pub(crate) struct Repairs {
    pub items: Vec<Item>,
    /// One for each fault.
    pub proposals: Vec<Proposal>,
    pub faults_left: usize,
}

pub(crate) fn repair_all(items: Vec<Item>) -> Result<Repairs> {
    let mut items: Vec<Item> = items.into_iter().map(as_holes).collect::<Result<_>>()?;

    if let Some(first) = items.first().filter(|_| !items.iter().any(Item::has_rules)) {
        let cause = "no code fits it, so nothing says what is wrong; name one with --code";
        return Err(Error::new(cause).at(&first.name));
    }
    let (proposals, faults_left) =
        repair::repair(&mut items, &Settings::default(), repair::THOROUGH);
    Ok(Repairs { items, proposals, faults_left })
}
