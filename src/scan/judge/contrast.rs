//! The witness that owes nothing to training: how a place compares with the ground, with the rest
//! of its channel and with the other holes of the same picture.

use super::patch::{INSIDE, Patch, RING, SHALLOW};
use super::places::{Places, Row};
use super::verdict::SURE;
use crate::scan::colour::{self, Colour};
use crate::scan::statistics::{median, quantile, quantile_of};

/// A plain place is within this share of the way from what it should be to the other thing.
pub(super) const TOLERANCE: f32 = 0.25;
/// Holes before and after a place that it is compared with.
const NEIGHBOURS: usize = 6;
/// In grains of the paper. A ground that is lighter by less cannot be told from it.
const LEAST_RISE: f32 = 5.0;

/// What contrast alone makes of a piece.
pub(in crate::scan) struct Survey {
    /// Between the paper and what its holes show, where they show well.
    pub(super) usual: f32,
    /// The `usual_print` of each channel.
    pub(super) prints: Vec<Vec<f32>>,
    /// For each place, whether it is a hole, where that is beyond question.
    pub(super) plain: Vec<Option<bool>>,
}

impl Survey {
    pub(super) fn of(places: &Places) -> Self {
        let anchored = places.rows.iter().filter(|row| row.is_anchored);
        let usual = quantile_of(anchored.map(of_row), 0.8);
        let prints: Vec<_> =
            (0..places.channels).map(|channel| usual_print(places, channel, usual)).collect();
        Self { usual, plain: plain(places, usual, &prints), prints }
    }
}

fn of_row(row: &Row) -> f32 {
    row.grounds.first().map_or(0.0, |ground| ground.distance(row.paper))
}

/// Whether the ground fades towards the paper's colour here, by more than a shadow would make it.
pub(super) fn is_faint(places: &Places, place: usize, usual: f32) -> bool {
    let row = places.row(place);
    of_row(row) < usual / 2.0 && of_row(row) < TOLERANCE * row.paper.x
}

/// However its surroundings look, a place of the ground's own colour is not surely paper.
pub(super) fn has_ground_colour(places: &Places, place: usize) -> bool {
    let (patch, row) = (&places.patches[place], places.row(place));
    // A bold digit fills half of a card's place.
    let least = if places.is_tape() { INSIDE / 2 } else { 3 * INSIDE / 4 };
    row.grounds.iter().any(|ground| {
        let contrast = ground.distance(row.paper).min(ground.distance(patch.paper));
        let near = patch.inside.iter().filter(|seen| seen.distance(*ground) < TOLERANCE * contrast);
        contrast > TOLERANCE * row.paper.x && near.count() > least
    })
}

/// The same where the ground is only a little lighter than the paper, as a scanner's lid is. Print
/// only darkens paper, so half the way to that ground is enough.
pub(super) fn is_lightened(places: &Places, place: usize) -> bool {
    let (patch, row) = (&places.patches[place], places.row(place));
    let paper = patch.paper.x.max(row.paper.x);
    let is_towards = |ground: &Colour| {
        let rise = ground.x - paper;
        (LEAST_RISE * places.noise..TOLERANCE * paper).contains(&rise)
            && patch.colour.x - paper > rise / 2.0
    };
    row.grounds.first().is_some_and(is_towards)
}

fn plain(places: &Places, usual: f32, prints: &[Vec<f32>]) -> Vec<Option<bool>> {
    let decide = |place: usize| {
        let (patch, row, contrast) =
            (&places.patches[place], places.row(place), of_row(places.row(place)));
        let leeway = TOLERANCE * contrast.min(usual);
        if is_faint(places, place, usual)
            || contrast < TOLERANCE * row.paper.x
            || !places.is_clear_of_grain(leeway)
        {
            return None;
        }
        let shows = |ground: &Colour| {
            ground.distance(patch.colour) < leeway
                && patch.fill > ground.distance(patch.paper) - leeway
        };
        let is_as_printed = |(seen, print): (&Colour, &f32)| {
            (seen.distance(patch.paper) - print).abs() < leeway / 2.0
        };
        if patch.is_crisp(places.noise)
            && patch.fill > 2.0 * leeway
            && row.grounds.iter().any(shows)
        {
            return Some(true);
        }
        let is_clean = patch
            .inside
            .iter()
            .chain(&patch.rim)
            .zip(&prints[place % places.channels])
            .all(is_as_printed);
        (is_clean && patch.is_typical && !places.is_marked(place)).then_some(false)
    };
    places.all().map(decide).collect()
}

