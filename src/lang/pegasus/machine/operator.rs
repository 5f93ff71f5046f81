//! Stands in for the person at the control desk when the machine stops (section 1.20).

use std::ops::Range;

use crate::lang::AtStop;
use crate::lang::pegasus::data::{self, Datum};
use crate::lang::pegasus::syntax::{Instruction, ReaderName};
use crate::lang::pegasus::tape::Cursor;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Key {
    /// Go on with the programme.
    Run,
    /// Read the next tape with the Initial Orders.
    Start,
}

/// What a reader would come to next, leaving aside L and Z.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ahead {
    Nothing,
    Data,
    Programme,
    /// A tape with a J directive of its own.
    FreshTape,
}

#[derive(Default)]
pub(super) struct Operator {
    policy: AtStop,
    /// Whether the programme has instructions that take data from each reader.
    reads_data: [bool; 2],
    reads_programme: bool,
    /// Whether the programme has got beyond being entered.
    pub has_worked: bool,
    /// The last interlude, and the steps that had been taken when it was entered.
    interlude: Range<usize>,
    steps_at_entry: u64,
    /// Where the readers stood when the programme last went through that interlude.
    positions_at_entry: [usize; 2],
    /// The last look along each tape, and where it was from.
    seen: [Option<(usize, Ahead)>; 2],
}

impl Operator {
    pub fn new(policy: AtStop) -> Self {
        Self { policy, ..Self::default() }
    }

    pub fn sees_stored(&mut self, instruction: &Instruction) {
        match instruction {
            Instruction::Input(input) => self.reads_data[input.reader as usize] = true,
            Instruction::ReadMore(_) => self.reads_programme = true,
            _ => {}
        }
    }

    pub fn sees_entry(&mut self, interlude: Range<usize>, steps: u64, readers: &[Cursor; 2]) {
        (self.interlude, self.steps_at_entry) = (interlude, steps);
        self.positions_at_entry = readers.map(|reader| reader.at);
    }

    /// Whether the programme goes on after the STOP at `address`, and is not merely entered again.
    pub fn is_midway(&self, address: usize) -> bool {
        address > 0 && address + 1 != self.interlude.start && address + 1 != self.interlude.end
    }

    /// After the last instruction comes the interlude, which starts the programme again.
    pub fn is_last(&self, address: usize) -> bool {
        address + 1 == self.interlude.start
    }

    /// The key to press at the STOP at `address`, if any.
    pub fn at_stop(&mut self, address: usize, steps: u64, readers: &[Cursor; 2]) -> Option<Key> {
        let is_in_interlude = self.interlude.contains(&address);
        // A STOP that is the first thing obeyed only waits for the operator to begin.
        let entering_steps = if is_in_interlude { 1 } else { self.interlude.len() as u64 + 1 };
        let is_opening = !self.has_worked && steps - self.steps_at_entry <= entering_steps;
        self.has_worked |= !is_in_interlude;
        let is_last = self.is_last(address);
        let positions = readers.map(|reader| reader.at);
        let would_repeat = is_last && positions == self.positions_at_entry;
        if is_last {
            self.positions_at_entry = positions;
        }
        let main = self.ahead(ReaderName::Main, readers);
        let has_more_in_main = match main {
            Ahead::Data => self.reads_data[0],
            Ahead::Programme => self.reads_programme || is_in_interlude,
            Ahead::Nothing | Ahead::FreshTape => false,
        };
        let has_more = has_more_in_main
            || self.reads_data[1] && self.ahead(ReaderName::Second, readers) != Ahead::Nothing;
        match self.policy {
            AtStop::End => None,
            AtStop::Continue if !is_last && (address > 0 || is_opening) => Some(Key::Run),
            _ if (is_opening || has_more) && !would_repeat => Some(Key::Run),
            _ => (main == Ahead::FreshTape).then_some(Key::Start),
        }
    }

    /// The key to press at a Z in the data, if any.
    pub fn at_z(&mut self, reader: ReaderName, readers: &[Cursor; 2]) -> Option<Key> {
        match (self.policy, self.ahead(reader, readers)) {
            (AtStop::End, _) => None,
            (_, Ahead::Data) | (AtStop::Continue, Ahead::Programme) => Some(Key::Run),
            _ => (self.ahead(ReaderName::Main, readers) == Ahead::FreshTape).then_some(Key::Start),
        }
    }

    pub fn ahead(&mut self, name: ReaderName, readers: &[Cursor; 2]) -> Ahead {
        let (reader, seen) = (readers[name as usize], &mut self.seen[name as usize]);
        seen.take_if(|(from, _)| *from != reader.at);
        seen.get_or_insert_with(|| (reader.at, look_ahead(reader))).1
    }
}

/// Passes L and Z, which by themselves give a programme nothing to do.
pub(super) fn skip_marks(reader: &mut Cursor) {
    while reader.skip_idle().is_ok() && matches!(reader.directive(), Some('L' | 'Z')) {
        reader.at += 1;
    }
}

fn look_ahead(mut reader: Cursor) -> Ahead {
    skip_marks(&mut reader);
    let has_title = reader.directive() == Some('N');
    if has_title && matches!(data::next(&mut reader), Ok(Some(Datum::Title(_)))) {
        // A fault here is met again when the tape is really read.
        let _ = reader.skip_idle();
    }
    match reader.directive() {
        Some('D' | 'J') => Ahead::FreshTape,
        _ if reader.outline().is_instruction() => Ahead::Programme,
        _ if has_title || reader.token().is_some() => Ahead::Data,
        _ => Ahead::Nothing,
    }
}
