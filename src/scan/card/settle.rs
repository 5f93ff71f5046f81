//! Moves a card's grid until it explains the holes that the network finds.

use glam::Vec2;

use super::face::Face;
use super::fit::Fit;
use super::marks::Mark;
use super::quad::Quad;
use crate::medium::CARD_COLUMNS;
use crate::scan::colour::Colour;
use crate::scan::judge::{self, Places, SURE, Survey};
use crate::scan::network::{CARD, Chart};
use crate::scan::pyramid::Pyramid;

const MOST_ROUNDS: usize = 3;
/// The card's margins are charted too, in case the grid is some columns out.
const MARGIN: i32 = 3;
/// In columns and rows. A grid that moves less than this is not worth another look.
const SLIGHT: Vec2 = Vec2::new(0.17, 0.11);
/// In columns and rows. A mark this near a hole is that hole.
const SAME_MARK: f32 = 0.4;

/// An outline with more marks than this, and no pattern, needs a hole in the columns at either end
/// to be worth charting.
const CLUTTER: usize = 150;
const PROBED: i32 = 9;

pub(super) struct Settled<'a> {
    pub face: Face<'a>,
    pub fit: Fit,
    pub papers: Vec<Colour>,
    pub places: Places<'a>,
    pub survey: Survey,
    pub chart: Chart,
}

pub(super) fn settle<'a>(
    pyramid: &'a Pyramid,
    quad: Quad,
    mut fit: Fit,
    grounds: &[Colour],
) -> Option<Settled<'a>> {
    let by_contrast = fit.marks.clone();
    let mut round = 1;
    loop {
        let face = Face { pyramid, quad, grid: fit.grid.clone() };
        let mut chart = Chart::new(&CARD, -MARGIN..CARD_COLUMNS as i32 + MARGIN);
        if round == 1 && !fit.has_pattern() && by_contrast.len() > CLUTTER {
            chart.extend(&face, |column| !(PROBED..CARD_COLUMNS as i32 - PROBED).contains(&column));
            chart.holes().iter().chain(&chart.others()).find(|hole| hole.odds > SURE)?;
        }
        let papers = face.papers();
        let places = face.places(&papers, grounds, &face.grid.nearest_to_holes(&by_contrast));
        let survey = judge::consult(&places, &mut chart, &face);
        let mut is_moved = false;
        if chart.is_whole() {
            let marks = marks(&face, &places, &chart, &by_contrast);
            let tally = face.grid.tally(&marks);
            let is_credible = |next: &Fit| {
                let pitch = Face { pyramid, quad, grid: next.grid.clone() }.pitch();
                let old_holes = |fit: &Fit| fit.grid.tally(&by_contrast).holes;
                // The same holes also fit a grid of half the pitch, and print can pass for holes.
                let keeps_pitch = (pitch / face.pitch()).ln().abs() < 0.2;
                let keeps_most_holes = 10 * old_holes(next) >= 8 * old_holes(&fit);
                let is_about_as_good = next.tally.score() >= 0.98 * tally.score();
                keeps_pitch && keeps_most_holes && is_about_as_good
            };
            let afresh = Some(Fit::best(pyramid, &quad, |_| marks.clone())).filter(is_credible);
            let next = afresh.or_else(|| Some(fit.refined(&marks)).filter(is_credible));
            let is_far = |next: &Fit| {
                let apart =
                    |mark: &Mark| (next.grid.place(mark.at) - face.grid.place(mark.at)).abs();
                marks.iter().any(|mark| apart(mark).cmpgt(SLIGHT).any())
            };
            let next = next.filter(|next| round < MOST_ROUNDS || !is_far(next));
            is_moved = next.as_ref().is_some_and(is_far);
            fit = next.unwrap_or(Fit { tally, ..fit });
        }
        if !is_moved {
            return Some(Settled { face, fit, papers, places, survey, chart });
        }
        round += 1;
    }
}

/// The network's holes. Whatever else contrast found is print.
fn marks(face: &Face, places: &Places, chart: &Chart, by_contrast: &[Mark]) -> Vec<Mark> {
    let holes = judge::clear_holes(places, chart, face);
    let is_print = |mark: &&Mark| {
        let place = face.grid.place(mark.at);
        !holes.iter().any(|hole| (*hole - place).abs().max_element() < SAME_MARK)
    };
    let print = by_contrast.iter().filter(is_print).map(|mark| Mark { is_hole: false, ..*mark });
    print
        .chain(holes.iter().map(|&hole| Mark { at: face.grid.share(hole), is_hole: true }))
        .collect()
}
