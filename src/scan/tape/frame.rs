//! The frames of a strip, and the places of each that are sampled.

use glam::Vec2;

use super::lattice::{Lattice, Line};
use super::scale::PIXELS_A_PITCH;
use super::track::{Feed, Track};
use super::width::Gauge;
use crate::medium::{Cause, Doubt};
use crate::scan::colour;
use crate::scan::geometry::{Axes, compass};
use crate::scan::judge::{self, Places, Row, Stencil, Verdict};
use crate::scan::pyramid::Pyramid;
use crate::scan::statistics::around;

/// Frames looked at beyond the last feed hole. A V-shaped tear takes the feed track first.
pub(super) const BEYOND_THE_TRACK: usize = 12;
/// In pitches beyond the paper's edge: where the ground is sampled, clear of the paper's shadow.
const GROUND_BESIDE: f32 = 0.6;
/// What lies beside a tape is more tape if it has under this share of the feed holes' contrast.
const MORE_TAPE: f32 = 0.15;
/// That cannot be told where the feed holes have under this share of the paper's brightness.
const FAINT_FEED: f32 = 0.3;

pub(super) struct Frame {
    pub line: Line,
    pub feed: Feed,
    pub places: Vec<Verdict>,
    /// Whether it may have a hole beyond the channels that are read.
    pub may_have_more: bool,
}

impl Frame {
    fn unread(line: Line, feed: Feed) -> Self {
        Self { line, feed, places: Vec::new(), may_have_more: false }
    }

    pub fn pitch(&self) -> f32 {
        self.line.axes.along.length()
    }

    pub fn has_hole(&self) -> bool {
        self.places.iter().any(|place| place.is_hole() && place.unseen.is_none())
    }

    pub fn is_sure(&self) -> bool {
        self.places.iter().all(Verdict::is_sure) && !self.may_have_more
    }

    /// A hole beyond the channels has no bit to point at, and no other value to offer.
    pub fn doubt(&self, index: usize) -> Option<Doubt> {
        let holes = (1 << self.places.len()) - 1;
        let of_more = Doubt { index, cause: Cause::Unclear, holes, alternatives: Vec::new() };
        judge::doubt(index, &self.places).or(self.may_have_more.then_some(of_more))
    }

    pub fn distrust(&mut self) {
        self.places.iter_mut().for_each(Verdict::distrust);
    }

    pub fn mark_unseen(&mut self, cause: Cause) {
        self.places.iter_mut().for_each(|place| place.unseen = Some(cause));
    }
}

/// The frames of the track, with more at each end for as far as the paper may go on.
pub(super) fn extended(track: &Track, lines: &[Line]) -> Vec<Frame> {
    let beyond = |line: Line| Frame::unread(line, Feed::inferred(line.axes.origin));
    let before =
        (1..=BEYOND_THE_TRACK).rev().map(|frames| beyond(lines[0].advanced(-(frames as f32))));
    let after =
        (1..=BEYOND_THE_TRACK).map(|frames| beyond(lines[lines.len() - 1].advanced(frames as f32)));
    let own = lines.iter().zip(&track.0).map(|(&line, &feed)| Frame::unread(line, feed));
    before.chain(own).chain(after).collect()
}

pub(super) fn places<'a>(
    pyramid: &'a Pyramid,
    frames: &[Frame],
    lattice: &Lattice,
    gauge: Gauge,
) -> Places<'a> {
    let mut rows: Vec<Row> =
        (0..frames.len()).map(|frame| row(pyramid, frames, frame, gauge)).collect();
    for hole in lattice.punched.iter().filter(|hole| hole.is_full) {
        let bit = (0..gauge.channels).find(|&bit| gauge.channel(bit) == hole.channel);
        rows[BEYOND_THE_TRACK + hole.frame].marked |= bit.map_or(0, |bit| 1 << bit);
    }
    let across = (0..gauge.channels).map(|bit| gauge.channel(bit) as f32).collect();
    Places::sample(rows, across, &stencil(), pyramid.size())
}

fn row<'a>(pyramid: &'a Pyramid, frames: &[Frame], frame: usize, gauge: Gauge) -> Row<'a> {
    let line = frames[frame].line;
    let level =
        pyramid.showing(line.axes.along.length().min(line.axes.across.length()), PIXELS_A_PITCH);
    let within = |reach: usize| {
        frames[around(frame, reach, frames.len())].iter().filter_map(|frame| frame.feed.disc)
    };
    let reach = std::iter::successors(Some(2), |reach| Some(reach * 2))
        .find(|&reach| reach > frames.len() || within(reach).count() >= 3);
    let near = || within(reach.unwrap_or(frames.len()));
    let paper = colour::median(near().map(|disc| disc.paper));
    let [low, high] = gauge.edges();
    let beside =
        [-low - GROUND_BESIDE, high + GROUND_BESIDE].map(|channel| line.channel(channel).origin);
    let beside =
        beside.into_iter().filter(|&point| pyramid.contains(point)).map(|point| level.at(point));
    let through_feed = colour::median(near().map(|disc| disc.inside));
    // More tape may lie behind a frame or two.
    let faint =
        frames[frame].feed.disc.filter(|own| 2.0 * own.contrast() < through_feed.distance(paper));
    let through_feed = faint.map_or(through_feed, |own| paper + own.inside - own.paper);
    let beside = beside.filter(|ground| {
        ground.distance(paper) > MORE_TAPE * through_feed.distance(paper)
            || through_feed.distance(paper) < FAINT_FEED * paper.x
    });
    let grounds = std::iter::once(through_feed).chain(beside).collect();
    let places: Vec<Axes> =
        (0..gauge.channels).map(|bit| line.channel(gauge.channel(bit) as f32)).collect();
    Row { level, places, paper, grounds, marked: 0, is_anchored: frames[frame].feed.disc.is_some() }
}

/// In pitches. A code hole's radius is 0.36, and the next hole begins at 0.64.
fn stencil() -> Stencil {
    let ring = |radius: f32| compass::<12>().map(|way| way * radius);
    let spokes = compass::<6>();
    let corner = |at: usize| {
        let diagonal = compass::<4>()[at / 3].signum();
        diagonal * [Vec2::new(0.5, 0.5), Vec2::new(0.48, 0.38), Vec2::new(0.38, 0.48)][at % 3]
    };
    Stencil {
        core: std::array::from_fn(|at| spokes.get(at).map_or(Vec2::ZERO, |way| way * 0.11)),
        inner: ring(0.22),
        rim: ring(0.32),
        outer: ring(0.49),
        paper: std::array::from_fn(corner),
    }
}
