//! A grid laid on the picture, and the sampling of its 960 places.

use glam::Vec2;

use super::grid::Grid;
use super::quad::Quad;
use super::stencil::stencil;
use crate::medium::{CARD_COLUMNS, CARD_ROWS};
use crate::scan::colour::{self, Colour};
use crate::scan::geometry::Axes;
use crate::scan::judge::{Places, Row};
use crate::scan::network::Surface;
use crate::scan::pyramid::{Level, Pyramid};
use crate::scan::statistics::around;

/// Holes are sampled from a copy with one to two times this many pixels to a column.
const PIXELS_A_COLUMN: f32 = 9.0;
/// The same for the network, which takes eight samples to a column.
const NETWORK_PIXELS_A_COLUMN: f32 = 7.0;
/// Its twelve samples to a row lie further apart, so each is the mean of two, this far each way.
const SAMPLE_ASIDE: f32 = 1.0 / 48.0;
/// A column's paper is the median of so many columns each way.
const PAPER_REACH: usize = 25;
pub(super) const LAST_ROW: usize = CARD_ROWS as usize - 1;

pub(super) struct Face<'a> {
    pub pyramid: &'a Pyramid,
    pub quad: Quad,
    pub grid: Grid,
}

impl<'a> Face<'a> {
    /// A place in columns and rows from the top left one.
    pub fn point(&self, column: f32, row: f32) -> Vec2 {
        self.quad.point(self.grid.share(Vec2::new(column, row)))
    }

    pub fn axes(&self, column: f32, row: f32) -> Axes {
        let origin = self.point(column, row);
        Axes {
            origin,
            along: self.point(column + 1.0, row) - origin,
            across: self.point(column, row + 1.0) - origin,
        }
    }

    /// Pixels to a column, near the middle.
    pub fn pitch(&self) -> f32 {
        self.axes(40.0, 5.0).along.length()
    }

    pub fn level(&self) -> &'a Level {
        self.pyramid.showing(self.pitch(), PIXELS_A_COLUMN)
    }

    /// For each column, the colour between its rows and its neighbours'.
    pub fn papers(&self) -> Vec<Colour> {
        let level = self.level();
        let between = |column: usize| {
            (0..LAST_ROW)
                .map(move |row| level.at(self.point(column as f32 + 0.5, row as f32 + 0.5)))
        };
        let own: Vec<Colour> =
            (0..CARD_COLUMNS).map(|column| colour::median(between(column))).collect();
        (0..CARD_COLUMNS)
            .map(|column| {
                colour::median(own[around(column, PAPER_REACH, CARD_COLUMNS)].iter().copied())
            })
            .collect()
    }

    /// For each column, bit 0 (the bottom row) first. `grounds` are what lies round the card.
    pub fn places(&self, papers: &[Colour], grounds: &[Colour], marked: &[u16]) -> Places<'a> {
        let rows = || (0..=LAST_ROW).rev().map(|row| row as f32);
        let column = |column: usize| Row {
            level: self.level(),
            places: rows().map(|row| self.axes(column as f32, row)).collect(),
            paper: papers[column],
            grounds: grounds.to_vec(),
            marked: marked[column],
            is_anchored: true,
        };
        Places::sample(
            (0..CARD_COLUMNS).map(column).collect(),
            rows().collect(),
            &stencil(),
            self.pyramid.size(),
        )
    }
}

impl Surface for Face<'_> {
    fn line(&self, column: f32, rows: &[f32]) -> Vec<Colour> {
        let level = self.pyramid.showing(self.pitch(), NETWORK_PIXELS_A_COLUMN);
        // Between one row and the next a column is as good as straight.
        let mut last: Option<(f32, Vec2, Vec2)> = None;
        let sample = |&row: &f32| {
            let near = last.filter(|(from, ..)| (0.0..1.0).contains(&(row - from)));
            let (from, start, down) = *last.insert(near.unwrap_or_else(|| {
                let start = self.point(column, row);
                (row, start, self.point(column, row + 1.0) - start)
            }));
            let at = |aside: f32| level.at(start + down * (row - from + aside));
            at(-SAMPLE_ASIDE).midpoint(at(SAMPLE_ASIDE))
        };
        rows.iter().map(sample).collect()
    }
}
