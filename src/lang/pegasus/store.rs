//! Where each instruction goes as it is read, and the labels (sections 3.10, 3.11, 3.13, 3.15).

use super::fault::Fault;
use super::input::Entry;
use super::options::{Room, SIRIUS_ROOM};
use super::syntax::{Frames, Operand, Position, Statement};
use super::tape::Tape;
use crate::lang::Diagnostic;

const MOST_LABELS_LISTED: usize = 20;
pub(super) const NOTHING_TO_RE_ENTER: &str =
    "J1.2 adds to a programme that is already in the store: give that one's tape first";

pub(super) struct Store {
    /// The address of each label.
    pub labels: Vec<Option<u16>>,
    /// Where the next instruction goes.
    pub next: usize,
    /// One past the highest address used.
    pub used: usize,
    capacity: usize,
    /// The start of an interlude that is being read, and its left bracket.
    pub bracket: Option<(usize, Frames)>,
    /// The address that an ALTER has named, and that directive.
    pub altering: Option<(usize, Frames)>,
}

/// What came of storing a statement.
#[derive(Default)]
pub(super) struct Stored {
    /// Of its instruction.
    pub address: Option<usize>,
    /// The interlude that it closed. The block after it holds the right bracket.
    pub interlude: Option<std::ops::Range<usize>>,
    pub faults: Vec<Diagnostic>,
}

impl Store {
    pub fn new(room: Room, entry: Entry) -> Self {
        let (labels, capacity) = match entry {
            Entry::Sirius => (SIRIUS_ROOM, SIRIUS_ROOM),
            _ => (room.labels, room.instructions),
        };
        let labels = (0..labels).map(|label| (label == 0).then_some(0)).collect();
        Self { labels, next: 0, used: 0, capacity, bracket: None, altering: None }
    }

    pub fn label(&self, label: usize) -> Option<usize> {
        self.labels.get(label).copied().flatten().map(usize::from)
    }

    /// Where the instruction of the next statement will go.
    pub fn destination(&self) -> usize {
        self.altering.as_ref().map_or(self.next, |(address, _)| *address)
    }

    pub fn add(&mut self, statement: &Statement, tape: &Tape) -> Stored {
        let mut stored = Stored::default();
        if let Some(left) = &statement.opens {
            stored.faults.extend(self.unfinished(tape));
            self.altering = None;
            self.bracket = Some((self.next, left.clone()));
        }
        let address = self.destination();
        for (label, frames) in &statement.labels {
            let highest = self.labels.len() - 1;
            match self.labels.get_mut(*label) {
                Some(place) => *place = u16::try_from(address).ok(),
                None => stored.faults.push(
                    tape.error(frames, format!("there is no room for label {label}"))
                        .labelled(format!("the store holds labels up to {highest}")),
                ),
            }
        }
        if statement.instruction.is_some() {
            if address == self.capacity {
                let message = format!("the store is full: it holds {address} instructions");
                stored.faults.push(tape.error(&statement.frames, message));
            }
            stored.address = Some(address);
            self.next += usize::from(self.altering.take().is_none());
            self.used = self.used.max(self.next);
        }
        if let Some(right) = &statement.closes {
            match self.bracket.take() {
                Some((start, _)) => {
                    stored.interlude = Some(start..self.next);
                    self.next = start;
                }
                None => stored.faults.push(tape.error(right, "this right bracket closes nothing")),
            }
        }
        stored
    }

    /// The error for an interlude or an alteration that has been left half done.
    pub fn unfinished(&self, tape: &Tape) -> Option<Diagnostic> {
        let bracket = self.bracket.as_ref().map(|(_, left)| (left, "this bracket is never closed"));
        let altering = self.altering.as_ref().map(|(_, directive)| {
            (directive, "ALTER must be followed by one instruction, without brackets")
        });
        altering.or(bracket).map(|(frames, message)| tape.error(frames, message))
    }

    /// The address `after` a label, which must hold an instruction or be just past the last.
    pub fn address(&self, label: i64, after: i64) -> Result<usize, Diagnostic> {
        let start = usize::try_from(label).ok().and_then(|label| self.label(label));
        let start = start.ok_or_else(|| self.no_such_label(label))?;
        let address = usize::try_from(start as i64 + after).ok();
        address.filter(|&address| address <= self.used).ok_or_else(|| past_the_end(label, after))
    }

    /// Makes the next instruction replace the one at `position`.
    pub fn alter(&mut self, position: &Position, tape: &Tape) -> Result<(), Diagnostic> {
        let Position { label, after } = position;
        let frames = label.frames.start..after.as_ref().unwrap_or(label).frames.end;
        let [label, after] = [Some(label), after.as_ref()]
            .map(|operand| operand.and_then(Operand::integer).unwrap_or(0) as i64);
        let address = self.address(label, after).and_then(|address| {
            if address < self.used { Ok(address) } else { Err(past_the_end(label, after)) }
        });
        self.altering = Some((address.map_err(|fault| tape.point(&frames, fault))?, frames));
        Ok(())
    }

    pub fn no_such_label(&self, label: i64) -> Diagnostic {
        let set = (0..self.labels.len()).filter(|&label| self.label(label).is_some());
        let mut listed: Vec<String> = set.map(|label| label.to_string()).collect();
        if listed.len() > MOST_LABELS_LISTED {
            listed.splice(MOST_LABELS_LISTED - 1..listed.len() - 1, ["...".to_owned()]);
        }
        Fault::NoSuchLabel(label)
            .diagnostic()
            .labelled(format!("labels set: {}", listed.join(", ")))
    }
}

pub(super) fn never_entered(tape: &Tape, last: &Frames) -> Diagnostic {
    tape.error(last, "the tape ends here without entering the programme")
        .noting("instructions are only stored until an interlude such as (→0) starts them")
}

fn past_the_end(label: i64, after: i64) -> Diagnostic {
    Diagnostic::error(format!("there is no instruction {after} after label {label}"))
}
