//! What has been read since a J1.0, and the checks that need more than one line of it.

use std::collections::BTreeMap;

use super::usage::Usage;
use crate::lang::Diagnostic;
use crate::lang::common::limits::MOST_FINDINGS;
use crate::lang::pegasus::input::Entry;
use crate::lang::pegasus::options::Room;
use crate::lang::pegasus::store::{Store, Stored, never_entered};
use crate::lang::pegasus::syntax::{Exit, Frames, Instruction, Position, Statement};
use crate::lang::pegasus::tape::Tape;

pub(super) struct Programme {
    pub entry: Entry,
    pub usage: Usage,
    /// The frame from which the tape is read only if the programme asks for it.
    pub entered_at: Option<usize>,
    /// Whether more instructions have come since it was entered.
    pub is_extended: bool,
    store: Store,
    /// The labels of the piece that is being read.
    labelled: BTreeMap<usize, Frames>,
    has_interlude: bool,
    /// Whether the interlude that is being read can do more than set numbers, or call for orders.
    interlude_acts: bool,
    interlude_calls_orders: bool,
    /// Its last instruction, or else its J directive.
    last: Frames,
}

impl Programme {
    pub fn new(entry: Entry, room: Room, directive: Frames) -> Self {
        Self {
            entry,
            usage: Usage::default(),
            entered_at: None,
            is_extended: false,
            store: Store::new(room, entry),
            labelled: BTreeMap::from([(0, directive.clone())]),
            has_interlude: false,
            interlude_acts: false,
            interlude_calls_orders: false,
            last: directive,
        }
    }

    /// Data may come once an interlude has been closed, if nothing is left half done.
    pub fn may_have_data_next(&self) -> bool {
        self.has_interlude && self.store.bracket.is_none() && self.store.altering.is_none()
    }

    pub fn may_have_instructions_next(&self) -> bool {
        self.usage.reads_programme || self.entered_at.is_none() || self.is_extended
    }

    /// Takes an ALTER, and gives its faults.
    pub fn alter(&mut self, position: &Position, tape: &Tape) -> Vec<Diagnostic> {
        let unfinished = self.store.altering.as_ref().and(self.store.unfinished(tape));
        let altered = self.store.alter(position, tape);
        if let Some((address, _)) = self.store.altering {
            self.usage.labels.retain(|(user, ..)| *user != Some(address));
        }
        // A tape that begins with J1.2 alters a programme that is not on it.
        let unplaced = altered.err().filter(|_| self.entry != Entry::Again);
        unfinished.into_iter().chain(unplaced).collect()
    }

    /// Notes a statement's labels before it is stored. Gives each that is used twice, by its frame.
    pub fn note_labels(&mut self, statement: &Statement, tape: &Tape) -> Vec<(usize, Diagnostic)> {
        let mut faults = Vec::new();
        for (label, frames) in &statement.labels {
            let moves = self.store.label(*label) != Some(self.store.destination());
            let earlier = self.labelled.insert(*label, frames.clone());
            if let Some(earlier) = earlier.filter(|_| moves && self.store.altering.is_none()) {
                let first = match label {
                    0 => "the first instruction is always labelled 0".to_owned(),
                    _ => format!("it was first used at {}", tape.place(earlier.start)),
                };
                let fault = tape.error(frames, format!("label {label} is used twice"));
                faults
                    .push((frames.start, fault.noting(first).noting("a run takes the later one")));
            }
        }
        faults
    }

    pub fn add(&mut self, statement: &Statement, tape: &Tape) -> Stored {
        let stored = self.store.add(statement, tape);
        if let Some((instruction, address)) = statement.instruction.as_ref().zip(stored.address) {
            self.usage.note(instruction, address, &statement.frames);
            self.last = statement.frames.clone();
            self.is_extended |= self.entered_at.is_some();
            if self.store.bracket.is_some() || stored.interlude.is_some() {
                self.interlude_acts |= !matches!(instruction, Instruction::Assign(_));
                self.interlude_calls_orders |=
                    matches!(instruction, Instruction::Exit(Exit::InitialOrders, _));
            }
        }
        stored
    }

    /// Forgets the interlude from address `start` on, whose right bracket ends at `frame`. Gives
    /// whether it hands the tape to the Initial Orders.
    pub fn close_interlude(&mut self, start: usize, frame: usize) -> bool {
        let Self { store, usage, labelled, .. } = self;
        labelled.retain(|&label, _| store.label(label).is_some_and(|address| address < start));
        for (user, ..) in usage.labels.iter_mut().rev().take_while(|(user, ..)| user.is_some()) {
            user.take_if(|address| *address >= start);
        }
        if usage.overlays {
            // Where later pieces go is known only in the run, so they cannot be said to overflow.
            labelled.clear();
            store.next = 0;
        }
        self.has_interlude = true;
        if std::mem::take(&mut self.interlude_acts) {
            self.entered_at.get_or_insert(frame);
        }
        std::mem::take(&mut self.interlude_calls_orders)
    }

    /// What only the whole programme shows, each by its frame. `orders` is the first line of any
    /// machine orders on its tape.
    pub fn findings(&self, orders: Option<Frames>, tape: &Tape) -> Vec<(usize, Diagnostic)> {
        let Self { store, usage, last, .. } = self;
        let mut findings = Vec::from_iter(store.unfinished(tape).map(|fault| (last.start, fault)));
        if self.entry != Entry::Again {
            findings.extend(self.missing_labels(tape).take(MOST_FINDINGS));
            findings.extend(usage.never_set(tape));
        }
        if let Some(orders) = orders.filter(|_| !usage.leaves_autocode) {
            let message = "these machine orders are not stored, and no instruction leads to them";
            findings.push((orders.start, tape.warning(&orders, message)));
        }
        if self.entered_at.is_some() && !usage.can_end && store.next > 0 {
            let warning = tape.warning(last, "the programme has no STOP, so it can never end");
            findings.push((last.start, warning));
        }
        findings
    }

    fn missing_labels(&self, tape: &Tape) -> impl Iterator<Item = (usize, Diagnostic)> {
        let awaits_more = self.usage.reads_programme && !self.is_extended;
        let named = self.usage.labels.iter();
        let missing = named.filter(|(_, label, _)| self.store.label(*label).is_none());
        missing.map(move |(_, label, frames)| {
            let fault = tape.point(frames, self.store.no_such_label(*label as i64));
            let hope = "a TAPE instruction may yet read it from another tape";
            (frames.start, if awaits_more { fault.softened().noting(hope) } else { fault })
        })
    }

    /// The warning for a programme that has no interlude to start it, by its frame.
    pub fn unentered(&self, tape: &Tape) -> Option<(usize, Diagnostic)> {
        let is_unentered = !self.has_interlude && self.store.bracket.is_none();
        is_unentered.then(|| (self.last.end, never_entered(tape, &self.last).softened()))
    }
}
