//! Which way the frames run where tape coils, ripples or twists. The feed track says little of that,
//! since it can swing about while the frames stay parallel. So every step from channel to channel is
//! tried at every frame, and the smoothest course that explains the holes is kept (Viterbi). The
//! same search shows where another course would give a hole to another place.

use glam::Vec2;

use super::band::square_axes;
use super::channels::{WIDEST_SIDE, reliance};
use super::track::Track;
use crate::scan::geometry::Axes;
use crate::scan::statistics::{around, best, median};

/// The steps that are tried, along the tape and across it, as shares of the guide's.
const COUNTS: [usize; 2] = [88, 46];
const LEAST: Vec2 = Vec2::new(-1.32, 0.4);
const SPACING: f32 = 0.03;
/// Frames that share one step.
const WINDOW: usize = 2;
/// The guide is square to the track's course over this many frames each way.
const GUIDE_REACH: usize = 20;
/// Frames each way from its nearest feed hole that a hole may belong to.
const LEAN_REACH: usize = 10;
/// In pitches. A hole counts for a place this near, and for one further by so much for each channel.
const LEEWAY: f32 = 0.22;
const LEEWAY_A_CHANNEL: f32 = 0.04;
/// The most `SPACING`s that the step moves from one window to the next.
const MOST_CHANGE: usize = 3;
/// Scores are in holes explained. This is the cost of moving by one `SPACING`.
const CHANGE_COST: f32 = 0.3;
/// For each frame, the cost of a step that is a whole pitch from what the feed holes' shape says.
const SHAPE_COST: f32 = 0.5;
/// The share of their lean that is believed, since a shadow in them makes them lean too.
const TRUST_IN_LEAN: f32 = 0.6;
/// A course that scores within this of the best may be the true one.
const CLOSE: f32 = 1.0;

type Scores = [[f32; COUNTS[0]]; COUNTS[1]];

pub(super) struct Slants {
    pub axes: Vec<Axes>,
    /// For each frame, whether it may gain or lose a hole on a course that is nearly as good.
    pub contested: Vec<bool>,
}

/// A place that a hole may be of, and the cell of the scores that would put it there.
struct Claim {
    frame: usize,
    channel: i32,
    cell: Vec2,
}

/// `holes` are points of the picture, each with its nearest frame.
pub(super) fn find(track: &Track, holes: &[(usize, Vec2)]) -> Slants {
    let (square, is_pale) = (square_axes(track), track.is_pale());
    let guide = |(frame, axes): (usize, &Axes)| {
        let way = track.step_at(frame, GUIDE_REACH).normalize_or(Vec2::X);
        Axes::square(axes.origin, way * axes.across.length())
    };
    let guides: Vec<Axes> = square.iter().enumerate().map(guide).collect();
    // A hole beyond the track's end would drag the last frames round to it.
    let is_beside = |&&(frame, hole): &&(usize, Vec2)| {
        let along = frame as f32 + guides[frame].steps_to(hole).x;
        (-0.5..guides.len() as f32 - 0.5).contains(&along)
    };
    let claims: Vec<Vec<Claim>> =
        holes.iter().filter(is_beside).map(|&hole| claims(&guides, hole)).collect();

    let mut scores = vec![[[0.0; COUNTS[0]]; COUNTS[1]]; guides.len().div_ceil(WINDOW)];
    for (frame, guide) in guides.iter().enumerate() {
        let shaped = square[frame].origin + by_shape(track, frame, square[frame].across, is_pale);
        pull(&mut scores[frame / WINDOW], cell_of(guide.steps_to(shaped)));
    }
    claims.iter().flatten().for_each(|claim| vote(&mut scores[claim.frame / WINDOW], claim));
    score_whole_courses(&mut scores);

    let (cells, top): (Vec<Vec2>, Vec<f32>) = scores.iter().map(peak).unzip();
    let mut contested = vec![false; guides.len()];
    for claims in &claims {
        let is_likely = |claim: &&Claim| {
            let (window, cell) = (claim.frame / WINDOW, claim.cell.round().as_usizevec2());
            scores[window][cell.y][cell.x] > top[window] - CLOSE
                || cells[window].distance(claim.cell) < leeway(claim.channel) / 2.0
        };
        if claims.iter().filter(is_likely).count() > 1 {
            claims.iter().filter(is_likely).for_each(|claim| contested[claim.frame] = true);
        }
    }
    let slanted = |(frame, guide): (usize, &Axes)| {
        let near = around(frame, WINDOW, guides.len());
        let cell =
            near.clone().map(|frame| cells[frame / WINDOW]).sum::<Vec2>() / near.len() as f32;
        let step = LEAST + cell * SPACING;
        Axes { across: guide.point(step.x, step.y) - guide.origin, ..square[frame] }
    };
    Slants { axes: guides.iter().enumerate().map(slanted).collect(), contested }
}

