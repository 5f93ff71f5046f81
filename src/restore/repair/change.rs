//! The changes that are tried, and how unlikely each is.

use crate::code::{Code, Token};
use crate::identify::{Content, Item};
use crate::lang::Source;
use crate::medium::{Cause, Edit, Kind, Piece};

/// As a natural logarithm of odds, where a sure hole costs 6.9: that a frame was lost or gained.
/// It is not measured, so it ranks changes and never settles between a frame and a sure hole.
const WHOLE_FRAME: f32 = 10.0;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Change {
    pub item: usize,
    pub piece: usize,
    /// Among the source's symbols.
    pub at: usize,
    pub edit: Edit,
    pub cost: f32,
    /// Whether the reading itself puts these holes in doubt.
    pub is_doubted: bool,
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
            is_doubted: self.is_doubted && other.is_doubted,
            ..self.clone()
        })
    }

    pub fn is_flip(&self) -> bool {
        self.edit.from.is_some() && self.edit.to.is_some()
    }
}

/// The punched pieces in the order of their symbols.
pub(super) struct Pieces(Vec<Start>);

#[derive(Clone, Copy)]
struct Start {
    /// Among the source's symbols.
    at: usize,
    item: usize,
    piece: usize,
}

impl Pieces {
    pub fn new(items: &[Item], source: &Source) -> Self {
        let pieces = items
            .iter()
            .enumerate()
            .flat_map(|(item, found)| (0..found.pieces().len()).map(move |piece| (item, piece)));
        let start = |((item, piece), (at, _))| Start { at, item, piece };
        Self(pieces.zip(source.pieces()).map(start).collect())
    }

    /// The frame or column of the symbol at `at`.
    pub fn frame<'a>(&'a self, items: &'a [Item], source: &Source, at: usize) -> Option<Frame<'a>> {
        let start = self.0[..self.0.partition_point(|start| start.at <= at)].last()?;
        let (item, index) = (&items[start.item], at - start.at);
        let piece = &item.pieces()[start.piece];
        let (value, token) = (*piece.values.get(index)?, source.symbols().get(at)?.token);
        let code = item.code.as_deref().filter(|_| piece.kind == Kind::Tape);
        Some(Frame { start, piece, index, value, token, code })
    }
}

pub(super) struct Frame<'a> {
    start: &'a Start,
    piece: &'a Piece,
    index: usize,
    value: u16,
    token: Token,
    /// None on a card, which cannot lose or gain a column.
    code: Option<&'a Code>,
}

impl Frame<'_> {
    /// Each of its holes changed.
    pub fn flips(&self) -> Vec<Change> {
        let flip = |bit: u8| {
            let confidence = self.piece.confidence(self.index, bit);
            Change {
                cost: (confidence / (1.0 - confidence)).ln(),
                is_doubted: self.is_doubted(bit),
                ..self.change(Some(self.value), Some(self.value ^ 1 << bit))
            }
        };
        (0..self.piece.channels).map(flip).collect()
    }

    /// A shift put in before it, or itself taken out if it is one.
    pub fn shifts(&self) -> Vec<Change> {
        match self.token {
            _ if self.code.is_none() => Vec::new(),
            token if token.shift().is_some() => vec![self.change(Some(self.value), None)],
            // Before anything that does not print, a shift would do the same one frame later.
            Token::Blank | Token::Erase => Vec::new(),
            _ => self.put_in(is_shift),
        }
    }

    /// Any frame put in before it, and itself taken out if it is a shift or doubles the last.
    pub fn slips(&self) -> Vec<Change> {
        let mut changes = self.put_in(|code, value| !code.breaks_parity(value));
        let is_doubled = self.piece.values[..self.index].last() == Some(&self.value);
        if self.code.is_some() && (is_doubled || self.token.shift().is_some()) {
            changes.push(self.change(Some(self.value), None));
        }
        changes
    }

    fn put_in(&self, is_tried: fn(&Code, u16) -> bool) -> Vec<Change> {
        let Some(code) = self.code else { return Vec::new() };
        let values = (0..1 << self.piece.channels.min(8)).filter(|&value| is_tried(code, value));
        values.map(|value| self.change(None, Some(value))).collect()
    }

    /// A doubt about whether a frame is there, or how many are, says nothing of its holes.
    fn is_doubted(&self, bit: u8) -> bool {
        self.piece.doubt_at(self.index).is_some_and(|doubt| match doubt.holes {
            0 => !doubt.cause.is_of_a_join() && doubt.cause != Cause::Conflict,
            holes => holes >> bit & 1 == 1,
        })
    }

    fn change(&self, from: Option<u16>, to: Option<u16>) -> Change {
        let (Start { at, item, piece }, index) = (*self.start, self.index);
        let edit = Edit { index, from, to, reason: String::new() };
        Change { item, piece, at: at + index, edit, cost: WHOLE_FRAME, is_doubted: false }
    }
}

fn is_shift(code: &Code, value: u16) -> bool {
    (0..code.table.shifts.len()).any(|shift| code.meaning(shift, value).shift().is_some())
}
