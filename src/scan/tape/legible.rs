//! Whether a strip was read well enough to be given, and if not, what to say of it.

use super::frame::Frame;
use super::strip::Strip;
use super::tips;
use crate::medium::Cause;
use crate::scan::advice;
use crate::scan::pyramid::Pyramid;
use crate::scan::search::Search;

/// Fewer cannot be told from a row of dots.
pub(super) const LEAST_FEED_HOLES: usize = 7;
/// Below this the feed holes are two pixels across.
const LEAST_PITCH: f32 = 5.0;
/// With much fewer sure frames than this, it is not a reading at all.
const LEAST_SURE_FRAMES: f32 = 16.0;

pub(in crate::scan) const SOMETHING_LIKE_TAPE: &str = "something like tape";

pub(super) fn if_legible(
    pyramid: &Pyramid,
    mut strip: Strip,
    search: &mut Search,
) -> Option<Strip> {
    tips::trim(&mut strip.frames);
    let track = &strip.track;
    let share = |holds: &dyn Fn(&Frame) -> bool| {
        strip.frames.iter().filter(|frame| holds(frame)).count() as f32
            / strip.frames.len().max(1) as f32
    };
    let is_cut =
        |frame: &Frame| frame.places.iter().any(|place| place.unseen == Some(Cause::Incomplete));
    let (sure, cut) = (share(&Frame::is_sure), share(&is_cut));
    let (frames, has_holes) = (strip.frames.len() as f32, strip.frames.iter().any(Frame::has_hole));
    // The less that shows it to be tape, the more plainly it has to read.
    let least_sure = match (strip.proof.lies_on_ground, strip.proof.has_few_holes()) {
        (_, true) => 0.6,
        _ if strip.proof.is_blurred => 0.7,
        (false, _) => 0.4 * (1.0 - cut),
        (true, _) => 0.15,
    };
    let places = || {
        strip.frames.iter().flat_map(|frame| &frame.places).filter(|place| place.unseen.is_none())
    };
    let unclear = places().filter(|place| !place.is_sure()).count();
    let holes = places().filter(|place| place.is_sure() && place.is_hole()).count();
    let is_shapeless = !strip.proof.lies_on_ground && strip.width.rival.is_some();
    let most_unclear = if strip.proof.lies_on_ground { holes } else { holes / 2 };
    let is_scrap = frames < 2.0 * LEAST_SURE_FRAMES
        && (is_shapeless || unclear > most_unclear.max(LEAST_FEED_HOLES / 2));
    let is_legible = !is_scrap
        && sure * frames
            >= (least_sure * frames).max(frames.min(LEAST_SURE_FRAMES) * 0.65).max(1.0)
        && (has_holes && 10 * track.discs().count() >= 8 * track.0.len()
            || !strip.proof.is_blurred);
    let middle = track.0[track.0.len() / 2].at;

    if track.pitch() < LEAST_PITCH {
        let pitch = track.pitch();
        search.note(middle, format!("tape with {pitch:.1} pixels from hole to hole is too small to read; it needs 7 (75 dpi), so move closer"));
    } else if !is_legible && cut > 0.5 && has_holes {
        search.note(middle, "some channels of a tape are cut off; show both of its edges".into());
    } else if !is_legible {
        search.note(middle, advice::illegible(SOMETHING_LIKE_TAPE, advice::is_blurred(pyramid)));
    } else {
        return Some(strip);
    }
    None
}
