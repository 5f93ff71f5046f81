//! A feed track: the holes that were seen, and the frames that must lie between them.

use glam::Vec2;

use super::disc::Disc;
use crate::scan::colour::{self, Colour};
use crate::scan::statistics::{around, best, median};

/// Holes to look back over for the heading at an end.
const HEADING_HOLES: usize = 7;
/// In pitches. A longer step has passed over a hole.
const LONGEST_STEP: f32 = 1.45;
/// A gap that is further than this from a whole number of pitches cannot be counted.
const IN_STEP: f32 = 0.3;

#[derive(Clone, Copy, Debug)]
pub(super) struct Feed {
    pub at: Vec2,
    /// None where no hole was seen and the place is inferred.
    pub disc: Option<Disc>,
    /// The holes on either side are not a whole number of pitches apart, so the count is a guess.
    pub out_of_step: bool,
}

impl Feed {
    pub fn seen(disc: Disc) -> Self {
        Self { at: disc.at, disc: Some(disc), out_of_step: false }
    }

    pub fn inferred(at: Vec2) -> Self {
        Self { at, disc: None, out_of_step: false }
    }
}

/// One feed hole a frame. There are two at least.
#[derive(Clone, Debug)]
pub(super) struct Track(pub Vec<Feed>);

impl Track {
    pub fn discs(&self) -> impl Iterator<Item = &Disc> {
        self.0.iter().filter_map(|feed| feed.disc.as_ref())
    }

    pub fn hole_size(&self) -> f32 {
        median(self.discs().map(Disc::size))
    }

    pub fn contrast(&self) -> f32 {
        median(self.discs().map(Disc::contrast))
    }

    pub fn paper(&self) -> Colour {
        colour::median(self.discs().map(|disc| disc.paper))
    }

    /// Whether it is pale paper on a white lid, where edges and holes are only lines of shadow.
    pub fn is_pale(&self) -> bool {
        self.contrast() < 0.25 * self.paper().x && self.paper().x > 180.0
    }

    pub fn pitch(&self) -> f32 {
        median(self.0.windows(2).map(|pair| pair[0].at.distance(pair[1].at)))
    }

    /// The mean step over `reach` frames on each side.
    pub fn step_at(&self, frame: usize, reach: usize) -> Vec2 {
        let near = around(frame, reach, self.0.len());
        (self.0[near.end - 1].at - self.0[near.start].at) / (near.len() - 1).max(1) as f32
    }

    /// The way that it runs at a frame. Near an end, its curve is carried on.
    pub fn heading_at(&self, frame: usize) -> Vec2 {
        let reach = HEADING_HOLES.min((self.0.len() - 1) / 2);
        let middle = frame.clamp(reach, self.0.len() - 1 - reach);
        if middle == frame || reach < HEADING_HOLES {
            return self.step_at(frame, 5).normalize_or_zero();
        }
        let [before, at, after] = [middle - reach, middle, middle + reach].map(|at| self.0[at].at);
        let bend = (at - before).angle_to(after - at) / reach as f32;
        let turn = Vec2::from_angle(bend * (frame as f32 - middle as f32));
        turn.rotate(after - before).normalize_or_zero()
    }

    /// Each point with its nearest frame. They come in order along the track.
    pub fn beside(&self, points: impl Iterator<Item = Vec2>) -> Vec<(usize, Vec2)> {
        const REACH: usize = 12;
        let mut last = None;
        let with_frame = |point: Vec2| {
            let nearest = |frames: std::ops::Range<usize>| {
                best(frames, |&frame| -self.0[frame].at.distance_squared(point))
            };
            let near_last = last.and_then(|last: usize| {
                nearest(around(last, REACH, self.0.len()))
                    .filter(|frame| frame.abs_diff(last) < REACH)
            });
            last = near_last.or_else(|| nearest(0..self.0.len()));
            Some((last?, point))
        };
        points.filter_map(with_frame).collect()
    }

