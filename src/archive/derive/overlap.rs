//! Pictures of one tape that overlap are one reading, as they are for `run`.

use crate::error::counted;
use crate::identify::Item;
use crate::restore::merge::{Overlaps, overlapping_pictures};

/// Items that are not all overlapping pictures of tape are left as they are.
pub(super) fn merged(mut items: Vec<Item>, remarks: &mut Vec<String>) -> Vec<Item> {
    let pictures = counted(items.len(), "picture");
    remarks.extend(match overlapping_pictures(&mut items) {
        Overlaps::NotSought => None,
        Overlaps::None => Some("the pictures do not overlap, and are taken end to end".to_owned()),
        Overlaps::Found(tapes) => Some(format!(
            "{pictures} overlap, and are merged into {}; they differ at {}",
            counted(tapes.len(), "strip"),
            counted(tapes.iter().map(|tape| tape.differences.len()).sum(), "place")
        )),
    });
    items
}
