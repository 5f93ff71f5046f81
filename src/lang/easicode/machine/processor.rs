//! Obeys ops: all the arithmetic and the jumps.

use std::collections::VecDeque;

use super::super::number::{Scale, Word};
use super::failure::Failure;
use super::ops::{Cells, Op, Task};
use super::store::{Cell, Operation, Store, moved};
use crate::lang::Budget;
use crate::lang::deuce::{Step, Stepper, run_ops};

/// A jump out of a subroutine of orders leaves its link behind, so the oldest are let go.
const MOST_LINKS: usize = 1024;

pub(super) struct Processor<W> {
    pub store: Box<Store<W>>,
    pub links: VecDeque<usize>,
    pub budget: Budget,
    /// The op that is to be obeyed next, or that has failed.
    pub next: usize,
}

impl<W: Word> Processor<W> {
    /// Obeys ops up to one that is for the machine, which costs a step too.
    #[inline(never)]
    pub fn run(&mut self, ops: &[Op]) -> Result<Task, Failure> {
        let (store, links, mut failure) = (&mut *self.store, &mut self.links, None);
        let working = Working { ops, store, links, failure: &mut failure };
        let is_paid = run_ops(working, &mut self.next, &mut self.budget) && self.budget.spend(1);
        match (failure, ops.get(self.next)) {
            (Some(failure), _) => Err(failure),
            (None, Some(&Op::Machine(task))) if is_paid => Ok(task),
            (None, _) => Err(Failure::OutOfSteps),
        }
    }
}

struct Working<'a, W> {
    ops: &'a [Op],
    store: &'a mut Store<W>,
    links: &'a mut VecDeque<usize>,
    failure: &'a mut Option<Failure>,
}

impl<W: Word> Stepper for Working<'_, W> {
    #[inline(always)]
    fn step(&mut self, at: usize) -> Step {
        let Some(op) = self.ops.get(at) else { return Step::Out };
        self.obey(op, at).unwrap_or(Step::Out)
    }
}

/// Keeps a failure aside. Passing it back with the step would slow the ops that go well.
#[inline(always)]
fn noted<T>(result: Result<T, Failure>, failure: &mut Option<Failure>) -> Option<T> {
    let note = |cause| {
        std::hint::cold_path();
        *failure = Some(cause);
    };
    result.map_err(note).ok()
}

impl<W: Word> Working<'_, W> {
    /// None where the op has failed, or is for the machine.
    #[inline(always)]
    fn obey(&mut self, op: &Op, at: usize) -> Option<Step> {
        let Self { store, links, failure, .. } = self;
        let onward = |()| Step::Onward;
        let unless =
            |holds: bool, to: u32| if holds { Step::Onward } else { Step::To(to as usize) };
        macro_rules! calculate {
            ($operation:expr, $scale:expr, $cells:expr) => {
                noted(store.calculate($operation, $scale, $cells), failure).map(onward)
            };
        }
        match *op {
            Op::Multiply(ref cells) => calculate!(Operation::Multiply, Scale::None, cells),
            Op::Divide(ref cells) => calculate!(Operation::Divide, Scale::None, cells),
            Op::Add(ref cells) => calculate!(Operation::Add, Scale::None, cells),
            Op::Subtract(ref cells) => calculate!(Operation::Subtract, Scale::None, cells),
            Op::Copy(ref cells) => calculate!(Operation::Copy, Scale::None, cells),
            Op::Other(operation, scale, ref cells) => calculate!(operation, scale, cells),
            Op::Modified(operation, scale, ref cells, ref by) => {
                let cells = noted(store.modified(cells, by), failure)?;
                calculate!(operation, scale, &cells)
            }
            Op::Tabular(operation, scale, ref cells, length, ref columns) => {
                noted(tabular(store, operation, scale, cells, length, columns), failure).map(onward)
            }
            Op::Test(relation, [x, z], to) => {
                Some(unless(relation.holds(store.get(x), store.get(z)), to))
            }
            Op::ModifiedTest(relation, ref cells, ref by, to) => {
                let [x, _, z] = noted(store.modified(cells, by), failure)?;
                Some(unless(relation.holds(store.get(x), store.get(z)), to))
            }
            Op::Count([x, z], to) => Some(unless(noted(count(store, x, z), failure)?, to)),
            Op::ModifiedCount(ref cells, ref by, to) => {
                let [x, _, z] = noted(store.modified(cells, by), failure)?;
                Some(unless(noted(count(store, x, z), failure)?, to))
            }
            Op::AddAndTest(ref cells, relation, [x, z], to) => {
                calculate!(Operation::Add, Scale::None, cells)?;
                let holds = relation.holds(store.get(x), store.get(z));
                Some(if holds { Step::PastNext } else { Step::To(to as usize) })
            }
            Op::AddAndCount(ref cells, [x, z], to) => {
                calculate!(Operation::Add, Scale::None, cells)?;
                Some(match count(store, x, z) {
                    Ok(true) => Step::PastNext,
                    Ok(false) => Step::To(to as usize),
                    // It fails again under its own code number.
                    Err(_) => Step::Onward,
                })
            }
            Op::Jump(to) => Some(Step::To(to as usize)),
            Op::Enter(to) => {
                enter(links, at + 1);
                Some(Step::To(to as usize))
            }
            Op::Leave => noted(links.pop_back().ok_or(Failure::NotEntered), failure).map(Step::To),
            Op::Machine(_) => None,
        }
    }
}

#[inline(never)]
fn enter(links: &mut VecDeque<usize>, back: usize) {
    if links.len() == MOST_LINKS {
        links.pop_front();
    }
    links.push_back(back);
}

/// The words of a column are taken in turn, so that a result may be the next turn's operand.
#[inline(never)]
fn tabular<W: Word>(
    store: &mut Store<W>,
    operation: Operation,
    scale: Scale,
    &[x, y, z]: &Cells,
    length: u8,
    columns: &[bool; 3],
) -> Result<(), Failure> {
    let [dx, dy, dz] = columns.map(i32::from);
    for turn in 0..i32::from(length) {
        let cells = [moved(x, dx * turn), moved(y, dy * turn), moved(z, dz * turn)];
        store.calculate(operation, scale, &cells)?;
    }
    Ok(())
}

/// Gives whether the count has reached its limit, and so been cleared.
#[inline(always)]
fn count<W: Word>(store: &mut Store<W>, counter: Cell, limit: Cell) -> Result<bool, Failure> {
    let (Some(count), Some(limit)) =
        (store.get(counter).as_integer(), store.get(limit).as_integer())
    else {
        return Err(Failure::NotInteger);
    };
    if count + 1 >= limit {
        std::hint::cold_path();
        store.set(counter, W::ZERO);
        return Ok(true);
    }
    store.set(counter, W::integer(count as i16 + 1));
    Ok(false)
}
