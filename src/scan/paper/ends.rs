//! Whether a strip stops because its paper does, or only because the picture shows no more.

use glam::Vec2;

use super::rung::{Ladder, Rung};
use crate::medium::{Cause, Piece};
use crate::scan::colour::{self, Colour};

/// A frame that is cut by the picture's edge is not read, so the edge may be this many pitches
/// from the last frame of a strip that runs on.
const CUT_BY_THE_EDGE: f32 = 1.6;
/// A tear in the shape of a V is no longer than this, in pitches.
const LONGEST_TIP: usize = 10;
/// Rows from the outermost holes to ground that is clear of the paper and of its shadow.
const BESIDE: f32 = 2.0;
/// The last frames, which give the colours of the paper and of the ground in the feed holes.
const SAMPLED: i32 = 6;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum End {
    /// The paper ends here.
    #[default]
    Own,
    /// It runs out of the picture, out of focus or under something.
    Open,
}

/// `colour` is None outside the picture.
pub(in crate::scan) fn of(
    piece: &Piece,
    ladder: &Ladder,
    colour: &dyn Fn(Vec2) -> Option<Colour>,
) -> [End; 2] {
    let last = ladder.rungs.len() - 1;
    [(0, -1.0), (last, 1.0)].map(|(frame, outwards)| {
        let is_hidden = piece.doubt_at(frame).is_some_and(|doubt| doubt.cause == Cause::Hidden);
        let rung = Rung { along: ladder.rungs[frame].along * outwards, ..ladder.rungs[frame] };
        if !is_hidden && meets_ground(rung, ladder, colour) { End::Own } else { End::Open }
    })
}

/// Whether the ground beside the strip closes in across three quarters of it. `end` points outwards.
fn meets_ground(end: Rung, ladder: &Ladder, colour: &dyn Fn(Vec2) -> Option<Colour>) -> bool {
    let top = (ladder.rows - 1) as f32;
    let colour = |frames: f32, row: f32| colour(end.point(frames, row));
    // Paper is seen between the rows of holes, and between the frames.
    let between_rows = |frames: f32| -> Option<Vec<Colour>> {
        (1..ladder.rows).map(|row| colour(frames, row as f32 - 0.5)).collect()
    };
    let paper = (1..SAMPLED).filter_map(|back| between_rows(-0.5 - back as f32)).flatten();
    let paper = colour::median(paper);
    let through_feed = (0..SAMPLED).filter_map(|back| colour(-back as f32, ladder.feed_row as f32));
    let through_feed = colour::median(through_feed);
    let is_ground = |frames: f32| {
        let beside = [-BESIDE, top + BESIDE].map(|row| colour(frames, row));
        let is_like_ground = |seen: &Colour| {
            let mut grounds = beside.into_iter().flatten().chain([through_feed]);
            grounds.any(|ground| seen.distance(ground) <= 0.4 * paper.distance(ground))
        };
        let across = between_rows(frames)?;
        Some(4 * across.iter().filter(|seen| is_like_ground(seen)).count() >= 3 * across.len())
    };
    let beyond = (0..LONGEST_TIP).map(|step| CUT_BY_THE_EDGE + step as f32);
    beyond.map_while(is_ground).any(|is_ground| is_ground)
}
