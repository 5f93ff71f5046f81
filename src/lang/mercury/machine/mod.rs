//! The machine: reads programme, obeys it, and reads more at each `rmp`.

mod compile;
mod control;
mod elimination;
mod functions;
mod input_output;
mod integration;
mod matrix;
mod memory;
mod op;
mod orders;
mod pairs;
mod run_loop;
mod stop;

use std::collections::{BTreeMap, BTreeSet};

use super::chapter::{Drum, Instruction, Position};
use super::estimate::{self, Microminutes};
use super::number::Number;
use super::options::NO_QUERIES;
use super::syntax::{IndexFormula, Label, Statement, Whole};
use super::tape::Tape;
use super::{CODE, check, load, print};
use crate::lang::common::setting::TIME;
use crate::lang::{Budget, Console, Diagnostic, Halt, Job, Source, Span, TapePunch};
use compile::Compiler;
use memory::Store;
use op::{ARGUMENTS, CELLS, Code, FIRST_CONSTANT, Op};
use stop::{Obeyed, Stop, Trouble};

/// The sequence that faults 33 to 35 lead to.
const TRAP: Label = 100;
/// An instruction outside the run loop takes about as long as this many ops inside it.
const STEPS_TO_OBEY: usize = 4;

/// Where to go after an instruction.
enum Flow {
    Next,
    Label(Label),
    /// An instruction of this chapter.
    Resume(usize),
    /// A chapter change.
    Enter(Position),
}

struct Machine<'a, 'c, N> {
    job: &'a Job<'a>,
    console: &'a mut Console<'c>,
    punch: TapePunch,
    tape: Tape<'a>,
    budget: Budget,
    store: Store<N>,
    chapter: usize,
    /// The user's instruction that is being obeyed, or that called the library.
    place: Option<Span>,
    /// The number of the built-in programme that is being obeyed.
    library: Option<u16>,
    control: control::State<N>,
    input: input_output::State,
    registers: orders::Registers,
    /// The `int step` that each chapter has under way.
    integrations: BTreeMap<usize, integration::Step<N>>,
    /// Where each warning has been given and how it began, so that a loop does not repeat it.
    warned: BTreeSet<(Option<usize>, String)>,
    has_used_library: bool,
    input_time: Microminutes,
    running_time: Microminutes,
}

pub(super) fn run<N: Number>(job: &Job, console: &mut Console) -> Result<(), Halt> {
    let sources: Vec<&Source> = std::iter::once(job.programme).chain(job.data).collect();
    let no_room = || Halt::unable(Diagnostic::error("there is no room for the store"));
    let mut machine = Machine::<N> {
        job,
        console,
        punch: TapePunch::new(CODE)?,
        tape: Tape::new(&sources),
        budget: job.budget,
        store: Store::new().ok_or_else(no_room)?,
        chapter: 0,
        place: None,
        library: None,
        control: control::State::default(),
        input: input_output::State::default(),
        registers: orders::Registers::default(),
        integrations: BTreeMap::new(),
        warned: BTreeSet::new(),
        has_used_library: false,
        input_time: 0,
        running_time: 0,
    };

    let stop = machine.read_and_obey();
    if matches!(stop, Stop::Finished) {
        machine.warn_of_surplus();
    }
    let ended = machine.ending(stop);
    if job.settings.is_on(TIME.flag) && !matches!(ended, Err(Halt::Invalid(_))) {
        let [running, input] = [machine.running_time, machine.input_time].map(estimate::in_words);
        let time = format!(
            "Mercury would have taken about {running}, after {input} to read the programme"
        );
        machine.console.end_line();
        machine.console.say(&time);
        if machine.has_used_library {
            machine.console.say("(the library is timed as chadless has it, not as Mercury had it)");
        }
    }
    ended
}

impl<N: Number> Machine<'_, '_, N> {
    fn read_and_obey(&mut self) -> Stop {
        let (mut drum, mut code) = (Drum::default(), Vec::new());
        let settings = self.job.settings;
        let mut compiler =
            Compiler::new(settings.is_on(TIME.flag), self.job.trace, !settings.is_on(NO_QUERIES));
        loop {
            let stop = match self.read_programme(&mut drum, &mut code, &mut compiler) {
                Ok(start) => self.obey_from(&drum, &code, start),
                Err(stop) => stop,
            };
            if !matches!(stop, Stop::MoreProgramme) {
                return stop;
            }
        }
    }

