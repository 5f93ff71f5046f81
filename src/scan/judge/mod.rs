//! Decides, for each place where a hole could be, how likely it is that there is one. Tape and
//! cards differ only in the stencil that a place is sampled through.

mod contrast;
mod cover;
mod enclosed;
mod look;
mod record;
mod shadow;

use glam::Vec2;
use rayon::prelude::*;

use super::colour::Colour;
use super::geometry::Axes;
use super::pyramid::Level;
use super::statistics::median;
use crate::medium::{CARD_ROWS, Cause};
use look::Look;

pub(super) use look::Stencil;
pub(super) use record::{caution, distrust_if_mostly_unclear, doubt, sighting, value};

/// Log odds within which a place is in doubt: a chance of error above 5%.
pub(super) const SURE: f32 = 3.0;
/// Odds for a place that is probably not a hole, but has to be looked at.
pub(super) const SUSPECT: f32 = -SURE / 2.0;

/// A colour that a hole might show, with the paper that it was seen beside.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ground {
    pub colour: Colour,
    pub beside: Colour,
}

impl Ground {
    /// As it would be in the light that `paper` is in. A stain, which changes the paper's hue,
    /// leaves the ground alone.
    fn lit_like(&self, paper: Colour) -> Colour {
        let light = paper.x / self.beside.x.max(1.0);
        let is_same_hue = (self.beside * light).distance(paper) < 0.06 * paper.x;
        if is_same_hue && self.colour.x < 250.0 { self.colour * light } else { self.colour }
    }

    /// What it may look like through a hole in `paper`.
    fn under(&self, paper: Colour) -> [Colour; 2] {
        [self.colour, self.lit_like(paper)]
    }
}

/// A frame or a column, ready to be judged.
pub(super) struct Row<'a> {
    pub level: &'a Level,
    /// Its places, bit 0 first.
    pub places: Vec<Axes>,
    /// The colour of the paper hereabouts.
    pub paper: Colour,
    /// The likeliest first.
    pub grounds: Vec<Ground>,
    /// The places where something like a hole was already seen, as a mask.
    pub marked: u16,
    /// Whether `paper` was seen round a hole of this row, and so is surely the medium's own.
    pub is_anchored: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Verdict {
    pub at: Vec2,
    /// The natural logarithm of the odds on a hole.
    pub odds: f32,
    /// Whether it is evenly filled and sharply bounded, as only a hole is.
    pub is_crisp: bool,
    /// Why the place could not be seen, if it could not.
    pub unseen: Option<Cause>,
}

impl Verdict {
    pub fn is_hole(&self) -> bool {
        self.odds > if self.unseen.is_some() { SURE } else { 0.0 }
    }

    pub fn is_sure(&self) -> bool {
        self.unseen.is_none() && self.odds.abs() >= SURE
    }

    fn confidence(&self) -> f32 {
        if self.unseen.is_some() { 0.5 } else { 1.0 / (1.0 + (-self.odds.abs()).exp()) }
    }
}

/// Places row by row, each row bit 0 first.
struct Grid {
    looks: Vec<Look>,
    channels: usize,
    /// How far one sample of plain paper strays from the rest.
    noise: f32,
}

impl Grid {
    fn is_tape(&self) -> bool {
        self.channels < usize::from(CARD_ROWS)
    }

    fn row_of(&self, place: usize) -> usize {
        place / self.channels
    }

    fn is_marked(&self, rows: &[Row], place: usize) -> bool {
        rows[self.row_of(place)].marked >> (place % self.channels) & 1 == 1
    }

    fn neighbours(&self, place: usize) -> impl Iterator<Item = usize> + use<> {
        let (channel, count) = (place % self.channels, self.looks.len());
        let beside =
            [(channel > 0).then(|| place - 1), (channel + 1 < self.channels).then_some(place + 1)];
        let along = [
            place.checked_sub(self.channels),
            Some(place + self.channels).filter(|&next| next < count),
        ];
        beside.into_iter().chain(along).flatten()
    }
}

/// A verdict for each place of each row. `bounds` is the size of the picture.
pub(super) fn judge(rows: &[Row], stencil: &Stencil, bounds: Vec2) -> Vec<Vec<Verdict>> {
    let look = |row: &Row, axes: &Axes| Look::take(row.level, axes, stencil, row.paper, bounds);
    let looks: Vec<Look> = rows
        .par_iter()
        .with_min_len(16)
        .flat_map_iter(|row| row.places.iter().map(|axes| look(row, axes)))
        .collect();
    let grain = |only_typical: bool| {
        median(looks.iter().filter(|look| look.is_typical || !only_typical).map(|look| look.grain))
    };
    // Where a shadow covers half the paper, only its edge is typical.
    let noise = grain(true).min(1.5 * grain(false)).max(0.8);
    let grid =
        Grid { looks, channels: rows.first().map_or(1, |row| row.places.len().max(1)), noise };
    let by_contrast = contrast::odds(&grid, rows);
    let odds = shadow::odds(&grid, rows, stencil, &by_contrast).unwrap_or(by_contrast);
    let is_suspect =
        |place: usize| grid.is_marked(rows, place) || has_ground_colour(&grid, rows, place);
    let heeding_marks =
        |(place, odds): (usize, f32)| if is_suspect(place) { odds.max(SUSPECT) } else { odds };
    let mut odds: Vec<f32> = odds.into_iter().enumerate().map(heeding_marks).collect();
    enclosed::heed(&grid, rows, &mut odds);
    if grid.is_tape() {
        enclosed::doubt_flaps(&grid, &mut odds);
    }
    cover::doubt_glare(&grid, rows, &mut odds);
    let unseen = cover::unseen(&grid, rows, &odds);
    let places = rows.iter().flat_map(|row| &row.places);
    let verdicts: Vec<Verdict> = (places.zip(&grid.looks).zip(odds).zip(unseen))
        .map(|(((axes, look), odds), unseen)| {
            let odds = if odds.is_finite() { odds } else { 0.0 };
            Verdict { at: axes.origin, odds, is_crisp: look.is_crisp(noise), unseen }
        })
        .collect();
    verdicts.chunks(grid.channels).map(<[Verdict]>::to_vec).collect()
}

/// However its surroundings look, a place of the ground's own colour is not surely paper.
fn has_ground_colour(grid: &Grid, rows: &[Row], place: usize) -> bool {
    let (look, row) = (&grid.looks[place], &rows[grid.row_of(place)]);
    row.grounds.iter().any(|ground| {
        let contrast = ground.colour.distance(row.paper);
        let near =
            look.inside.iter().filter(|colour| colour.distance(ground.colour) < 0.2 * contrast);
        contrast > 0.2 * row.paper.x && 4 * near.count() > 3 * look.inside.len()
    })
}
