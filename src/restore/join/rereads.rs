//! Lengths of tape that were pictured more than once, and read differently.

use super::tape::Tape;
use crate::restore::merge;
use crate::scan::End;

/// Lengths that share this many frames are repeated reads, and are merged despite dropped frames.
const REPEATED: usize = 40;
/// Merging is quadratic, and so many lengths are not repeated reads of one tape.
const MOST_MERGED: usize = 200;

/// Lengths that differ by a dropped or doubled frame cannot be laid on one another, but `merge`
/// lines them up. In a run that is in order, lengths that share only a part share a routine.
pub(super) fn merge_repeated(tapes: Vec<Tape>, is_in_order: bool) -> Vec<Tape> {
    if !(2..=MOST_MERGED).contains(&tapes.len()) {
        return tapes;
    }
    // Each is named by its index, by which its share is known again.
    let named =
        (0..).zip(&tapes).map(|(index, tape): (usize, _)| (index.to_string(), tape.piece.clone()));
    let Ok(merged) = merge::merge(merge::reads_of(named)) else { return tapes };
    let mut tapes: Vec<Option<Tape>> = tapes.into_iter().map(Some).collect();
    for merge::Merged { piece, shares, .. } in merged {
        let parts: Vec<usize> = shares.iter().filter_map(|share| share.name.parse().ok()).collect();
        let covered: usize = shares.iter().map(|share| share.values.len()).sum();
        let mut origins: Vec<_> =
            parts.iter().flat_map(|&part| tapes[part].as_ref()?.piece.origin).collect();
        origins.dedup();
        let is_one_picture = origins.len() == 1
            && parts.iter().all(|&part| tapes[part].as_ref().is_some_and(|tape| tape.views == 1));
        let longest = shares.iter().map(|share| share.values.len()).max().unwrap_or(0);
        let is_read_again = 4 * (piece.values.len() - longest) < covered - longest;
        if parts.len() < 2
            || is_one_picture
            || covered < piece.values.len() + REPEATED * (parts.len() - 1)
            || is_in_order && !is_read_again
        {
            continue;
        }
        let mut whole = Tape { piece, is_symmetric: false, views: 0, ends: [End::Open; 2] };
        for (share, &part) in shares.iter().zip(&parts) {
            let Some(mut part) = tapes[part].take() else { continue };
            if share.is_reversed {
                part.reverse();
            }
            let reaches = [share.values.start == 0, share.values.end == whole.piece.values.len()];
            for side in (0..2).filter(|&side| reaches[side]) {
                whole.ends[side] = part.ends[side];
            }
            (whole.views, whole.is_symmetric) = (whole.views + part.views, part.is_symmetric);
        }
        tapes[parts.into_iter().min().unwrap_or(0)] = Some(whole);
    }
    tapes.into_iter().flatten().collect()
}
