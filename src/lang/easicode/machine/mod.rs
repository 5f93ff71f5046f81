//! The translated programme at work: its stops, its failures and its testing facilities
//! (sections 12(ii) and 13).

mod compile;
mod failure;
mod hopper;
mod input_output;
mod run_loop;
mod store;
mod transfer;

use super::check::{Translation, not_emulated};
use super::data::{self, Datum, Group};
use super::listing::{code_number, row};
use super::number::{Fixed, Word};
use super::options::Options;
use super::syntax::{
    Address, BLOCK_LETTERS, BLOCK_WORDS, DRUM_BLOCKS, Function, Order, Parameter, Role, Z,
};
use crate::lang::common::run_loop::Ops;
use crate::lang::common::surplus;
use crate::lang::deuce_family::Operator;
use crate::lang::{AtStop, Budget, Console, Diagnostic, Event, Halt, Job, Settings, Source};
use compile::{Code, Task};
use failure::Failure;
use hopper::Hopper;
use run_loop::Processor;
use store::Cell;

/// How many numbers a card of a post-mortem has.
const POST_MORTEM_A_CARD: usize = 4;
/// A fraction of a second.
const TRIAL_STEPS: u64 = 5_000_000;

struct Machine<'a, 'c, W> {
    orders: &'a [Order],
    constants: &'a [Datum],
    options: &'a Options,
    trace: bool,
    code: Code,
    processor: Processor<W>,
    /// The op that is to be obeyed next, or that has failed.
    next: usize,
    budget: Budget,
    drum: Vec<W>,
    hopper: Hopper<'a>,
    operator: Operator,
    console: &'a mut Console<'c>,
    /// Where the watched order that is being obeyed puts its results.
    results: Vec<Cell>,
    /// The operator's jump, until it is made.
    jump: Option<usize>,
    /// Whether a zero that may only fill a card has been warned of.
    has_doubted: bool,
}

/// Runs a programme that has passed its checks.
pub(super) fn run<W: Word>(
    translation: &Translation,
    data: &[Group],
    options: &Options,
    job: &Job,
    console: &mut Console,
) -> Result<(), Halt> {
    let mut machine = Machine::<W>::new(translation, data, options, job, console);
    if options.request_stops.is_empty() {
        machine.make_jump();
    }
    let ended = machine.run();
    let last = &translation.orders[machine.place()];
    let is_over = match last.function() {
        Function::Halt => job.at_stop != AtStop::End,
        function => function == Function::Finish,
    };
    if let Some(unread) = machine.hopper.surplus().filter(|_| ended.is_ok() && is_over) {
        machine.console.report_at_end(&surplus::warning(Some(unread)));
    }
    let punched = machine.post_mortem();
    ended.map_err(|halt| halt.or_at(Some(last.written.span))).and(punched)
}

/// How a trial run divides the programme's own data among cards, and what it leaves unread.
pub(super) fn cards_read(translation: &Translation, source: &Source) -> [Vec<Group>; 2] {
    let (settings, options) = (Settings::default(), Options::default());
    let job = Job::new(source, &settings, jiff::civil::Date::ZERO);
    let job = Job { budget: Budget::new(TRIAL_STEPS), ..job };
    let (mut page, mut listener) = (std::io::sink(), |_: Event| {});
    let mut console = Console::new(&mut page, &mut listener);
    let data = &translation.data;
    let mut machine = Machine::<Fixed>::new(translation, data, &options, &job, &mut console);
    machine.hopper.cards = Some(Vec::new());
    // However it ends, it has shown how much of the data is read.
    let _ = machine.run();
    [machine.hopper.cards.take().unwrap_or_default(), machine.hopper.unread_groups()]
}

impl<'a, 'c, W: Word> Machine<'a, 'c, W> {
    fn new(
        translation: &'a Translation,
        data: &'a [Group],
        options: &'a Options,
        job: &Job,
        console: &'a mut Console<'c>,
    ) -> Self {
        let Translation { orders, library, constants, .. } = translation;
        let is_watched = |place: usize| {
            let order = &orders[place];
            let is_marked = order.stops || order.punches && options.punches_optionally;
            job.trace || options.stops_always || is_marked || options.request_stops.contains(&place)
        };
        Self {
            orders,
            constants,
            options,
            trace: job.trace,
            code: compile::code(orders, library, is_watched),
            processor: Processor::new(),
            next: 0,
            budget: job.budget,
            drum: vec![W::ZERO; DRUM_BLOCKS * BLOCK_WORDS],
            hopper: Hopper::new(data),
            operator: Operator::new(job.at_stop),
            console,
            results: Vec::new(),
            jump: options.jump,
            has_doubted: false,
        }
    }

    fn place(&self) -> usize {
        self.code.places[self.next]
    }

    fn run(&mut self) -> Result<(), Halt> {
        let ops = Ops::from_iter(std::mem::take(&mut self.code.ops));
        loop {
            let task = self.processor.run(&ops, &mut self.next, &mut self.budget);
            let task = task.map_err(|failure| self.failed(failure))?;
            let order = &self.orders[self.place()];
            let goes_on = match task {
                Task::Before if self.is_requested() && self.jump.is_some() => {
                    self.post_mortem()?;
                    self.make_jump();
                    continue;
                }
                Task::Before => self.before(order)?,
                Task::Obey => self.obey(order)?,
                Task::After => self.after(order).map(|()| true)?,
                Task::RunOff => return Err(self.fault("the programme has run past its last order")),
            };
            if !goes_on {
                return Ok(());
            }
            self.next += 1;
        }
    }

