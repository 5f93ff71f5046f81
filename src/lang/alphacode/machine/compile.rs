//! Instructions as ops for the run loop.

use super::Places;
use super::store::{CONSTANTS, Cell, Store, cell, result_cell};
use crate::lang::alphacode::number::Number;
use crate::lang::alphacode::syntax::{A, B, C, Elementary, Function, Instruction, Letter, Role};
use crate::lang::common::operation::Relation;

#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
pub(super) enum Action {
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

/// One for each instruction. A jump has its target in place of column A, and one to a subroutine
/// has the way back in place of C.
#[derive(Clone, Copy)]
pub(super) struct Op {
    pub action: Action,
    pub cells: [Cell; 3],
}

const MACHINE: Op = Op { action: Action::Machine, cells: [0; 3] };

/// Puts the constants into the store, too. `is_watched` instructions are left to the machine.
pub(super) fn ops<N: Number>(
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
            (cells[B], cells[C]) = (subroutine?, place as Cell + 1);
            // The heading does nothing, so the way in is past it.
            cells[A] += 1;
            if function == Function::Jump { Action::Enter } else { Action::Leave }
        }
        _ => return None,
    };
    Some(Op { action, cells })
}
