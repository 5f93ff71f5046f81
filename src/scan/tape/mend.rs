//! Adds to a track the feed holes that only the network can see: those as dark as the paper where
//! tape lifts, and those that crowd together where it curls away.

use glam::Vec2;

use super::disc::{self, Disc};
use super::track::{Feed, Track};
use crate::scan::geometry::Axes;
use crate::scan::pyramid::Pyramid;
use crate::scan::statistics::best;

/// How far the next hole may be from where the last step leads, as a share of that step.
const LEEWAY: f32 = 0.33;

/// None if none of `holes` goes on from a hole that the track has.
pub(super) fn mended(pyramid: &Pyramid, track: &Track, holes: &[Vec2]) -> Option<Track> {
    let mut mended = track.clone();
    for _ in 0..2 {
        mended = onwards(pyramid, &mended, holes);
        mended.0.reverse();
    }
    (mended.discs().count() > track.discs().count()).then_some(mended)
}

fn onwards(pyramid: &Pyramid, track: &Track, holes: &[Vec2]) -> Track {
    let mut feeds: Vec<Feed> = Vec::new();
    for (frame, feed) in track.0.iter().enumerate() {
        let is_filled = |last: &Feed| {
            let step = track.step_at(frame, 2);
            (feed.at - last.at).dot(step) < step.length_squared() / 2.0
        };
        if feed.disc.is_some() || !feeds.last().is_some_and(is_filled) {
            feeds.push(*feed);
        }
        if feed.disc.is_none() || track.0.get(frame + 1).is_some_and(|next| next.disc.is_some()) {
            continue;
        }
        // A track may close on itself, as a loop does.
        let resumption =
            track.0[frame + 1..].iter().find(|later| later.disc.is_some()).unwrap_or(&track.0[0]);
        let (mut at, mut step) = (feed.at, track.step_at(frame, 2));
        for _ in holes {
            let next = best(holes.iter().copied(), |hole| -hole.distance_squared(at + step))
                .filter(|next| next.distance(at + step) < LEEWAY * step.length())
                .filter(|next| next.distance(resumption.at) > (1.0 - LEEWAY) * step.length());
            let Some(next) = next else { break };
            (at, step) = (next, step.lerp(next - at, 0.7));
            let disc = Disc { at, ..disc::locate(pyramid, Axes::square(at, step)) };
            // The network may carry a track one frame past a cut end, or on to a cover.
            let last = feeds.last().and_then(|last| last.disc).unwrap_or(disc);
            let (change, usual) = (disc.paper.distance(last.paper), track.contrast());
            if change > usual / 2.0 || change > usual / 4.0 && disc.contrast() < usual / 8.0 {
                break;
            }
            feeds.push(Feed::seen(disc));
        }
    }
    Track(feeds).with_even_gaps()
}
