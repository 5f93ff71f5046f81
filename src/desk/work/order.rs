//! What a child is asked to do.

use serde::Deserialize;

use super::bags::{Bag, Verify};
use super::read::Read;
use super::run::Run;

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Order {
    Read(Read),
    Repair { name: String },
    Run(Run),
    Bag(Bag),
    Verify(Verify),
}