fn cell_of(step: Vec2) -> Vec2 {
    (step - LEAST) / SPACING
}

/// In cells.
fn leeway(channel: i32) -> f32 {
    (LEEWAY / channel.abs() as f32 + LEEWAY_A_CHANNEL) / SPACING
}

fn claims(guides: &[Axes], (nearest, hole): (usize, Vec2)) -> Vec<Claim> {
    let last = Vec2::from(COUNTS.map(|count| (count - 1) as f32));
    let of_frame = |frame: usize| {
        let steps = guides[frame].steps_to(hole);
        let channels = (1..=WIDEST_SIDE).map(move |channel| channel * steps.y.signum() as i32);
        channels.map(move |channel| Claim { frame, channel, cell: cell_of(steps / channel as f32) })
    };
    let is_tried =
        |claim: &Claim| claim.cell.cmpge(Vec2::ZERO).all() && claim.cell.cmple(last).all();
    around(nearest, LEAN_REACH, guides.len()).flat_map(of_frame).filter(is_tried).collect()
}

/// Round holes lean in the picture just as the frames do. Pale tape shows only crescents of them.
fn by_shape(track: &Track, frame: usize, square: Vec2, is_pale: bool) -> Vec2 {
    let near = track.0[around(frame, 3, track.0.len())].iter().filter_map(|feed| feed.disc);
    let lean = if is_pale { 0.0 } else { median(near.map(|disc| disc.lean())) };
    let across = track.step_at(frame, 2).perp().normalize_or_zero() * square.length();
    across - across.perp() * lean * TRUST_IN_LEAN
}

fn pull(scores: &mut Scores, towards: Vec2) {
    let cost = |cell: usize, from: f32| SHAPE_COST * ((cell as f32 - from) * SPACING).powi(2);
    let along: [f32; COUNTS[0]] = std::array::from_fn(|x| cost(x, towards.x));
    for (y, row) in scores.iter_mut().enumerate() {
        let across = cost(y, towards.y);
        row.iter_mut().zip(along).for_each(|(score, along)| *score -= along + across);
    }
}

fn vote(scores: &mut Scores, claim: &Claim) {
    let (leeway, weight) = (leeway(claim.channel), reliance(claim.channel as f32));
    let near =
        |axis: usize| around(claim.cell[axis].round() as usize, leeway as usize, COUNTS[axis]);
    for y in near(1) {
        for x in near(0) {
            let apart = Vec2::new(x as f32, y as f32).distance_squared(claim.cell);
            scores[y][x] += weight * (1.0 - apart / (leeway * leeway)).max(0.0);
        }
    }
}

/// Turns each window's own scores into those of the best whole course through each of its cells.
fn score_whole_courses(scores: &mut [Scores]) {
    let mut from_start = scores.to_vec();
    for window in 1..scores.len() {
        from_start[window] = sum(&scores[window], &reachable(&from_start[window - 1]));
    }
    let mut from_end = [[0.0; COUNTS[0]]; COUNTS[1]];
    for (own, from_start) in scores.iter_mut().zip(&from_start).rev() {
        (*own, from_end) = (sum(from_start, &from_end), reachable(&sum(own, &from_end)));
    }
}

fn sum(one: &Scores, other: &Scores) -> Scores {
    std::array::from_fn(|y| std::array::from_fn(|x| one[y][x] + other[y][x]))
}

/// The best score that each cell can be reached with from the window before.
fn reachable(before: &Scores) -> Scores {
    let mut scores = *before;
    for stride in [1, COUNTS[0]] {
        let (from, length) = (scores, if stride == 1 { COUNTS[0] } else { COUNTS[0] * COUNTS[1] });
        let lines = scores.as_flattened_mut().chunks_mut(length);
        for (line, from) in lines.zip(from.as_flattened().chunks(length)) {
            for change in 1..=MOST_CHANGE {
                let (apart, cost) = (change * stride, CHANGE_COST * (change * change) as f32);
                let raise = |(score, from): (&mut f32, &f32)| *score = score.max(from - cost);
                line[apart..].iter_mut().zip(from).for_each(raise);
                line.iter_mut().zip(&from[apart..]).for_each(raise);
            }
        }
    }
    scores
}

fn peak(scores: &Scores) -> (Vec2, f32) {
    let cells = scores.as_flattened().iter().enumerate();
    let (at, top) = best(cells, |(_, score)| **score).unwrap_or((0, &0.0));
    (Vec2::new((at % COUNTS[0]) as f32, (at / COUNTS[0]) as f32), *top)
}
