//! Holes on a ground much like the paper, such as cream on a scanner's white lid. There a hole is
//! a slight tint with a shadow down one side. All the holes of a picture have the same shadow, so
//! their pattern is learnt from the plainest and every place is matched against it.

use glam::Vec2;

use super::look::{CORE, Look, RING, Stencil};
use super::{Grid, Row, SURE, SUSPECT};
use crate::scan::colour::{self, Colour};
use crate::scan::statistics::{best, median, quantile, quantile_of};

const INSIDE: usize = CORE + RING;
const SAMPLES: usize = INSIDE + RING;
/// Above this contrast with the ground, as a share of the paper's brightness, no shadow hides a hole.
const PLAIN_CONTRAST: f32 = 0.33;
/// Rows that share a pattern. Along a tape in a photograph the light turns slowly.
const ROWS_A_PATTERN: usize = 60;
/// How far a place is moved to meet the pattern, as a share of the hole's reach.
const NUDGE: f32 = 0.3;

/// The inside and the rim, less the paper.
type Pattern = [Colour; SAMPLES];

/// None where contrast alone serves.
pub(super) fn odds(
    grid: &Grid,
    rows: &[Row],
    stencil: &Stencil,
    by_contrast: &[f32],
) -> Option<Vec<f32>> {
    let ground_of = |place: usize| {
        // What a feed hole shows is mostly shadow.
        let grounds = rows[grid.row_of(place)].grounds.iter().map(|ground| ground.colour);
        best(grounds, |ground| ground.x).unwrap_or_default()
    };
    let typical = || (0..grid.looks.len()).filter(|&place| grid.looks[place].is_typical);
    let paper = colour::median(typical().map(|place| grid.looks[place].paper));
    let tint = colour::median(typical().map(|place| ground_of(place) - grid.looks[place].paper));
    // On a darker ground a shadow only deepens a hole, and the pattern learnt might be the print's.
    if tint.length() > PLAIN_CONTRAST * paper.x || tint.x < -0.05 * paper.x {
        return None;
    }
    let is_marked = |&place: &usize| rms(&pattern(&grid.looks[place])) > 2.2 * grid.noise;
    let marked: Vec<usize> = typical().filter(is_marked).collect();
    let is_plain = |&place: &usize| {
        grid.is_marked(rows, place) || is_uninked(&grid.looks[place], tint, grid.noise)
    };
    let mut seeds: Vec<usize> = marked.iter().copied().filter(is_plain).collect();
    // A deep shadow darkens a hole as print would. But most marks on a tape are holes.
    if grid.is_tape() && 3 * seeds.len() < marked.len() {
        seeds.clone_from(&marked);
    }
    let mut odds = match by_pattern(grid, rows, stencil, &marked, seeds) {
        Some(by_pattern) => weighed(grid, &by_pattern, by_contrast),
        None => by_contrast.to_vec(),
    };
    // If most marks that are not print are not holes either, the pattern was never found.
    let pale: Vec<usize> =
        marked.into_iter().filter(|&place| has_clear_core(&grid.looks[place])).collect();
    if pale.len() >= 8
        && 3 * pale.iter().filter(|&&place| odds[place] > 0.0).count() < pale.len()
        && tint.length() < 0.08 * paper.x
    {
        pale.into_iter().for_each(|place| odds[place] = odds[place].max(SUSPECT));
    }
    Some(odds)
}

fn by_pattern(
    grid: &Grid,
    rows: &[Row],
    stencil: &Stencil,
    marked: &[usize],
    mut holes: Vec<usize>,
) -> Option<Vec<f32>> {
    const ROUNDS: usize = 3;
    let mut patterns: Vec<Pattern> = grid.looks.iter().map(pattern).collect();
    let mut odds = Vec::new();
    for round in 1..=ROUNDS {
        let model = Model::learn(&patterns, &holes, grid.noise)?;
        let could_be_hole = |&&place: &&usize| {
            round < ROUNDS && rms(&pattern(&grid.looks[place])) < 2.5 * model.size
        };
        for &place in marked.iter().filter(could_be_hole) {
            patterns[place] = model.nearest(
                &rows[grid.row_of(place)],
                place % grid.channels,
                stencil,
                grid.looks[place].paper,
            );
        }
        odds = local_odds(grid, &patterns, &holes)?;
        holes = (0..odds.len())
            .filter(|&place| grid.looks[place].is_typical && odds[place] > 0.0)
            .collect();
    }
    Some(odds)
}

/// Where contrast finds the same holes it is a second witness. Where it does not, it can only
/// raise a doubt.
fn weighed(grid: &Grid, by_pattern: &[f32], by_contrast: &[f32]) -> Vec<f32> {
    let holes = || (0..by_pattern.len()).filter(|&place| by_pattern[place] > 0.0);
    let is_witness =
        10 * holes().filter(|&hole| by_contrast[hole] > 0.0).count() >= 8 * holes().count();
    let weigh = |(look, (&odds, &other)): (&Look, (&f32, &f32))| match (
        is_witness,
        other > SURE && look.colour.x > look.paper.x,
    ) {
        (true, true) => 0.6 * odds.max(-8.0) + 0.8 * other.min(8.0),
        (true, false) => odds + 0.4 * other.clamp(-5.0, 5.0),
        (false, true) => odds.max(SUSPECT),
        (false, false) => odds,
    };
    grid.looks.iter().zip(by_pattern.iter().zip(by_contrast)).map(weigh).collect()
}