    /// Gives the new chapter 0.
    fn read_programme(
        &mut self,
        drum: &mut Drum,
        code: &mut Vec<Code<Store<N>>>,
        compiler: &mut Compiler,
    ) -> Obeyed<usize> {
        let mut load = load::load(&mut self.tape, drum);
        let (is_first, mut found) = (load.first_chapter == 0, check::input_faults(drum, &mut load));
        let has_errors = found.iter().any(Diagnostic::is_error);
        if is_first && load.start.is_none() && !has_errors {
            return Err(Halt::invalid(check::no_programme()).into());
        }
        if is_first && has_errors {
            return Err(Halt::Invalid(found).into());
        }
        // After `rmp` there are results to keep, so the last error ends the run as a fault.
        let last_error = found.iter().rposition(Diagnostic::is_error);
        let fault = last_error.and_then(|last| found.drain(last..).next());
        self.console.report_findings(found);
        if let Some(fault) = fault {
            return Err(fault.into());
        }
        self.input_time += load.lines * estimate::INPUT_OF_A_LINE;
        load.printed.iter().try_for_each(|printed| self.print_from_input(printed))?;
        let Some(start) = load.start else {
            self.note("the machine calls for more programme, and there is no more tape");
            return Err(Stop::Finished);
        };
        let known = compiler.constants.len();
        code.extend(
            drum.chapters[load.first_chapter..].iter().map(|chapter| compiler.chapter(chapter)),
        );
        if FIRST_CONSTANT + compiler.constants.len() > CELLS {
            return Err(Stop::not_emulated("the programme has too many different constants"));
        }
        let cells = self.store.cells[FIRST_CONSTANT..].iter_mut();
        for (cell, &value) in cells.zip(&compiler.constants).skip(known) {
            *cell = N::nearest(value).unwrap_or(N::ZERO);
        }
        self.store.highest_chapter = drum.highest_chapter();
        Ok(start)
    }

    fn obey_from(&mut self, drum: &Drum, code: &[Code<Store<N>>], start: usize) -> Stop {
        self.enter(drum, start);
        let mut at = 0;
        loop {
            let (chapter, ops) = (&drum.chapters[self.chapter], &code[self.chapter]);
            let is_paid = ops.ops.run(&mut self.store, &mut at, &mut self.budget);
            let trouble = self.store.trouble.take().or((!is_paid).then_some(Trouble::OutOfSteps));
            let number = ops.instruction_at(at);
            self.library = (number < chapter.built_in).then_some(chapter.programme);
            let Some(instruction) = chapter.instructions.get(number) else {
                self.place = Some(chapter.ending());
                let message =
                    format!("the run has gone past the last instruction of {}", chapter.name());
                return Diagnostic::error(message).noting(chapter.how_to_end()).into();
            };
            self.has_used_library |= self.library.is_some();
            self.place = match self.library {
                Some(_) => self.control.caller,
                None => Some(instruction.span),
            };
            let flow = match (trouble, ops.ops.get(at)) {
                (Some(trouble), _) => Err(trouble.into()),
                (None, Some(Op::Obey) | None) => self.obey(drum, number),
                (None, Some(&op)) => self.observe(op, drum, instruction).map(|()| Flow::Next),
            };
            let labelled = |label: Label| chapter.labels.get(&label).map(|&it| ops.starts[it]);
            at = match flow {
                Ok(Flow::Next) => at + 1,
                Ok(Flow::Label(label)) => labelled(label).unwrap_or(at + 1),
                Ok(Flow::Resume(instruction)) => ops.starts[instruction],
                Ok(Flow::Enter(Position { chapter, instruction })) => {
                    self.enter(drum, chapter);
                    code[chapter].starts[instruction]
                }
                Err(stop @ Stop::Trouble(Trouble::Argument(..))) => match labelled(TRAP) {
                    Some(trap) => trap,
                    None => return stop,
                },
                Err(stop) => return stop,
            };
        }
    }

    fn enter(&mut self, drum: &Drum, chapter: usize) {
        self.chapter = chapter;
        self.store.reset_pi();
        self.registers.numbers.clone_from(&drum.chapters[chapter].numbers);
    }