/// Whether there is only ground at a place and round it, or no picture.
pub(super) fn is_off_the_paper(places: &Places, place: usize) -> bool {
    let (patch, row) = (&places.patches[place], places.row(place));
    let is_all = |ground: &Colour| {
        let is_near =
            |seen: &Colour| seen.distance(*ground) < TOLERANCE * ground.distance(row.paper);
        is_near(&patch.colour) && patch.outer.iter().all(is_near)
    };
    !patch.is_in_picture || row.grounds.iter().any(is_all)
}

/// How far from the paper's colour each sample, out to the rim, usually is in a channel's unpunched
/// places. A card has the same digit all along a row.
fn usual_print(places: &Places, channel: usize, contrast: f32) -> Vec<f32> {
    let patches = places.patches[channel..].iter().step_by(places.channels);
    let unpunched: Vec<&Patch> =
        patches.filter(|patch| patch.is_typical && patch.fill < TOLERANCE * contrast).collect();
    let some = || unpunched.iter().step_by(unpunched.len() / 16 + 1);
    let usual = |at: usize| {
        median(some().map(|patch| {
            patch.inside.get(at).unwrap_or_else(|| &patch.rim[at - INSIDE]).distance(patch.paper)
        }))
    };
    (0..INSIDE + RING).map(usual).collect()
}

/// Log odds on a hole, from how deeply a place is filled beside the holes near it. The places that
/// `odds` is sure of show what each depth means in this picture, so where it means nothing it is 0.
pub(super) fn likeness(places: &Places, odds: &[f32]) -> Vec<f32> {
    const STEPS: usize = 8;
    let is_sure = |place: &usize| odds[*place].abs() > SURE && places.patches[*place].is_typical;
    let holes: Vec<usize> =
        places.all().filter(is_sure).filter(|&place| odds[place] > 0.0).collect();
    let step = |place: usize| {
        let next = holes.partition_point(|&hole| hole < place);
        let near = &holes[next.saturating_sub(NEIGHBOURS)..holes.len().min(next + NEIGHBOURS)];
        let patch = &places.patches[place];
        let tint = |patch: &Patch, seen: Colour| (seen - patch.paper) / patch.paper.x.max(1.0);
        let ways = near
            .iter()
            .filter(|&&hole| hole != place)
            .map(|&hole| tint(&places.patches[hole], places.patches[hole].colour));
        // Holes may be lighter than the paper here and darker there.
        let is_same_way = |way: &Colour| way.dot(patch.colour - patch.paper) > 0.0;
        let has_same = ways.clone().any(|way| is_same_way(&way));
        let way = colour::median(ways.filter(|way| !has_same || is_same_way(way)));
        let mut depths = patch.inside.map(|seen| tint(patch, seen).dot(way) / way.length_squared());
        // Ink and stains can be as deep as a hole, but run on past its rim. So does a card's hole,
        // where blur has taken the thin web beside it.
        let depth = quantile(&mut depths, SHALLOW).min(if places.is_tape() {
            3.0 * patch.closure
        } else {
            1.0
        });
        (way != Colour::ZERO).then_some(((depth * STEPS as f32) as usize).min(STEPS - 1))
    };
    let steps: Vec<Option<usize>> = places.all().map(step).collect();
    let mut counts = [[0.0f32; STEPS]; 2];
    for place in places.all().filter(is_sure) {
        if let Some(step) = steps[place] {
            counts[usize::from(odds[place] > 0.0)][step] += 1.0;
        }
    }
    let weigh = |place: usize| {
        let Some(step) = steps[place] else { return 0.0 };
        let [paper, hole] = [0, 1].map(|kind| {
            let own = f32::from(is_sure(&place) && usize::from(odds[place] > 0.0) == kind);
            let near: f32 = (0..STEPS)
                .map(|other| counts[kind][other] * 0.25f32.powi(other.abs_diff(step) as i32))
                .sum();
            (near - own + 0.25) / (counts[kind].iter().sum::<f32>() - own + 2.0)
        });
        libm::logf(hole / paper)
    };
    places.all().map(weigh).collect()
}