    fn failed(&self, failure: Failure) -> Halt {
        match failure.describe() {
            _ if matches!(failure, Failure::OutOfSteps) => self.budget.exhausted(None),
            (None, cause) => self.fault(cause),
            (Some(lamp), cause) => {
                let message =
                    format!("failure {lamp} at code number {}: {cause}", code_number(self.place()));
                Halt::fault(Diagnostic::error(message))
            }
        }
    }

    fn fault(&self, cause: &str) -> Halt {
        let code = code_number(self.place());
        Halt::fault(Diagnostic::error(format!("at code number {code}: {cause}")))
    }

    fn is_requested(&self) -> bool {
        self.options.request_stops.contains(&self.place())
    }

    fn make_jump(&mut self) {
        if let Some(place) = self.jump.take() {
            let (from, to) = (code_number(self.place()), code_number(place));
            self.console.say(&format!("the operator jumps from code number {from} to {to}"));
            self.next = self.code.starts[place];
        }
    }

    /// Gives whether to go on.
    fn before(&mut self, order: &Order) -> Result<bool, Halt> {
        let code = code_number(self.place());
        let goes_on = if self.is_requested() {
            self.operator.attend(self.console, || format!("request stop at code number {code}"))
        } else if order.stops || self.options.stops_always {
            self.operator.pause(self.console, || format!("stop at code number {code}"))
        } else {
            return self.watch(order).map(|()| true);
        };
        // A run that ends here has its post-mortem at the end.
        if goes_on {
            self.post_mortem()?;
            self.watch(order)?;
        }
        Ok(goes_on)
    }

    fn watch(&mut self, order: &Order) -> Result<(), Halt> {
        if self.trace {
            let (code, fields) = (code_number(self.place()), row(&order.written));
            self.console.say(&format!("{code}  {fields}{}", order.form.name));
        }
        self.results =
            if order.form.roles[Z] == Role::Result { self.column(order, Z)? } else { Vec::new() };
        self.results.dedup();
        Ok(())
    }

    fn after(&mut self, order: &Order) -> Result<(), Halt> {
        let is_mathematical = order.form.parameter == Parameter::Scale;
        let is_integer =
            matches!(order.function(), Function::CountIntegers | Function::ReadInteger)
                || order.places_integers();
        for cell in std::mem::take(&mut self.results) {
            let word = self.processor.store.get(cell);
            if self.trace {
                let integer = word.as_integer().filter(|_| is_integer).map(|it| format!("{it:+}"));
                let value = integer.unwrap_or_else(|| data::listed(word.decimals()));
                self.console.say(&format!("      {} = {value}", Address(cell.into())));
            }
            if order.punches && self.options.punches_optionally && is_mathematical {
                self.punch(&[word], 1)?;
            }
        }
        Ok(())
    }

    /// An order that the run loop does not deal with. Gives whether to go on.
    fn obey(&mut self, order: &Order) -> Result<bool, Halt> {
        match order.function() {
            Function::Finish => return Ok(false),
            Function::Halt => return self.halt(order),
            Function::Library(number) => {
                return Err(Halt::unable(Diagnostic::error(not_emulated(number))));
            }
            Function::Store | Function::Fetch | Function::CopyDrum => self.transfer(order)?,
            Function::Constant => self.place_constants(order)?,
            Function::ReadInteger
            | Function::ReadNumber
            | Function::ReadColumn
            | Function::ReadDrum => {
                self.read(order)?;
            }
            Function::PunchNumber | Function::PunchColumn | Function::PunchDrum => {
                self.punch_order(order)?
            }
            // The translator has made sure that a subroutine's block is not missed.
            _ => {}
        }
        Ok(true)
    }

    fn halt(&mut self, order: &Order) -> Result<bool, Halt> {
        let place = self.place();
        let next = order.jump.unwrap_or(place + 1);
        let stop = format!("buzz and halt at code number {}", code_number(place));
        if next == self.orders.len() {
            self.console.say(&stop);
            return Ok(false);
        }
        let goes_on =
            self.operator.answer_buzzer(self.console, || stop, next <= place, self.hopper.left());
        if goes_on {
            self.post_mortem()?;
        }
        Ok(goes_on)
    }

    fn post_mortem(&mut self) -> Result<(), Halt> {
        for &block in &self.options.post_mortem {
            let (letter, code) = (BLOCK_LETTERS[block], code_number(self.place()));
            self.console.say(&format!("post-mortem of block {letter} at code number {code}"));
            let cells = block * BLOCK_WORDS..(block + 1) * BLOCK_WORDS;
            let words: Vec<W> = cells.map(|cell| self.processor.store.get(cell as Cell)).collect();
            self.punch(&words, POST_MORTEM_A_CARD)?;
        }
        Ok(())
    }
}
