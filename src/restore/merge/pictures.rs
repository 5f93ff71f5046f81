//! Pictures of one tape that overlap are one item, whichever command is given them.

use super::{Merged, gather, merge};
use crate::identify::{Content, Item};
use crate::medium::{Kind, Reading};

pub(crate) enum Overlaps {
    /// The items are not several pictures of tape.
    NotSought,
    None,
    Found(Vec<Merged>),
}

/// Where the pictures overlap, leaves only the first item, holding the merged reading.
pub(crate) fn overlapping_pictures(items: &mut Vec<Item>) -> Overlaps {
    let is_of_tape = |item: &Item| {
        item.scanned.is_some() && item.pieces().iter().all(|piece| piece.kind == Kind::Tape)
    };
    if items.len() < 2 || !items.iter().all(is_of_tape) {
        return Overlaps::NotSought;
    }
    let file = |(at, item): (usize, &Item)| Some((item.name.clone(), item.reading()?.clone(), at));
    let (reading, reads) = gather(items.iter().enumerate().filter_map(file).collect(), false);
    let tapes = match merge(reads) {
        Ok(tapes) => tapes,
        Err(error) => {
            items[0].warnings.push(format!("overlaps were not sought: {error}"));
            return Overlaps::NotSought;
        }
    };
    if tapes.iter().all(|tape| tape.shares.len() == 1) {
        return Overlaps::None;
    }
    let others = items.split_off(1);
    let whole = &mut items[0];
    for other in others {
        whole.warnings.extend(other.warnings.iter().map(|each| format!("{}: {each}", other.name)));
        whole.findings.parity_errors.count += other.findings.parity_errors.count;
        whole.findings.meaningless.count += other.findings.meaningless.count;
        if let (Some(whole), Some(other)) = (&mut whole.scanned, other.scanned) {
            whole.has_unread |= other.has_unread;
        }
    }
    let pieces = tapes.iter().map(|tape| tape.piece.clone()).collect();
    whole.content = Content::Punched(Reading { pieces, ..reading });
    Overlaps::Found(tapes)
}