fn local_odds(grid: &Grid, patterns: &[Pattern], holes: &[usize]) -> Option<Vec<f32>> {
    let (whole, stretch) =
        (Model::learn(patterns, holes, grid.noise)?, ROWS_A_PATTERN * grid.channels);
    let mut odds = Vec::new();
    for (start, run) in (0..).step_by(stretch).zip(patterns.chunks(stretch)) {
        let near = &holes[holes.partition_point(|hole| hole + stretch / 2 < start)
            ..holes.partition_point(|&hole| hole < start + stretch * 3 / 2)];
        let local = Model::learn(patterns, near, grid.noise).filter(|_| near.len() >= 30);
        odds.extend(run.iter().map(|pattern| local.as_ref().unwrap_or(&whole).odds(pattern)));
    }
    Some(odds)
}

fn pattern(look: &Look) -> Pattern {
    std::array::from_fn(
        |at| if at < INSIDE { look.inside[at] } else { look.rim[at - INSIDE] } - look.paper,
    )
}

fn rms(pattern: &Pattern) -> f32 {
    (pattern.iter().map(|colour| colour.length_squared()).sum::<f32>() / SAMPLES as f32).sqrt()
}

/// Whether a marked place has no print in it, and so may be a hole. Print only ever darkens
/// paper, and a ruled line runs on past the rim.
fn is_uninked(look: &Look, tint: Colour, noise: f32) -> bool {
    let towards_ground = quantile_of(
        look.inside
            .iter()
            .map(|colour| (*colour - look.paper).dot(tint) / tint.length_squared().max(1.0)),
        0.75,
    );
    let is_open = match tint.length() > 4.0 * noise {
        true => towards_ground > 0.35 && towards_ground * tint.length() > 2.0 * noise,
        false => darkening(look, &look.outer, 0.85) < 0.5 * darkening(look, &look.rim, 0.85),
    };
    is_open && has_clear_core(look) && darkening(look, &look.inside, 0.5) < 0.06
}

fn has_clear_core(look: &Look) -> bool {
    darkening(look, &look.inside[..CORE], 0.85) < 0.12
}

/// How much darker than the paper are the colours that `share` of these are lighter than.
fn darkening(look: &Look, colours: &[Colour], share: f32) -> f32 {
    quantile_of(colours.iter().map(|colour| 1.0 - colour.x / look.paper.x.max(1.0)), share)
}

struct Model {
    pattern: Pattern,
    /// The root mean square of the pattern, and of what it leaves unexplained in a hole.
    size: f32,
    scatter: f32,
    noise: f32,
}

impl Model {
    fn learn(patterns: &[Pattern], holes: &[usize], noise: f32) -> Option<Self> {
        let sample = || holes.iter().step_by(holes.len() / 100 + 1).map(|&hole| &patterns[hole]);
        let pattern: Pattern =
            std::array::from_fn(|at| colour::median(sample().map(|pattern| pattern[at])));
        let mut model = Self { pattern, size: rms(&pattern), scatter: 0.0, noise };
        model.scatter =
            median(sample().map(|pattern| model.fit(pattern).1)).max(0.15 * model.size).max(noise);
        (model.size > 1.5 * noise).then_some(model)
    }

    /// The pattern at a place, from whichever point near it is most like the model. A shadow is
    /// thin, and the grid is not that exact.
    fn nearest(&self, row: &Row, channel: usize, stencil: &Stencil, paper: Colour) -> Pattern {
        let reach = stencil.rim.iter().fold(Vec2::ZERO, |reach, point| reach.max(*point));
        let seen = |nudge: usize| -> Pattern {
            let shift = (Vec2::new((nudge % 3) as f32, (nudge / 3) as f32) - 1.0) * NUDGE * reach;
            let mut points = stencil
                .core
                .iter()
                .chain(&stencil.inner)
                .chain(&stencil.rim)
                .map(|point| point + shift);
            std::array::from_fn(|_| {
                points.next().map_or(paper, |point| {
                    row.level.at(row.places[channel].point(point.x, point.y))
                }) - paper
            })
        };
        let unlikeness = |seen: &Pattern| {
            seen.iter().zip(&self.pattern).map(|(seen, model)| seen.distance(*model)).sum::<f32>()
        };
        best((0..9).map(seen), |seen| -unlikeness(seen)).unwrap_or(self.pattern)
    }

    /// How much of the pattern a place has, and how much else.
    fn fit(&self, seen: &Pattern) -> (f32, f32) {
        let energy = (self.size * self.size * SAMPLES as f32).max(f32::EPSILON);
        let mut amount = 0.5;
        // Print that the punch has cut through still touches the rim; those samples are capped.
        for _ in 0..3 {
            let capped = |(seen, model): (&Colour, &Colour)| {
                (*seen - *model * amount).clamp_length_max(1.5 * self.size).dot(*model)
            };
            amount += seen.iter().zip(&self.pattern).map(capped).sum::<f32>() / energy;
        }
        let mut rest: [f32; SAMPLES] =
            std::array::from_fn(|at| seen[at].distance(self.pattern[at] * amount.clamp(0.0, 1.3)));
        (amount, quantile(&mut rest, 0.7))
    }

    fn odds(&self, seen: &Pattern) -> f32 {
        let (amount, rest) = self.fit(seen);
        let steepness = (3.0 * (self.size / self.noise).powi(2)).min(18.0);
        let by_core = 3.0
            - (colour::mean(&self.pattern[..CORE]).x - colour::mean(&seen[..CORE]).x)
                / self.scatter;
        (steepness * (amount - 0.5))
            .min(8.0 * (3.0 * self.scatter / rest.max(0.01)).ln())
            .min(3.0 * by_core)
    }
}
