//! Statements as ops for the run loop. An op does one to four statements, and nothing jumps into
//! the middle of one.

use super::store::{Slot, Store};
use crate::lang::common::operation::Operator;
use crate::lang::interprogram::number::Number;
use crate::lang::interprogram::syntax::{
    Comparison, Count, Function, Operand, Order, Place, Programme, Sign, Statement,
};

/// Perhaps TAKE, then a calculation, then perhaps an ADD, then perhaps REPLACE.
pub(super) struct Sum<'a, N> {
    /// THIS where there is no TAKE.
    pub first: &'a Slot<N>,
    pub operand: &'a Slot<N>,
    /// Used only by the ops that go on to ADD.
    pub addend: &'a Slot<N>,
    /// THIS where there is no REPLACE.
    pub result: &'a Slot<N>,
    /// Whether the operand and the addend are variables.
    pub are_variables: [bool; 2],
}

/// A variable with an integer variable in its subscript.
pub(super) struct Element<'a, N> {
    /// All that the subscript may properly reach.
    pub room: &'a [Slot<N>],
    pub variable: &'a Slot<N>,
    pub offset: i32,
}

/// A jump names a statement while the ops are being laid, and then that statement's op.
#[repr(u8)]
pub(super) enum Op<'a, N> {
    Add(Sum<'a, N>),
    Subtract(Sum<'a, N>),
    Multiply(Sum<'a, N>),
    Divide(Sum<'a, N>),
    MultiplyAndAdd(Sum<'a, N>),
    DivideAndAdd(Sum<'a, N>),
    /// A sum whose result is an integer, and goes to an integer variable or only to THIS.
    Integers(Operator, Sum<'a, N>),
    CalculateWithElement(Operator, Element<'a, N>),
    Take(&'a Slot<N>),
    TakeElement(Element<'a, N>),
    ReplaceScaled(&'a Slot<N>),
    ReplaceInteger(&'a Slot<N>),
    ReplaceElement(Element<'a, N>),
    SetScaled {
        target: &'a Slot<N>,
        constant: N,
    },
    SetInteger {
        target: &'a Slot<N>,
        source: Option<&'a Slot<N>>,
        constant: i32,
    },
    Form(Function),
    IfSign(Sign, &'a Slot<N>),
    /// GREATER THAN and SMALLER THAN a constant or an integer variable.
    IfGreater(&'a Slot<N>),
    IfSmaller(&'a Slot<N>),
    Compare {
        comparison: Comparison,
        other: &'a Slot<N>,
        is_variable: bool,
        cuts_this: bool,
    },
    CompareWithElement {
        comparison: Comparison,
        cuts_this: bool,
        element: Element<'a, N>,
    },
    GoTo(usize),
    Repeat {
        counter: &'a Slot<N>,
        target: usize,
    },
    Execute {
        target: usize,
        back: usize,
    },
    EndProcess,
    Machine,
}

pub(super) struct Code<'a, N> {
    pub ops: Vec<Op<'a, N>>,
    /// The first statement of each op, and then the number of statements.
    pub places: Vec<usize>,
    /// The op that starts at each statement, if any does.
    pub starts: Vec<Option<usize>>,
}

pub(super) fn code<'a, N: Number>(
    programme: &Programme,
    store: &'a Store<N>,
    keeps_this: bool,
) -> Code<'a, N> {
    let (statements, is_target) = (&programme.statements, jump_targets(programme));
    let compiler = Compiler { programme, store, keeps_this };
    let mut code =
        Code { ops: Vec::new(), places: Vec::new(), starts: vec![None; statements.len()] };
    let mut at = 0;
    while at < statements.len() {
        let end = (at + 1..statements.len()).find(|&later| is_target[later]);
        let stretch = &statements[at..end.unwrap_or(statements.len())];
        let single = || (compiler.single(&stretch[0].order, at).unwrap_or(Op::Machine), 1);
        let (op, length) = compiler.sum(stretch).unwrap_or_else(single);
        code.starts[at] = Some(code.ops.len());
        code.ops.push(op);
        code.places.push(at);
        at += length;
    }
    code.places.push(at);
    let last = code.ops.len();
    for op in &mut code.ops {
        if let Op::GoTo(target) | Op::Repeat { target, .. } | Op::Execute { target, .. } = op {
            *target = code.starts.get(*target).copied().flatten().unwrap_or(last);
        }
    }
    code
}

/// Whether each statement can be reached other than from the one before.
fn jump_targets(programme: &Programme) -> Vec<bool> {
    let mut is_target = vec![false; programme.statements.len() + 2];
    programme.labels.iter().flatten().for_each(|&labelled| is_target[labelled] = true);
    for (at, statement) in programme.statements.iter().enumerate() {
        is_target[at + 2] |= matches!(statement.order, Order::IfSign(..) | Order::Compare(..));
    }
    is_target
}

struct Compiler<'p, 'a, N> {
    programme: &'p Programme,
    store: &'a Store<N>,
    keeps_this: bool,
}

impl<'a, N: Number> Compiler<'_, 'a, N> {
    fn fixed(&self, place: &Place) -> Option<&'a Slot<N>> {
        place.fixed().map(|cell| self.store.slot(cell))
    }

    fn fixed_or_this(&self, operand: &Operand) -> Option<&'a Slot<N>> {
        operand.as_ref().map_or(Some(self.store.this()), |place| self.fixed(place))
    }

    fn element(&self, place: &Place) -> Option<Element<'a, N>> {
        Some(Element {
            room: self.store.slots.get(place.room.0 as usize..place.room.1 as usize)?,
            variable: self.store.slot(place.subscript.variable?),
            offset: place.base + place.subscript.constant - place.room.0,
        })
    }

    fn target(&self, label: &Count) -> Option<usize> {
        self.programme.labelled(label.constant).filter(|_| label.variable.is_none())
    }

    /// The op for the sum that `statements` begin with, and how many of them it does.
    fn sum(&self, statements: &[Statement]) -> Option<(Op<'a, N>, usize)> {
        let (order, this) = (|at: usize| statements.get(at).map(|it| &it.order), self.store.this());
        let (first, taken) = match order(0)? {
            Order::Take(Some(place)) => (self.fixed(place)?, 1),
            _ => (this, 0),
        };
        let &Order::Calculate(operator, ref named) = order(taken)? else { return None };
        let operand = self.fixed_or_this(named).filter(|_| named.is_some() || taken == 0)?;
        let is_whole = first.is_integer && operand.is_integer && operator != Operator::Divide;
        let addend = match (operator, order(taken + 1)) {
            (
                Operator::Multiply | Operator::Divide,
                Some(Order::Calculate(Operator::Add, Some(place))),
            ) if !is_whole => self.fixed(place).map(|slot| (slot, place.is_variable())),
            _ => None,
        };
        let calculated = taken + 1 + usize::from(addend.is_some());
        let result = match order(calculated) {
            Some(Order::Replace(Some(place))) if place.is_integer == is_whole => self.fixed(place),
            _ => None,
        };
        let sum = Sum {
            first,
            operand,
            addend: addend.map_or(this, |(slot, _)| slot),
            result: result.unwrap_or(this),
            are_variables: [
                named.is_some_and(|it| it.is_variable()),
                addend.is_some_and(|it| it.1),
            ],
        };
        let op = match (operator, addend) {
            _ if is_whole => Op::Integers(operator, sum),
            (Operator::Add, _) => Op::Add(sum),
            (Operator::Subtract, _) => Op::Subtract(sum),
            (Operator::Multiply, None) => Op::Multiply(sum),
            (Operator::Divide, None) => Op::Divide(sum),
            (Operator::Multiply, Some(_)) => Op::MultiplyAndAdd(sum),
            (Operator::Divide, Some(_)) => Op::DivideAndAdd(sum),
        };
        Some((op, calculated + usize::from(result.is_some())))
    }

    /// None for a statement that is left to the machine.
    fn single(&self, order: &Order, at: usize) -> Option<Op<'a, N>> {
        Some(match order {
            Order::Take(Some(place)) => {
                self.fixed(place).map(Op::Take).or(self.element(place).map(Op::TakeElement))?
            }
            Order::Calculate(operator, Some(place)) => {
                Op::CalculateWithElement(*operator, self.element(place)?)
            }
            Order::Replace(Some(place)) if place.is_integer => {
                Op::ReplaceInteger(self.fixed(place)?)
            }
            Order::Replace(target) => match self.fixed_or_this(target) {
                Some(slot) => Op::ReplaceScaled(slot),
                None => Op::ReplaceElement(self.element(target.as_ref()?)?),
            },
            Order::SetScaled { target, constant } => Op::SetScaled {
                target: self.fixed_or_this(target)?,
                constant: self.fixed(constant)?.number.get(),
            },
            &Order::SetInteger { ref target, source, is_negated, constant, sets_this: false } => {
                let source = match source {
                    Some(source) => Some(self.fixed(&source).filter(|_| !is_negated)?),
                    None => None,
                };
                Op::SetInteger { target: self.fixed(target)?, source, constant }
            }
            Order::Form(function) => Op::Form(*function),
            Order::IfSign(sign, subject) => Op::IfSign(*sign, self.fixed_or_this(subject)?),
            Order::Compare(comparison, Some(place)) => {
                self.comparison(*comparison, place, order.cuts_this())?
            }
            Order::GoTo(label) => Op::GoTo(self.target(label)?),
            Order::Repeat { label, counter } => {
                Op::Repeat { counter: self.fixed(counter)?, target: self.target(label)? }
            }
            Order::Execute(label) => Op::Execute { target: self.target(label)?, back: at + 1 },
            Order::EndProcess => Op::EndProcess,
            _ => return None,
        })
    }

    fn comparison(
        &self,
        comparison: Comparison,
        place: &Place,
        is_with_scaled_variable: bool,
    ) -> Option<Op<'a, N>> {
        let cuts_this = is_with_scaled_variable && !self.keeps_this;
        let Some(other) = self.fixed(place) else {
            return Some(Op::CompareWithElement {
                comparison,
                cuts_this,
                element: self.element(place)?,
            });
        };
        Some(match comparison {
            Comparison::Greater if !is_with_scaled_variable => Op::IfGreater(other),
            Comparison::Smaller if !is_with_scaled_variable => Op::IfSmaller(other),
            _ => Op::Compare { comparison, other, is_variable: place.is_variable(), cuts_this },
        })
    }
}
