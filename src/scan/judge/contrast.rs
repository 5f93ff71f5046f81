//! Holes by contrast. A hole is filled right across, ends at its rim all round, and shows the
//! ground. Each of these gives odds, and a place that fails one but passes another is a doubt.

use super::look::Look;
use super::{Grid, Ground, Row, SURE, SUSPECT};
use crate::scan::colour::{self, Colour};
use crate::scan::statistics::{best, median, quantile_of};

/// Plain holes, before and after a place, that lend it their colours.
const EXAMPLES: usize = 6;

/// A place beside the ground that suits it best.
struct Comparison {
    /// How far the place is filled towards the ground's colour, as a share of the whole way.
    depth: f32,
    /// The same, whatever its colour.
    any_depth: f32,
    /// The distance from the ground's colour, likewise.
    mismatch: f32,
    /// The share of the inside that has the ground's colour.
    open: f32,
    contrast: f32,
}

pub(super) fn odds(grid: &Grid, rows: &[Row]) -> Vec<f32> {
    let examples = plain_holes(grid, rows);
    let compared: Vec<Comparison> = (0..grid.looks.len())
        .map(|place| {
            let next = examples.partition_point(|&example| example < place);
            let near =
                &examples[next.saturating_sub(EXAMPLES)..examples.len().min(next + EXAMPLES)];
            let shown = near
                .iter()
                .filter(|&&other| other != place)
                .map(|&other| grid.looks[other].as_ground());
            compare(
                &grid.looks[place],
                &shown.collect::<Vec<_>>(),
                &rows[grid.row_of(place)].grounds,
                grid.noise,
            )
        })
        .collect();
    let scale = Scale::new(grid, &compared, &examples);
    grid.looks
        .iter()
        .zip(&compared)
        .map(|(look, compared)| scale.odds(look, compared, grid.noise))
        .collect()
}

/// Solid places that show a known ground, or that are lighter than print can make paper.
fn plain_holes(grid: &Grid, rows: &[Row]) -> Vec<usize> {
    let solid = || (0..grid.looks.len()).filter(|&place| grid.looks[place].is_solid(grid.noise));
    let shows_ground = |&place: &usize| {
        let look = &grid.looks[place];
        let mut grounds =
            rows[grid.row_of(place)].grounds.iter().flat_map(|ground| ground.under(look.paper));
        let is_lighter = look.colour.x > look.paper.x + 0.6 * look.level + 3.0 * grid.noise;
        is_lighter
            || look.evenness > 0.55
                && grounds.any(|ground| {
                    mismatch(look, ground) < 0.3 && look.level > 0.5 * ground.distance(look.paper)
                })
    };
    let known: Vec<usize> = solid().filter(shows_ground).collect();
    if known.len() >= 2 {
        return known;
    }
    // What lies under the holes may be nowhere else in the picture. Print is never as even.
    let is_even = |look: &Look| {
        look.is_crisp(grid.noise)
            && look.fill > 0.88 * look.level
            && look.level > 0.3 * look.paper.x
    };
    let even: Vec<usize> = solid().filter(|&place| is_even(&grid.looks[place])).collect();
    if even.len() > known.len() + 2 { even } else { known }
}

/// The paper's own shadow may darken the ground in a hole.
fn shaded(ground: Colour, seen: Colour) -> Colour {
    ground * (seen.dot(ground) / ground.length_squared().max(1.0)).clamp(0.65, 1.0)
}

fn mismatch(look: &Look, ground: Colour) -> f32 {
    let (contrast, shaded) = (ground.distance(look.paper).max(1.0), shaded(ground, look.colour));
    // Print darkens paper too, so a shaded ground has to differ from darkened paper.
    let from_print = shaded.distance(look.paper * (shaded.x / look.paper.x.max(1.0)).min(1.0));
    let is_dark_ground = ground.x < 0.6 * look.paper.x;
    let scale = if is_dark_ground { contrast } else { from_print.clamp(0.1, contrast) };
    (look.colour.distance(ground) / contrast)
        .min((look.colour.distance(shaded) + 1.0) / scale + 0.05)
}

fn compare(look: &Look, shown: &[Ground], known: &[Ground], noise: f32) -> Comparison {
    let usual = match (shown.len(), known.first()) {
        (0..3, Some(known)) => known.lit_like(look.paper),
        _ => colour::median(shown.iter().map(|ground| ground.lit_like(look.paper))),
    };
    let grounds = shown.iter().chain(known).flat_map(|ground| ground.under(look.paper));
    // A ground that is nearly the paper's colour would make a hole of any smudge.
    let is_credible = |ground: &Colour| {
        look.is_crisp(noise) || ground.distance(look.paper) > 0.6 * usual.distance(look.paper)
    };
    let likest =
        best(grounds.filter(is_credible), |&ground| -mismatch(look, ground)).unwrap_or(usual);
    let mismatch = mismatch(look, likest);
    let ground = if mismatch < 0.35 { likest } else { usual };
    let contrast = ground.distance(look.paper).max(1.0);
    let open = look.inside.iter().filter(|colour| colour.distance(ground) < 0.3 * contrast).count();
    let heading =
        (look.colour - look.paper).normalize_or_zero().dot((ground - look.paper) / contrast);
    let any_depth = look.fill / contrast;
    let depth = any_depth * if mismatch < 0.35 { 1.0 } else { (1.5 * heading).clamp(0.0, 1.0) };
    Comparison {
        depth,
        any_depth,
        mismatch,
        open: open as f32 / look.inside.len() as f32,
        contrast,
    }
}

