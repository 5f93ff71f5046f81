//! A run: reading programme and obeying it by turns (sections 3.10 and 3.11).

mod compile;
mod input_output;
mod load;
mod operator;
mod run_loop;
mod sirius;

use std::rc::Rc;

use super::CODE;
use super::fault::Fault;
use super::input::{Entry, Routine};
use super::options::Options;
use super::sirius_orders::NOT_AN_ORDER;
use super::store::Store;
use super::syntax::{Exit, Frames, Instruction, Operand, Position, ReaderName};
use super::tape::{Cursor, Tape};
use crate::lang::common::diagnostic::to_figures;
use crate::lang::common::run_loop::{Ops, Step};
use crate::lang::{Arithmetic, Budget, Console, Diagnostic, Halt, Job, TapePunch};
use compile::{FIRST_INDEX, Order};
use operator::{Ahead, Key, Operator};
use run_loop::Processor;
use sirius::{Peripherals, Sirius};

pub(super) fn run(
    job: &Job,
    options: &Options,
    tapes: &[Tape; 2],
    console: &mut Console,
) -> Result<(), Halt> {
    match job.arithmetic {
        Arithmetic::Period => Machine::<true>::new(job, options, tapes, console)?.run(),
        Arithmetic::Double => Machine::<false>::new(job, options, tapes, console)?.run(),
    }
}

/// What the machine does next.
enum Next {
    Obey(usize),
    /// Read programme, at the bidding of this TAPE instruction if there is one.
    Read(Option<Frames>),
    End,
}

/// An instruction in the store, as it was written and as it is obeyed.
struct Block {
    instruction: Instruction,
    frames: Frames,
    order: Order,
    /// Its place and text, if the run is traced.
    caption: String,
}

/// What one address holds.
#[derive(Clone, Default)]
enum Content {
    #[default]
    Empty,
    Instruction(Rc<Block>),
    RightBracket,
}

struct Machine<'a, 'page, const PERIOD: bool> {
    job: &'a Job<'a>,
    options: Options,
    console: &'a mut Console<'page>,
    /// The main reader's.
    tape: &'a Tape<'a>,
    readers: [Cursor<'a>; 2],
    routine: Routine,
    punch: TapePunch,
    /// The number that is being printed.
    figures: String,
    store: Store,
    contents: Vec<Content>,
    /// Beside `contents`, for the run loop.
    orders: Ops<Processor<PERIOD>>,
    processor: Processor<PERIOD>,
    operator: Operator,
    /// The last time that RUN was pressed to start the programme again.
    restart: Option<Restart>,
    budget: Budget,
    is_sirius: bool,
    sirius: Sirius,
}

struct Restart {
    /// Where the readers stood.
    positions: [usize; 2],
    /// How much had been printed.
    output: usize,
}

impl<'a, 'page, const PERIOD: bool> Machine<'a, 'page, PERIOD> {
    fn new(
        job: &'a Job,
        options: &'a Options,
        tapes: &'a [Tape; 2],
        console: &'a mut Console<'page>,
    ) -> Result<Self, Halt> {
        Ok(Self {
            job,
            options: *options,
            console,
            tape: &tapes[0],
            readers: tapes.each_ref().map(Tape::start),
            routine: Routine::InitialOrders,
            punch: TapePunch::new(CODE)?,
            figures: String::new(),
            store: Store::new(options.room, Entry::Pegasus),
            contents: Vec::new(),
            orders: Ops::from_iter([]),
            processor: Processor::new(options.room.variables),
            operator: Operator::new(job.at_stop),
            restart: None,
            budget: job.budget,
            is_sirius: false,
            sirius: Sirius::new(job)?,
        })
    }

    fn run(mut self) -> Result<(), Halt> {
        let mut next = Next::Read(None);
        loop {
            next = match next {
                Next::Obey(address) => self.obey_from(address)?,
                Next::Read(asked_by) => self.read_programme(asked_by)?,
                Next::End => break,
            };
        }
        self.warn_of_unread_tape();
        self.sirius.installation.warn_of_unused_keys(self.console);
        Ok(())
    }

    fn obey_from(&mut self, start: usize) -> Result<Next, Halt> {
        let mut at = start;
        // In a traced run every step comes back here.
        let is_paid =
            self.job.trace || self.orders.run(&mut self.processor, &mut at, &mut self.budget);
        let is_paid = is_paid && self.budget.spend(1);
        match self.contents.get(at).cloned().unwrap_or_default() {
            Content::Instruction(block) if is_paid => self.obey(&block, at),
            Content::Instruction(block) => {
                Err(self.budget.exhausted(self.tape.span(block.frames.clone())))
            }
            Content::RightBracket => Ok(Next::Read(None)),
            Content::Empty => {
                let message = "the programme has run past its last instruction";
                Err(Halt::fault(self.tape.error(&self.readers[0].here(), message)))
            }
        }
    }

    fn halt(&self, fault: Fault, frames: &Frames) -> Halt {
        let diagnostic = match fault {
            Fault::NoSuchLabel(label) => self.store.no_such_label(label),
            Fault::NoSuchVariable(_) => {
                let last = self.options.room.variables - 1;
                fault.diagnostic().labelled(format!("the store holds v0 to v{last}"))
            }
            _ => fault.diagnostic(),
        };
        Halt::fault(self.tape.point(frames, diagnostic))
    }

    fn value(&self, operand: &Operand) -> Result<f64, Halt> {
        self.processor.value(operand).map_err(|fault| self.halt(fault, &operand.frames))
    }

