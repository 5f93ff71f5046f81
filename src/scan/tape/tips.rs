//! Where a strip ends. Torn blank tape is dropped; a torn frame that may hold data is a doubt.

use super::frame::Frame;
use crate::medium::Cause;

/// Whole blank frames that show an end to be leader.
const LEADER: usize = 2;
/// A frame beyond the feed track is whole only if it is this near.
const SAFE_BEYOND: usize = 1;

pub(super) fn trim(frames: &mut Vec<Frame>) {
    for _ in 0..2 {
        trim_end(frames);
        frames.reverse();
    }
}

fn trim_end(frames: &mut Vec<Frame>) {
    let Some(last_fed) = frames.iter().rposition(|frame| frame.feed.disc.is_some()) else {
        return frames.clear();
    };
    let has_paper = |frame: &Frame| frame.places.iter().any(|place| place.unseen.is_none());
    let has_clear_hole =
        |frame: &Frame| frame.places.iter().any(|place| place.is_hole() && place.is_sure());
    let reach = frames[last_fed + 1..].iter().take_while(|frame| has_paper(frame)).count();
    let last_punched = frames[last_fed + 1..][..reach].iter().rposition(has_clear_hole);
    let end = last_fed + 1 + last_punched.map_or(0, |frame| frame + 1);
    // Where the tape goes under something, or on past its last feed hole, one hidden frame stands
    // for the rest.
    let is_all = |frame: &Frame, cause| frame.places.iter().all(|place| place.unseen == cause);
    let next = || frames[end..].iter().take(3);
    let goes_under = (next().any(|frame| is_all(frame, Some(Cause::Hidden)))
        || next().take(1).any(|frame| is_all(frame, None) && !frame.is_sure())
        || next().take(2).filter(|frame| is_all(frame, None)).count() == 2)
        && frames[..end].iter().rev().take(LEADER + 1).any(Frame::has_hole);
    frames.truncate(end + usize::from(goes_under && frames[end - 1].is_sure()));
    if let Some(last) = frames.last_mut().filter(|last| goes_under && last.feed.disc.is_none()) {
        match last.has_hole() {
            true => last.distrust(),
            false => last.mark_unseen(Cause::Hidden),
        }
        return;
    }
    for frame in frames.iter_mut().skip(last_fed + 1 + SAFE_BEYOND) {
        frame.mark_unseen(Cause::Incomplete);
    }
    let is_whole = |frame: &Frame| frame.is_sure();
    let Some(last_whole) = frames.iter().rposition(is_whole) else { return };
    let is_leader = last_whole >= LEADER
        && !frames[last_whole + 1 - LEADER..=last_whole].iter().any(Frame::has_hole);
    let is_torn = |frame: &Frame| frame.places.iter().any(|place| place.unseen.is_some());
    let tip = &frames[last_whole + 1..];
    if is_leader
        && tip.last().is_some_and(is_torn)
        && tip.len() <= 8
        && !tip.iter().any(has_clear_hole)
    {
        frames.truncate(last_whole + 1);
    }
}
