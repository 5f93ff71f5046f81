//! One strip as one picture shows it, and where it lies on a longer tape.

use std::ops::Range;

use crate::medium::{Cause, Piece, Turn, mirrored};
use crate::scan::video::Travel;
use crate::scan::{End, Paper};

#[derive(Clone)]
pub(crate) struct View {
    pub piece: Piece,
    pub paper: Paper,
    /// Whether its feed track is central, so that nothing says which side bit 0 is on.
    pub is_symmetric: bool,
    /// In a video, how far the tape moved from the view before.
    pub travel: Option<Travel>,
    /// From 0 to 1, against other views of the same tape.
    pub sharpness: f32,
    /// Whether a video starts or stops here.
    pub is_at_limit: bool,
}

impl View {
    pub fn photographed(piece: Piece, paper: Paper, is_symmetric: bool) -> Self {
        Self { piece, paper, is_symmetric, travel: None, sharpness: 1.0, is_at_limit: false }
    }

    pub(super) fn len(&self) -> isize {
        self.piece.values.len() as isize
    }

    pub(super) fn is_filmed(&self) -> bool {
        self.piece.sightings.first().is_some_and(|seen| seen.time.is_some())
    }

    /// Where it shows just one end of the tape, the way that the rest lies: 1 onwards, or -1 back.
    pub(super) fn way_from_end(&self) -> isize {
        match self.paper.ends {
            [End::Own, End::Open] => 1,
            [End::Open, End::Own] => -1,
            _ => 0,
        }
    }

    /// Whether it may be passed over: a scrap beside another view, or a frame of video.
    pub(super) fn is_stray_beside(&self, other: &Self) -> bool {
        self.is_filmed() || 2 * self.len() <= other.len()
    }

    pub(super) fn turn(&mut self, turn: Turn) {
        turn.apply_to(&mut self.piece);
        self.paper.turn(turn);
    }

    /// Whether a frame is the last before the strip goes out of sight. It may be cut unnoticed.
    pub(super) fn is_at_edge(&self, frame: usize) -> bool {
        let ends = [0, self.piece.values.len() - 1].into_iter().zip(self.paper.ends);
        ends.into_iter().any(|end| end == (frame, End::Open))
    }

    /// Its frames as they would be if it were turned.
    pub(super) fn frames(&self, turn: Turn) -> Vec<Frame> {
        let frame = |(index, &value): (usize, &u16)| Frame {
            value,
            sure: if self.is_at_edge(index) { 0 } else { u16::MAX },
        };
        let mut frames: Vec<Frame> = self.piece.values.iter().enumerate().map(frame).collect();
        for doubt in &self.piece.doubts {
            let is_any_hole = doubt.holes == 0 || doubt.cause == Cause::Hidden;
            frames[doubt.index].sure &= if is_any_hole { 0 } else { !doubt.holes };
        }
        if turn.is_reversed {
            frames.reverse();
        }
        frames.into_iter().map(|frame| frame.turned(turn, self.piece.channels)).collect()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub value: u16,
    /// The holes that are not in doubt.
    pub sure: u16,
}

impl Frame {
    pub fn turned(self, turn: Turn, channels: u8) -> Self {
        let (value, unsure) = (mirrored(self.value, channels), mirrored(!self.sure, channels));
        if turn.is_mirrored { Self { value, sure: !unsure } } else { self }
    }

    pub fn is_sure(self) -> bool {
        self.sure == u16::MAX
    }

    pub fn contradicts(self, other: Self) -> bool {
        (self.value ^ other.value) & self.sure & other.sure != 0
    }
}

/// Takes a frame's number on one strip to its number on another.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Placement {
    /// Where frame 0 goes.
    pub origin: isize,
    pub turn: Turn,
}

impl Placement {
    /// For a strip of `length` frames that is turned, and then begins at `offset`.
    pub fn new(turn: Turn, offset: isize, length: isize) -> Self {
        Self { origin: offset + if turn.is_reversed { length - 1 } else { 0 }, turn }
    }

    pub fn at(self, frame: isize) -> isize {
        self.origin + if self.turn.is_reversed { -frame } else { frame }
    }

    /// This, and then `outer`.
    pub fn then(self, outer: Self) -> Self {
        Self { origin: outer.at(self.origin), turn: self.turn.then(outer.turn) }
    }

    pub fn inverse(self) -> Self {
        Self { origin: if self.turn.is_reversed { self.origin } else { -self.origin }, ..self }
    }

    /// Where some frames go.
    pub fn span(self, frames: Range<isize>) -> Range<isize> {
        let (one, other) = (self.at(frames.start), self.at(frames.end - 1));
        one.min(other)..one.max(other) + 1
    }
}

pub(super) fn shared(one: &Range<isize>, other: &Range<isize>) -> Range<isize> {
    one.start.max(other.start)..one.end.min(other.end)
}