/// What holes and unpunched places are like in this picture.
struct Scale {
    /// The depth that divides them, and the odds gained by a unit more.
    threshold: f32,
    steepness: f32,
    /// The most that unpunched places commonly reach, with their print.
    paper_depth: f32,
    paper_open: f32,
    usual_mismatch: f32,
    usual_evenness: f32,
}

impl Scale {
    fn new(grid: &Grid, compared: &[Comparison], examples: &[usize]) -> Self {
        let holes = || examples.iter().map(|&place| &compared[place]);
        let hole_depth = if examples.len() < 3 {
            0.85
        } else {
            median(holes().map(|hole| hole.depth)).clamp(0.4, 1.0)
        };
        let is_other = |place: &usize| {
            grid.looks[*place].is_typical
                && examples.binary_search(place).is_err()
                && compared[*place].depth < 0.7 * hole_depth
        };
        let others = || (0..grid.looks.len()).filter(is_other).map(|place| &compared[place]);
        // Among them may be holes that are clogged, or show a pattern. Those are no guide to paper.
        let most_open = 0.35 + 2.0 * quantile_of(others().map(|other| other.open), 0.6);
        let papers = || others().filter(|other| other.open < most_open);
        let paper_depth = quantile_of(papers().map(|paper| paper.depth), 0.9);
        let hole_spread = match examples.len() {
            0..8 => 0.1,
            _ => (hole_depth - quantile_of(holes().map(|hole| hole.depth), 0.16)).clamp(0.0, 0.2),
        };
        // Only the upper tail can be mistaken for holes.
        let paper_spread = 0.7
            * (quantile_of(papers().map(|paper| paper.depth), 0.97)
                - quantile_of(papers().map(|paper| paper.depth), 0.75));
        let gap = (hole_depth - paper_depth).max(0.05);
        Self {
            threshold: paper_depth + 0.45 * gap,
            steepness: (gap / (hole_spread.powi(2) + paper_spread.powi(2) + 1e-4)).min(24.0),
            paper_depth: quantile_of(papers().map(|paper| paper.any_depth), 0.9),
            paper_open: quantile_of(papers().map(|paper| paper.open), 0.97),
            usual_evenness: median(examples.iter().map(|&place| grid.looks[place].evenness))
                .max(if examples.is_empty() { 0.8 } else { 0.0 }),
            usual_mismatch: median(holes().map(|hole| hole.mismatch)).clamp(0.04, 0.12),
        }
    }

    fn odds(&self, look: &Look, compared: &Comparison, noise: f32) -> f32 {
        let by_depth = self.steepness * (compared.depth - self.threshold);
        let by_rim = (16.0 * (look.closure - 0.2)).min(11.0);
        let by_colour =
            (4.0 * (3.0 * self.usual_mismatch / compared.mismatch.max(0.01)).ln()).min(5.0);
        // A shadow or a clinging chad can spoil one side of a hole that is plainly open.
        let by_opening = 24.0 * (compared.open - (self.paper_open + 0.3).max(0.48));
        let by_evenness =
            22.0 * (look.evenness.max(0.75 * compared.depth.min(1.0)) - 0.55 * self.usual_evenness);
        let odds =
            by_depth.min(by_evenness).max(by_opening.min(2.0 * SURE)).min(by_rim + by_colour);
        // Strokes of ink can fill a place, but unevenly, and they run on past the rim.
        let odds =
            if look.closure < 0.2 && look.evenness < 0.7 { odds.min(-SUSPECT) } else { odds };
        let is_odd_hole =
            look.is_crisp(noise) && compared.any_depth > 1.6 * self.paper_depth + 0.05;
        let is_half_open = compared.open > (self.paper_open + 0.2).max(0.4);
        let is_blotted = by_depth.min(by_evenness) > SURE && compared.mismatch < 0.3;
        let would_be_invisible = compared.contrast < 3.0 * noise + 2.0;
        match (is_odd_hole || is_half_open || is_blotted, would_be_invisible) {
            (_, true) => odds.clamp(SUSPECT, -SUSPECT),
            (true, _) => odds.max(SUSPECT),
            _ => odds,
        }
    }
}
