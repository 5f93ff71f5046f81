//! Obeys a translated programme.

mod compile;
mod input_output;
mod operand;
mod run_loop;
mod store;
mod value;

use std::collections::HashSet;

use super::CODE;
use super::check::no_such_label;
use super::data::Data;
use super::number::Number;
use super::options::KEEP_THIS;
use super::syntax::{Count, Function, Operand, Order, Place, Programme, Sign};
use crate::lang::common::operation::Operator;
use crate::lang::common::run_loop::Ops;
use crate::lang::{AtStop, Budget, Console, Diagnostic, Halt, Job, TapePunch};
use compile::Code;
use run_loop::Processor;
use store::Store;
use value::{Value, out_of_range};

struct Machine<'a, 'c, N> {
    programme: &'a Programme,
    job: &'a Job<'a>,
    console: &'a mut Console<'c>,
    store: &'a Store<N>,
    /// The statement being obeyed, and the one to come.
    current: usize,
    next: usize,
    processor: Processor<'a, N>,
    /// Whether comparisons leave THIS alone, as the manual says.
    keeps_this: bool,
    budget: Budget,
    data: Data,
    punch: TapePunch,
    /// The frame of the last shift punched.
    shift: u16,
    has_input: bool,
    /// Whether no data has been read since a PAUSE, at which the operator might have loaded more.
    awaits_tape: bool,
    warned: HashSet<(usize, WarningKind)>,
}

/// Each is given once for a statement.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum WarningKind {
    Unset,
    Subscript,
    Argument,
    Compiler,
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
    let store = Store::<N>::new(programme)?;
    let keeps_this = job.settings.is_on(KEEP_THIS);
    let Code { ops, places, starts } = compile::code(programme, &store, keeps_this);
    let mut machine = Machine {
        programme,
        job,
        console,
        store: &store,
        current: 0,
        next: 0,
        processor: Processor::new(&store, starts),
        keeps_this,
        budget: job.budget,
        data,
        punch: TapePunch::new(CODE)?,
        shift: 0,
        has_input: false,
        awaits_tape: false,
        warned: HashSet::new(),
    };
    machine.heading()?;
    machine
        .run(&Ops::from_iter(ops), &places)
        .map_err(|halt| halt.or_at(Some(programme.statements[machine.current].span)))
}

fn fault(message: impl Into<String>, note: &str) -> Halt {
    Halt::fault(Diagnostic::error(message).noting(note))
}

impl<'a, N: Number> Machine<'a, '_, N> {
    /// `places` has the first statement of each op.
    fn run(&mut self, ops: &Ops<Processor<'a, N>>, places: &[usize]) -> Result<(), Halt> {
        loop {
            if !self.job.trace {
                self.run_ops(ops, places)?;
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
                let this =
                    self.store.this().get().map_or("nothing yet".to_owned(), Value::describe);
                self.console.say(&format!("line {line}: {:<32} THIS = {this}", statement.spelling));
            }
            if flow == Flow::End {
                return Ok(());
            }
        }
    }

    /// Goes on as far as the run loop can.
    fn run_ops(&mut self, ops: &Ops<Processor<'a, N>>, places: &[usize]) -> Result<(), Halt> {
        let Some(mut at) = self.processor.start_of(self.next) else { return Ok(()) };
        let is_paid = ops.run(&mut self.processor, &mut at, &mut self.budget);
        self.next = places[at];
        if is_paid {
            return Ok(());
        }
        self.current = self.next.min(self.programme.statements.len() - 1);
        Err(self.budget.exhausted(None))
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
            Order::End => return self.finish(),
        }
        Ok(Flow::Continue)
    }

    fn calculate(&mut self, operator: Operator, operand: Operand) -> Result<(), Halt> {
        let (this, is_variable, operand) =
            (self.read(None)?, is_variable(operand), self.read(operand)?);
        let divides_by_zero = operator == Operator::Divide && operand.stands_for_zero();
        let Some(result) = this.calculate(operator, operand, is_variable) else {
            return Err(match divides_by_zero {
                true => fault("division by zero", "in period arithmetic, zero is a small number"),
                false => out_of_range(),
            });
        };
        self.set_this(result);
        if divides_by_zero {
            self.warn(WarningKind::Argument, || {
                Diagnostic::warning("division by zero")
                    .noting("the machine has no true zero, so the quotient is merely large")
            });
        }
        // `check` has warned of subtracting such a constant.
        let is_known = operator == Operator::Subtract && !is_variable;
        if this.is_miscalculated(operator, operand, is_variable) && !is_known {
            self.warn(WarningKind::Compiler, || {
                let adds = operator == Operator::Subtract;
                let mistake = if adds { "adds here" } else { "gives this the wrong sign" };
                let value = operand.describe();
                Diagnostic::warning(format!("the 1960 compiler {mistake}, but chadless does not"))
                    .noting(format!("it cannot change the sign of {value}, a power of two"))
            });
        }
        Ok(())
    }

    fn form(&mut self, function: Function) -> Result<(), Halt> {
        let this = self.read(None)?;
        let is_imaginary = function == Function::SquareRoot && this.is(Sign::Negative);
        let root_of_negative = "the square root of a negative number";
        let result = this.scaled().function(function).ok_or_else(|| match is_imaginary {
            true => Halt::fault(Diagnostic::error(root_of_negative)),
            false => out_of_range(),
        })?;
        self.set_this(Value::Scaled(result));
        let (message, note) = if is_imaginary {
            (root_of_negative, "the result means nothing: the 1960 compiler runs wild here")
        } else if this.as_integer().is_some() {
            (
                "THIS is an integer, and FORM needs a scaled number",
                "chadless converts it, but the 1960 compiler runs wild; put REPLACE THIS first",
            )
        } else {
            if let Some(mistake) = this.scaled().mistake_in(function) {
                self.warn(WarningKind::Compiler, || {
                    let warning = Diagnostic::warning(format!("the 1960 compiler gives {mistake}"));
                    warning.noting("chadless gives the true value")
                });
            }
            return Ok(());
        };
        self.warn(WarningKind::Argument, || Diagnostic::warning(message).noting(note));
        Ok(())
    }

    fn jump(&mut self, label: Count) -> Result<(), Halt> {
        let label = self.count(label)?;
        let statement = self.programme.labelled(label);
        self.next = statement.ok_or_else(|| Halt::fault(no_such_label(self.programme, label)))?;
        Ok(())
    }

    fn execute(&mut self, label: Count) -> Result<(), Halt> {
        self.processor.links.push(self.next);
        self.jump(label)
    }

    fn end_process(&mut self) -> Result<(), Halt> {
        self.next =
            self.processor.links.pop().ok_or_else(|| match self.processor.links.has_lost_one {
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
        self.awaits_tape = self.job.at_stop == AtStop::Auto;
        self.console.signal(|| format!("PAUSE {number}: restarted"));
        Ok(Flow::Continue)
    }

    fn warn(&mut self, kind: WarningKind, warning: impl FnOnce() -> Diagnostic) {
        if self.warned.insert((self.current, kind)) {
            let mut warning = warning();
            warning.span = warning.span.or(Some(self.programme.statements[self.current].span));
            self.console.report(&warning);
        }
    }
}

fn is_variable(operand: Operand) -> bool {
    operand.is_some_and(|place| place.is_variable())
}
