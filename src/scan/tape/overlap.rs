//! What strips mean for one another: one found twice, one's shadow, one across another.

use glam::Vec2;

use super::frame::Frame;
use super::strip::Strip;
use super::track::Track;
use crate::medium::Cause;
use crate::scan::judge;
use crate::scan::search::Note;

/// Whether a track adds nothing to the strips already read, as a row of their code holes does.
pub(super) fn is_within(track: &Track, strips: &[Strip]) -> bool {
    const LEAST_NEW_HOLES: usize = 5;
    let is_new = |at: Vec2| {
        !strips
            .iter()
            .any(|strip| strip.covers(at, 0.0) || strip.track.0.iter().any(|feed| feed.at == at))
    };
    track.discs().filter(|disc| is_new(disc.at)).take(LEAST_NEW_HOLES).count() < LEAST_NEW_HOLES
}

/// Whether one track runs so near another that it may be a row of that one's code holes.
pub(super) fn may_share_paper(one: &Track, other: &Track) -> bool {
    let (middle, step) = (one.0[one.0.len() / 2].at, other.step_at(other.0.len() / 2, 8));
    other.0.iter().any(|feed| feed.at.distance(middle) < 6.0 * step.length())
}

/// A coarse copy of the picture may have given part of what a finer one gave whole.
pub(super) fn drop_duplicates(strips: &mut Vec<Strip>) {
    strips.sort_by_key(|strip| std::cmp::Reverse(strip.frames.len()));
    for strip in std::mem::take(strips) {
        let covered = strip
            .frames
            .iter()
            .filter(|frame| strips.iter().any(|kept| kept.covers(frame.feed.at, 0.0)));
        // A weave along a tape's edge looks like a feed track, with that tape for its paper.
        let places = || strip.frames.iter().flat_map(|frame| &frame.places);
        let borrowed =
            places().filter(|place| strips.iter().any(|kept| kept.covers(place.at, 0.0)));
        let is_fringe = strip.frames.len() < 40
            && 3 * borrowed.count() > places().count()
            && places().filter(|place| place.is_crisp && place.is_sure()).count() < 8;
        if 10 * covered.count() <= 7 * strip.frames.len() && !is_fringe {
            strips.push(strip);
        }
    }
}

/// Light through the holes of a lifted tape draws a false tape beside it: light spots on dark,
/// that lack the edges of paper or repeat the holes of the true one.
pub(super) fn drop_shadows(strips: &mut Vec<Strip>, notes: &mut Vec<Note>) {
    let is_shadow = |shadow: &Strip| {
        let doubtful = shadow.frames.iter().filter(|frame| !frame.is_sure()).count();
        let is_poor = !shadow.proof.lies_on_ground
            || shadow.proof.has_few_holes()
            || 5 * doubtful > shadow.frames.len();
        let casts_it = |tape: &Strip| {
            !tape.has_light_holes && is_beside(shadow, tape) && (is_poor || repeats(shadow, tape))
        };
        shadow.has_light_holes && strips.iter().any(casts_it)
    };
    let mut shadows = strips.iter().map(is_shadow).collect::<Vec<_>>().into_iter();
    strips.retain(|strip| {
        let is_shadow = shadows.next().unwrap_or(false);
        if is_shadow {
            let text =
                "spots like a tape's were passed over as light that falls through its holes".into();
            notes.push(Note { at: middle(strip).feed.at, text });
        }
        !is_shadow
    });
}

fn middle(strip: &Strip) -> &Frame {
    &strip.frames[strip.frames.len() / 2]
}

fn is_beside(one: &Strip, other: &Strip) -> bool {
    let (one, other) = (middle(one).line.axes, middle(other).line.axes);
    one.along.normalize_or_zero().dot(other.along.normalize_or_zero()).abs() > 0.85
        && other.steps_to(one.origin).y.abs() < 40.0
}

fn repeats(shadow: &Strip, tape: &Strip) -> bool {
    const RUN: usize = 5;
    let values = |strip: &Strip| -> Vec<u16> {
        strip.frames.iter().map(|frame| judge::value(&frame.places)).collect()
    };
    let (shadow, tape) = (values(shadow), values(tape));
    let runs = || shadow.windows(RUN).filter(|run| run.iter().any(|&value| value != 0));
    let is_in_tape = |run: &&[u16]| {
        tape.windows(RUN).any(|other| other == *run || other.iter().rev().eq(run.iter()))
    };
    2 * runs().filter(is_in_tape).count() >= runs().count()
}

/// Through a hole of the upper tape only the lower one shows, and the lower is simply hidden.
pub(super) fn mark_crossings(strips: &mut [Strip]) {
    for index in 0..strips.len() {
        let (before, rest) = strips.split_at_mut(index);
        let Some((strip, after)) = rest.split_first_mut() else { continue };
        let is_covered = |at: Vec2, margin: f32| {
            before.iter().chain(&*after).any(|other| other.covers(at, margin))
        };
        strip.width.strays.retain(|&stray| !is_covered(stray, 0.0));
        for place in strip.frames.iter_mut().flat_map(|frame| &mut frame.places) {
            if is_covered(place.at, if place.is_hole() && place.is_sure() { -0.5 } else { 0.1 }) {
                place.unseen = Some(Cause::Hidden);
            }
        }
    }
}
