//! The run loop for the ordinary case. An op that meets anything else gives up without changing
//! anything, so that `Machine::obey` can do its statements in full and say what is wrong.

use super::compile::{Element, Op, Sum};
use super::store::{Links, Slot, Store};
use super::value::{Value, of_integers};
use crate::lang::common::operation::Operator;
use crate::lang::common::run_loop::{Handler, Step, Stepper, handler};
use crate::lang::interprogram::number::Number;
use crate::lang::interprogram::numeral::wrapped;
use crate::lang::interprogram::syntax::{Comparison, Function, Sign};

pub(super) struct Processor<'a, N> {
    store: &'a Store<N>,
    pub links: Links,
    starts: Vec<Option<usize>>,
}

impl<'a, N: Number> Stepper for Processor<'a, N> {
    type Op = Op<'a, N>;

    #[inline(always)]
    fn step(&mut self, op: &Op<N>, _: Option<&Op<N>>) -> Step {
        self.obey(op).unwrap_or(Step::Out)
    }

    fn step_fully(&mut self, op: &Op<N>) -> Step {
        self.obey_in_any_mode(op).unwrap_or(Step::Out)
    }

    fn handler(op: &Op<'a, N>) -> Handler<Self> {
        handler!(op;
            Op::Add(_),
            Op::Subtract(_),
            Op::Multiply(_),
            Op::Divide(_),
            Op::MultiplyAndAdd(_),
            Op::DivideAndAdd(_),
            Op::Integers(..),
            Op::CalculateWithElement(..),
            Op::Take(_),
            Op::TakeElement(_),
            Op::ReplaceScaled(_),
            Op::ReplaceElement(_),
            Op::SetInteger { .. },
            Op::Form(Function::SquareRoot),
            Op::Form(_),
            Op::IfSign(..),
            Op::IfGreater(_),
            Op::IfSmaller(_),
            Op::GoTo(_),
            Op::Repeat { .. },
        )
    }
}

impl<'a, N: Number> Processor<'a, N> {
    pub fn new(store: &'a Store<N>, starts: Vec<Option<usize>>) -> Self {
        Self { store, links: Links::default(), starts }
    }

    /// The op that starts at a statement, if any does.
    pub fn start_of(&self, statement: usize) -> Option<usize> {
        *self.starts.get(statement)?
    }

    /// For an op whose numbers are not all plainly scaled.
    fn obey_in_any_mode(&self, op: &Op<N>) -> Option<Step> {
        let this = self.store.this();
        match *op {
            Op::Add(ref sum) => calculate_in_any_mode(this, Operator::Add, sum, false)?,
            Op::Subtract(ref sum) => calculate_in_any_mode(this, Operator::Subtract, sum, false)?,
            Op::Multiply(ref sum) => calculate_in_any_mode(this, Operator::Multiply, sum, false)?,
            Op::Divide(ref sum) => calculate_in_any_mode(this, Operator::Divide, sum, false)?,
            Op::MultiplyAndAdd(ref sum) => {
                calculate_in_any_mode(this, Operator::Multiply, sum, true)?
            }
            Op::DivideAndAdd(ref sum) => calculate_in_any_mode(this, Operator::Divide, sum, true)?,
            Op::CalculateWithElement(operator, ref element) => {
                calculate_in_any_mode(this, operator, &with_element(this, element)?, false)?
            }
            Op::IfGreater(other) => {
                return compare(this, Comparison::Greater, other, false, false).map(skip_unless);
            }
            Op::IfSmaller(other) => {
                return compare(this, Comparison::Smaller, other, false, false).map(skip_unless);
            }
            _ => return None,
        }
        Some(Step::Onward)
    }

