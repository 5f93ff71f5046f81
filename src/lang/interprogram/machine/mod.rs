//! Obeys a translated programme.

mod input_output;
mod quick;
mod step;
mod store;
mod value;

use std::collections::HashSet;

use super::check::no_such_label;
use super::data::Data;
use super::number::Number;
use super::syntax::{Count, Function, Operand, Operator, Order, Place, Programme, Sign};
use super::{CODE, KEEP_THIS};
use crate::lang::{AtStop, Budget, Console, Diagnostic, Halt, Job, TapePunch};
use quick::Progress;
use step::{Cell, Step};
use value::{Integers, Value};

/// Room for every variable and constant of a programme that fits the machine.
const CELLS: usize = 4096;
/// The cell that holds THIS.
const THIS: Cell = CELLS as Cell - 1;
/// Later pauses pass without a line, so that a loop of them cannot flood the terminal.
const MOST_PAUSES_TOLD: usize = 100;

type Cells<N> = [Value<N>; CELLS];

struct Machine<'a, 'c, N> {
    programme: &'a Programme,
    job: &'a Job<'a>,
    console: &'a mut Console<'c>,
    cells: Box<Cells<N>>,
    integers: Integers<N>,

    /// The statement being obeyed, and the one to come.
    current: usize,
    next: usize,
    /// Where the two levels of process go back to, the inner one first.
    links: [Option<usize>; 2],
    has_lost_link: bool,
    /// Whether comparisons leave THIS alone, as the manual says.
    keeps_this: bool,
    budget: Budget,
    data: Data,
    punch: TapePunch,
    /// The frame of the last shift punched.
    shift: u16,
    pauses: usize,
    /// Whether no data has been read since a PAUSE, at which the operator might have loaded more.
    awaits_tape: bool,
    warned: HashSet<(usize, Doubt)>,
}

/// A kind of warning, given once for each statement.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Doubt {
    Unset,
    Subscript,
    Argument,
    Datum,
    Printing,
}

#[derive(PartialEq)]
enum Flow {
    Continue,
    End,
}

pub(super) fn run<N: Number>(
    programme: &Programme,
    data: Data,
    job: &Job,
    console: &mut Console,
) -> Result<(), Halt> {
    let mut machine = Machine {
        programme,
        job,
        console,
        cells: store::initial::<N>(programme)?,

        integers: Integers::new(),
        current: 0,
        next: 0,
        links: [None; 2],
        has_lost_link: false,
        keeps_this: job.settings.is_on(KEEP_THIS),
        budget: job.budget,
        data,
        punch: TapePunch::new(CODE)?,
        shift: 0,
        pauses: 0,
        awaits_tape: false,
        warned: HashSet::new(),
    };
    machine.heading()?;
    machine.run().map_err(|halt| halt.or_at(Some(programme.statements[machine.current].span)))
}

fn fault(message: impl Into<String>, note: &str) -> Halt {
    Halt::fault(Diagnostic::error(message).noting(note))
}

impl<N: Number> Machine<'_, '_, N> {
    fn run(&mut self) -> Result<(), Halt> {
        let steps = step::steps(self.programme, self.keeps_this);
        loop {
            if !self.job.trace {
                self.hurry(&steps);
            }
            let Some(statement) = self.programme.statements.get(self.next) else {
                self.current = self.programme.statements.len() - 1;
                let advice = "a condition, or END in the data, skips the next statement";
                return Err(fault(
                    "END OF INTERPROGRAM was skipped, and nothing follows it",
                    advice,
                ));
            };
            (self.current, self.next) = (self.next, self.next + 1);
            if !self.budget.spend(1) {
                return Err(self.budget.exhausted(None));
            }
            let flow = self.obey(&statement.order)?;
            if self.job.trace {
                let line = self.job.programme.place(statement.span.start).line;
                let this = self.this().describe();
                self.console.say(&format!("line {line}: {:<32} THIS = {this}", statement.spelling));
            }
            if flow == Flow::End {
                return Ok(());
            }
        }
    }

    /// Goes on as far as the quick steps can.
    fn hurry(&mut self, steps: &[Step]) {
        let allowed = self.budget.left().min(u64::MAX / 2);
        let start = Progress { next: self.next, horizon: allowed + self.next as u64 };
        let Progress { next, horizon } = quick::run(steps, &mut self.cells, &self.integers, start);
        self.next = next;
        let _ = self.budget.spend(allowed - horizon.saturating_sub(next as u64));
    }

    fn obey(&mut self, order: &Order) -> Result<Flow, Halt> {
        match *order {
            Order::Take(operand) => self.read(operand).map(|value| self.set_this(value))?,
            Order::Calculate(operator, operand) => self.calculate(operator, operand)?,
            Order::Replace(target) => {
                let this = self.read(None)?;
                self.assign(target, this)?;
            }
            Order::SetScaled { target, constant } => {
                let value = self.read(Some(constant))?;
                self.assign(target, value)?;
            }
            Order::SetInteger { target, source, is_negated, constant, sets_this } => {
                let start = source.map_or(Ok(0), |source| self.read_integer(source))?;
                let value = Value::integer(constant + if is_negated { -start } else { start });
                self.write(target, value)?;
                if sets_this {
                    self.set_this(value);
                }
            }
            Order::Input(target) => return self.input(target),
            Order::Output { operand, ends_line } => self.output(operand, ends_line)?,
            Order::IfSign(sign, subject) => self.next += usize::from(!self.read(subject)?.is(sign)),
            Order::Compare(comparison, operand) => {
                let (this, other) = (self.read(None)?, self.read(operand)?);
                self.next += usize::from(!this.compares(comparison, other, is_variable(operand)));
                if order.cuts_this() && !self.keeps_this {
                    self.set_this(this.converted(true));
                }
            }
            Order::GoTo(label) => self.jump(label)?,
            Order::Execute(label) => self.execute(label)?,
            Order::EndProcess => self.end_process()?,
            Order::Repeat { label, counter } => self.repeat(label, counter)?,
            Order::Form(function) => self.form(function)?,
            Order::Punch(ref frames) => self.punch_characters(frames)?,
            Order::CopyTape => return self.pass_heading(true),
            Order::IgnoreTape => return self.pass_heading(false),
            Order::Pause(number) => return self.pause(number),
            Order::End => return self.finish().map(|()| Flow::End),
        }
        Ok(Flow::Continue)
    }