    /// The last hole, and the step that would lead on from it.
    pub fn end(&self) -> (Vec2, Vec2) {
        let last = self.0.len() - 1;
        (self.0[last].at, self.step_at(last, HEADING_HOLES))
    }

    pub fn start(&self) -> (Vec2, Vec2) {
        (self.0[0].at, -self.step_at(0, HEADING_HOLES))
    }

    /// Spreads the inferred frames of each gap along a smooth curve between the holes that bound
    /// it, as many as the pitch on both sides says.
    pub fn with_even_gaps(&self) -> Self {
        let runs: Vec<Track> = self.runs();
        let mut even: Vec<Feed> = Vec::new();
        for (index, run) in runs.iter().enumerate() {
            if let Some(before) = index.checked_sub(1).map(|before| &runs[before]) {
                even.extend(self.between(before, run));
            }
            even.extend(&run.0);
        }
        Self(even)
    }

    /// Stretches with no frame missing and no sudden change of pitch. Some have only one hole.
    fn runs(&self) -> Vec<Track> {
        let mut runs: Vec<Track> = Vec::new();
        for (frame, feed) in self.0.iter().enumerate().filter(|(_, feed)| feed.disc.is_some()) {
            let steps = self.0[around(frame, 3, self.0.len())]
                .windows(2)
                .map(|pair| pair[0].at.distance(pair[1].at));
            let follows = |last: &Feed| {
                last.disc.is_some() && last.at.distance(feed.at) < LONGEST_STEP * median(steps)
            };
            match runs.last_mut() {
                Some(run) if frame > 0 && follows(&self.0[frame - 1]) => run.0.push(*feed),
                _ => runs.push(Track(vec![*feed])),
            }
        }
        runs
    }

    fn between(&self, before: &Track, after: &Track) -> Vec<Feed> {
        let ((from, leaving), (to, arriving)) = (before.end(), after.start());
        let chord = to - from;
        let usual = chord.normalize_or_zero() * self.pitch_near(from);
        let leaving = if before.0.len() > 3 { leaving } else { usual };
        let arriving = if after.0.len() > 3 { -arriving } else { usual };
        // The length of a circular arc, to second order in its angle.
        let arc = chord.length() * (1.0 + leaving.angle_to(arriving).powi(2) / 24.0);
        let pitches = 2.0 * arc / (leaving.length() + arriving.length()).max(1.0);
        let steps = pitches.round().max(2.0);
        let frames = (1..steps as usize).map(|step| {
            // A cubic Hermite curve.
            let t = step as f32 / steps;
            let bend = (leaving * steps - chord) * (1.0 - t) - (arriving * steps - chord) * t;
            let at = from + chord * t + bend * t * (1.0 - t);
            Feed { out_of_step: (pitches - steps).abs() > IN_STEP, ..Feed::inferred(at) }
        });
        frames.collect()
    }

    fn pitch_near(&self, point: Vec2) -> f32 {
        let frame = self.0.iter().position(|feed| feed.at == point).unwrap_or(0);
        Track(self.0[around(frame, 12, self.0.len())].to_vec()).pitch()
    }
}

/// A feed hole of each track that is like this one and runs beside its middle.
pub(super) fn alongside(track: &Track, others: &[Track]) -> Vec<Vec2> {
    const LEAST_HOLES: usize = 15;
    let middle = track.0.len() / 2;
    let (at, step, size) = (track.0[middle].at, track.step_at(middle, 8), track.hole_size());
    let nearest = |other: &Track| {
        let frame = best(0..other.0.len(), |&frame| -other.0[frame].at.distance_squared(at))?;
        let other_step = other.step_at(frame, 8);
        let is_like = other_step.distance(step).min(other_step.distance(-step))
            < 0.06 * step.length()
            && other.discs().count() >= LEAST_HOLES
            && (other.hole_size() / size).ln().abs() < 0.12;
        is_like.then_some(other.0[frame].at)
    };
    others.iter().filter_map(nearest).collect()
}
