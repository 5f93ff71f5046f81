//! Making edits to a piece, and how sure its holes were before.

use super::{Edit, Piece};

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
        self.lettering.retain(|frames| !frames.is_empty());
        self.edits.push(edit);
    }

    /// From the last edit back, how many values follow each. None for one beyond the piece's end.
    fn values_after_edits(&self) -> impl Iterator<Item = Option<usize>> + '_ {
        self.edits.iter().rev().scan(self.values.len(), |length, edit| {
            let without = length.saturating_sub(edit.to.is_some().into());
            *length = without + usize::from(edit.from.is_some());
            Some(without.checked_sub(edit.index))
        })
    }

    pub fn has_edit_beyond_end(&self) -> bool {
        self.values_after_edits().any(|after| after.is_none())
    }

    pub(super) fn reverse_edits(&mut self) {
        let indices: Vec<Option<usize>> = self.values_after_edits().collect();
        for (edit, index) in self.edits.iter_mut().rev().zip(indices) {
            edit.index = index.unwrap_or(0);
        }
    }

    /// The chance that one place was read rightly. A dump says nothing, and is taken as sure.
    pub fn confidence(&self, index: usize, bit: u8) -> f32 {
        const SURE: f32 = 0.999;
        const DOUBTED: f32 = 0.7;
        /// A place that is in doubt though it looked as sure as this is doubted for another cause.
        const LOOKS_SURE: f32 = 0.96;
        let seen = self.sightings.get(index).and_then(|seen| seen.holes.get(usize::from(bit)));
        let is_doubted = self
            .doubt_at(index)
            .is_some_and(|doubt| doubt.holes == 0 || doubt.holes >> bit & 1 == 1);
        match seen.map(|hole| hole.confidence.clamp(0.5, SURE)) {
            Some(confidence) if !is_doubted || confidence < LOOKS_SURE => confidence,
            _ if is_doubted => DOUBTED,
            _ => SURE,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_reading_comes_back_from_a_piece_that_was_turned() {
        let mut piece = Piece::tape(5, vec![1, 2, 3, 4, 5]);
        for (index, from, to) in [(1, Some(2), Some(6)), (0, None, Some(7)), (4, Some(4), None)] {
            piece.edit(Edit { index, from, to, reason: String::new() });
        }
        piece.reverse();
        piece.mirror();
        for Edit { index, from, to, .. } in piece.edits.iter().rev() {
            let undone = piece.values.splice(*index..index + usize::from(to.is_some()), *from);
            assert!(undone.eq(*to));
        }
        assert_eq!(piece.values, [0b10100, 0b00100, 0b11000, 0b01000, 0b10000]);
    }
}
