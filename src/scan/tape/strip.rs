//! From a feed track to a judged strip, or to the finding that the track is not a tape's.

use glam::Vec2;

use super::frame::Frame;
use super::proof::{self, Proof};
use super::ribbon::Ribbon;
use super::settle::{Settled, astray, settle};
use super::track::Track;
use super::width::Width;
use crate::medium::Cause;
use crate::scan::colour::Colour;
use crate::scan::judge::{self, Row, Verdict};
use crate::scan::pyramid::Pyramid;
use crate::scan::statistics::{around, best, median};

/// With more frames than this between two feed holes, their number is not certain.
const LONGEST_SAFE_GAP: usize = 8;

/// In pitches. A hole so far from its place is on the way to the next frame's.
const SLIPPING: f32 = 0.25;
/// Frames that a lattice takes to slip by a whole one.
const SLIP_LENGTH: usize = 4;
/// As a share of the paper's brightness.
const FAINT: f32 = 0.15;
/// What turning away by 45° leaves of a step, and how many frames each way that is judged against.
const CURLED: f32 = 0.71;
const CURL_REACH: usize = 10;
/// A feed hole's place has a colour if it is within this share of the way from paper to ground.
const ALIKE: f32 = 0.35;

pub(super) struct Strip {
    pub track: Track,
    pub frames: Vec<Frame>,
    pub width: Width,
    pub has_light_holes: bool,
    pub proof: Proof,
}

impl Strip {
    /// `others` are the tracks that may be of strips beside it.
    pub fn read(
        pyramid: &Pyramid,
        track: &Track,
        others: &[Track],
        channels: Option<u8>,
    ) -> Option<Self> {
        if proof::is_in_weave(pyramid, track) {
            return None;
        }
        let Settled { track, mut width, proof, may_be_six, mut frames, places, survey, mut chart } =
            settle(pyramid, track, others, channels)?;
        let lines: Vec<_> = frames.iter().map(|frame| frame.line).collect();
        let verdicts =
            judge::judge(&places, &survey, &mut chart, &Ribbon { pyramid, lines: &lines });
        for (frame, verdicts) in frames.iter_mut().zip(verdicts) {
            frame.places = verdicts;
        }
        discount_lone_marks(&mut frames);
        doubt_slips(&mut frames, &astray(&chart, &track, &width, SLIPPING));
        doubt_curls(&mut frames);
        mark_gaps(&mut frames, &places.rows);
        if may_be_six && drop_unpunched_seventh(&mut frames) {
            width.gauge.channels = 6;
        }
        let has_light_holes = median(track.discs().map(|disc| disc.inside.x - disc.paper.x)) > 0.0;
        Some(Self { track, frames, width, proof, has_light_holes })
    }

    /// Whether it could not be rows of print, such as a card's digits.
    pub fn is_unmistakable(&self) -> bool {
        self.proof.lies_on_ground && !self.proof.is_blurred && !self.has_strays()
    }

    /// Whether its ground is so like its paper that many holes hardly show. Some may not show at all.
    pub fn fades(&self) -> bool {
        let punched = || self.frames.iter().filter(|frame| frame.has_hole());
        let is_unclear = |place: &Verdict| place.unseen.is_none() && !place.is_sure();
        let unclear = punched().filter(|frame| frame.places.iter().any(is_unclear)).count();
        self.track.contrast() < FAINT * self.track.paper().x
            && unclear >= (punched().count() / 8).max(4)
    }

    pub fn has_strays(&self) -> bool {
        self.width.strays.len() > 2 + self.frames.len() / 30
    }

    /// Too few to put the width in question, they still do so for their own frames.
    pub fn doubt_frames_with_strays(&mut self) {
        for &stray in &self.width.strays {
            let apart = |frame: &&mut Frame| -frame.line.axes.origin.distance_squared(stray);
            best(self.frames.iter_mut(), apart).into_iter().for_each(|it| it.may_have_more = true);
        }
    }

    /// Whether `point` is on the paper, or within `margin` pitches of its sides.
    pub fn covers(&self, point: Vec2, margin: f32) -> bool {
        let nearest = |frames: std::iter::StepBy<std::ops::Range<usize>>| {
            best(frames, |&frame| -self.frames[frame].line.axes.origin.distance_squared(point))
        };
        let count = self.frames.len();
        let stride = count.isqrt().max(1);
        let frame = nearest((0..count).step_by(stride))
            .and_then(|near| nearest(around(near, stride, count).step_by(1)));
        frame.is_some_and(|frame| {
            let (steps, [low, high]) =
                (self.frames[frame].line.axes.steps_to(point), self.width.gauge.edges());
            steps.x.abs() < 3.0 && (-low - margin..high + margin).contains(&steps.y)
        })
    }
}

