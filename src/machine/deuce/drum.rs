//! The drum: 256 tracks, under 16 reading and 16 writing heads that move as two blocks.

use super::time::{MAJOR_CYCLE, Time};

pub(crate) const HEADS: usize = 16;
const POSITIONS: usize = 16;
pub(crate) const TRACKS: usize = POSITIONS * HEADS;
const TO_MOVE: Time = 35 * MAJOR_CYCLE;
const TO_TRANSFER: Time = 13 * MAJOR_CYCLE;

pub(super) type Line = [u32; MAJOR_CYCLE as usize];

pub(super) struct Drum {
    tracks: Vec<Line>,
    /// Of the reading heads, and of the writing heads.
    positions: [usize; 2],
    pub busy_until: Time,
}

impl Drum {
    pub fn new() -> Self {
        Self { tracks: vec![Line::default(); TRACKS], positions: [0; 2], busy_until: 0 }
    }

    pub fn move_heads(&mut self, writes: bool, position: usize, now: Time) {
        let position = position % POSITIONS;
        if std::mem::replace(&mut self.positions[usize::from(writes)], position) != position {
            self.busy_until = now + TO_MOVE;
        }
    }

    /// The copy is made at once, since the interlock hides DL11 until the drum has finished.
    pub fn transfer(&mut self, writes: bool, head: usize, dl11: &mut Line, now: Time) {
        let track = &mut self.tracks[HEADS * self.positions[usize::from(writes)] + head % HEADS];
        if writes {
            *track = *dl11;
        } else {
            *dl11 = *track;
        }
        self.busy_until = now + TO_TRANSFER;
    }
}
