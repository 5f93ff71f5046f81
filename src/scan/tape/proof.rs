//! Whether a row of spots is a tape's feed track. Print, perforations and weave all have such
//! rows. Tape has larger holes on a lattice beside it, and paper of a standard width.

use glam::Vec2;

use super::disc::{self, Disc};
use super::frame::Frame;
use super::lattice::{Lattice, Line};
use super::scale::PIXELS_A_PITCH;
use super::track::Track;
use super::width::{Gauge, Width};
use crate::scan::geometry::Axes;
use crate::scan::network::Chart;
use crate::scan::pyramid::Pyramid;
use crate::scan::statistics::median;

const SOME_HOLES: usize = 6;
const MANY_HOLES: usize = 12;
const LONG_LEADER: usize = 24;
/// A code hole is 1.56 times as wide as a feed hole. Blur makes them more alike.
const LEAST_ENLARGEMENT: f32 = 1.18;
/// The step to the next frame over that to the next channel. A card's columns and rows have 0.35.
const MOST_CROWDED: f32 = 0.45;
/// The share of the spots that the network has to take for feed holes: on a ground, where the holes
/// alone show it to be tape, and where nothing else does.
const FED: f32 = 0.5;
const FED_BY_HOLES: f32 = 0.7;
const FED_ALONE: f32 = 0.9;
/// As a share of the feed holes' contrast: how unlike the paper a ground is.
const GROUND: f32 = 0.3;
/// Over a feed hole's size: that of a spot like it, and the least of a code hole.
const TWIN_SIZES: std::ops::Range<f32> = 0.8..1.15;
const CODE_SIZE: f32 = 1.25;
/// In steps from a spot of a weave to the next row's, whether the rows are square or staggered.
const NEXT_ROWS: [(f32, f32); 4] = [(0.0, 1.0), (0.0, -1.0), (0.5, 0.8), (0.5, -0.8)];

pub(super) struct Proof {
    /// Code holes on the lattice.
    holes: usize,
    /// Whether the network takes the spots for feed holes.
    pub is_fed: bool,
    pub is_tape: bool,
    /// Whether the two sizes of hole look alike, which is beyond what the network was trained on.
    pub is_blurred: bool,
    /// Whether both edges were seen, with something other than paper beyond one of them.
    pub lies_on_ground: bool,
}

impl Proof {
    pub fn gather(
        pyramid: &Pyramid,
        track: &Track,
        lattice: &Lattice,
        width: &Width,
        fed_share: f32,
    ) -> Self {
        let holes: Vec<_> =
            lattice.punched.iter().filter(|hole| width.gauge.holds(hole.channel)).collect();
        let sample = holes.iter().step_by(holes.len() / 16 + 1);
        let discs: Vec<Disc> = sample
            .map(|hole| {
                disc::locate(pyramid, lattice.lines[hole.frame].channel(hole.channel as f32))
            })
            .collect();
        let are_larger = median(discs.iter().map(Disc::size))
            > LEAST_ENLARGEMENT * track.hole_size()
            && median(discs.iter().map(|disc| disc.closure)) > disc::CLOSED;
        let lies_on_ground = width.edges_seen == 2
            && (track.is_pale() || has_ground_beside(pyramid, track, lattice, width.gauge));
        let (seen, is_fed) = (track.discs().count(), fed_share > FED);
        let is_unbroken = 10 * seen >= 7 * track.0.len();
        // A card's rows of digits have nothing between them, where a tape's nearest channels lie.
        let inner = holes.iter().filter(|hole| hole.channel.abs() == 1);
        let has_inner_holes = 20 * inner.count() >= holes.len();
        let has_one_edge =
            || width.edges_seen > 0 && has_ground_beside(pyramid, track, lattice, width.gauge);
        let is_tape = match (holes.len(), lies_on_ground) {
            (MANY_HOLES.., true) => is_fed || are_larger && is_unbroken && fed_share > 0.0,
            (MANY_HOLES.., false) => fed_share > FED_BY_HOLES && are_larger && has_inner_holes,
            (SOME_HOLES.., true) => is_fed,
            (_, true) => is_fed && seen >= 10 && is_unbroken,
            // Leader whose edge lifts.
            (_, false) => {
                fed_share > FED_ALONE && seen >= LONG_LEADER && is_unbroken && has_one_edge()
            }
        };
        let is_tape =
            is_tape && median(lattice.lines.iter().map(Line::foreshortening)) > MOST_CROWDED;
        let is_blurred = holes.len() >= SOME_HOLES && !are_larger && !track.is_pale();
        Self { holes: holes.len(), is_fed, is_tape, is_blurred, lies_on_ground }
    }

    pub fn has_few_holes(&self) -> bool {
        self.holes < SOME_HOLES
    }
}

/// Of the track's spots that the network has been shown, the share that it takes for feed holes.
pub(super) fn fed_share(frames: &[Frame], chart: &Chart) -> f32 {
    let spots = (0..frames.len()).filter(|&frame| frames[frame].feed.disc.is_some());
    let odds: Vec<f32> =
        spots.filter_map(|frame| chart.other_odds(Vec2::X * frame as f32)).collect();
    odds.iter().filter(|&&odds| odds > 0.0).count() as f32 / odds.len().max(1) as f32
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
            if disc.is_spot_beside(contrast) { disc.size() / size } else { 0.0 }
        })
    };
    let is_twin_row =
        |aside: Vec2| sizes(aside).filter(|size| !TWIN_SIZES.contains(size)).nth(1).is_none();
    let code_holes =
        || [Vec2::Y, -Vec2::Y].into_iter().flat_map(sizes).filter(|&size| size > CODE_SIZE);
    NEXT_ROWS.map(Vec2::from).into_iter().any(is_twin_row) && code_holes().count() < 3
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
            level.at(beyond).distance(disc.paper) > GROUND * contrast
        });
        4 * is_ground.filter(|&is_ground| is_ground).count() >= 3 * track.discs().count()
    })
}
