//! How little an overlap proves where the tape about it repeats itself. Across a gap in a table,
//! two pictures match but for the few frames in which its lines differ.

use super::view::Frame;

/// In bits: that a tape repeats itself here, and a frame in which a repeat differs.
const A_REPEAT: f32 = 2.0;
const A_DIFFERENCE: f32 = 5.0;

/// The bits that it takes to tell the overlap as a repeat of the tape beside it, or `most` if that
/// is fewer. `theirs` begins on frame `offset` of `ours`.
pub(super) fn bits(ours: &[Frame], theirs: &[Frame], offset: isize, most: f32) -> f32 {
    let frame = |frames: &[Frame], at: isize| frames.get(usize::try_from(at).ok()?).copied();
    let seen = |at: isize| [frame(ours, at), frame(theirs, at - offset)].into_iter().flatten();
    let overlap = offset.max(0)..(ours.len() as isize).min(offset + theirs.len() as isize);
    let mut least = most;
    for period in 1..ours.len().max(theirs.len()) as isize {
        let mut bits = A_REPEAT + libm::log2f(period as f32);
        if bits >= least {
            break;
        }
        for at in overlap.clone().filter(|&at| seen(at).all(Frame::is_sure)) {
            let is_same = |other: Frame| seen(at).any(|own| !own.contradicts(other));
            if !seen(at - period).chain(seen(at + period)).any(is_same) {
                bits += A_DIFFERENCE;
            }
            if bits >= least {
                break;
            }
        }
        least = least.min(bits);
    }
    least
}
