//! Everything that was read from one or more files.

use serde::{Deserialize, Serialize};

use super::{Kind, Piece};
use crate::error::{Error, Result};
use crate::limits::MOST_PIECES;

pub(crate) fn check_pieces(count: usize) -> Result<()> {
    let fault = || Error::new(format!("there are more than {MOST_PIECES} cards or strips"));
    (count <= MOST_PIECES).then_some(()).ok_or_else(fault)
}

pub(crate) fn push_piece(pieces: &mut Vec<Piece>, piece: Piece) -> Result<()> {
    check_pieces(pieces.len() + 1)?;
    pieces.push(piece);
    Ok(())
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Reading {
    /// The name of the code that the pieces are in, where it is known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub code: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub origins: Vec<Origin>,
    /// In reading order.
    pub pieces: Vec<Piece>,
}

/// A file, or a page of one, that pieces came from.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Origin {
    pub path: String,
    pub sha256: String,
    /// From 1, in a file of several pictures.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub page: Option<usize>,
    /// Width and height of the upright picture in pixels.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub size: Option<[u32; 2]>,
}

impl Reading {
    pub fn of(pieces: Vec<Piece>) -> Self {
        Self { pieces, ..Self::default() }
    }

    /// Adds the pieces of `next`, which keep their origins.
    pub fn extend(&mut self, next: Reading) {
        let earlier = self.origins.len();
        if self.pieces.is_empty() {
            self.code = next.code;
        } else if self.code != next.code {
            self.code = None;
        }
        self.origins.extend(next.origins);
        for mut piece in next.pieces {
            let sighted = piece.sightings.iter_mut().flat_map(|seen| &mut seen.origin);
            sighted.chain(&mut piece.origin).for_each(|origin| *origin += earlier);
            self.pieces.push(piece);
        }
    }

    /// Splices each run of strips into one tape.
    pub fn join_strips(&mut self) {
        for piece in std::mem::take(&mut self.pieces) {
            match self.pieces.last_mut() {
                Some(last) if last.kind == Kind::Tape && piece.kind == Kind::Tape => {
                    last.append(piece)
                }
                _ => self.pieces.push(piece),
            }
        }
    }

    /// Where a value is, in a person's terms, given its piece and index from 0.
    pub fn place(&self, piece: usize, index: usize) -> String {
        let kind = self.pieces.get(piece).map_or(Kind::Tape, |piece| piece.kind);
        match kind {
            Kind::Tape if self.pieces.len() == 1 => format!("frame {}", index + 1),
            _ => format!("{} {}, {} {}", kind.piece(), piece + 1, kind.unit(), index + 1),
        }
    }

    /// Whether any value, or any piece as a whole, is in doubt.
    pub fn is_doubtful(&self) -> bool {
        self.pieces.iter().any(|piece| !piece.doubts.is_empty() || !piece.cautions.is_empty())
    }
}
