//! Fills the hopper, presses INITIAL INPUT, and attends to the machine as the flags direct.

use super::hopper::{self, Card};
use super::layout::Layout;
use super::options::Options;
use super::tabulator::Tabulator;
use super::{check, ending, recognise};
use crate::code::deuce::instruction::SOURCE;
use crate::error::counted;
use crate::lang::common::diagnostic::sort_by_place;
use crate::lang::{AtStop, Console, Diagnostic, Halt, Job};
use crate::machine::deuce::{self, Machine, PollingWatch, Stop};

/// Instructions between one look at the punch and the next.
const TURN: u64 = 4096;

struct Operator<'a, 'page> {
    machine: Machine,
    options: Options,
    tabulator: Tabulator,
    cautions_told: usize,
    console: &'a mut Console<'page>,
}

pub(super) fn run(job: &Job, options: Options, console: &mut Console) -> Result<(), Halt> {
    job.warn_of_arithmetic(console);
    let cards = fill_hopper(job)?;
    let is_faulty = warn_of_layout(&cards, console);
    let sensed = |card: &Card| deuce::Card { words: card.words, stops: card.stops() };
    let mut machine = Machine::initial_input(cards.iter().map(sensed).collect());
    machine.units.reader.id_keys = options.id_keys;
    machine.units.has_modifier = options.has_modifier;
    let tabulator = Tabulator::new(options.wiring);
    let mut operator = Operator { machine, options, tabulator, cautions_told: 0, console };
    let stop = operator.attend(job)?;
    operator.machine.run_out_punch();
    operator.take_results()?;
    operator.sum_up(&cards);
    let Some(stop) = stop else {
        return Err(ending::at_limit(job.budget.exhausted(None), &mut operator.machine));
    };
    operator.console.report(&ending::of(stop, &operator.machine)?);
    if is_faulty && operator.tabulator.cards == 0 {
        return Err(Halt::fault(Diagnostic::error("the deck is faulty, and has punched nothing")));
    }
    Ok(())
}

fn fill_hopper(job: &Job) -> Result<Vec<Card>, Halt> {
    let mut cards = Vec::new();
    for source in std::iter::once(job.programme).chain(job.data) {
        cards.extend(hopper::cards(source).map_err(Halt::invalid)?);
    }
    if cards.is_empty() {
        return Err(Halt::invalid(check::no_cards()));
    }
    recognise::other_columns(&cards).map(Halt::unable).map_or(Ok(cards), Err)
}

/// The machine would notice nothing that `check` finds, so a run only warns of it. Gives whether
/// there is any error.
fn warn_of_layout(cards: &[Card], console: &mut Console) -> bool {
    let mut findings = Layout::of(cards).findings;
    let is_faulty = findings.iter().any(Diagnostic::is_error);
    sort_by_place(&mut findings);
    console.report_findings(findings.into_iter().map(Diagnostic::softened).collect());
    is_faulty
}

impl Operator<'_, '_> {
    /// Gives the stop that ends the run, or None at the step limit.
    fn attend(&mut self, job: &Job) -> Result<Option<Stop>, Halt> {
        let mut watch = PollingWatch::default();
        while let left @ 1.. = job.budget.left().saturating_sub(self.machine.obeyed) {
            let (order, before) = (self.machine.instruction, self.machine.obeyed);
            let stop = self.machine.run(if job.trace { 1 } else { left.min(TURN) }).err();
            if job.trace && self.machine.obeyed > before {
                let (time, word) = self.machine.last_transfer;
                self.console.say(&format!("{time:>9}  {:24} {word:08x}", order.to_string()));
            }
            self.take_results()?;
            match stop {
                Some(stop) if !self.goes_on(stop, job.at_stop) => return Ok(Some(stop)),
                Some(_) => watch = PollingWatch::default(),
                None if watch.sees_endless_wait(&mut self.machine) => {
                    return Ok(Some(Stop::OutOfCards));
                }
                None => {}
            }
        }
        Ok(None)
    }

    fn goes_on(&mut self, stop: Stop, policy: AtStop) -> bool {
        let order = self.machine.instruction;
        let waits_for_keys = stop == Stop::Idle && order.get(SOURCE) == 0;
        if stop != Stop::ForOperator && !waits_for_keys {
            return false;
        }
        match self.options.id_keys_at_stops.pop_front() {
            Some(keys) => self.machine.units.reader.id_keys = keys,
            None if policy == AtStop::Continue && !waits_for_keys => {}
            None => return false,
        }
        let alarm = if self.machine.units.alarm { ", with the alarm sounding" } else { "" };
        let lamps = self.machine.units.punch.lamps.cast_signed();
        self.console.signal(|| format!("stop at {}{alarm}, O.S. {lamps}; going on", order.name()));
        if !waits_for_keys {
            self.machine.give_single_shot();
        }
        true
    }

    fn take_results(&mut self) -> Result<(), Halt> {
        for &(caution, order) in &self.machine.units.cautions[self.cautions_told..] {
            self.console.report(&ending::caution(caution, order));
            self.cautions_told += 1;
        }
        let mut cards = self.machine.take_cards().into_iter();
        cards.try_for_each(|words| self.tabulator.list(words, self.console))
    }

    fn sum_up(&mut self, cards: &[Card]) {
        let Self { machine, options, tabulator, console, .. } = self;
        tabulator.remark.iter().for_each(|remark| console.report(remark));
        let all = cards.iter().zip(&machine.units.reader.was_read);
        let mut unread = all.filter(|(card, was_read)| !**was_read && !card.is_blank());
        if let Some((first, _)) = unread.next() {
            let count = counted(1 + unread.count(), "card");
            let message =
                format!("the run has ended with {count} unread, of which this is the first");
            console.report(&Diagnostic::warning(message).at(first.span));
        }
        if let unused @ 1.. = options.id_keys_at_stops.len() {
            let unused = counted(unused, "setting");
            console.report(&Diagnostic::warning(format!(
                "no stop came for {unused} of the I.D. keys"
            )));
        }
        if options.is_timed {
            let (seconds, obeyed) = (deuce::seconds(machine.time), machine.obeyed);
            console.say(&format!(
                "DEUCE would have taken {seconds:.3} seconds for {obeyed} instructions"
            ));
        }
    }
}
