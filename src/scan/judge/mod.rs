//! Decides, for each place where a hole could be, how likely it is that there is one. Contrast
//! settles the plain places. The network judges the rest, and checks a sample of those too. Last,
//! the reading has to explain the picture, and what it leaves unexplained is a doubt.

mod contrast;
mod cover;
mod explain;
mod faint;
mod ink;
mod patch;
mod places;
mod record;
mod slivers;
mod verdict;

use std::cell::LazyCell;
use std::collections::HashSet;

use super::network::{Chart, Surface};
use super::statistics::around;

pub(super) use contrast::Survey;
pub(super) use explain::clear_holes;
pub(super) use patch::Stencil;
pub(super) use places::{Places, Row};
pub(super) use record::{caution, distrust_if_mostly_unclear, doubt, sighting, value};
pub(super) use verdict::{SURE, SUSPECT, Verdict};

/// The rows of a plain piece that the network checks.
pub(super) const SAMPLE: usize = 6;
/// The odds for a plain place.
const PLAIN: f32 = 3.0 * SURE;

/// The network has seen some of what likeness tells, so that is not counted in full.
const LIKENESS: f32 = 0.8;

/// Has the network chart what contrast leaves open, and a sample if it has charted nothing yet. If
/// that is much, or if the two disagree, it charts the whole piece.
pub(super) fn consult(places: &Places, chart: &mut Chart, surface: &dyn Surface) -> Survey {
    let survey = Survey::of(places);
    let plain = &survey.plain;
    let rows: Vec<&[Option<bool>]> = plain.chunks(places.channels).collect();
    let is_open = |row: usize| places.rows[row].is_anchored && rows[row].contains(&None);
    let holes = |row: usize| rows[row].iter().filter(|&&place| place == Some(true)).count();
    let busiest =
        (0..rows.len()).max_by_key(|&row| around(row, 2, rows.len()).map(holes).sum::<usize>());
    let sample = around(busiest.unwrap_or(0), SAMPLE / 2, rows.len());
    let mut wanted = vec![false; rows.len()];
    let is_bare = |place: usize| contrast::is_off_the_paper(places, place);
    for place in places.all().filter(|&place| plain[place].is_none() && !is_bare(place)) {
        wanted[around(places.row_of(place), 1, rows.len())].fill(true);
    }
    if chart.is_empty() {
        wanted[sample].fill(true);
    }
    let is_mostly_plain = 4 * (0..rows.len()).filter(|&row| is_open(row)).count() < rows.len();
    if is_mostly_plain {
        chart.extend(surface, |row| wanted.get(row as usize) == Some(&true));
    }
    let is_contradicted = |place: usize| {
        let both = plain[place].zip(chart.odds(places.position(place)));
        both.is_some_and(|(is_hole, odds)| is_hole != (odds > 0.0))
    };
    if !is_mostly_plain || places.all().any(is_contradicted) {
        chart.extend(surface, |_| true);
    }
    survey
}

/// The rows with a place that the network is unsure of, and that likeness does not bear it out on.
fn close_rows(places: &Places, plain: &[Option<bool>], learnt: &[f32]) -> HashSet<usize> {
    let likeness = LazyCell::new(|| contrast::likeness(places, learnt));
    let is_close = |&place: &usize| {
        plain[place].is_none()
            && places.row(place).is_anchored
            && learnt[place].abs() < SURE
            && (learnt[place].abs() < SURE / 3.0 || likeness[place] * learnt[place].signum() < SURE)
    };
    places.all().filter(is_close).map(|place| places.row_of(place)).collect()
}

/// A verdict for each place of each row.
pub(super) fn judge(
    places: &Places,
    survey: &Survey,
    chart: &mut Chart,
    surface: &dyn Surface,
) -> Vec<Vec<Verdict>> {
    let plain = &survey.plain;
    let charted = |chart: &Chart| -> Vec<f32> {
        let unasked = |place: usize| if plain[place] == Some(true) { PLAIN } else { -PLAIN };
        let odds = |place: usize| chart.odds(places.position(place)).unwrap_or(unasked(place));
        places.all().map(odds).collect()
    };
    let close = close_rows(places, plain, &charted(chart));
    chart.reconsider(surface, |row| close.contains(&(row as usize)));
    let mut odds = charted(chart);
    let strays = explain::claim(places, chart, surface, &mut odds);
    let learnt = odds.clone();
    let likeness = contrast::likeness(places, &learnt);
    let wariness = faint::wariness(places, survey, &learnt);
    for (place, odds) in odds.iter_mut().enumerate() {
        let least = match (plain[place], wariness[place]) {
            (Some(true), _) => SURE,
            (_, Some(wariness)) if *odds < 0.0 => wariness.min(-*odds),
            _ if contrast::has_ground_colour(places, place) => 0.0,
            _ => f32::MIN,
        };
        *odds += LIKENESS * likeness[place].max(least);
        // Bold print beside a card's faint hole can blind the network to it.
        let is_crisp = places.patches[place].is_crisp(places.noise);
        if is_crisp && likeness[place] > SURE && !places.is_tape() {
            *odds = odds.max(-SUSPECT);
        }
    }
    ink::doubt(places, &mut odds);
    explain::doubt(places, survey, &strays, &learnt, &mut odds);
    cover::doubt_glare(places, &mut odds);
    let unseen = cover::unseen(places, &odds);
    let verdict = |place: usize| Verdict {
        at: places.axes(place).origin,
        odds: if odds[place].is_finite() { odds[place] } else { 0.0 },
        is_crisp: places.patches[place].is_crisp(places.noise),
        unseen: unseen[place],
    };
    let verdicts: Vec<Verdict> = places.all().map(verdict).collect();
    verdicts.chunks(places.channels).map(<[Verdict]>::to_vec).collect()
}
