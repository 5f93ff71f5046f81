//! The steps of the quick run loop, each of which does one to four statements.

use super::THIS;
use crate::lang::interprogram::syntax::{
    Comparison, Count, Operator, Order, Place, Programme, Sign, Statement,
};

pub(super) type Cell = u16;

/// Perhaps TAKE, then a calculation, then perhaps an ADD, then perhaps REPLACE.
#[derive(Clone, Copy)]
pub(super) struct Sum {
    /// THIS where there is no TAKE.
    pub first: Cell,
    pub operand: Cell,
    /// Used only by the steps that go on to ADD.
    pub addend: Cell,
    /// THIS where there is no REPLACE.
    pub result: Cell,
    pub statements: u16,
}

/// A variable with an integer variable in its subscript.
#[derive(Clone, Copy)]
pub(super) struct Element {
    pub start: i16,
    pub variable: Cell,
    pub room: (i16, i16),
}

#[derive(Clone, Copy)]
pub(super) enum Step {
    Add(Sum),
    Subtract(Sum),
    Multiply(Sum),
    Divide(Sum),
    MultiplyAndAdd(Sum),
    DivideAndAdd(Sum),
    CalculateWithElement(Operator, Element),

    Take(Cell),
    TakeElement(Element),
    Replace { cell: Cell, is_integer: bool },
    ReplaceElement(Element),
    SetScaled { cell: Cell, constant: Cell },
    SetInteger { cell: Cell, source: Option<Cell>, constant: i16 },
    IfSign(Sign, Cell),
    Compare { comparison: Comparison, cell: Cell, cuts_this: bool },
    CompareWithElement { comparison: Comparison, element: Element, cuts_this: bool },
    GoTo(u16),
    Repeat { counter: Cell, target: u16 },
    Other,
}

/// A step for each statement, so that a jump may land anywhere.
pub(super) fn steps(programme: &Programme, keeps_this: bool) -> Vec<Step> {
    let statements = &programme.statements;
    let step = |at| {
        sum(&statements[at..]).or_else(|| single(&statements[at].order, programme, keeps_this))
    };
    (0..statements.len()).map(|at| step(at).unwrap_or(Step::Other)).collect()
}

fn fixed(place: &Place) -> Option<Cell> {
    Cell::try_from(place.fixed()?).ok()
}

fn element(place: &Place) -> Option<Element> {
    Some(Element {
        start: (place.base + place.subscript.constant) as i16,
        variable: place.subscript.variable? as Cell,
        room: (place.room.0 as i16, place.room.1 as i16),
    })
}

fn sum(statements: &[Statement]) -> Option<Step> {
    let order = |at: usize| statements.get(at).map(|statement| &statement.order);
    let first = match order(0)? {
        Order::Take(Some(place)) => Some(fixed(place)?),
        _ => None,
    };
    let taken = usize::from(first.is_some());
    let Order::Calculate(operator, operand) = order(taken)? else { return None };
    let first = first.unwrap_or(THIS);
    let operand = match operand {
        Some(place) => fixed(place)?,
        None if taken == 0 => THIS,
        None => return None,
    };
    let addend = match (operator, order(taken + 1)) {
        (
            Operator::Multiply | Operator::Divide,
            Some(Order::Calculate(Operator::Add, Some(place))),
        ) => fixed(place),
        _ => None,
    };
    let calculated = taken + 1 + usize::from(addend.is_some());
    let result = match order(calculated) {
        Some(Order::Replace(Some(place))) if !place.is_integer => fixed(place),
        _ => None,
    };
    let statements = (calculated + usize::from(result.is_some())) as u16;
    let sum = Sum {
        first,
        operand,
        addend: addend.unwrap_or(THIS),
        result: result.unwrap_or(THIS),
        statements,
    };
    Some(match (operator, addend) {
        (Operator::Add, _) => Step::Add(sum),
        (Operator::Subtract, _) => Step::Subtract(sum),
        (Operator::Multiply, None) => Step::Multiply(sum),
        (Operator::Divide, None) => Step::Divide(sum),
        (Operator::Multiply, Some(_)) => Step::MultiplyAndAdd(sum),
        (Operator::Divide, Some(_)) => Step::DivideAndAdd(sum),
    })
}

fn single(order: &Order, programme: &Programme, keeps_this: bool) -> Option<Step> {
    let target = |label: &Count| {
        let statement = programme.labelled(label.constant).filter(|_| label.variable.is_none());
        u16::try_from(statement?).ok()
    };
    Some(match order {
        Order::Take(Some(place)) => {
            fixed(place).map(Step::Take).or(element(place).map(Step::TakeElement))?
        }
        Order::Calculate(operator, Some(place)) => {
            Step::CalculateWithElement(*operator, element(place)?)
        }
        Order::Replace(Some(place)) => match fixed(place) {
            Some(cell) => Step::Replace { cell, is_integer: place.is_integer },
            None => Step::ReplaceElement(element(place).filter(|_| !place.is_integer)?),
        },
        Order::SetScaled { target: Some(target), constant } => {
            Step::SetScaled { cell: fixed(target)?, constant: fixed(constant)? }
        }
        Order::SetInteger { target, source, is_negated, constant, sets_this: false } => {
            let source = match source {
                Some(source) => Some(fixed(source).filter(|_| !is_negated)?),
                None => None,
            };
            Step::SetInteger { cell: fixed(target)?, source, constant: *constant as i16 }
        }
        Order::IfSign(sign, None) => Step::IfSign(*sign, THIS),
        Order::IfSign(sign, Some(place)) => Step::IfSign(*sign, fixed(place)?),
        &Order::Compare(comparison, Some(ref place)) => {
            let cuts_this = order.cuts_this() && !keeps_this;
            match fixed(place) {
                Some(cell) => Step::Compare { comparison, cell, cuts_this },
                None => {
                    Step::CompareWithElement { comparison, element: element(place)?, cuts_this }
                }
            }
        }
        Order::GoTo(label) => Step::GoTo(target(label)?),
        Order::Repeat { label, counter } => {
            Step::Repeat { counter: fixed(counter)?, target: target(label)? }
        }
        _ => return None,
    })
}
