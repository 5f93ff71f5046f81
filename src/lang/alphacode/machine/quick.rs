//! The run loop for everyday instructions. It leaves an instruction untouched for the machine
//! where that is rare, marked or about to fail, so that failures are dealt with in one place.

use super::super::number::Number;
use super::super::syntax::{
    A, B, C, Elementary, Function, Instruction, Letter, MOST_PARAMETER, MOST_TURNS, Role, VARIABLES,
};
use super::failure::Failure;
use super::store::{CONSTANTS, Cell, Link, Store, cell, result_cell};
use super::{LEAST_TOO_LARGE_TO_DIVIDE, Places};
use crate::lang::Budget;
use crate::lang::deuce::{Relation, Step, Stepper, run_ops};

#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
enum Action {
    Move,
    Add,
    Subtract,
    Multiply,
    Divide,
    Maximum,
    Apply(Elementary),
    Test(Relation),
    Float,
    MoveWhole,
    AddWhole,
    SubtractWhole,
    MultiplyWhole,
    DivideWhole,
    TestWhole(Relation),
    Count,
    Jump,
    Enter,
    Leave,
    /// Obeys the next op too, whose columns that have a modifier all hold an X.
    Modify,
    Machine,
}

/// One for each instruction. A jump has its target in place of column A.
#[derive(Clone, Copy)]
pub(super) struct Op {
    action: Action,
    cells: [Cell; 3],
}

const MACHINE: Op = Op { action: Action::Machine, cells: [0; 3] };

/// Puts the constants into the store, too. `is_watched` instructions are left to the machine.
pub(super) fn compile<N: Number>(
    instructions: &[Instruction],
    places: &Places,
    store: &mut Store<N>,
    is_watched: impl Fn(&Instruction) -> bool,
) -> Vec<Op> {
    let mut ops = vec![MACHINE; instructions.len()];
    for (place, instruction) in instructions.iter().enumerate().filter(|it| !is_watched(it.1)) {
        ops[place] = op(instruction, place, places, store).unwrap_or(MACHINE);
    }
    for place in 1..ops.len() {
        let (modifiers, next) = (instructions[place - 1].operands, &instructions[place]);
        let takes_it = |at: usize| {
            modifiers[at].is_zero()
                || next.operands[at].letter == Letter::X
                    && ops[place].cells[at] == cell(next.operands[at])
        };
        let is_plain = !matches!(ops[place].action, Action::Modify | Action::Machine);
        if ops[place - 1].action == Action::Modify
            && !(is_plain && [A, B, C].into_iter().all(takes_it))
        {
            ops[place - 1] = MACHINE;
        }
    }
    ops
}

fn op<N: Number>(
    instruction: &Instruction,
    place: usize,
    places: &Places,
    store: &mut Store<N>,
) -> Option<Op> {
    let [a, b, c] = instruction.operands;
    let (mut cells, own) = ([result_cell(a), cell(b), cell(c)], CONSTANTS + place as Cell);
    let is_whole = instruction.is_on_parameters();
    let either = |variables, parameters| if is_whole { parameters } else { variables };
    let target = instruction.target.filter(|name| matches!(name.letter, Letter::R | Letter::S));
    if let Some(target) = target.filter(|_| instruction.form.roles[A] != Role::Result) {
        cells[A] = places.of(target, place)? as Cell;
    }
    let subroutine = target.filter(|name| name.letter == Letter::S).map(|name| name.number as Cell);
    let action = match instruction.function() {
        Function::Moved if is_whole && matches!(b.letter, Letter::X | Letter::T) => return None,
        Function::Moved if !is_whole && b.letter == Letter::N => Action::Float,
        Function::Moved => either(Action::Move, Action::MoveWhole),
        Function::Plus => either(Action::Add, Action::AddWhole),
        Function::Minus => either(Action::Subtract, Action::SubtractWhole),
        Function::Multiplied => either(Action::Multiply, Action::MultiplyWhole),
        Function::Divided => either(Action::Divide, Action::DivideWhole),
        Function::Maximum if !is_whole => Action::Maximum,
        Function::Of(function) => Action::Apply(function),
        Function::Compare(relation) => either(Action::Test(relation), Action::TestWhole(relation)),
        Function::Constant => {
            store.set_variable(own, instruction.constant.map_or(N::ZERO, N::written));
            store.set_parameter(own, c.number as i32);
            cells[B] = own;
            either(Action::Move, Action::MoveWhole)
        }
        Function::UpTo => {
            store.set_parameter(own, c.number as i32);
            cells[C] = if c.letter == Letter::Plain { own } else { cells[C] };
            Action::Count
        }
        Function::Modify => {
            cells[A] = cell(a);
            Action::Modify
        }
        Function::Jump if subroutine.is_none() => target.map(|_| Action::Jump)?,
        function @ (Function::Jump | Function::EndOf) => {
            cells[B] = subroutine?;
            // The heading does nothing, so the way in is past it.
            cells[A] += 1;
            if function == Function::Jump { Action::Enter } else { Action::Leave }
        }
        _ => return None,
    };
    Some(Op { action, cells })
}

