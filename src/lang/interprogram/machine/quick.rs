//! The run loop for the ordinary case. A step that meets anything else gives up without changing
//! anything, so that `Machine::obey` can do the statement in full and say what is wrong.

use super::step::{Cell, Element, Step, Sum};
use super::value::{Integers, Value};
use super::{CELLS, Cells, THIS};
use crate::lang::interprogram::number::Number;
use crate::lang::interprogram::syntax::{Comparison, FIRST_CONSTANT, Operator, wrapped};

#[derive(Clone, Copy)]
pub(super) struct Progress {
    pub next: usize,
    /// Statements that may yet be obeyed, plus `next`. So it changes only at a jump.
    pub horizon: u64,
}

struct Runner<'a, N> {
    cells: &'a mut Cells<N>,
    integers: &'a Integers<N>,
    progress: Progress,
}

#[inline(never)]
pub(super) fn run<N: Number>(
    steps: &[Step],
    cells: &mut Cells<N>,
    integers: &Integers<N>,
    progress: Progress,
) -> Progress {
    let mut runner = Runner { cells, integers, progress };
    while steps.get(runner.progress.next).and_then(|step| runner.take(step)).is_some() {}
    runner.progress
}

impl<N: Number> Runner<'_, N> {
    #[inline(always)]
    fn take(&mut self, step: &Step) -> Option<()> {
        let cells = &mut *self.cells;
        match *step {
            Step::Add(ref sum) => return self.sum(Operator::Add, sum, false),
            Step::Subtract(ref sum) => return self.sum(Operator::Subtract, sum, false),
            Step::Multiply(ref sum) => return self.sum(Operator::Multiply, sum, false),
            Step::Divide(ref sum) => return self.sum(Operator::Divide, sum, false),
            Step::MultiplyAndAdd(ref sum) => return self.sum(Operator::Multiply, sum, true),
            Step::DivideAndAdd(ref sum) => return self.sum(Operator::Divide, sum, true),
            Step::CalculateWithElement(operator, element) => {
                let operand = locate(cells, element)?;
                let sum = Sum { first: THIS, operand, addend: THIS, result: THIS, statements: 1 };
                return self.sum(operator, &sum, false);
            }
            Step::Take(cell) => cells[at(THIS)] = read(cells, cell)?,
            Step::TakeElement(element) => cells[at(THIS)] = read(cells, locate(cells, element)?)?,
            Step::Replace { cell, is_integer } => {
                assign(cells, cell, read(cells, THIS)?.converted(is_integer))
            }
            Step::ReplaceElement(element) => {
                assign(cells, locate(cells, element)?, read(cells, THIS)?.converted(false))
            }
            Step::SetScaled { cell, constant } => assign(cells, cell, read(cells, constant)?),
            Step::SetInteger { cell, source, constant } => {
                let start = source.map_or(Some(0), |source| cells[at(source)].as_integer())?;
                cells[at(cell)] = self.integers.value(wrapped(start + i32::from(constant)));
            }
            Step::IfSign(sign, cell) => {
                let holds = read(cells, cell)?.is(sign);
                self.skip_unless(holds);
            }
            Step::Compare { comparison, cell, cuts_this } => {
                let holds = compare(cells, comparison, cell, cuts_this)?;
                self.skip_unless(holds);
            }
            Step::CompareWithElement { comparison, element, cuts_this } => {
                let holds = compare(cells, comparison, locate(cells, element)?, cuts_this)?;
                self.skip_unless(holds);
            }
            Step::GoTo(target) => return self.jump(target),
            Step::Repeat { counter, target } => {
                let count = cells[at(counter)].as_integer()?;
                if count != 0 {
                    self.jump(target)?;
                    self.cells[at(counter)] =
                        self.integers.value(if count > 0 { count - 1 } else { count + 1 });
                    return Some(());
                }
            }
            Step::Other => return None,
        }
        self.progress.next += 1;
        Some(())
    }

    #[inline(always)]
    fn sum(&mut self, operator: Operator, sum: &Sum, adds: bool) -> Option<()> {
        match plain_sum(self.cells, operator, sum, adds) {
            Some(result) => assign(self.cells, sum.result, Value::scaled(result)),
            None => mixed_sum(self.cells, operator, sum, adds)?,
        }
        self.progress.next += usize::from(sum.statements);
        Some(())
    }

    #[inline(always)]
    fn skip_unless(&mut self, holds: bool) {
        if !holds {
            self.progress.next += 1;
            self.progress.horizon += 1;
        }
    }

    #[inline(always)]
    fn jump(&mut self, target: u16) -> Option<()> {
        let left = self.progress.horizon.checked_sub(self.progress.next as u64 + 1)?;
        self.progress = Progress { next: usize::from(target), horizon: left + u64::from(target) };
        Some(())
    }
}

