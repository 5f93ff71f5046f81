//! Obeys ops: all the arithmetic and the jumps.

use std::collections::VecDeque;

use super::compile::{Cells, Op, Task};
use super::failure::Failure;
use super::store::{Cell, Operation, Store, moved};
use crate::lang::Budget;
use crate::lang::common::run_loop::{Handler, Ops, Step, Stepper, handler};
use crate::lang::easicode::number::{Scale, Word};

/// A jump out of a subroutine of orders leaves its link behind, so the oldest are let go.
const MOST_LINKS: usize = 1024;

pub(super) struct Processor<W> {
    pub store: Store<W>,
    links: VecDeque<usize>,
    failure: Option<Failure>,
}

impl<W: Word> Processor<W> {
    pub fn new() -> Self {
        Self { store: Store::new(), links: VecDeque::new(), failure: None }
    }

    /// Obeys ops from `*next` up to one that has failed or is for the machine, which costs a step too.
    pub fn run(
        &mut self,
        ops: &Ops<Self>,
        next: &mut usize,
        budget: &mut Budget,
    ) -> Result<Task, Failure> {
        let is_paid = ops.run(self, next, budget) && budget.spend(1);
        match (self.failure.take(), ops.get(*next)) {
            (Some(failure), _) => Err(failure),
            (None, Some(&Op::Machine(task))) if is_paid => Ok(task),
            (None, _) => Err(Failure::OutOfSteps),
        }
    }
}

impl<W: Word> Stepper for Processor<W> {
    type Op = Op;

    #[inline(always)]
    fn step(&mut self, op: &Op, _: Option<&Op>) -> Step {
        self.obey(op).unwrap_or(Step::Out)
    }

    fn handler(op: &Op) -> Handler<Self> {
        handler!(op;
            Op::Multiply(_),
            Op::Divide(_),
            Op::Add(_),
            Op::Subtract(_),
            Op::Copy(_),
            Op::Other(..),
            Op::Modified(..),
            Op::Test(..),
            Op::Count(..),
            Op::AddAndTest(..),
            Op::AddAndCount(..),
            Op::Jump(_),
        )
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

impl<W: Word> Processor<W> {
    /// None where the op has failed, or is for the machine.
    #[inline(always)]
    fn obey(&mut self, op: &Op) -> Option<Step> {
        let Self { store, links, failure } = self;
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
            Op::Enter(to, back) => {
                enter(links, back as usize);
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
