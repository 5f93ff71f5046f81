//! A change made to what was read, kept so that the first reading can always be had back.

use serde::{Deserialize, Serialize};

/// With no `from` a frame is put in, and with no `to` one is taken out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Edit {
    /// Into the piece's values as the earlier edits left them.
    pub index: usize,
    pub from: Option<u16>,
    pub to: Option<u16>,
    #[serde(default)]
    pub reason: String,
}
