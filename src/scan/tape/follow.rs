//! Follows a feed track from a seed, hole by hole, so that pitch and heading are always local.

use glam::Vec2;

use super::disc::{self, Disc};
use super::seeds::Seed;
use super::track::{Feed, Track};
use crate::scan::colour::Colour;
use crate::scan::geometry::Axes;
use crate::scan::pyramid::Pyramid;

/// Feed holes are 0.46 of a pitch across and code holes 0.72. Blur and home-made punches add some.
const FEED_SIZES: std::ops::Range<f32> = 0.25..0.68;
const MOST_MISSED: usize = 10;
/// Holes in a row that it takes to believe in a track again after losing it.
pub(super) const HOLES_TO_RESUME: usize = 3;
pub(super) const MOST_FRAMES: usize = 50_000;
/// The next hole's size over that of the last few.
const LIKE_SIZES: std::ops::Range<f32> = 0.6..1.3;
/// In pitches: how far a hole may be from where it is expected, and while a lost track is being resumed.
const NEAR: f32 = 0.38;
const NEAR_RESUMING: f32 = 0.2;
/// A step that differs from the usual one by this share of it shows a bend.
const BENDING: f32 = 0.07;
/// Stricter than usual, since a bend that is only imagined leads on to a code hole.
const LARGEST_ON_A_BEND: f32 = 1.15;
const NEAR_ON_A_BEND: f32 = 0.28;
/// In pixels. A shorter step is noise.
const LEAST_STEP: f32 = 3.0;
/// As shares of the last few holes' contrast: the least that the next has, and that it needs to be
/// believed by itself.
const FAINTEST: f32 = 0.08;
const PLAIN: f32 = 0.4;

pub(super) fn from_seed(pyramid: &Pyramid, seed: Seed) -> Option<Track> {
    let axes = Axes::square(seed.at, seed.step);
    let first = disc::locate(pyramid, axes);
    if !first.is_distinct() || !FEED_SIZES.contains(&first.size()) {
        return None;
    }
    let follow = |step: Vec2| Follower::new(pyramid, first, step).run();
    let (onward, back) = rayon::join(|| follow(seed.step), || follow(-seed.step));
    let is_loop = onward.len() > 20
        && onward.last().is_some_and(|last| last.at.distance(first.at) < 1.5 * seed.step.length());
    let mut feeds = if is_loop { Vec::new() } else { back };
    feeds.reverse();
    feeds.push(Feed::seen(first));
    feeds.extend(onward);
    (feeds.len() >= 2).then(|| Track(feeds).with_even_gaps())
}

/// What the last few holes were like.
#[derive(Clone, Copy)]
struct Follower<'a> {
    pyramid: &'a Pyramid,
    at: Vec2,
    /// The usual step of late, the very last, and how that differed from the one before.
    step: Vec2,
    last_step: Vec2,
    swerve: Vec2,
    /// From channel to channel. It stays the same where the step shortens as the tape turns away.
    breadth: f32,
    size: f32,
    contrast: f32,
    paper: Colour,
}

impl<'a> Follower<'a> {
    fn new(pyramid: &'a Pyramid, first: Disc, step: Vec2) -> Self {
        Self {
            pyramid,
            at: first.at,
            step,
            last_step: step,
            swerve: Vec2::ZERO,
            breadth: step.length(),
            size: first.size(),
            contrast: first.contrast(),
            paper: first.paper,
        }
    }

    fn run(mut self) -> Vec<Feed> {
        let (start, mut feeds) = (self.at, Vec::new());
        while feeds.len() < MOST_FRAMES {
            let Some((missed, discs)) =
                (0..=MOST_MISSED).find_map(|missed| Some((missed, self.resume(missed)?)))
            else {
                break;
            };
            feeds.extend(
                (1..=missed).map(|frame| Feed::inferred(self.at + self.step * frame as f32)),
            );
            for (index, disc) in discs.into_iter().enumerate() {
                if disc.at.distance(start) < 0.5 * self.step.length() {
                    return feeds;
                }
                self.accept(disc, if index == 0 { missed + 1 } else { 1 });
                feeds.push(Feed::seen(disc));
            }
        }
        feeds
    }

