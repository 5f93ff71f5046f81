//! A change made to what was read, kept so that the first reading can always be had back.

use serde::{Deserialize, Serialize};

use super::Piece;

/// With no `from` a frame is put in, and with no `to` one is taken out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Edit {
    /// Into the piece's values as the earlier edits left them.
    pub index: usize,
    pub from: Option<u16>,
    pub to: Option<u16>,
    #[serde(default)]
    pub reason: String,
}

impl Piece {
    /// Makes and records an edit whose index is within the piece. It settles any doubt there.
    pub fn edit(&mut self, edit: Edit) {
        let index = edit.index;
        let seen = self.sightings.get(index).cloned();
        let (taken, put) = (usize::from(edit.from.is_some()), usize::from(edit.to.is_some()));
        self.values.splice(index..index + taken, edit.to);
        if let Some(seen) = seen {
            self.sightings.splice(index..index + taken, edit.to.map(|_| seen));
        }
        self.doubts.retain(|doubt| taken == 0 || doubt.index != index);
        let moved =
            |at: &mut usize| *at = if *at >= index + taken { *at + put - taken } else { *at };
        self.doubts.iter_mut().for_each(|doubt| moved(&mut doubt.index));
        self.lettering
            .iter_mut()
            .flat_map(|frames| [&mut frames.start, &mut frames.end])
            .for_each(moved);
        self.edits.push(edit);
    }

    /// The chance that one place was read rightly. A dump says nothing, and is taken as sure.
    pub fn confidence(&self, index: usize, bit: u8) -> f32 {
        const SURE: f32 = 0.999;
        const DOUBTED: f32 = 0.7;
        let seen = self.sightings.get(index).and_then(|seen| seen.holes.get(usize::from(bit)));
        let is_doubted = self
            .doubt_at(index)
            .is_some_and(|doubt| doubt.holes == 0 || doubt.holes >> bit & 1 == 1);
        match seen.map(|hole| hole.confidence.clamp(0.5, SURE)) {
            Some(confidence) if !is_doubted || confidence < 0.96 => confidence,
            _ if is_doubted => DOUBTED,
            _ => SURE,
        }
    }
}
