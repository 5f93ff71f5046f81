//! Parts a track that has been followed, or bridged, from one tape on to another.

use super::scale::PIXELS_A_PITCH;
use super::track::Track;
use super::{lattice, width};
use crate::medium::dimensions::tape;
use crate::scan::geometry::Axes;
use crate::scan::pyramid::Pyramid;

/// Two tapes that lie end to end lose at least so many frames between them.
const LEAST_PARTING: usize = 3;
/// The fewest frames beside a gap that show what the paper is like, and the most that are looked at.
const SIDE_FRAMES: [usize; 2] = [12, 40];
/// One paper's hue differs by under this share of its brightness, or of `DARK` if that is more.
const SAME_HUE: f32 = 0.08;
const DARK: f32 = 100.0;
/// In radians. Headings that differ by less are one straight line.
const STRAIGHT: f32 = 0.04;
/// In pitches from the track: beyond the edge of the widest tape.
const BESIDE_THE_TAPE: f32 = 7.0;
/// Between the channels of the narrowest tape, where there is always paper.
const ALWAYS_PAPER: [f32; 6] = [-2.5, -1.5, -0.5, 0.5, 1.5, 2.5];
/// Bare ground is within this share of the way from its own colour to the paper's.
const BARE: f32 = 0.2;

/// Parts a track at each gap where the paper's width changes, or its hue, or the bare ground shows right
/// across. Two tapes seldom lie exactly in line and in step, so only the width can part those.
pub(super) fn parts(pyramid: &Pyramid, track: &Track) -> Vec<Track> {
    let (mut parts, mut start) = (Vec::new(), 0);
    let seen: Vec<usize> =
        (0..track.0.len()).filter(|&frame| track.0[frame].disc.is_some()).collect();
    for pair in seen.windows(2).filter(|pair| pair[1] > pair[0] + 1) {
        let bare = (pair[0] + 1..pair[1]).filter(|&frame| is_bare(pyramid, track, frame, pair[0]));
        let sides = sides(track, pair[0], pair[1]);
        let is_broken = || bare.count() >= 2 || sides.as_ref().is_some_and(differ_in_hue);
        if !is_dead_straight(track, pair[0], pair[1]) && is_broken()
            || sides.as_ref().is_some_and(|sides| differ_in_width(pyramid, sides))
        {
            parts.push(Track(track.0[start..=pair[0]].to_vec()));
            start = pair[1];
        }
    }
    parts.push(Track(track.0[start..].to_vec()));
    parts.retain(|part| part.0.len() >= 2);
    parts
}

/// The stretches on either side of a gap, if it could part two tapes and they are long enough to compare.
fn sides(track: &Track, before: usize, after: usize) -> Option<[Track; 2]> {
    let [least, most] = SIDE_FRAMES;
    let sides = [before.saturating_sub(most)..before + 1, after..track.0.len().min(after + most)];
    (after - before > LEAST_PARTING)
        .then(|| sides.map(|frames| Track(track.0[frames].to_vec())))
        .filter(|sides| sides.iter().all(|side| side.discs().count() >= least))
}

fn differ_in_hue(sides: &[Track; 2]) -> bool {
    let [one, other] = sides.each_ref().map(|side| side.paper() / side.paper().x.max(DARK));
    (one - other).with_x(0.0).length() > SAME_HUE
}

fn differ_in_width(pyramid: &Pyramid, sides: &[Track; 2]) -> bool {
    let possible_widths = |side: &Track| {
        let lattice = lattice::first(pyramid, side);
        let width = width::measure(pyramid, &lattice, &[], side.contrast(), None)?;
        let gauges = [width.gauge, width.rival.unwrap_or(width.gauge)];
        (width.edges_seen == 2).then(|| gauges.map(|gauge| tape::width(gauge.channels)))
    };
    let [one, other] = sides.each_ref().map(possible_widths);
    one.zip(other).is_some_and(|(one, other)| !one.iter().any(|width| other.contains(width)))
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
    let most_pitches_out = (0.15 + 0.01 * frames).min(0.3);
    expected.distance(track.0[after].at) < most_pitches_out * leaving.length()
        && leaving.angle_to(arriving).abs() < STRAIGHT
}

/// Whether the line of `frame` looks like what lies beside the tape before the gap, not like paper.
fn is_bare(pyramid: &Pyramid, track: &Track, frame: usize, last_seen: usize) -> bool {
    let Some(disc) = track.0[last_seen].disc else { return false };
    let level = pyramid.showing(track.step_at(frame, 2).length(), PIXELS_A_PITCH / 4.0);
    let beside = Axes::square(
        track.0[last_seen.saturating_sub(6)].at,
        track.step_at(last_seen.saturating_sub(6), 3),
    );
    let grounds = [
        level.at(beside.point(0.0, -BESIDE_THE_TAPE)),
        level.at(beside.point(0.0, BESIDE_THE_TAPE)),
        disc.inside,
    ];
    let line = Axes::square(track.0[frame].at, track.step_at(frame, 2));
    ALWAYS_PAPER.into_iter().all(|across| {
        let seen = level.at(line.point(0.0, across));
        grounds.iter().any(|ground| seen.distance(*ground) < BARE * ground.distance(disc.paper))
    })
}
