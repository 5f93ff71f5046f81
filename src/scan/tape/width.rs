//! How many channels a tape has. Whole channels go unpunched, so the paper's edges decide.

use glam::Vec2;

use super::lattice::{Lattice, Line};
use super::scale::PIXELS_A_PITCH;
use crate::medium::dimensions::tape;
use crate::scan::colour::Colour;
use crate::scan::pyramid::Pyramid;
use crate::scan::statistics::{median, quantile, quantile_of};

const WINDOW: usize = 5;
const MOST_WINDOWS: usize = 24;
/// The search for an edge, in tenths of a pitch from the feed track.
const SEARCH: std::ops::Range<usize> = 15..72;
/// The cost of an edge that is not seen, and the most that one too far out can cost: the paper
/// may only be touching more paper.
const UNSEEN_EDGE: f32 = 5.0;

/// Every code punches channel 1 often. More paper behind a tape can make it seem a channel wider.
const UNUSED_FIRST_CHANNEL: f32 = 6.0;
/// A gauge that costs less than this more than the best is its rival.
const CLOSE: f32 = 2.0;
/// An edge that costs less than this is where the gauge puts it.
const EDGE_FITS: f32 = 3.0;
/// A plain edge, and a seam against more paper, as shares of the holes' contrast.
const EDGE_CONTRASTS: [f32; 2] = [0.3, 0.08];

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
    /// Clear holes beyond the gauge's channels, but inside the paper.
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
        edge(pyramid, &lattice.lines, [-1.0, 1.0][side], contrast)
            .filter(|&edge| edge < room[side] + 0.5)
    });
    let is_used = |channel: i32| {
        lattice.punched.len() < 20 || lattice.punched.iter().any(|hole| hole.channel == channel)
    };
    let is_off_paper = |gauge: &Gauge| {
        let outermost = gauge.channel(gauge.channels - 1);
        10 * lattice.punched.iter().filter(|hole| hole.channel == outermost).count()
            < lattice.lines.len()
            && lies_off_paper(pyramid, &lattice.lines, outermost as f32, contrast)
    };
    let is_inside = |channel: i32| {
        let side = usize::from(channel > 0);
        (channel.abs() as f32) < edges[side].unwrap_or(room[side] - 0.4)
    };
    let lacks_room = |gauge: &Gauge| (0..2).any(|side| gauge.edges()[side] > room[side] + 0.17);
    let holes: Vec<_> = lattice.punched.iter().filter(|hole| is_inside(hole.channel)).collect();
    let strays = |gauge: Gauge| holes.iter().filter(move |hole| !gauge.holds(hole.channel));
    let misfits = |gauge: &Gauge| [0, 1].map(|side| misfit(edges[side], gauge.edges()[side]));
    let cost = |gauge: &Gauge| {
        let stray_share = strays(*gauge).count() as f32 / (1.0 + 0.02 * holes.len() as f32);
        misfits(gauge).iter().sum::<f32>()
            + if lacks_room(gauge) { 1.6 * UNSEEN_EDGE } else { 0.0 }
            + if is_off_paper(gauge) { 3.0 * UNSEEN_EDGE } else { 0.0 }
            + 6.0 * stray_share.ln_1p()
            + if gauge.is_symmetric { 1.0 } else { 0.0 }
            + if is_used(gauge.channel(0)) { 0.0 } else { UNUSED_FIRST_CHANNEL }
            + 0.01 * f32::from(gauge.channels)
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

/// The squared error in deviations, which grow with the distance from the track.
fn misfit(seen: Option<f32>, expected: f32) -> f32 {
    seen.map_or(UNSEEN_EDGE, |seen| {
        let cost = ((seen - expected) / (0.12 + 0.05 * expected)).powi(2);
        cost.min(if seen > expected { UNSEEN_EDGE } else { 3.0 * UNSEEN_EDGE })
    })
}

/// Where the paper ends on one side, if enough of the tape agrees.
fn edge(pyramid: &Pyramid, lines: &[Line], side: f32, contrast: f32) -> Option<f32> {
    let stride = lines.len().div_ceil(WINDOW * MOST_WINDOWS).max(1);
    let windows = || lines.chunks_exact(WINDOW).step_by(stride);
    // A faint seam against more paper counts only where there is no plain edge.
    EDGE_CONTRASTS.into_iter().find_map(|share| {
        let found: Vec<f32> = windows()
            .filter_map(|window| edge_in(pyramid, window, side, (share * contrast).max(3.0)))
            .collect();
        let near =
            |centre: f32| found.iter().copied().filter(move |edge| (edge - centre).abs() < 0.3);
        let commonest = found.iter().copied().max_by_key(|&centre| near(centre).count())?;
        (3 * near(commonest).count() >= windows().count()).then(|| median(near(commonest)))
    })
}

fn edge_in(pyramid: &Pyramid, window: &[Line], side: f32, least_step: f32) -> Option<f32> {
    let level = pyramid.showing(window[0].axes.along.length(), PIXELS_A_PITCH);
    let profile = |line: &Line, along: f32| -> Vec<Option<Colour>> {
        let points =
            SEARCH.map(|tenths| line.channel(side * tenths as f32 / 10.0).point(along, 0.0));
        points.map(|point| pyramid.contains(point).then(|| level.at(point))).collect()
    };
    let between: Vec<_> = window.iter().map(|line| profile(line, 0.5)).collect();
    let through: Vec<_> = window.iter().map(|line| profile(line, 0.0)).collect();
    // Against the last point midway between four holes, which is paper whatever is punched.
    let change = |profiles: &[Vec<Option<Colour>>], index: usize, paper: usize, share: f32| {
        let mut changes: [f32; WINDOW] = std::array::from_fn(|frame| {
            profiles[frame][index]
                .zip(between[frame][paper])
                .map_or(0.0, |(seen, paper)| seen.distance(paper))
        });
        quantile(&mut changes, share)
    };
    let last = SEARCH.len() - 1;
    (8..last).find_map(|index| {
        let paper = (index - 4) / 10 * 10;
        let step = change(&between, index, paper, 0.25);
        // A blurred row of holes is weaker between frames than through them; an edge is not.
        let is_even = |index: usize| {
            change(&between, index, paper, 0.25) > 0.75 * change(&through, index, paper, 0.5)
        };
        if step < least_step || !is_even(index) || !is_even(index + 1) {
            return None;
        }
        let rise = || {
            (index..=(index + 3).min(last))
                .map(|index| (index, change(&between, index, paper, 0.25)))
        };
        let full = quantile_of(rise().map(|(_, step)| step), 1.0);
        let is_abrupt = full > 2.5 * change(&between, index - 4, paper, 0.5);
        let (halfway, _) = rise().find(|(_, step)| *step >= full / 2.0).filter(|_| is_abrupt)?;
        Some((SEARCH.start + halfway) as f32 / 10.0 - 0.05)
    })
}
