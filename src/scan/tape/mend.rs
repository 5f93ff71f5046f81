//! Adds to a track the feed holes that only the network can see: those as dark as the paper where
//! tape lifts, those amid writing, and those that crowd together where it curls away.

use glam::Vec2;

use super::disc::{self, Disc};
use super::follow::HOLES_TO_RESUME;
use super::track::{Feed, Track};
use crate::scan::geometry::Axes;
use crate::scan::pyramid::Pyramid;
use crate::scan::statistics::best;

/// How far the next hole may be from where the last step leads, as a share of that step.
const LEEWAY: f32 = 0.33;
/// Writing can hide so many feed holes together.
const MOST_MISSED: usize = 2;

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
        let chain = chain(holes, feed.at, track.step_at(frame, 2), resumption.at);
        for (index, &(axes, missed)) in chain.iter().enumerate() {
            let disc = Disc { at: axes.origin, ..disc::locate(pyramid, axes) };
            // The network may carry a track one frame past a cut end, or on to a cover.
            let last = feeds.last().and_then(|last| last.disc).unwrap_or(disc);
            let (change, usual) = (disc.paper.distance(last.paper), track.contrast());
            let is_odd =
                change > usual / 2.0 || change > usual / 4.0 && disc.contrast() < usual / 8.0;
            if (is_odd || missed > 0) && index + HOLES_TO_RESUME > chain.len() {
                break;
            }
            feeds.extend(
                (1..=missed).rev().map(|back| Feed::inferred(axes.point(-(back as f32), 0.0))),
            );
            feeds.push(Feed::seen(disc));
        }
    }
    Track(feeds).with_even_gaps()
}

/// The holes that lead on from `at` until `end`, each with how many frames before it showed none.
fn chain(holes: &[Vec2], mut at: Vec2, mut step: Vec2, end: Vec2) -> Vec<(Axes, usize)> {
    let next = |_| {
        let mut expected = (0..=MOST_MISSED)
            .map(|missed| (at + step * (missed + 1) as f32, missed))
            .take_while(|(point, _)| point.distance(end) > (1.0 - LEEWAY) * step.length());
        let (next, missed) = expected.find_map(|(point, missed)| {
            let nearest = best(holes.iter().copied(), |hole| -hole.distance_squared(point))?;
            (nearest.distance(point) < LEEWAY * step.length()
                && nearest.distance(end) > (1.0 - LEEWAY) * step.length())
            .then_some((nearest, missed))
        })?;
        (at, step) = (next, step.lerp((next - at) / (missed + 1) as f32, 0.7));
        Some((Axes::square(at, step), missed))
    };
    holes.iter().map_while(next).collect()
}
