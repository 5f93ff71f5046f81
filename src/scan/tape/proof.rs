//! Whether a row of spots is a tape's feed track. Print, perforations and weave all have such
//! rows. Tape has larger holes on a lattice beside it, and paper of a standard width.

use glam::Vec2;

use super::PIXELS_A_PITCH;
use super::disc::{self, Disc};
use super::lattice::Lattice;
use super::strip::Frame;
use super::track::Track;
use super::width::{Gauge, Width};
use crate::scan::geometry::Axes;
use crate::scan::judge::Verdict;
use crate::scan::pyramid::Pyramid;
use crate::scan::statistics::median;

const SOME_HOLES: usize = 6;
const MANY_HOLES: usize = 12;

pub(super) struct Proof {
    /// Code holes on the lattice.
    holes: usize,
    /// Their size over the feed holes'. It is 1.56 by the standard.
    enlargement: f32,
    are_round: bool,
    is_pale: bool,
    /// Whether both edges were seen, with something other than paper beyond one of them.
    pub lies_on_ground: bool,
}

impl Proof {
    /// None where the track is plainly not a tape's.
    pub fn gather(
        pyramid: &Pyramid,
        track: &Track,
        lattice: &Lattice,
        width: &Width,
    ) -> Option<Self> {
        let holes: Vec<_> =
            lattice.punched.iter().filter(|hole| width.gauge.holds(hole.channel)).collect();
        let sample = holes.iter().step_by(holes.len() / 16 + 1);
        let discs: Vec<Disc> = sample
            .map(|hole| {
                disc::locate(pyramid, lattice.lines[hole.frame].channel(hole.channel as f32))
            })
            .collect();
        let is_pale = track.is_pale();
        let proof = Self {
            is_pale,
            holes: holes.len(),
            enlargement: median(discs.iter().map(Disc::size)) / track.hole_size(),
            are_round: median(discs.iter().map(|disc| disc.closure)) > 0.3,
            lies_on_ground: width.edges_seen == 2
                && (is_pale || has_ground_beside(pyramid, track, lattice, width.gauge)),
        };
        let seen = track.discs().count();
        let share_seen = seen as f32 / track.0.len() as f32;
        let has_larger_holes = proof.are_round && proof.enlargement > 1.2;
        let is_likely = match (proof.holes, proof.lies_on_ground) {
            (MANY_HOLES.., true) => proof.are_round && proof.enlargement > 0.95,
            (MANY_HOLES.., false) => {
                // Stray holes may be those of a tape that touches this one.
                let is_plain = proof.enlargement > 1.35 && share_seen >= 0.9 && seen >= 20;
                has_larger_holes
                    && share_seen >= 0.6
                    && (is_plain || 5 * width.strays.len() <= proof.holes)
            }
            (SOME_HOLES.., true) => has_larger_holes && share_seen >= 0.8,
            (_, true) => seen >= 10 && share_seen >= 0.7 && track.hole_size() < 0.6,
            (_, false) => false,
        };
        let is_likely = is_likely && proof.enlargement < 2.4;
        is_likely.then_some(proof)
    }

    pub fn has_few_holes(&self) -> bool {
        self.holes < SOME_HOLES
    }

    /// Without ground on both sides to go by, the holes themselves have to be crisp.
    pub fn is_borne_out(&self, frames: &[Frame]) -> bool {
        self.lies_on_ground
            || 2 * count(frames, |hole| hole.is_crisp) > count(frames, |_| true).max(self.holes)
    }

    /// Whether the holes are too blurred or faint for their sizes to show, or to be found again.
    pub fn is_smeared(&self, frames: &[Frame]) -> bool {
        let is_blurred =
            self.enlargement < 1.18 || 10 * count(frames, |hole| hole.is_crisp) < self.holes;
        self.holes >= SOME_HOLES
            && (10 * count(frames, |_| true) < 6 * self.holes || is_blurred && !self.is_pale)
    }
}

/// Cloth and perforated sheet have rows of like spots side by side. Tape has one feed track.
pub(super) fn is_in_weave(pyramid: &Pyramid, track: &Track) -> bool {
    const PROBES: usize = 8;
    let (size, contrast) = (track.hole_size(), track.contrast());
    let sizes = |aside: Vec2| {
        let frames = (0..PROBES).map(|probe| (2 * probe + 1) * track.0.len() / (2 * PROBES));
        frames.map(move |frame| {
            let axes = Axes::square(track.0[frame].at, track.step_at(frame, 3));
            let disc = disc::locate(pyramid, axes.moved(aside.x, aside.y));
            if disc.closure > 0.3 && disc.contrast() > 0.5 * contrast {
                disc.size() / size
            } else {
                0.0
            }
        })
    };
    let is_twin_row =
        |aside: Vec2| sizes(aside).filter(|size| !(0.8..1.15).contains(size)).nth(1).is_none();
    let code_holes = || [Vec2::Y, -Vec2::Y].into_iter().flat_map(sizes).filter(|&size| size > 1.25);
    [(0.0, 1.0), (0.0, -1.0), (0.5, 0.8), (0.5, -0.8)].map(Vec2::from).into_iter().any(is_twin_row)
        && code_holes().count() < 3
}

fn count(frames: &[Frame], is_counted: impl Fn(&Verdict) -> bool) -> usize {
    let places = frames.iter().flat_map(|frame| &frame.places);
    places.filter(|place| place.is_hole() && place.unseen.is_none() && is_counted(place)).count()
}

fn has_ground_beside(pyramid: &Pyramid, track: &Track, lattice: &Lattice, gauge: Gauge) -> bool {
    let (level, contrast) = (pyramid.showing(track.pitch(), PIXELS_A_PITCH), track.contrast());
    let [low, high] = gauge.edges();
    [(-1.0, low), (1.0, high)].into_iter().any(|(side, edge)| {
        let frames =
            track.0.iter().zip(&lattice.lines).filter_map(|(feed, line)| Some((feed.disc?, line)));
        let is_ground = frames.enumerate().map(|(index, (disc, line))| {
            let beyond = line
                .channel(side * (edge + 0.3 + 0.1 * (index % 4) as f32))
                .point(0.37 * (index % 3) as f32, 0.0);
            level.at(beyond).distance(disc.paper) > 0.3 * contrast
        });
        4 * is_ground.filter(|&is_ground| is_ground).count() >= 3 * track.discs().count()
    })
}
