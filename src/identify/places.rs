//! The values of some items laid end to end, as an object format counts them, and where each is.

use super::item::{Content, Item};
use crate::lang::Place;
use crate::medium::Kind;

pub(crate) struct Places {
    pub values: Vec<u16>,
    /// Of each piece, or each line of typed text: where it starts, its item, and its number there.
    parts: Vec<(usize, usize, usize)>,
}

impl Places {
    pub fn of(items: &[Item]) -> Self {
        let (mut values, mut parts) = (Vec::new(), Vec::new());
        for (index, item) in items.iter().enumerate() {
            let mut add = |number: usize, part: &mut dyn Iterator<Item = u16>| {
                parts.push((values.len(), index, number));
                values.extend(part);
            };
            if let Content::Typed(text) = &item.content {
                let lines = text.split_inclusive('\n').enumerate();
                lines.for_each(|(number, line)| add(number, &mut line.bytes().map(u16::from)));
            }
            for (number, piece) in item.pieces().iter().enumerate() {
                add(number, &mut piece.values.iter().copied());
            }
        }
        Self { values, parts }
    }

    /// The item, the piece and the index of a value.
    pub fn locate(&self, at: usize) -> (usize, usize, usize) {
        let before = &self.parts[..self.parts.partition_point(|part| part.0 <= at)];
        before.last().map_or((0, 0, at), |&(start, item, piece)| (item, piece, at - start))
    }

    pub fn place(&self, items: &[Item], at: usize) -> Place {
        let (item, number, index) = self.locate(at);
        let Some(item) = items.get(item) else { return Place::default() };
        let place =
            Place { file: item.name.clone(), line: 1, column: index + 1, ..Place::default() };
        let Some(piece) = item.pieces().get(number) else {
            return Place { line: number + 1, ..place };
        };
        let pixel = piece.sightings.get(index).map(|seen| [seen.x as u32, seen.y as u32]);
        let strip = (item.pieces().len() > 1).then_some(number + 1);
        match piece.kind {
            Kind::Card => Place { line: number + 1, card: Some(number + 1), pixel, ..place },
            Kind::Tape => Place { strip, frame: Some(index + 1), pixel, ..place },
        }
    }
}
