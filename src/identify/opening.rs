//! The start of a programme, which is all that a language is asked about.

use std::borrow::Cow;
use std::sync::Arc;

use super::item::add_punched;
use crate::code::{self, Code, notation};
use crate::lang::Source;
use crate::medium::{Kind, Piece};

/// How many punched frames, columns or typed bytes from the start a language is asked about.
pub(super) const OPENING: usize = 24_000;

pub(super) struct Opening<'a>(pub Vec<Part<'a>>);

/// What one item holds.
pub(super) enum Part<'a> {
    Typed(&'a str),
    Punched(Cow<'a, [Piece]>),
}

pub(super) fn opening_of_text(text: &str) -> &str {
    let mut cut = &text[..text.floor_char_boundary(OPENING)];
    while notation::braced_tokens(cut) > 4 * OPENING {
        cut = &cut[..cut.floor_char_boundary(cut.len() / 2)];
    }
    if cut.len() < text.len() { cut.rfind('\n').map_or(cut, |end| &cut[..=end]) } else { text }
}

/// Up to `room` frames of a strip, with no more than a short leader, or all of a card.
fn opening_of_piece(piece: &Piece, room: usize) -> Piece {
    const LEADER: usize = 100;
    let blanks = piece.coded_values().take_while(|&value| value == 0).count();
    let room = if piece.kind == Kind::Card { piece.values.len() } else { room + LEADER };
    let values = piece.coded_values().skip(blanks.saturating_sub(LEADER)).take(room).collect();
    Piece { kind: piece.kind, ..Piece::tape(piece.channels, values) }
}

impl<'a> Opening<'a> {
    pub fn of(whole: &[Part<'a>]) -> Self {
        let (mut parts, mut room) = (Vec::new(), OPENING);
        for part in whole {
            match part {
                _ if room == 0 => break,
                Part::Typed(text) => {
                    let opening = opening_of_text(text);
                    parts.push(Part::Typed(opening));
                    room = room.saturating_sub(text.len() + notation::braced_tokens(opening));
                }
                Part::Punched(all) => {
                    let opening = |piece: &Piece| {
                        let opening = (room > 0).then(|| opening_of_piece(piece, room));
                        room = room.saturating_sub(piece.values.len().max(1));
                        opening
                    };
                    let pieces: Vec<Piece> = all.iter().map_while(opening).collect();
                    parts.extend((!pieces.is_empty()).then(|| Part::Punched(pieces.into())));
                }
            }
        }
        Self(parts)
    }

    pub fn source(&self, code: Option<&Arc<Code>>) -> Source {
        let mut source = Source::new();
        for part in &self.0 {
            match part {
                Part::Typed(text) => source.add_typed("", text),
                Part::Punched(pieces) => add_punched(&mut source, "", pieces, code),
            }
        }
        source
    }

    pub fn retyped(&self, code: &Code) -> Source {
        let mut source = Source::new();
        for part in &self.0 {
            match part {
                Part::Typed(text) => source.add_typed("", text),
                Part::Punched(pieces) => source
                    .add_typed("", opening_of_text(&code::print(pieces, code).collect::<String>())),
            }
        }
        source
    }
}