    /// Obeys one instruction that the run loop has left.
    fn obey(&mut self, block: &Block, at: usize) -> Result<Next, Halt> {
        let frames = &block.frames;
        if self.job.trace && !matches!(block.instruction, Instruction::Assign(_)) {
            self.console.say(&block.caption);
        }
        let done = match &block.instruction {
            Instruction::Assign(_) | Instruction::Jump { .. } => return self.calculate(block, at),
            Instruction::Input(input) => return self.input(input, frames, at),
            Instruction::Stop => return Ok(self.stop(frames, at)),
            Instruction::ReadMore(position) => return self.read_more(position.as_ref(), frames),
            Instruction::Exit(Exit::MachineOrders, operands)
                if self.is_sirius && operands.len() == 1 =>
            {
                return self.enter_orders(&operands[0], frames, at);
            }
            Instruction::Exit(exit, _) => {
                return Err(self.not_emulated(frames, &format!("this {}", exit.purpose())));
            }
            Instruction::Print { value, style } => self.print(value, style),
            Instruction::Text(text) => self.copy(self.tape, text),
            Instruction::Faulty(_) => Ok(()),
        };
        done.map_err(|halt| halt.or_at(self.tape.span(frames.clone())))?;
        self.operator.has_worked = true;
        Ok(Next::Obey(at + 1))
    }

    fn calculate(&mut self, block: &Block, at: usize) -> Result<Next, Halt> {
        let step =
            self.processor.obey(&block.order).map_err(|fault| self.halt(fault, &block.frames))?;
        if let Instruction::Assign(assigned) = &block.instruction {
            let result = self.value(&assigned.target)?;
            if self.job.trace {
                let name = name(self.processor.word_of(&assigned.target).unwrap_or_default());
                let value = shown::<PERIOD>(result);
                self.console.say(&format!("{}    [{name} = {value}]", block.caption));
            }
            if let Some(extra) = assigned.extra {
                self.print_extra(extra, result, assigned.target.is_index())
                    .map_err(|halt| halt.or_at(self.tape.span(block.frames.clone())))?;
            }
        }
        Ok(Next::Obey(if let Step::To(target) = step { target } else { at + 1 }))
    }

    fn stop(&mut self, frames: &Frames, at: usize) -> Next {
        let key = self.operator.at_stop(at, self.budget.spent(), &self.readers);
        // What has a label, such as a subroutine, is not there for the RUN key to lead to.
        let next_has_label = || self.store.labels.contains(&u16::try_from(at + 1).ok());
        if key.is_none() && self.operator.is_midway(at) && !next_has_label() {
            let note = Diagnostic::note("the run ends at this STOP, though instructions follow it");
            let note = note.noting("--at-stop continue goes on to them");
            self.console.report_at_end(&self.tape.point(frames, note));
        }
        if key == Some(Key::Run) && self.operator.is_last(at) {
            let positions = self.readers.map(|reader| reader.at);
            self.restart = Some(Restart { positions, output: self.console.output() });
        }
        self.press(key).unwrap_or(Next::Obey(at + 1))
    }

    /// What follows from the operator's choice. None where the machine simply goes on.
    fn press(&mut self, key: Option<Key>) -> Option<Next> {
        match key {
            Some(Key::Run) => None,
            Some(Key::Start) => {
                operator::skip_marks(&mut self.readers[0]);
                (self.routine, self.operator.has_worked) = (Routine::InitialOrders, false);
                Some(Next::Read(None))
            }
            None => Some(Next::End),
        }
    }

    fn read_more(&mut self, position: Option<&Position>, frames: &Frames) -> Result<Next, Halt> {
        if let Some(Position { label, after }) = position {
            let after = after.as_ref().map_or(Ok(0.0), |after| self.value(after))?;
            let address = self.store.address(self.value(label)? as i64, after as i64);
            self.store.next =
                address.map_err(|fault| Halt::fault(self.tape.point(frames, fault)))?;
        }
        self.operator.has_worked = true;
        Ok(Next::Read(Some(frames.clone())))
    }

    fn enter_orders(&mut self, entry: &Operand, frames: &Frames, at: usize) -> Result<Next, Halt> {
        if let Some(line) = self.sirius.unknown_line() {
            return Err(self.not_emulated(line, NOT_AN_ORDER));
        }
        self.operator.has_worked = true;
        let given = [self.value(entry)?, self.processor.get(FIRST_INDEX)].map(|index| index as i64);
        let mut peripherals = Peripherals { readers: &mut self.readers, punch: &mut self.punch };
        let n0 = self.sirius.call(given, &mut peripherals, &mut self.budget, self.console);
        let Some(n0) = n0.map_err(|halt| halt.or_at(self.tape.span(frames.clone())))? else {
            return Ok(Next::End);
        };
        self.processor.set(FIRST_INDEX, n0 as f64);
        Ok(Next::Obey(at + 1))
    }

    fn not_emulated(&self, frames: &Frames, what: &str) -> Halt {
        let gap = self.tape.error(frames, format!("not emulated: {what}"));
        Halt::unable(gap.noting("this is a limit of chadless, not a fault in the programme"))
    }

    fn warn_of_unread_tape(&mut self) {
        for name in [ReaderName::Main, ReaderName::Second] {
            if self.operator.ahead(name, &self.readers) != Ahead::Nothing {
                let mut reader = self.readers[name as usize];
                operator::skip_marks(&mut reader);
                let message = "the run has ended with the tape unread from here on";
                self.console.report_at_end(&reader.tape.warning(&reader.here(), message));
            }
        }
    }
}

fn name(word: usize) -> String {
    word.checked_sub(FIRST_INDEX).map_or_else(|| format!("v{word}"), |index| format!("n{index}"))
}

/// A value for the trace, without the digits that 28 bits do not hold.
fn shown<const PERIOD: bool>(value: f64) -> String {
    to_figures(value, if PERIOD { 9 } else { 17 })
}
