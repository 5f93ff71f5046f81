//! The changes that the page has made to its copy of a reading, made to the stored one.

use serde::Deserialize;

use super::document::Document;
use super::notes::Choices;
use super::storing::Places;
use crate::code::builtin;
use crate::dump::json;
use crate::error::{Error, Result};
use crate::medium::{Doubt, Edit, Kind, Piece, Sighting, Turn};

#[derive(Deserialize)]
pub(super) struct Changes {
    pub name: String,
    /// That the page has.
    pub revision: String,
    #[serde(default)]
    frames: Vec<Change>,
    /// A piece to be read from its other end, by itself.
    turned: Option<usize>,
    choices: Option<Choices>,
}

#[derive(Deserialize)]
struct Change {
    piece: usize,
    #[serde(flatten)]
    edit: Edit,
    /// What is left in doubt about the frame.
    doubt: Option<Doubt>,
    /// Of a frame that is put in.
    seen: Option<Sighting>,
    /// Whether it takes back the last edit, and so leaves no record.
    #[serde(default)]
    is_undoing: bool,
}

impl Changes {
    /// Nothing comes of it unless all of it is sound.
    pub fn apply(self, mut document: Document) -> Result<Document> {
        let is_moving = |change: &Change| change.edit.from.is_none() || change.edit.to.is_none();
        if self.turned.is_some() || self.frames.iter().any(is_moving) {
            document.places = Places::default();
        }
        let pieces = &mut document.reading.pieces;
        let missing = || Error::new("there is no such strip or card");
        for change in self.frames {
            let piece = pieces.get_mut(change.piece).ok_or_else(missing)?;
            change.apply(piece)?;
        }
        if let Some(turned) = self.turned {
            pieces.get_mut(turned).ok_or_else(missing)?.reverse();
        }
        let origins = document.reading.origins.len();
        if let Some(fault) = pieces.iter().find_map(|piece| json::fault(piece, origins)) {
            return Err(Error::new(fault));
        }
        if let Some(choices) = self.choices {
            choose(&mut document, choices)?;
        }
        document.notes.saves = document.notes.saves.wrapping_add(1);
        Ok(document)
    }
}

impl Change {
    fn apply(self, piece: &mut Piece) -> Result<()> {
        let (index, from, to) = (self.edit.index, self.edit.from, self.edit.to);
        let is_sound = match (from, to) {
            (None, _) => to.is_some() && index <= piece.values.len(),
            (Some(_), None) if piece.values.len() == 1 => false,
            (Some(_), _) => piece.values.get(index) == from.as_ref(),
        };
        if !is_sound {
            return Err(Error::new(format!("the edit at index {index} does not fit the reading")));
        }
        let is_inverse = |last: &Edit| (last.index, last.to, last.from) == (index, from, to);
        let leaves_none = self.is_undoing && piece.edits.last().is_some_and(is_inverse);
        piece.edit(self.edit);
        piece.edits.truncate(piece.edits.len() - if leaves_none { 2 } else { 0 });
        if let Some(seen) = self.seen.filter(|_| from.is_none() && !piece.sightings.is_empty()) {
            match piece.sightings.get_mut(index) {
                Some(own) => *own = seen,
                None => piece.sightings.push(seen),
            }
        }
        if let Some(doubt) = self.doubt.filter(|_| to.is_some()) {
            let place = piece.doubts.partition_point(|other| other.index < index);
            piece.doubts.insert(place, Doubt { index, ..doubt });
        }
        Ok(())
    }
}

fn choose(document: &mut Document, choices: Choices) -> Result<()> {
    let (old, pieces) = (&document.notes.choices, &mut document.reading.pieces);
    let turn = Turn {
        is_reversed: old.is_reversed != choices.is_reversed,
        is_mirrored: old.is_mirrored != choices.is_mirrored,
    };
    let code = choices.code.as_deref().map(builtin).transpose()?;
    if let Some(code) = code.filter(|code| pieces.iter().all(|piece| piece.kind != code.kind)) {
        return Err(Error::new(format!("{} is a {} code", code.name, code.kind.name())));
    }
    if turn.is_reversed && pieces.iter().all(|piece| piece.kind == Kind::Tape) {
        pieces.reverse();
    }
    pieces.iter_mut().for_each(|piece| turn.apply_to(piece));
    if !turn.is_none() {
        document.places = Places::default();
    }
    let is_open = !turn.is_none() || old.code != choices.code || old.language != choices.language;
    document.notes.choices = choices;
    document.hints()?;
    if is_open {
        document.reading.code = None;
        document.reading.code = document.outline()?.code.map(|code| code.name.clone());
    }
    Ok(())
}
