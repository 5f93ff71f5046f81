//! A strip's own coordinates: frames along it, and rows of holes across it.

use glam::Vec2;

use crate::medium::{Hole, Piece};

/// One frame. Its rows are the channels with the feed track among them, from bit 0.
#[derive(Clone, Copy, Debug)]
pub(in crate::scan) struct Rung {
    /// Of row 0.
    pub origin: Vec2,
    /// To the next frame, and to the next row.
    pub along: Vec2,
    pub across: Vec2,
}

impl Rung {
    #[inline]
    pub fn point(&self, frames: f32, rows: f32) -> Vec2 {
        self.origin + self.along * frames + self.across * rows
    }
}

/// The rungs of a strip: two at least.
#[derive(Clone)]
pub(in crate::scan) struct Ladder {
    pub rungs: Vec<Rung>,
    pub rows: usize,
    pub feed_row: usize,
}

impl Ladder {
    pub fn of(piece: &Piece, moved: impl Fn(Vec2) -> Vec2) -> Option<Self> {
        let seen = &piece.sightings;
        let last = seen.len().checked_sub(1).filter(|&last| last > 0)?;
        let at = |hole: &Hole| moved(Vec2::new(hole.x, hole.y));
        let feed = |frame: usize| moved(Vec2::new(seen[frame].x, seen[frame].y));
        let rung = |frame: usize| {
            let (low, high) = (at(seen[frame].holes.first()?), at(seen[frame].holes.last()?));
            let (before, after) = (frame.saturating_sub(2), (frame + 2).min(last));
            let along = (feed(after) - feed(before)) / (after - before) as f32;
            Some(Rung { origin: low, along, across: (high - low) / f32::from(piece.channels) })
        };
        let rungs: Vec<Rung> = (0..=last).map(rung).collect::<Option<_>>()?;
        let Rung { origin, across, .. } = rungs[last / 2];
        let feed_row = (feed(last / 2) - origin).dot(across) / across.length_squared();
        let rows = usize::from(piece.channels) + 1;
        Some(Self { rungs, rows, feed_row: (feed_row.round() as usize).min(rows - 1) })
    }

    /// The row of each channel, from bit 0.
    pub fn channels(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        let feed_row = self.feed_row;
        (0..self.rows).filter(move |&row| row != feed_row)
    }

    /// A frame's holes by row.
    pub fn with_feed(&self, value: u16) -> u16 {
        let low = (1 << self.feed_row) - 1;
        value & low | 1 << self.feed_row | (value & !low) << 1
    }
}