    fn obey(&mut self, drum: &Drum, number: usize) -> Obeyed<Flow> {
        self.work(STEPS_TO_OBEY, 0)?;
        let argument = self.store.cells[usize::from(ARGUMENTS[0])];
        let Instruction { statement, is_in_cycle, .. } =
            &drum.chapters[self.chapter].instructions[number];
        self.input.is_one_of_many = *is_in_cycle
            || self.control.is_called_in_cycle
            || matches!(statement, Statement::Matrix { .. });
        match *statement {
            Statement::Assign { target, ref formula, rounding, .. } => {
                let value = self.formula(formula, rounding)?;
                self.store.set(target, value)?;
            }
            Statement::AssignIndex {
                target,
                formula: IndexFormula::Extreme { sought, group, from, to },
                ..
            } => {
                let suffix = self.extreme(sought, group, [from, to])?;
                self.store.set_index(target, suffix);
            }
            Statement::Transfer { to_auxiliary, first, count, .. } => {
                let count = self.count(count, "the number of variables")?;
                let cells = self.store.block(first, count)?;
                self.work(count / 16, estimate::transfer(to_auxiliary, count))?;
                self.store.transfer(to_auxiliary, argument, cells)?;
            }
            Statement::Read(target) => self.read(target)?,
            Statement::ReadIndex(target) => self.read_index(target)?,
            Statement::Sunvic { target, digits, label } => {
                return self.sunvic(target, digits, label);
            }
            Statement::Print { before, after, .. } => {
                let (before, after) = (self.places(before)?, self.places(after)?);
                self.print(argument, before, after)?;
            }
            Statement::Space => self.punch_figures(" ")?,
            Statement::Newline => self.newline()?,
            Statement::Caption(ref text) => self.punch.text(text, self.console)?,
            Statement::Pairs(ref pairs) => self.pairs(pairs)?,
            Statement::IntStep(step) => return self.begin_step(step, number + 1),
            Statement::Matrix { function, result, ref operands } => {
                self.matrix(function, result, operands)?
            }
            Statement::Order(order) => return self.order(order),
            _ => return self.control(statement, drum, number),
        }
        Ok(Flow::Next)
    }

    /// Queries, the trace and the clock.
    fn observe(&mut self, op: Op, drum: &Drum, instruction: &Instruction) -> Obeyed {
        let chapter = &drum.chapters[self.chapter];
        // A query prints a variable in floating form, and an index as a whole number.
        let (value, (before, after)) = match (op, &instruction.statement) {
            (Op::Begin, _) => {
                self.running_time +=
                    estimate::statement(&instruction.statement, &chapter.quickies).time;
                if self.job.trace {
                    self.console.say(&format!("{}: {}", chapter.name(), instruction.text));
                }
                return Ok(());
            }
            (_, Statement::Assign { target, .. }) => {
                (self.store.cells[self.store.block(*target, 1)?.start], (0, 10))
            }
            (_, Statement::AssignIndex { target, .. }) => {
                (N::from_index(self.store.index(*target)), (1, 0))
            }
            _ => return Ok(()),
        };
        if matches!(op, Op::Show) {
            self.console.say(&format!("    = {}", stop::short(value.value())));
            return Ok(());
        }
        self.running_time += estimate::query(before == 0);
        self.newline()?;
        self.punch_figures(&print::number(value.value(), before, after))
    }

    /// Charges the step limit and the clock for work whose amount depends on the values.
    fn work(&mut self, steps: usize, time: Microminutes) -> Result<(), Trouble> {
        self.running_time += time;
        self.budget.spend(steps as u64).then_some(()).ok_or(Trouble::OutOfSteps)
    }

    fn count(&self, whole: Whole, what: &str) -> Obeyed<usize> {
        let count = self.store.whole(whole);
        usize::try_from(count).map_err(|_| Stop::fault(format!("{what} cannot be {count}")))
    }

    /// Once for each instruction.
    fn warn(&mut self, message: impl Into<String>) {
        self.tell(Diagnostic::warning(message));
    }

    fn note(&mut self, message: impl Into<String>) {
        self.console.report(&Diagnostic { span: self.place, ..Diagnostic::note(message) });
    }

    fn tell(&mut self, diagnostic: Diagnostic) {
        let opening = diagnostic.message.chars().take_while(|it| !matches!(it, '0'..='9' | '-'));
        if self.warned.insert((self.place.map(|span| span.start), opening.collect())) {
            self.console.report(&Diagnostic { span: diagnostic.span.or(self.place), ..diagnostic });
        }
    }

    fn ending(&self, stop: Stop) -> Result<(), Halt> {
        let mut halt = match stop {
            Stop::Finished | Stop::MoreProgramme => return Ok(()),
            Stop::Halt(halt) => halt,
            Stop::Trouble(trouble) => {
                trouble.diagnostic().map_or_else(|| self.budget.exhausted(None), Halt::fault)
            }
        };
        if let (Halt::Fault(diagnostic), Some(number)) = (&mut halt, self.library) {
            diagnostic.notes.push(format!("this happened in library programme -{number}"));
        }
        Err(halt.or_at(self.place))
    }
}
