//! A code: what each value means in each shift.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Fitting, Layout, Parity, Token};
use crate::medium::Kind;

#[derive(Clone, Debug)]
pub(crate) struct Code {
    pub name: String,
    pub kind: Kind,
    pub channels: u8,
    /// How it lies on the tape in hand.
    pub fitting: Fitting,
    pub table: Arc<Table>,
}

#[derive(Debug, Default)]
pub(crate) struct Table {
    pub title: String,
    pub sources: Vec<String>,
    /// Whether it has been proved on real media, in words that begin with yes or no.
    pub proved: String,
    /// The code that it differs from only in a few signs.
    pub variant_of: Option<String>,
    /// Bits of evidence by which it has to beat a common code.
    pub rarity: f32,
    /// Runs of controls that its machine was given to punching, and others were not.
    pub habits: Vec<Vec<Token>>,
    /// The kinds of text that its tapes hold, where they are not the usual ones.
    pub carries: Vec<String>,
    /// A sign that comes after every so many characters.
    pub group: Option<(u8, char)>,
    /// Signs that leave the carriage where it is, and so mark the character that follows.
    pub non_spacing: Vec<char>,
    /// Whether a space puts the printer back in letters.
    pub unshifts_on_space: bool,
    /// Holes that make any frame an erase.
    pub delete: u16,
    /// Whether the printer's carriage moves on at a shift.
    pub shifts_space: bool,
    /// What people type for a character that their keyboard lacks, longest first.
    pub stand_ins: Vec<(String, Token)>,
    /// Holes that do not change a frame's meaning, such as a parity channel.
    pub ignored: u16,
    /// The parity that every tape in the code has, where there is one.
    pub parity: Option<Parity>,
    /// What the end of a typed line is punched as.
    pub newline: Vec<Token>,
    /// The first is the one that a tape starts in.
    pub shifts: Vec<Shift>,
    /// Each value that the table lists, in its order, with its note.
    pub rows: Vec<(u16, String)>,
}

#[derive(Debug)]
pub(crate) struct Shift {
    pub name: &'static str,
    /// By value.
    pub meanings: Vec<Option<Token>>,
    pub(super) values: HashMap<Token, u16>,
}

impl Code {
    /// The same code, lying another way on the tape.
    pub fn fitted(&self, fitting: Fitting) -> Self {
        Self { fitting, ..self.clone() }
    }

    /// How it lies where nothing says otherwise.
    pub fn usual_fitting(&self) -> Fitting {
        let layout = Layout::low(self.channels, self.channels);
        Fitting { layout, parity: self.table.parity.unwrap_or(Parity::None), start: 0 }
    }

    /// The name of the code that this is a variant of, or else its own.
    pub fn family(&self) -> &str {
        self.table.variant_of.as_ref().unwrap_or(&self.name)
    }

    /// Whether some value means `token`.
    pub fn has(&self, token: Token) -> bool {
        self.table.shifts.iter().any(|shift| shift.values.contains_key(&token))
    }

    /// What a frame or column means in a shift.
    pub fn meaning(&self, shift: usize, value: u16) -> Token {
        let meanings = &self.table.shifts[shift].meanings;
        let meaning = self.inward(value).and_then(|own| match own & self.table.delete {
            0 => *meanings.get(usize::from(own))?,
            _ => Some(Token::Erase),
        });
        meaning.unwrap_or(Token::Value(value))
    }

    /// Whether a frame has been struck out by a hole in the delete channel.
    pub fn is_deleted(&self, value: u16) -> bool {
        self.table.delete != 0 && self.inward(value).is_some_and(|own| own & self.table.delete != 0)
    }

    /// The shift that `token` leads to, if it shifts this code.
    pub fn shift_after(&self, token: Token) -> Option<usize> {
        match token {
            Token::Char(' ') if self.table.unshifts_on_space => self.shift_named("letters"),
            _ => self.shift_named(token.shift()?),
        }
    }

    pub(super) fn shift_named(&self, name: &str) -> Option<usize> {
        self.table.shifts.iter().position(|shift| shift.name == name)
    }
}
