//! The names of variables, and the cells that they are given ("Representation of variables").

use std::collections::HashMap;

use crate::lang::interprogram::cursor::Word;
use crate::lang::interprogram::syntax::{INTEGER_CELLS, Place, SCALED_CELLS};

const LETTERS_THAT_COUNT: usize = 4;

#[derive(Default)]
pub(super) struct Directory {
    places: HashMap<String, Place>,
    /// The longest spelling so far of each name.
    spellings: HashMap<String, String>,
    integers: i32,
    /// How many scaled cells have been given out.
    pub scaled: i32,
}

pub(super) fn key(name: &Word) -> &str {
    &name.letters[..name.letters.len().min(LETTERS_THAT_COUNT)]
}

impl Directory {
    pub fn find(&self, name: &Word) -> Option<Place> {
        self.places.get(key(name)).copied()
    }

    /// The earlier name that `name` is the same as, unless one is just short for the other.
    pub fn namesake(&mut self, name: &Word) -> Option<String> {
        let letters = &name.letters;
        let known = self.spellings.entry(key(name).to_owned()).or_default();
        if letters.starts_with(known.as_str()) {
            known.clone_from(letters);
        }
        (!known.starts_with(letters)).then(|| known.clone())
    }

    /// Gives `name` the next integer cell: its first, or one more for a subscript to reach. None
    /// where all eight are taken.
    pub fn add_integer(&mut self, name: &Word) -> Option<Place> {
        let cell = Some(self.integers).filter(|cell| INTEGER_CELLS.contains(cell))?;
        self.integers += 1;
        let place = self.places.entry(key(name).to_owned()).or_insert(Place::single(cell, true));
        if place.room.1 == cell {
            place.room.1 += 1;
        }
        Some(*place)
    }

    /// Negative subscripts reach back into what has been reserved before.
    pub fn reserve(&mut self, name: &Word, cells: i32) {
        let mut place = self.add_scaled(name);
        self.scaled = (self.scaled + cells - 1).min(i32::from(i16::MAX));
        place.room = (SCALED_CELLS.start, place.base + cells);
        self.places.insert(key(name).to_owned(), place);
    }

    pub fn add_scaled(&mut self, name: &Word) -> Place {
        let place = Place::single(SCALED_CELLS.start + self.scaled, false);
        self.scaled += 1;
        self.places.insert(key(name).to_owned(), place);
        place
    }
}
