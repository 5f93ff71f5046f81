//! The changes that are tried, and how unlikely each is.

use crate::code::{Decoder, Token};
use crate::identify::{Content, Item};
use crate::lang::Source;
use crate::medium::{Edit, Kind, Piece};

/// As a natural logarithm of odds, where a sure hole costs 6.9: that a shift was lost or gained.
const WHOLE_FRAME: f32 = 10.0;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Change {
    pub item: usize,
    pub piece: usize,
    /// Among the source's symbols.
    pub at: usize,
    pub edit: Edit,
    pub cost: f32,
}

impl Change {
    pub fn target<'a>(&self, items: &'a mut [Item]) -> Option<&'a mut Piece> {
        match &mut items[self.item].content {
            Content::Punched(reading) => reading.pieces.get_mut(self.piece),
            Content::Typed(_) => None,
        }
    }

    /// Makes it on the values alone, or with `undo` takes it back.
    pub fn try_on(&self, items: &mut [Item], undo: bool) {
        let Edit { index, from, to, .. } = self.edit;
        let (from, to) = if undo { (to, from) } else { (from, to) };
        if let Some(piece) = self.target(items) {
            piece.values.splice(index..index + usize::from(from.is_some()), to);
        }
    }

    /// Two holes of one frame, as one change.
    pub fn with(&self, other: &Self) -> Option<Self> {
        let (from, to) = (self.edit.from?, self.edit.to? ^ other.edit.to?);
        (self.at == other.at).then(|| Self {
            edit: Edit { to: Some(from ^ to), ..self.edit.clone() },
            cost: self.cost + other.cost,
            ..self.clone()
        })
    }

    pub fn is_flip(&self) -> bool {
        self.edit.from.is_some() && self.edit.to.is_some()
    }
}

/// The punched pieces in the order of their symbols.
pub(super) struct Places(Vec<(usize, usize, usize)>);

impl Places {
    pub fn new(items: &[Item], source: &Source) -> Self {
        let pieces = items
            .iter()
            .enumerate()
            .flat_map(|(item, found)| (0..found.pieces().len()).map(move |piece| (item, piece)));
        Self(
            pieces
                .zip(source.pieces())
                .map(|((item, piece), (start, _))| (start, item, piece))
                .collect(),
        )
    }

    /// Each hole of the symbol at `at` changed; with `shifts`, a shift put in or taken out too.
    pub fn changes(&self, items: &[Item], source: &Source, at: usize, shifts: bool) -> Vec<Change> {
        let Some(&(start, item, number)) =
            self.0[..self.0.partition_point(|place| place.0 <= at)].last()
        else {
            return Vec::new();
        };
        let (piece, index) = (&items[item].pieces()[number], at - start);
        let Some(&value) = piece.values.get(index) else { return Vec::new() };
        let change = |from: Option<u16>, to: Option<u16>, cost: f32| Change {
            item,
            piece: number,
            at,
            edit: Edit { index, from, to, reason: String::new() },
            cost,
        };
        let flip = |bit: u8| {
            let confidence = piece.confidence(index, bit);
            change(Some(value), Some(value ^ 1 << bit), (confidence / (1.0 - confidence)).ln())
        };
        let mut changes: Vec<Change> = (0..piece.channels).map(flip).collect();
        if let Some(code) =
            items[item].code.as_deref().filter(|_| shifts && piece.kind == Kind::Tape)
        {
            let is_shift = |&value: &u16| {
                (0..code.table.shifts.len()).any(|start| {
                    let code = code.fitted(crate::code::Fitting { start, ..code.fitting });
                    Decoder::new(&code).decode(value).shift().is_some()
                })
            };
            let token = source.symbols()[at].token;
            // Before anything that does not print, a shift would do the same one frame later.
            let is_put_here =
                token.shift().is_none() && !matches!(token, Token::Blank | Token::Erase);
            let keys = (0..1 << piece.channels.min(8)).filter(|_| is_put_here).filter(is_shift);
            changes.extend(keys.map(|key| change(None, Some(key), WHOLE_FRAME)));
            changes.extend(token.shift().map(|_| change(Some(value), None, WHOLE_FRAME)));
        }
        changes
    }
}
