//! Reads programme into the store until an interlude is to be obeyed.

use std::rc::Rc;

use super::compile::{self, Order};
use super::operator::Operator;
use super::run_loop::Processor;
use super::{Block, Content, Machine, Next};
use crate::lang::pegasus::input::{self, Entry, Item};
use crate::lang::pegasus::number::largest_index;
use crate::lang::pegasus::store::{NOTHING_TO_RE_ENTER, Store, never_entered};
use crate::lang::pegasus::syntax::{Frames, Instruction, Statement};
use crate::lang::{AtStop, Diagnostic, Halt};

/// A punching error stops the input of instructions (section 3.14).
fn punching_error(fault: Diagnostic) -> Halt {
    Halt::fault(fault.noting("this was met while reading programme (77 stop in 0.2)"))
}

impl<const PERIOD: bool> Machine<'_, '_, PERIOD> {
    pub(super) fn read_programme(&mut self, asked_by: Option<Frames>) -> Result<Next, Halt> {
        let mut last_stored = None;
        while let Some(read) = input::next(&mut self.readers[0], &mut self.routine, &self.options) {
            if let Some(fault) = read.fault {
                return Err(punching_error(fault));
            }
            match read.item {
                Some(Item::Date) => self.print_date()?,
                Some(Item::Title(title)) => self.copy(self.tape, &title)?,
                Some(Item::Wait) if self.job.at_stop == AtStop::End => return Ok(Next::End),
                Some(Item::Enter(entry, frames)) => {
                    self.enter(entry, &frames)?;
                    last_stored = Some(frames);
                }
                Some(Item::MachineEntry(frames)) => {
                    return Err(self.not_emulated(&frames, "this directive enters machine orders"));
                }
                Some(Item::MachineOrders(frames)) => {
                    self.sirius.store(self.tape, &frames);
                    last_stored = last_stored.or(Some(frames));
                }
                Some(Item::Allocate(options)) => {
                    self.options = options;
                    self.processor = Processor::new(options.room.variables);
                }
                Some(Item::Alter(position)) => {
                    self.store.alter(&position, self.tape).map_err(Halt::fault)?
                }
                Some(Item::Statement(statement)) => {
                    last_stored = Some(statement.frames.clone());
                    if let Some(start) = self.add(statement)? {
                        return Ok(Next::Obey(start));
                    }
                }
                Some(Item::Wait | Item::Return) | None => {}
            }
        }
        let unfinished = self.store.unfinished(self.tape);
        let unentered = last_stored.map(|last| never_entered(self.tape, &last));
        let unanswered = asked_by.map(|frames| {
            let fault =
                self.tape.error(&frames, "TAPE reads more programme, but the tape has run out");
            fault.noting("give the next tape as a further input; (STOP) at its end ends the run")
        });
        unfinished
            .or(unentered)
            .or(unanswered)
            .map_or(Ok(Next::End), |fault| Err(Halt::fault(fault)))
    }

    fn enter(&mut self, entry: Entry, frames: &Frames) -> Result<(), Halt> {
        if entry != Entry::Again {
            self.store = Store::new(self.options.room, entry);
            self.operator = Operator::new(self.job.at_stop);
            self.is_sirius = entry == Entry::Sirius;
            self.processor.largest_index = largest_index::<PERIOD>(self.is_sirius);
        } else if self.contents.is_empty() {
            return Err(Halt::fault(self.tape.error(frames, NOTHING_TO_RE_ENTER)));
        }
        Ok(())
    }

    /// Stores a statement, and gives the start of the interlude that it closes.
    fn add(&mut self, statement: Statement) -> Result<Option<usize>, Halt> {
        let stored = self.store.add(&statement, self.tape);
        if let Some(fault) = stored.faults.into_iter().next() {
            return Err(Halt::fault(fault));
        }
        if let Some((instruction, address)) = statement.instruction.zip(stored.address) {
            self.add_instruction(instruction, statement.frames, address);
        }
        Ok(stored.interlude.map(|interlude| {
            self.put(interlude.end, Content::RightBracket, Order::default());
            self.processor.labels.clone_from(&self.store.labels);
            self.operator.sees_entry(interlude.clone(), self.budget.spent(), &self.readers);
            interlude.start
        }))
    }

    fn add_instruction(&mut self, instruction: Instruction, frames: Frames, address: usize) {
        self.operator.sees_stored(&instruction);
        let order = compile::order(&instruction, address, |word, constant| {
            self.processor.set(word, self.processor.value(constant).unwrap_or_default());
        });
        let prints =
            matches!(&instruction, Instruction::Assign(assigned) if assigned.extra.is_some());
        let caption = || format!("{}: {}", self.tape.place(frames.start), self.tape.text(&frames));
        let caption = self.job.trace.then(caption).unwrap_or_default();
        let block = Rc::new(Block { instruction, frames, order, caption });
        // An instruction that prints is kept out of the run loop.
        let quick = if prints { Order::default() } else { order };
        self.put(address, Content::Instruction(block), quick);
    }

    fn put(&mut self, address: usize, content: Content, order: Order) {
        let length = self.contents.len().max(address + 1);
        self.contents.resize(length, Content::Empty);
        self.contents[address] = content;
        self.orders.set(address, order);
    }
}
