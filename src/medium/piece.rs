//! One strip of tape or one card.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{Doubt, Edit, Sighting};

pub(crate) const CARD_COLUMNS: usize = 80;
pub(crate) const CARD_ROWS: u8 = 12;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    #[default]
    Tape,
    Card,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Tape => "tape",
            Self::Card => "card",
        }
    }

    /// What one value is called.
    pub fn unit(self) -> &'static str {
        match self {
            Self::Tape => "frame",
            Self::Card => "column",
        }
    }

    /// The code that text is punched in when nothing names one.
    pub fn usual_code(self) -> &'static str {
        match self {
            Self::Tape => "ascii",
            Self::Card => "ibm-029",
        }
    }

    /// What one piece is called.
    pub fn piece(self) -> &'static str {
        match self {
            Self::Tape => "strip",
            Self::Card => "card",
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Piece {
    pub kind: Kind,
    pub channels: u8,
    /// Frames, or a card's 80 columns with row 12 as `0x800` and row 9 as `0x001`.
    pub values: Vec<u16>,
    /// In order of index.
    #[serde(default)]
    pub doubts: Vec<Doubt>,
    /// What is uncertain about the piece as a whole, such as its width or which side is up.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cautions: Vec<String>,
    /// Into the reading's origins.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub origin: Option<usize>,
    /// One for each value where the piece comes from a picture, otherwise none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sightings: Vec<Sighting>,
    /// Frames whose holes form letters for the eye, in a leader or a trailer. In order, and apart.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub lettering: Vec<Range<usize>>,
    /// A card's colour, corner, keypunch, form and logo, as an H80 or H82 file gives them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stock: Option<[u8; 3]>,
    /// A card's columns 0 and 81, where they are punched.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub margins: Option<[u16; 2]>,
    /// Changes made since it was read, oldest first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub edits: Vec<Edit>,
}

impl Piece {
    pub fn tape(channels: u8, values: Vec<u16>) -> Self {
        Self { kind: Kind::Tape, channels, values, ..Self::default() }
    }

    /// A card, with the columns not given left blank.
    pub fn card(mut values: Vec<u16>) -> Self {
        values.resize(CARD_COLUMNS.max(values.len()), 0);
        Self { kind: Kind::Card, channels: CARD_ROWS, values, ..Self::default() }
    }

    pub fn doubt_at(&self, index: usize) -> Option<&Doubt> {
        let found = self.doubts.binary_search_by_key(&index, |doubt| doubt.index);
        self.doubts.get(found.ok()?)
    }

    /// All of a strip's frames, or a card's columns up to the last with a hole.
    pub fn punched_length(&self) -> usize {
        match self.kind {
            Kind::Tape => self.values.len(),
            Kind::Card => self.values.iter().rposition(|&value| value != 0).map_or(0, |at| at + 1),
        }
    }

    /// The values, with blank tape in place of any lettering.
    pub fn coded_values(&self) -> impl Iterator<Item = u16> + Clone + '_ {
        (0..self.values.len()).map(|index| self.coded_value(index))
    }

    pub fn coded_value(&self, index: usize) -> u16 {
        let next = self.lettering.partition_point(|frames| frames.end <= index);
        let is_lettering = self.lettering.get(next).is_some_and(|frames| frames.start <= index);
        if is_lettering { 0 } else { self.values[index] }
    }

    /// Reads the piece from its other end.
    pub fn reverse(&mut self) {
        let last = self.values.len().saturating_sub(1);
        self.values.reverse();
        self.sightings.reverse();
        self.doubts.reverse();
        for doubt in &mut self.doubts {
            doubt.index = last.saturating_sub(doubt.index);
        }
        let length = self.values.len();
        for frames in &mut self.lettering {
            *frames = length.saturating_sub(frames.end)..length.saturating_sub(frames.start);
        }
        self.lettering.reverse();
        self.margins.iter_mut().for_each(|margins| margins.reverse());
        self.reverse_edits();
    }

    /// Counts the channels from the other edge.
    pub fn mirror(&mut self) {
        let channels = self.channels;
        self.map_holes(|value| mirrored(value, channels));
        for sighting in &mut self.sightings {
            sighting.holes.reverse();
        }
    }

    /// Changes the values, and alike whatever else stands for holes.
    pub fn map_holes(&mut self, change: impl Fn(u16) -> u16) {
        let doubted = self
            .doubts
            .iter_mut()
            .flat_map(|doubt| doubt.alternatives.iter_mut().chain([&mut doubt.holes]));
        let edited =
            self.edits.iter_mut().flat_map(|edit| edit.from.iter_mut().chain(&mut edit.to));
        let others = self.margins.iter_mut().flatten().chain(doubted).chain(edited);
        self.values.iter_mut().chain(others).for_each(|value| *value = change(*value));
    }

    /// Into the reading's origins: where a value came from.
    pub fn origin_at(&self, index: usize) -> Option<usize> {
        self.sightings.get(index).and_then(|seen| seen.origin).or(self.origin)
    }

    /// Has each sighting name its own origin, so that it can stand among others'.
    pub fn spread_origin(&mut self) {
        if let Some(origin) = self.origin.take() {
            self.sightings.iter_mut().for_each(|seen| _ = seen.origin.get_or_insert(origin));
        }
    }

    /// Splices `next` on. Sightings are kept only if both have them.
    pub fn append(&mut self, mut next: Piece) {
        let start = self.values.len();
        if self.origin != next.origin {
            self.spread_origin();
            next.spread_origin();
        }
        if self.sightings.is_empty() || next.sightings.is_empty() {
            self.sightings.clear();
        } else {
            self.sightings.extend(next.sightings);
        }
        self.channels = self.channels.max(next.channels);
        self.values.extend(next.values);
        self.cautions.extend(next.cautions);
        self.edits.extend(
            next.edits
                .into_iter()
                .map(|edit| Edit { index: edit.index.saturating_add(start), ..edit }),
        );
        self.lettering.extend(next.lettering.iter().map(|at| at.start + start..at.end + start));
        let moved = |doubt: Doubt| Doubt { index: doubt.index + start, ..doubt };
        self.doubts.extend(next.doubts.into_iter().map(moved));
    }
}

/// The channels of the narrowest tape that holds `value`.
pub(crate) fn channels_needed(value: u16) -> u8 {
    (u16::BITS - value.leading_zeros()).max(5) as u8
}

/// The low `channels` bits of `value` in the opposite order.
pub(crate) fn mirrored(value: u16, channels: u8) -> u16 {
    let unused = 16u32.saturating_sub(channels.into());
    value.reverse_bits().checked_shr(unused).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn doubts_follow_their_frames() {
        let mut piece = Piece::tape(5, vec![0b00001, 0b00110, 0b11000]);
        piece.doubts.push(Doubt { index: 0, holes: 0b00010, ..Doubt::default() });
        piece.reverse();
        piece.mirror();
        assert_eq!(piece.values, [0b00011, 0b01100, 0b10000]);
        assert_eq!(piece.doubt_at(2).map(|doubt| doubt.holes), Some(0b01000));

        piece.append(piece.clone());
        assert_eq!(piece.doubts.iter().map(|doubt| doubt.index).collect::<Vec<_>>(), [2, 5]);
    }
}
