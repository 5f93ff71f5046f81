//! The places of a piece, and the samples taken at each.

use glam::Vec2;
use rayon::prelude::*;

use super::patch::{Patch, Stencil};
use crate::medium::CARD_ROWS;
use crate::scan::colour::Colour;
use crate::scan::geometry::Axes;
use crate::scan::pyramid::Level;
use crate::scan::statistics::{around, median};

/// A frame or a column, ready to be judged.
pub(in crate::scan) struct Row<'a> {
    pub level: &'a Level,
    /// Its places, bit 0 first.
    pub places: Vec<Axes>,
    /// The colour of the paper hereabouts.
    pub paper: Colour,
    /// The colours that a hole might show, the likeliest first.
    pub grounds: Vec<Colour>,
    /// The places where a search of the whole paper saw something like a hole, as a mask.
    pub marked: u16,
    /// Whether `paper` was seen round a hole of this row, and so is surely the medium's own.
    pub is_anchored: bool,
}

/// Places are numbered row by row, each row bit 0 first.
pub(in crate::scan) struct Places<'a> {
    pub rows: Vec<Row<'a>>,
    pub(super) patches: Vec<Patch>,
    pub(super) channels: usize,
    /// How far across the piece each bit lies.
    across: Vec<f32>,
    /// How far one sample of plain paper strays from the rest.
    pub(super) noise: f32,
}

impl<'a> Places<'a> {
    /// `bounds` is the size of the picture.
    pub fn sample(rows: Vec<Row<'a>>, across: Vec<f32>, stencil: &Stencil, bounds: Vec2) -> Self {
        let patch =
            |row: &Row, axes: &Axes| Patch::take(row.level, axes, stencil, row.paper, bounds);
        let patches: Vec<Patch> = rows
            .par_iter()
            .with_min_len(16)
            .flat_map_iter(|row| row.places.iter().map(|axes| patch(row, axes)))
            .collect();
        let grain = |only_typical: bool| {
            median(
                patches
                    .iter()
                    .filter(|patch| patch.is_typical || !only_typical)
                    .map(|patch| patch.grain),
            )
        };
        // Where a shadow covers half the paper, only its edge is typical.
        let noise = grain(true).min(1.5 * grain(false)).max(0.8);
        Self { rows, patches, channels: across.len(), across, noise }
    }

    pub(super) fn is_tape(&self) -> bool {
        self.channels < usize::from(CARD_ROWS)
    }

    /// Whether so great a difference of colour cannot be the paper's grain.
    pub(super) fn is_clear_of_grain(&self, difference: f32) -> bool {
        difference > 3.0 * self.noise
    }

    pub(super) fn all(&self) -> std::ops::Range<usize> {
        0..self.patches.len()
    }

    pub(super) fn row_of(&self, place: usize) -> usize {
        place / self.channels
    }

    pub(super) fn row(&self, place: usize) -> &Row<'a> {
        &self.rows[self.row_of(place)]
    }

    pub(super) fn axes(&self, place: usize) -> Axes {
        self.row(place).places[place % self.channels]
    }

    /// Along the piece and across it, as the network's chart has it.
    pub(super) fn position(&self, place: usize) -> Vec2 {
        Vec2::new(self.row_of(place) as f32, self.across[place % self.channels])
    }

    /// The places of a row, and of the one before it and the one after.
    pub(super) fn about_row(&self, row: usize) -> std::ops::Range<usize> {
        let rows = around(row, 1, self.rows.len());
        rows.start * self.channels..rows.end * self.channels
    }

    pub(super) fn is_marked(&self, place: usize) -> bool {
        self.row(place).marked >> (place % self.channels) & 1 == 1
    }

    pub(super) fn neighbours(&self, place: usize) -> impl Iterator<Item = usize> + use<> {
        let (channel, count) = (place % self.channels, self.patches.len());
        let beside =
            [(channel > 0).then(|| place - 1), (channel + 1 < self.channels).then_some(place + 1)];
        let along = [
            place.checked_sub(self.channels),
            Some(place + self.channels).filter(|&next| next < count),
        ];
        beside.into_iter().chain(along).flatten()
    }
}