    #[inline(always)]
    fn obey(&mut self, op: &Op<N>) -> Option<Step> {
        let (store, this) = (self.store, self.store.this());
        match *op {
            Op::Add(ref sum) => calculate(this, Operator::Add, sum, false)?,
            Op::Subtract(ref sum) => calculate(this, Operator::Subtract, sum, false)?,
            Op::Multiply(ref sum) => calculate(this, Operator::Multiply, sum, false)?,
            Op::Divide(ref sum) => calculate(this, Operator::Divide, sum, false)?,
            Op::MultiplyAndAdd(ref sum) => calculate(this, Operator::Multiply, sum, true)?,
            Op::DivideAndAdd(ref sum) => calculate(this, Operator::Divide, sum, true)?,
            Op::Integers(operator, ref sum) => {
                let result = of_integers(sum.first.integer()?, operator, sum.operand.integer()?)?;
                store.set_integer(sum.result, result);
                this.hold_integer(result);
            }
            Op::CalculateWithElement(operator, ref element) => {
                calculate(this, operator, &with_element(this, element)?, false)?
            }
            Op::Take(slot) => take(this, slot)?,
            Op::TakeElement(ref element) => take(this, locate(element)?)?,
            Op::ReplaceScaled(slot) => assign(this, slot, this.get()?.scaled()),
            Op::ReplaceElement(ref element) => assign(this, locate(element)?, this.get()?.scaled()),
            Op::ReplaceInteger(slot) => {
                let integer = this.get()?.converted(true).as_integer()?;
                store.set_integer(slot, integer);
                this.hold_integer(integer);
            }
            Op::SetScaled { target, constant } => assign(this, target, constant),
            Op::SetInteger { target, source, constant } => {
                let start = source.map_or(Some(0), Slot::integer)?;
                store.set_integer(target, wrapped(start + constant));
            }
            Op::Form(function) => form(this, function)?,
            Op::IfSign(sign, slot) => return Some(skip_unless(slot.get()?.is(sign))),
            Op::IfGreater(other) => {
                return compare_plainly(this, Comparison::Greater, other).map(skip_unless);
            }
            Op::IfSmaller(other) => {
                return compare_plainly(this, Comparison::Smaller, other).map(skip_unless);
            }
            Op::Compare { comparison, other, is_variable, cuts_this } => {
                return compare(this, comparison, other, is_variable, cuts_this).map(skip_unless);
            }
            Op::CompareWithElement { comparison, cuts_this, ref element } => {
                return compare(this, comparison, locate(element)?, true, cuts_this)
                    .map(skip_unless);
            }
            Op::GoTo(target) => return Some(Step::To(target)),
            Op::Repeat { counter, target } => {
                let count = match counter.integer()? {
                    count @ 1.. => count - 1,
                    0 => return Some(Step::Onward),
                    count => {
                        std::hint::cold_path();
                        count + 1
                    }
                };
                store.set_integer(counter, count);
                return Some(Step::To(target));
            }
            Op::Execute { target, back } => {
                self.links.push(back);
                return Some(Step::To(target));
            }
            Op::EndProcess => {
                let back = self.start_of(self.links.inner?)?;
                self.links.pop();
                return Some(Step::To(back));
            }
            Op::Machine => return None,
        }
        Some(Step::Onward)
    }
}

#[inline(always)]
fn calculate<N: Number>(
    this: &Slot<N>,
    operator: Operator,
    sum: &Sum<N>,
    adds: bool,
) -> Option<()> {
    let result = sum.first.number.get().calculate_plainly(operator, sum.operand.number.get());
    let add = |result: N| result.calculate_plainly(Operator::Add, sum.addend.number.get());
    (if adds { result.and_then(add) } else { result })
        .map(|result| assign(this, sum.result, result))
}

#[inline(always)]
fn skip_unless(holds: bool) -> Step {
    if holds { Step::Onward } else { Step::PastNext }
}

fn calculate_in_any_mode<N: Number>(
    this: &Slot<N>,
    operator: Operator,
    sum: &Sum<N>,
    adds: bool,
) -> Option<()> {
    let [is_variable, is_addend_variable] = sum.are_variables;
    let (first, operand) = (sum.first.get()?, sum.operand.get()?);
    let divides_by_zero = operator == Operator::Divide && operand.stands_for_zero();
    if divides_by_zero || first.is_miscalculated(operator, operand, is_variable) {
        return None;
    }
    let mut result = first.calculate(operator, operand, is_variable)?;
    if adds {
        result = result.calculate(Operator::Add, sum.addend.get()?, is_addend_variable)?;
    }
    match std::ptr::eq(sum.result, this) {
        true => this.set(result),
        false => assign(this, sum.result, result.scaled()),
    }
    Some(())
}

#[inline(always)]
fn with_element<'a, N: Number>(this: &'a Slot<N>, element: &Element<'a, N>) -> Option<Sum<'a, N>> {
    Some(Sum {
        first: this,
        operand: locate(element)?,
        addend: this,
        result: this,
        are_variables: [true; 2],
    })
}

#[inline(always)]
fn form<N: Number>(this: &Slot<N>, function: Function) -> Option<()> {
    let Value::Scaled(argument) = this.get()? else { return None };
    let is_imaginary = function == Function::SquareRoot && argument.is(Sign::Negative);
    if is_imaginary || argument.mistake_in(function).is_some() {
        return None;
    }
    argument.function(function).map(|result| this.number.set(result))
}

/// With anything but a scaled variable.
#[inline(always)]
fn compare_plainly<N: Number>(
    this: &Slot<N>,
    comparison: Comparison,
    other: &Slot<N>,
) -> Option<bool> {
    let (left, right) = (this.number.get(), other.number.get());
    (!left.is_absent() && !right.is_absent()).then(|| left.compares(comparison, right))
}

#[inline(never)]
fn compare<N: Number>(
    this: &Slot<N>,
    comparison: Comparison,
    other: &Slot<N>,
    is_variable: bool,
    cuts_this: bool,
) -> Option<bool> {
    let value = this.get()?;
    let holds = value.compares(comparison, other.get()?, is_variable);
    if cuts_this {
        this.hold_integer(value.converted(true).as_integer()?);
    }
    Some(holds)
}

#[inline(always)]
fn take<N: Number>(this: &Slot<N>, slot: &Slot<N>) -> Option<()> {
    match slot.get()? {
        Value::Integer(integer) => this.hold_integer(integer),
        Value::Scaled(number) => this.number.set(number),
    }
    Some(())
}

#[inline(always)]
fn assign<N: Number>(this: &Slot<N>, target: &Slot<N>, number: N) {
    target.number.set(number);
    this.number.set(number);
}

#[inline(always)]
fn locate<'a, N: Number>(element: &Element<'a, N>) -> Option<&'a Slot<N>> {
    element.variable.pick(element.room, element.offset)
}