/// Obeys ops up to one that is left to the machine. Gives false if the budget is spent.
#[inline(never)]
pub(super) fn run<N: Number>(
    ops: &[Op],
    place: &mut usize,
    store: &mut Store<N>,
    budget: &mut Budget,
) -> bool {
    run_ops(Processor { ops, store }, place, budget)
}

struct Processor<'a, N> {
    ops: &'a [Op],
    store: &'a mut Store<N>,
}

impl<N: Number> Stepper for Processor<'_, N> {
    #[inline(always)]
    fn step(&mut self, place: usize) -> Step {
        let Some(op) = self.ops.get(place) else { return Step::Out };
        let step = match op.action {
            Action::Modify => self.step_modified(op, place + 1),
            action => obey(action, &op.cells, place, self.store),
        };
        step.unwrap_or(Step::Out)
    }
}

impl<N: Number> Processor<'_, N> {
    #[inline(always)]
    fn step_modified(&mut self, modify: &Op, place: usize) -> Option<Step> {
        let op = modified(modify, self.ops.get(place), self.store)?;
        let step = obey(op.action, &op.cells, place, self.store)?;
        Some(if let Step::Onward = step { Step::PastNext } else { step })
    }
}

#[inline(always)]
fn modified<N: Number>(modify: &Op, next: Option<&Op>, store: &Store<N>) -> Option<Op> {
    let next = next?;
    let moved = |column: usize| {
        let by = store.parameter(modify.cells[column]);
        let cell = i64::from(next.cells[column]) + by;
        ((1..=VARIABLES.into()).contains(&cell) || by == 0).then_some(cell as Cell)
    };
    Some(Op { action: next.action, cells: [moved(A)?, moved(B)?, moved(C)?] })
}

/// None where the op is left to the machine, with nothing changed.
#[inline(always)]
fn obey<N: Number>(
    action: Action,
    &[a, b, c]: &[Cell; 3],
    place: usize,
    store: &mut Store<N>,
) -> Option<Step> {
    let jump_if = |holds: bool| Some(if holds { Step::To(a.into()) } else { Step::Onward });
    match action {
        Action::Move => keep(store, a, store.variable(b)),
        Action::Add => keep(store, a, store.variable(b).plus(store.variable(c))),
        Action::Subtract => keep(store, a, store.variable(b).minus(store.variable(c))),
        Action::Multiply => keep(store, a, store.variable(b).times(store.variable(c))),
        Action::Divide => keep(store, a, store.variable(b).over(store.variable(c))?),
        Action::Maximum => {
            let is_first = store.variable(b).rank() >= store.variable(c).rank();
            keep(store, a, store.variable(if is_first { b } else { c }))
        }
        Action::Apply(function) => keep(store, a, applied(function, store.variable(c))?),
        Action::Test(relation) => {
            jump_if(relation.holds(store.variable(b).rank(), store.variable(c).rank()))
        }
        Action::Float => keep(store, a, N::whole(store.parameter(b) as i32)),
        Action::MoveWhole => keep_whole(store, a, store.parameter(b)),
        Action::AddWhole => keep_whole(store, a, store.parameter(b) + store.parameter(c)),
        Action::SubtractWhole => keep_whole(store, a, store.parameter(b) - store.parameter(c)),
        Action::MultiplyWhole => keep_whole(store, a, store.parameter(b) * store.parameter(c)),
        Action::DivideWhole => {
            let (above, below) = (store.parameter(b), store.parameter(c));
            let is_small = above.abs().max(below.abs()) < LEAST_TOO_LARGE_TO_DIVIDE;
            keep_whole(store, a, above.checked_div(below).filter(|_| is_small)?)
        }
        Action::TestWhole(relation) => {
            jump_if(relation.holds(store.parameter(b), store.parameter(c)))
        }
        Action::Count => {
            let (count, limit) = (store.parameter(b) + 1, store.parameter(c));
            if count > limit || limit > MOST_TURNS.into() {
                return None;
            }
            if count == limit {
                std::hint::cold_path();
                return keep_whole(store, b, 0);
            }
            store.set_parameter(b, count as i32);
            jump_if(true)
        }
        Action::Jump => jump_if(true),
        Action::Enter => {
            *store.link(b) = Link::Jump(place as u16 + 1);
            jump_if(true)
        }
        Action::Leave => {
            let Link::Jump(back) = *store.link(b) else { return None };
            *store.link(b) = Link::Unset;
            Some(Step::To(back.into()))
        }
        Action::Modify | Action::Machine => None,
    }
}

#[inline(always)]
fn keep<N: Number>(store: &mut Store<N>, cell: Cell, value: N) -> Option<Step> {
    if !value.is_in_range() {
        return None;
    }
    store.set_variable(cell, value);
    Some(Step::Onward)
}

#[inline(always)]
fn keep_whole<N: Number>(store: &mut Store<N>, cell: Cell, value: i64) -> Option<Step> {
    if value.abs() > MOST_PARAMETER {
        return None;
    }
    store.set_parameter(cell, value as i32);
    Some(Step::Onward)
}

#[inline(never)]
fn applied<N: Number>(function: Elementary, argument: N) -> Option<N> {
    Failure::of_argument(function, argument).is_none().then(|| argument.apply(function))
}
