//! How many channels a tape has. Whole channels go unpunched, so the paper's edges decide.

use glam::Vec2;

use super::edges::{self, MOST_WINDOWS};
use super::lattice::{Lattice, Line};
use super::scale::PIXELS_A_PITCH;
use crate::medium::dimensions::tape;
use crate::scan::pyramid::Pyramid;

/// The cost of an edge that is not seen, and the most that one too far out can cost: the paper
/// may only be touching more paper.
const UNSEEN_EDGE: f32 = 5.0;

/// Every code punches channel 1 often. More paper behind a tape can make it seem a channel wider.
const UNUSED_FIRST_CHANNEL: f32 = 6.0;
/// Five channels on wider paper look like six with the last unpunched, but begin at the other side.
/// This leaves the two as rivals.
const UNUSED_SIXTH_CHANNEL: f32 = UNSEEN_EDGE - CLOSE / 2.0;
/// With fewer holes than this, an unused channel says nothing.
const TELLING_HOLES: usize = 20;
/// The costs of a gauge that reaches on to the next strip, and of one with a channel off the paper.
const NO_ROOM: f32 = 1.6 * UNSEEN_EDGE;
const OFF_PAPER: f32 = 3.0 * UNSEEN_EDGE;
/// The cost of holes outside a gauge grows as the logarithm of their number, times this.
const STRAYS: f32 = 6.0;
/// Each hole makes a stray count for less, by this share.
const BLOTS_A_HOLE: f32 = 0.02;
/// Tape with its track down the middle is rare, and of two that fit alike the narrower wins.
const SYMMETRIC: f32 = 1.0;
const A_CHANNEL: f32 = 0.01;
/// A gauge that costs less than this more than the best is its rival.
const CLOSE: f32 = 2.0;
/// An edge that costs less than this is where the gauge puts it.
const EDGE_FITS: f32 = 3.0;

/// One way for channels to lie about the track.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Gauge {
    pub channels: u8,
    /// Which side of the track bit 0 is on: -1 or 1.
    pub low_side: i32,
    /// The track runs down the middle, so nothing tells one side from the other.
    pub is_symmetric: bool,
}

impl Gauge {
    /// The channel of a bit, counted from the track.
    pub fn channel(&self, bit: u8) -> i32 {
        -self.low_side * tape::channel_offset(self.channels, bit)
    }

    pub fn holds(&self, channel: i32) -> bool {
        (0..self.channels).any(|bit| self.channel(bit) == channel)
    }

    /// In pitches from the track, on the negative side and on the positive.
    pub fn edges(&self) -> [f32; 2] {
        let width = tape::width(self.channels) / tape::PITCH;
        let low = if self.is_symmetric {
            width / 2.0
        } else {
            tape::feed_from_low_edge(self.channels) / tape::PITCH
        };
        if self.low_side < 0 { [low, width - low] } else { [width - low, low] }
    }
}

pub(super) struct Width {
    pub gauge: Gauge,
    /// How many of the paper's edges were seen where the gauge puts them.
    pub edges_seen: usize,
    /// A gauge that fits nearly as well and would give other values.
    pub rival: Option<Gauge>,
    /// Clear holes beyond the gauge's channels, but inside the paper or astride its edge.
    pub strays: Vec<Vec2>,
}

