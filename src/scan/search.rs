//! What the searches for tape and for cards share.

use std::fmt;

use glam::Vec2;

use super::unread::Run;

/// Something seen at a point of the picture and not read.
pub(crate) struct Note {
    pub at: Vec2,
    pub text: String,
}

impl fmt::Display for Note {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "at pixel {:.0},{:.0}, {}", self.at.x, self.at.y, self.text)
    }
}

pub(super) struct Search {
    pub channels: Option<u8>,
    pub has_cards: bool,
    pub notes: Vec<Note>,
    /// Every row of like spots that was followed.
    pub runs: Vec<Run>,
}

impl Search {
    pub fn note(&mut self, at: Vec2, text: String) {
        self.notes.push(Note { at, text });
    }
}

/// Takes the first things that do not overlap one another. They can be read side by side, and
/// what they yield may spare the reading of the rest.
pub(super) fn take_apart<T>(waiting: &mut Vec<T>, overlap: impl Fn(&T, &T) -> bool) -> Vec<T> {
    let mut batch: Vec<T> = Vec::new();
    for next in std::mem::take(waiting) {
        let waits = batch.iter().any(|other| overlap(&next, other));
        if waits { &mut *waiting } else { &mut batch }.push(next);
    }
    batch
}