/// Unless it may have a hole. A frame whose seventh place is unclear stays in doubt.
fn drop_unpunched_seventh(frames: &mut [Frame]) -> bool {
    let seventh = |frame: &Frame| Some(frame.places[6]).filter(|_| frame.feed.disc.is_some());
    if frames.iter().filter_map(seventh).any(|place| place.is_hole() && place.unseen.is_none()) {
        return false;
    }
    for frame in frames {
        frame.may_have_more =
            seventh(frame).is_some_and(|place| place.unseen.is_none() && !place.is_sure());
        frame.places.truncate(6);
    }
    true
}

/// One hole off the lattice is a blot. Several together show that it is slipping, and then holes near
/// them that do lie on places may be on another frame's.
fn doubt_slips(frames: &mut [Frame], astray: &[usize]) {
    let pairs = astray.windows(2).filter(|pair| pair[1] - pair[0] <= 2 * SLIP_LENGTH);
    let slipping: Vec<usize> = pairs.flatten().copied().collect();
    for (index, frame) in frames.iter_mut().enumerate() {
        if frame.line.is_contested || slipping.iter().any(|at| at.abs_diff(index) <= SLIP_LENGTH) {
            frame.distrust();
        }
    }
}

/// Where tape curls away from the camera, feed holes run together and frames can be lost.
fn doubt_curls(frames: &mut [Frame]) {
    for index in 0..frames.len() {
        let near = frames[around(index, CURL_REACH, frames.len())].iter().map(Frame::pitch);
        let is_crowded = frames[index].pitch() < CURLED * near.fold(0.0, f32::max);
        if is_crowded && frames[index].line.foreshortening() < CURLED {
            let beside = around(index, 1, frames.len());
            frames[beside].iter_mut().for_each(Frame::distrust);
        }
    }
}

/// Leader is written on, and seldom has a hole alone. An unclear mark there is read as paper.
fn discount_lone_marks(frames: &mut [Frame]) {
    let is_punched =
        |frame: &Frame| frame.places.iter().any(|place| place.is_sure() && place.is_hole());
    for index in 0..frames.len() {
        let near = &frames[around(index, 3, frames.len())];
        if !near.iter().any(is_punched) && near.iter().filter(|frame| frame.has_hole()).count() <= 2
        {
            let places = frames[index].places.iter_mut().filter(|place| place.unseen.is_none());
            places.for_each(|place| place.odds = place.odds.min(judge::SUSPECT));
        }
    }
}

/// Where feed holes are missing but not torn open, something lies over the tape.
fn mark_gaps(frames: &mut [Frame], rows: &[Row]) {
    let seen: Vec<usize> =
        (0..frames.len()).filter(|&frame| frames[frame].feed.disc.is_some()).collect();
    for gap in seen.windows(2).map(|pair| pair[0] + 1..pair[1]).filter(|gap| !gap.is_empty()) {
        let feed_colour = |frame: usize| rows[frame].level.at(frames[frame].line.axes.origin);
        let is_like = |frame: usize, model: Colour| {
            feed_colour(frame).distance(model)
                < ALIKE * rows[frame].grounds[0].distance(rows[frame].paper)
        };
        let is_shut = |frame: &usize| !is_like(*frame, rows[*frame].grounds[0]);
        let shut: Vec<usize> = gap.clone().filter(is_shut).collect();
        let has_hole_between = |&frame: &usize| {
            let (row, axes) = (&rows[frame], frames[frame].line.axes);
            let between = [-0.5, 0.5].map(|along| row.level.at(axes.point(along, 0.0)));
            let is_open = |seen: &Colour| seen.distance(row.grounds[0]) < seen.distance(row.paper);
            between.iter().any(is_open) && is_like(frame, row.paper)
        };
        let is_lost = gap.len() > LONGEST_SAFE_GAP
            || frames[gap.start].feed.out_of_step
            || shut.iter().any(has_hole_between);
        // A cover of the paper's own colour has no visible border, and may lie aslant.
        let is_camouflaged = shut.len() >= 2
            && 2 * shut.iter().filter(|&&frame| is_like(frame, rows[frame].paper)).count()
                > shut.len();
        let doubted: Vec<usize> = match (is_lost, is_camouflaged) {
            (_, true) => (gap.start.saturating_sub(2)..(gap.end + 2).min(frames.len())).collect(),
            (true, _) => gap.collect(),
            _ => shut.into_iter().filter(|&frame| !frames[frame].has_hole()).collect(),
        };
        doubted.into_iter().for_each(|frame| frames[frame].mark_unseen(Cause::Hidden));
    }
}
