//! Joins tracks that are one tape with a stretch hidden, and parts those that are two tapes.

use glam::Vec2;

use super::follow::MOST_FRAMES;
use super::scale::PIXELS_A_PITCH;
use super::track::{Feed, Track};
use crate::scan::geometry::Axes;
use crate::scan::pyramid::Pyramid;
use crate::scan::statistics::best;

/// In frames: 23 cm.
const LONGEST_GAP: f32 = 90.0;
/// In pitches. Holes of two tracks that are nearer than this are one hole.
const SAME_HOLE: f32 = 0.3;
/// The logarithm of the most that one punch's feed holes seem to differ in size.
const SAME_PUNCH: f32 = 0.18;

pub(super) fn join(mut tracks: Vec<Track>) -> Vec<Track> {
    let mut joined = Vec::new();
    tracks.sort_by_key(|track| track.0.len());
    while let Some(mut track) = tracks.pop() {
        for _ in 0..2 {
            loop {
                graft(&mut track, &mut tracks);
                let Some((index, backwards)) = continuation(&track, &tracks) else { break };
                let mut next = tracks.remove(index);
                if backwards {
                    next.0.reverse();
                }
                track.0.push(Feed::inferred(track.end().0.midpoint(next.start().0)));
                track.0.extend(next.0);
                track = track.with_even_gaps();
            }
            track.0.reverse();
        }
        joined.push(track);
    }
    joined
}

/// Two seeds on one feed track may each be followed past a different obstacle. Whatever another
/// track has beyond the end of `track` is added to it.
fn graft(track: &mut Track, others: &mut Vec<Track>) {
    let excess = |other: &Track, (end, heading): (Vec2, Vec2)| {
        let shared =
            other.0.iter().position(|feed| feed.at.distance(end) < SAME_HOLE * heading.length())?;
        let step = other.step_at(shared, 3);
        let is_same = |step: Vec2| step.distance(heading) < 0.2 * heading.length();
        let before = || other.0[..shared].iter().rev().copied().collect::<Vec<_>>();
        let excess = is_same(step)
            .then(|| other.0[shared + 1..].to_vec())
            .or_else(|| is_same(-step).then(before))?;
        (!excess.is_empty()).then_some(excess)
    };
    while let Some((index, excess)) = others
        .iter()
        .enumerate()
        .find_map(|(index, other)| Some((index, excess(other, track.end())?)))
    {
        track.0.extend(excess);
        let (start, heading) = track.start();
        // It may reach past the other end as well.
        if !others[index]
            .0
            .iter()
            .any(|feed| feed.at.distance(start) < SAME_HOLE * heading.length())
        {
            others.remove(index);
        } else if track.0.len() > MOST_FRAMES {
            return;
        }
    }
}

/// The nearest track that goes on from the end of `track`, and whether it lies backwards.
fn continuation(track: &Track, others: &[Track]) -> Option<(usize, bool)> {
    let ends = others
        .iter()
        .enumerate()
        .flat_map(|(index, other)| [(index, false, other.start()), (index, true, other.end())]);
    let facing =
        ends.filter(|&(index, _, end)| faces(track.end(), end) && is_alike(track, &others[index]));
    best(facing, |(_, _, (at, _))| -at.distance(track.end().0))
        .map(|(index, backwards, _)| (index, backwards))
}

fn faces((from, leaving): (Vec2, Vec2), (to, back): (Vec2, Vec2)) -> bool {
    let chord = to - from;
    let frames = chord.length() / leaving.length();
    let (first_turn, second_turn) = (leaving.angle_to(chord), chord.angle_to(-back));
    // On an arc the two turns are equal; what is left over is a sidestep.
    let sidestep = frames * (first_turn - second_turn).abs() / 2.0;
    // A long gap leaves more room to curve and recede, and a short one says less of the heading.
    (0.7..LONGEST_GAP).contains(&frames)
        && first_turn.abs().max(second_turn.abs()) < 0.2 + 0.6 / frames
        && sidestep < 0.6 + 0.03 * frames
        && (back.length() / leaving.length()).ln().abs()
            < (0.08 + 0.025 * frames).min(0.3 + 0.003 * frames)
}

fn is_alike(one: &Track, other: &Track) -> bool {
    (one.hole_size() / other.hole_size()).ln().abs() < SAME_PUNCH
        && one.paper().distance(other.paper()) < 0.7 * one.contrast().min(other.contrast())
}

/// Parts a track wherever the bare ground shows right across a gap in it. Two tapes seldom lie
/// exactly in line and in step, so that is taken for one tape under a cover of the ground's colour.
pub(super) fn part(pyramid: &Pyramid, track: &Track) -> Vec<Track> {
    let (mut parts, mut start) = (Vec::new(), 0);
    let seen: Vec<usize> =
        (0..track.0.len()).filter(|&frame| track.0[frame].disc.is_some()).collect();
    for pair in seen.windows(2).filter(|pair| pair[1] > pair[0] + 1) {
        let bare = (pair[0] + 1..pair[1]).filter(|&frame| is_bare(pyramid, track, frame, pair[0]));
        if !is_dead_straight(track, pair[0], pair[1]) && bare.count() >= 2 {
            parts.push(Track(track.0[start..=pair[0]].to_vec()));
            start = pair[1];
        }
    }
    parts.push(Track(track.0[start..].to_vec()));
    parts.retain(|part| part.0.len() >= 2);
    parts
}

fn is_dead_straight(track: &Track, before: usize, after: usize) -> bool {
    // The holes at the very edge of a cover may be partly under it.
    let (before, after) = (before.saturating_sub(1), (after + 1).min(track.0.len() - 1));
    let (leaving, arriving) = (
        track.step_at(before.saturating_sub(4), 4),
        track.step_at((after + 4).min(track.0.len() - 1), 4),
    );
    let frames = (after - before) as f32;
    let expected = track.0[before].at + leaving.midpoint(arriving) * frames;
    expected.distance(track.0[after].at) < (0.15 + 0.01 * frames).min(0.3) * leaving.length()
        && leaving.angle_to(arriving).abs() < 0.04
}

/// Whether the line of `frame` looks like what lies beside the tape before the gap, not like paper.
fn is_bare(pyramid: &Pyramid, track: &Track, frame: usize, last_seen: usize) -> bool {
    let Some(disc) = track.0[last_seen].disc else { return false };
    let level = pyramid.showing(track.step_at(frame, 2).length(), PIXELS_A_PITCH / 4.0);
    let beside = Axes::square(
        track.0[last_seen.saturating_sub(6)].at,
        track.step_at(last_seen.saturating_sub(6), 3),
    );
    let grounds =
        [level.at(beside.point(0.0, -7.0)), level.at(beside.point(0.0, 7.0)), disc.inside];
    let line = Axes::square(track.0[frame].at, track.step_at(frame, 2));
    [-2.5, -1.5, -0.5, 0.5, 1.5, 2.5].into_iter().all(|across| {
        let seen = level.at(line.point(0.0, across));
        grounds.iter().any(|ground| seen.distance(*ground) < 0.2 * ground.distance(disc.paper))
    })
}