    fn calculate(&mut self, operator: Operator, operand: Operand) -> Result<(), Halt> {
        let (this, is_variable, operand) =
            (self.read(None)?, is_variable(operand), self.read(operand)?);
        let is_zero = [N::ZERO, N::from_integer(0)].contains(&operand.scaled);
        let divides_by_zero = operator == Operator::Divide && is_zero;
        let result =
            this.calculate(operator, operand, is_variable).ok_or_else(
                || match divides_by_zero {
                    true => {
                        fault("division by zero", "in period arithmetic, zero is a small number")
                    }
                    false => out_of_range(),
                },
            )?;
        self.set_this(result);
        if divides_by_zero {
            self.warn(Doubt::Argument, || {
                Diagnostic::warning("division by zero")
                    .noting("the machine has no true zero, so the quotient is merely large")
            });
        }
        Ok(())
    }

    fn form(&mut self, function: Function) -> Result<(), Halt> {
        let this = self.read(None)?;
        let is_imaginary = function == Function::SquareRoot && this.is(Sign::Negative);
        let root_of_negative = "the square root of a negative number";
        let result = this.scaled.function(function).ok_or_else(|| match is_imaginary {
            true => Halt::fault(Diagnostic::error(root_of_negative)),
            false => out_of_range(),
        })?;
        self.set_this(Value::scaled(result));
        let (message, note) = if is_imaginary {
            (root_of_negative, "the result means nothing: the 1960 compiler runs wild here")
        } else if !this.is_scaled() {
            (
                "THIS is an integer, and FORM needs a scaled number",
                "chadless converts it, but the 1960 compiler runs wild; put REPLACE THIS first",
            )
        } else if function == Function::Arctan && this.scaled.other_form() == N::from_integer(-1) {
            ("the 1960 compiler gives -.5 for the ARCTAN of exactly -1", "chadless gives -.25")
        } else {
            return Ok(());
        };
        self.warn(Doubt::Argument, || Diagnostic::warning(message).noting(note));
        Ok(())
    }

    fn jump(&mut self, label: Count) -> Result<(), Halt> {
        let label = self.count(label)?;
        let statement = self.programme.labelled(label);
        self.next = statement.ok_or_else(|| Halt::fault(no_such_label(self.programme, label)))?;
        Ok(())
    }

    /// A process may be left by GO TO, so a third level is no fault until its link is missed.
    fn execute(&mut self, label: Count) -> Result<(), Halt> {
        self.has_lost_link |= self.links[1].is_some();
        self.links = [Some(self.next), self.links[0]];
        self.jump(label)
    }

    fn end_process(&mut self) -> Result<(), Halt> {
        let link = self.links[0];
        self.links = [self.links[1], None];
        self.next = link.ok_or_else(|| match self.has_lost_link {
            true => fault(
                "processes have gone more than two levels deep",
                "the way back from this one was lost at the third EXECUTE PROCESS",
            ),
            false => fault(
                "END OF PROCESS DEFINITION is reached with no process being executed",
                "the programme has to GO TO a statement beyond each definition",
            ),
        })?;
        Ok(())
    }

    fn repeat(&mut self, label: Count, counter: Place) -> Result<(), Halt> {
        let count = self.read_integer(counter)?;
        if count == 0 {
            return Ok(());
        }
        self.write(counter, Value::integer(count - count.signum()))?;
        self.jump(label)
    }

    fn pause(&mut self, number: Count) -> Result<Flow, Halt> {
        let number = self.count(number)?;
        if self.job.at_stop == AtStop::End {
            self.console
                .report_at_end(&Diagnostic::note(format!("the run ends at PAUSE {number}")));
            return Ok(Flow::End);
        }
        self.pauses += 1;
        self.awaits_tape = self.job.at_stop == AtStop::Auto;
        if self.pauses <= MOST_PAUSES_TOLD {
            self.console.say(&format!("PAUSE {number}: restarted"));
        }
        Ok(Flow::Continue)
    }

    fn warn(&mut self, doubt: Doubt, warning: impl FnOnce() -> Diagnostic) {
        if self.warned.insert((self.current, doubt)) {
            let mut warning = warning();
            warning.span = warning.span.or(Some(self.programme.statements[self.current].span));
            self.console.report(&warning);
        }
    }
}

fn is_variable(operand: Operand) -> bool {
    operand.is_some_and(|place| place.is_variable())
}

fn out_of_range() -> Halt {
    Halt::fault(Diagnostic::error("the result is beyond the range of scaled numbers"))
}
