//! The run loop for everyday instructions. It leaves an instruction untouched for the machine
//! where that is rare, marked or about to fail, so that failures are dealt with in one place.

use super::LEAST_TOO_LARGE_TO_DIVIDE;
use super::compile::{Action, Op};
use super::failure::Failure;
use super::store::{Cell, Link, Store};
use crate::lang::alphacode::number::Number;
use crate::lang::alphacode::syntax::{A, B, C, Elementary, MOST_PARAMETER, MOST_TURNS, VARIABLES};
use crate::lang::common::run_loop::{Handler, Step, Stepper, handler};

impl<N: Number> Stepper for Store<N> {
    type Op = Op;

    #[inline(always)]
    fn step(&mut self, op: &Op, next: Option<&Op>) -> Step {
        obey(op, next, self).unwrap_or(Step::Out)
    }

    fn step_fully(&mut self, op: &Op) -> Step {
        calculate_fully(op, self).unwrap_or(Step::Out)
    }

    fn handler(op: &Op) -> Handler<Self> {
        handler!(op;
            Op { action: Action::Move, .. },
            Op { action: Action::Add, .. },
            Op { action: Action::Subtract, .. },
            Op { action: Action::Multiply, .. },
            Op { action: Action::Divide, .. },
            Op { action: Action::Test(_), .. },
            Op { action: Action::Float, .. },
            Op { action: Action::AddWhole, .. },
            Op { action: Action::TestWhole(_), .. },
            Op { action: Action::Count, .. },
            Op { action: Action::Jump, .. },
            Op { action: Action::Modify, .. },
        )
    }
}

#[inline(never)]
fn obey_modified<N: Number>(modify: &Op, next: &Op, store: &mut Store<N>) -> Option<Step> {
    let moved = |column: usize| {
        let by = store.parameter(modify.cells[column]);
        let cell = i64::from(next.cells[column]) + by;
        ((1..=VARIABLES.into()).contains(&cell) || by == 0).then_some(cell as Cell)
    };
    let op = Op { action: next.action, cells: [moved(A)?, moved(B)?, moved(C)?] };
    obey(&op, None, store)
        .or_else(|| calculate_fully(&op, store))
        .map(|step| if let Step::Onward = step { Step::PastNext } else { step })
}

/// For a sum that carries or cancels, and the like.
fn calculate_fully<N: Number>(op: &Op, store: &mut Store<N>) -> Option<Step> {
    let [a, b, c] = op.cells;
    let operation = match op.action {
        Action::Add => N::plus,
        Action::Subtract => N::minus,
        Action::Multiply => N::times,
        _ => return None,
    };
    keep(store, a, operation(store.variable(b), store.variable(c)))
}

/// None, with nothing changed, where the op is not an everyday one.
#[inline(always)]
fn obey<N: Number>(op: &Op, next: Option<&Op>, store: &mut Store<N>) -> Option<Step> {
    let [a, b, c] = op.cells;
    let jump_if = |holds: bool| Some(if holds { Step::To(a.into()) } else { Step::Onward });
    match op.action {
        Action::Move => keep(store, a, store.variable(b)),
        Action::Add => set(store, a, store.variable(b).plain_sum(store.variable(c))?),
        Action::Subtract => {
            set(store, a, store.variable(b).plain_sum(store.variable(c).negated())?)
        }
        Action::Multiply => keep(store, a, store.variable(b).plain_product(store.variable(c))?),
        Action::Divide => keep(store, a, store.variable(b).over(store.variable(c))?),
        Action::Maximum => {
            let is_first = store.variable(b).rank() >= store.variable(c).rank();
            keep(store, a, store.variable(if is_first { b } else { c }))
        }
        Action::Apply(function) => keep(store, a, applied(function, store.variable(c))?),
        Action::Test(relation) => {
            jump_if(relation.holds(store.variable(b).rank(), store.variable(c).rank()))
        }
        Action::Float => set(store, a, N::whole(store.parameter(b) as i32)),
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
            *store.link(b) = Link::Jump(c);
            jump_if(true)
        }
        Action::Leave => {
            let Link::Jump(back) = *store.link(b) else { return None };
            *store.link(b) = Link::Unset;
            Some(Step::To(back.into()))
        }
        Action::Modify => obey_modified(op, next?, store),
        Action::Machine => None,
    }
}

#[inline(always)]
fn keep<N: Number>(store: &mut Store<N>, cell: Cell, value: N) -> Option<Step> {
    if value.is_in_range() { set(store, cell, value) } else { None }
}

#[inline(always)]
fn set<N: Number>(store: &mut Store<N>, cell: Cell, value: N) -> Option<Step> {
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