    /// The next holes, if the track goes on after `missed` frames.
    fn resume(&self, missed: usize) -> Option<Vec<Disc>> {
        if let Some(disc) = (missed == 0).then(|| self.round_a_bend()).flatten() {
            return Some(vec![disc]);
        }
        let first = self.hole_after(missed + 1)?;
        let is_same_paper =
            first.paper.distance(self.paper) < 0.25 * self.contrast + 0.05 * self.paper.x + 2.0;
        if is_same_paper && missed <= 1 && first.contrast() > PLAIN * self.contrast {
            return Some(vec![first]);
        }
        let (mut ahead, mut discs) = (Self { at: first.at, ..*self }, vec![first]);
        let mut frames = 1;
        while discs.len() < HOLES_TO_RESUME {
            let next = ahead.hole_after(frames);
            match next.filter(|next| {
                next.at.distance(ahead.at + ahead.step) < NEAR_RESUMING * ahead.step.length()
            }) {
                Some(next) => (ahead.at, frames) = (next.at, 1),
                None => return None,
            }
            discs.extend(next);
        }
        Some(discs)
    }

    fn hole_after(&self, frames: usize) -> Option<Disc> {
        self.hole_near(Axes::square(self.at + self.step * frames as f32, self.step))
    }

    /// Where tape ripples or curls, the usual step lags behind, and the holes are squeezed.
    fn round_a_bend(&self) -> Option<Disc> {
        let is_bending = self.last_step.distance(self.step) > BENDING * self.step.length()
            || self.step.length() < (1.0 - 2.0 * BENDING) * self.breadth;
        let next = |along: Vec2| {
            let across = along.perp().clamp_length_min(self.breadth);
            let disc = self.hole_near(Axes { origin: self.at + along, along, across })?;
            let is_sure = disc.is_distinct()
                && disc.contrast() > self.contrast / 2.0
                && disc.size() < LARGEST_ON_A_BEND * self.size
                && disc.at.distance(self.at + along) < NEAR_ON_A_BEND * along.length();
            is_sure.then_some(disc)
        };
        let steps = [self.last_step + self.swerve / 2.0, self.last_step + self.swerve];
        steps.into_iter().filter(|step| is_bending && step.length() >= LEAST_STEP).find_map(next)
    }

    fn hole_near(&self, axes: Axes) -> Option<Disc> {
        if !self.pyramid.contains(axes.origin) || axes.along.length() < LEAST_STEP {
            return None;
        }
        let disc = disc::locate(self.pyramid, axes);
        let is_like =
            LIKE_SIZES.contains(&(disc.size() / self.size)) && disc.size() < FEED_SIZES.end;
        let is_near = disc.at.distance(axes.origin) < NEAR * axes.along.length();
        let is_clear = disc.is_distinct() || disc.is_spot_beside(self.contrast);
        (is_like && is_near && is_clear && disc.contrast() > FAINTEST * self.contrast)
            .then_some(disc)
    }

    /// A tape's heading and its light change quickly, and the size of its holes slowly.
    fn accept(&mut self, disc: Disc, frames: usize) {
        let step = (disc.at - self.at) / frames as f32;
        (self.swerve, self.last_step) = (step - self.last_step, step);
        self.step = self.step.lerp(step, 0.3);
        self.breadth += 0.05 * (self.step.length() - self.breadth);
        self.at = disc.at;
        self.size += 0.1 * (disc.size() - self.size);
        self.contrast += 0.2 * (disc.contrast() - self.contrast);
        self.paper = self.paper.lerp(disc.paper, 0.4);
    }
}