/// None unless it is all scaled arithmetic with nothing special about it.
#[inline(always)]
fn plain_sum<N: Number>(cells: &Cells<N>, operator: Operator, sum: &Sum, adds: bool) -> Option<N> {
    let (first, operand) = (&cells[at(sum.first)], &cells[at(sum.operand)]);
    let is_special = match operator {
        Operator::Multiply => false,
        Operator::Divide => first.scaled.has_other_form() || operand.scaled.is_tiny(),
        _ => first.scaled.has_other_form(),
    };
    if is_special || !first.is_scaled_with(operand) {
        return None;
    }
    let result = first.scaled.calculate(operator, operand.scaled)?;
    let addend = &cells[at(sum.addend)];
    match adds {
        false => Some(result),
        true if addend.is_unset() || result.has_other_form() => None,
        true => result.calculate(Operator::Add, addend.scaled),
    }
}

/// Kept out of the loop, whose registers are for scaled arithmetic.
#[cold]
#[inline(never)]
fn mixed_sum<N: Number>(
    cells: &mut Cells<N>,
    operator: Operator,
    sum: &Sum,
    adds: bool,
) -> Option<()> {
    let (first, operand) = (read(cells, sum.first)?, read(cells, sum.operand)?);
    if operator == Operator::Divide && operand.scaled.is_tiny() {
        return None;
    }
    let mut result = first.calculate(operator, operand, is_variable(sum.operand))?;
    if adds {
        result =
            result.calculate(Operator::Add, read(cells, sum.addend)?, is_variable(sum.addend))?;
    }
    assign(cells, sum.result, if sum.result == THIS { result } else { result.converted(false) });
    Some(())
}

#[inline(never)]
fn compare<N: Number>(
    cells: &mut Cells<N>,
    comparison: Comparison,
    cell: Cell,
    cuts_this: bool,
) -> Option<bool> {
    let this = read(cells, THIS)?;
    let holds = this.compares(comparison, read(cells, cell)?, is_variable(cell));
    if cuts_this {
        cells[at(THIS)] = this.converted(true);
    }
    Some(holds)
}

/// The remainder spares a check of the bounds.
#[inline(always)]
fn at(cell: Cell) -> usize {
    usize::from(cell) % CELLS
}

#[inline(always)]
fn is_variable(cell: Cell) -> bool {
    i32::from(cell) < FIRST_CONSTANT
}

#[inline(always)]
fn read<N: Number>(cells: &Cells<N>, cell: Cell) -> Option<Value<N>> {
    let value = &cells[at(cell)];
    (!value.is_unset()).then_some(*value)
}

#[inline(always)]
fn assign<N: Number>(cells: &mut Cells<N>, cell: Cell, value: Value<N>) {
    cells[at(cell)] = value;
    cells[at(THIS)] = value;
}

#[inline(always)]
fn locate<N: Number>(cells: &Cells<N>, Element { start, variable, room }: Element) -> Option<Cell> {
    let cell = i32::from(start) + cells[at(variable)].as_integer()?;
    (i32::from(room.0)..i32::from(room.1)).contains(&cell).then_some(cell as Cell)
}