/// `neighbours` are feed holes of other strips, beside the middle of this one.
pub(super) fn measure(
    pyramid: &Pyramid,
    lattice: &Lattice,
    neighbours: &[Vec2],
    contrast: f32,
    stated: Option<u8>,
) -> Option<Width> {
    let room = [-1.0, 1.0].map(|side| room(lattice, neighbours, side));
    let edges = [0, 1].map(|side| {
        let mut edges = edges::find(pyramid, &lattice.lines, [-1.0, 1.0][side], contrast);
        edges.retain(|&edge| edge < room[side] + 0.5);
        edges
    });
    let is_used = |channel: i32| {
        lattice.punched.len() < TELLING_HOLES
            || lattice.punched.iter().any(|hole| hole.channel == channel)
    };
    let lacks_sixth = |gauge: &Gauge| {
        matches!(gauge.channels, 6 | 7)
            && (5..gauge.channels).all(|bit| !is_used(gauge.channel(bit)))
    };
    let is_off_paper = |gauge: &Gauge| {
        let outermost = gauge.channel(gauge.channels - 1);
        10 * lattice.punched.iter().filter(|hole| hole.channel == outermost).count()
            < lattice.lines.len()
            && lies_off_paper(pyramid, &lattice.lines, outermost as f32, contrast)
    };
    let is_inside = |channel: i32| {
        let side = usize::from(channel > 0);
        (channel.abs() as f32) < edges[side].first().map_or(room[side] - 0.4, |&edge| edge)
    };
    let lacks_room = |gauge: &Gauge| (0..2).any(|side| gauge.edges()[side] > room[side] + 0.17);
    let holes: Vec<_> = lattice.punched.iter().filter(|hole| is_inside(hole.channel)).collect();
    // The next channel out lies astride the paper's edge, so a hole there is of no other strip either.
    // It shows that what was taken for the edge is something else, or holds for only a part.
    let strays = |gauge: Gauge| {
        let is_stray = move |channel: i32| {
            !gauge.holds(channel) && (is_inside(channel) || gauge.holds(channel - channel.signum()))
        };
        lattice.punched.iter().filter(move |hole| is_stray(hole.channel))
    };
    let misfits = |gauge: &Gauge| [0, 1].map(|side| misfit(&edges[side], gauge.edges()[side]));
    let cost = |gauge: &Gauge| {
        let stray_share = strays(*gauge).count() as f32 / (1.0 + BLOTS_A_HOLE * holes.len() as f32);
        misfits(gauge).iter().sum::<f32>()
            + if lacks_room(gauge) { NO_ROOM } else { 0.0 }
            + if is_off_paper(gauge) { OFF_PAPER } else { 0.0 }
            + STRAYS * stray_share.ln_1p()
            + if gauge.is_symmetric { SYMMETRIC } else { 0.0 }
            + if is_used(gauge.channel(0)) { 0.0 } else { UNUSED_FIRST_CHANNEL }
            + if lacks_sixth(gauge) { UNUSED_SIXTH_CHANNEL } else { 0.0 }
            + A_CHANNEL * f32::from(gauge.channels)
    };
    let mut ranked: Vec<(f32, Gauge)> = gauges(stated).map(|gauge| (cost(&gauge), gauge)).collect();
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    let &(least, gauge) = ranked.first()?;
    let reads_alike = |other: &Gauge| {
        other.low_side == gauge.low_side
            && tape::low_channels(other.channels) == tape::low_channels(gauge.channels)
            || matches!(other.channels, 6 | 7) && gauge.channels == 6
    };
    let rivals =
        || ranked.iter().filter(|(cost, _)| *cost < least + CLOSE).map(|(_, other)| *other);
    let is_symmetric = gauge.channels == 6
        && rivals().any(|other| other.channels == 6 && other.low_side != gauge.low_side);
    Some(Width {
        gauge: Gauge { is_symmetric: gauge.is_symmetric || is_symmetric, ..gauge },
        edges_seen: misfits(&gauge).iter().filter(|&&misfit| misfit < EDGE_FITS).count(),
        rival: rivals().find(|other| !reads_alike(other)).filter(|_| !holes.is_empty()),
        strays: strays(gauge)
            .map(|hole| lattice.lines[hole.frame].channel(hole.channel as f32).origin)
            .collect(),
    })
}

/// Whether there is mostly something other than paper just beyond a channel. The wavy shadow of a
/// lifting edge hides that edge, and can pass for holes.
fn lies_off_paper(pyramid: &Pyramid, lines: &[Line], channel: f32, contrast: f32) -> bool {
    let some = || lines.iter().step_by(lines.len() / MOST_WINDOWS + 1);
    let is_off = |line: &&Line| {
        let level = pyramid.showing(line.axes.along.length(), PIXELS_A_PITCH);
        let [outer, inner] = [channel + 0.45 * channel.signum(), 1.5 * channel.signum()]
            .map(|channel| line.channel(channel).point(0.5, 0.0));
        pyramid.contains(outer) && level.at(outer).distance(level.at(inner)) > contrast / 2.0
    };
    3 * some().filter(is_off).count() > 2 * some().count()
}

/// Strips that touch show no edge, but the next one's paper takes up at least a narrow side.
fn room(lattice: &Lattice, neighbours: &[Vec2], side: f32) -> f32 {
    let narrowest = tape::feed_from_low_edge(5) / tape::PITCH;
    let axes = lattice.lines[lattice.lines.len() / 2].axes;
    let beside = neighbours.iter().map(|&at| axes.steps_to(at)).filter(|steps| steps.x.abs() < 3.0);
    let rooms = beside.map(|steps| steps.y * side - narrowest);
    rooms.filter(|&room| room > narrowest - 0.3).fold(f32::MAX, f32::min)
}

fn gauges(stated: Option<u8>) -> impl Iterator<Item = Gauge> {
    let kinds = [(5, false), (6, false), (6, true), (7, false), (8, false)].into_iter();
    let kinds = kinds.filter(move |(channels, _)| stated.is_none_or(|stated| stated == *channels));
    kinds.flat_map(|(channels, is_symmetric)| {
        [1, -1].map(|low_side| Gauge { channels, low_side, is_symmetric })
    })
}

/// The squared error of the likeliest edge in deviations, which grow with the distance from the track.
fn misfit(seen: &[f32], expected: f32) -> f32 {
    let cost = |&seen: &f32| {
        let deviation = 0.12 + 0.05 * expected;
        let cost = ((seen - expected) / deviation).powi(2);
        cost.min(if seen > expected { UNSEEN_EDGE } else { OFF_PAPER })
    };
    seen.iter().map(cost).reduce(f32::min).unwrap_or(UNSEEN_EDGE)
}
