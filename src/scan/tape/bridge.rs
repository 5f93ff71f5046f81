//! Joins tracks that are one tape with a stretch hidden.

use glam::Vec2;

use super::follow::MOST_FRAMES;
use super::track::{Feed, Track};
use crate::scan::statistics::best;

/// In frames: 23 cm.
const LONGEST_GAP: f32 = 90.0;
/// In pitches. Holes of two tracks that are nearer than this are one hole.
const SAME_HOLE: f32 = 0.3;
/// The logarithm of the most that one punch's feed holes seem to differ in size.
const SAME_PUNCH: f32 = 0.18;
/// As a share of the holes' contrast: the most that one tape's paper seems to differ in colour.
const SAME_PAPER: f32 = 0.7;
/// As a share of a step: the most that two tracks along one row of holes differ in theirs.
const SAME_STEP: f32 = 0.2;
/// In frames. Ends that are nearer than this have no room for the next frame between them.
const SHORTEST_GAP: f32 = 0.7;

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
        let is_same = |step: Vec2| step.distance(heading) < SAME_STEP * heading.length();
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
    let most_turn = 0.2 + 0.6 / frames;
    let most_sidestep = 0.6 + 0.03 * frames;
    let most_change_of_pitch = (0.08 + 0.025 * frames).min(0.3 + 0.003 * frames);
    (SHORTEST_GAP..LONGEST_GAP).contains(&frames)
        && first_turn.abs().max(second_turn.abs()) < most_turn
        && sidestep < most_sidestep
        && (back.length() / leaving.length()).ln().abs() < most_change_of_pitch
}

fn is_alike(one: &Track, other: &Track) -> bool {
    (one.hole_size() / other.hole_size()).ln().abs() < SAME_PUNCH
        && one.paper().distance(other.paper()) < SAME_PAPER * one.contrast().min(other.contrast())
}
