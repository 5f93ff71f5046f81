//! The tape in one frame of video, read just well enough to see how far it has moved.

use super::frame::Frame;
use super::rail::{Hold, Rail};
use crate::scan::paper::{Grain, Rung};
use crate::scan::statistics::around;

/// Of the feed holes' contrast: a place is a hole above this, and paper below `PAPER`.
const HOLE: f32 = 0.4;
const PAPER: f32 = 0.15;
/// The grain is wanted only where fewer frames than this differ from the next.
const VARIED: usize = 10;

pub(super) struct Glimpse {
    pub seconds: f32,
    pub slide: f32,
    /// The number of its first rung.
    pub first: isize,
    /// For each rung, by row: the places that are plainly holes, and plainly paper.
    pub holes: Vec<u16>,
    pub paper: Vec<u16>,
    pub grain: Grain,
}

impl Glimpse {
    pub fn of(rail: &Rail, hold: Hold, frame: &Frame) -> Self {
        let ladder = rail.on_tape(hold);
        // A hole stands out from all four of its corners, as the edge of a finger does not.
        let depth = |rung: &Rung, row: usize| {
            let (middle, rising, falling) =
                (rung.point(0.0, row as f32), rung.along + rung.across, rung.along - rung.across);
            let from =
                |way| (frame.nearest(middle) - frame.nearest(middle + 0.5 * way)) / rail.contrast;
            from(rising).min(from(-rising)).min(from(falling)).min(from(-falling))
        };
        let read = |rung: &Rung| {
            (0..ladder.rows).fold((0, 0), |(holes, paper): (u16, u16), row| {
                let depth = depth(rung, row);
                (holes | u16::from(depth > HOLE) << row, paper | u16::from(depth < PAPER) << row)
            })
        };
        let (mut holes, mut paper): (Vec<u16>, Vec<u16>) = ladder.rungs.iter().map(read).unzip();
        let feed = 1 << ladder.feed_row;
        // Where there is no hole of any kind, the tape is covered or is not there.
        let is_bare: Vec<bool> = holes.iter().map(|&holes| holes == 0).collect();
        for (index, rung) in ladder.rungs.iter().enumerate() {
            let is_seen = frame.contains(rung.origin)
                && !is_bare[around(index, 1, is_bare.len())].contains(&true);
            let kept = if is_seen { !feed } else { 0 };
            (holes[index], paper[index]) = (holes[index] & kept, paper[index] & kept);
        }
        let grain = if holes.windows(2).filter(|pair| pair[0] != pair[1]).count() < VARIED {
            let spoilt: Vec<u16> = paper.iter().map(|paper| !paper).collect();
            Grain::of_plain_paper(&ladder, &spoilt, |point| Some(frame.brightness(point)))
        } else {
            Grain::default()
        };
        Self { seconds: frame.seconds, slide: hold.slide, first: rail.first, holes, paper, grain }
    }
}
