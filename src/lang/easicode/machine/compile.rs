//! Orders as ops for the processor.

use super::store::{Cell, Operation, ZERO, cell};
use crate::lang::common::operation::Relation;
use crate::lang::easicode::library::{Library, Routine};
use crate::lang::easicode::number::Scale;
use crate::lang::easicode::syntax::{Function, Order, Parameter, Variation, X, Z};

pub(super) type Cells = [Cell; 3];

/// A jump names an order while the ops are being laid, and then that order's first op.
#[derive(Clone, Copy)]
pub(super) enum Op {
    Multiply(Cells),
    Divide(Cells),
    Add(Cells),
    Subtract(Cells),
    Copy(Cells),
    Other(Operation, Scale, Cells),
    Modified(Operation, Scale, Cells, Cells),
    /// With its length, and whether each of x, y and z is a column.
    Tabular(Operation, Scale, Cells, u8, [bool; 3]),
    /// Jumps when the test fails.
    Test(Relation, [Cell; 2], u32),
    ModifiedTest(Relation, Cells, Cells, u32),
    Count([Cell; 2], u32),
    ModifiedCount(Cells, Cells, u32),
    /// An addition with the op after it, which is how most loops are closed.
    AddAndTest(Cells, Relation, [Cell; 2], u32),
    AddAndCount(Cells, [Cell; 2], u32),
    Jump(u32),
    /// With the op to come back to.
    Enter(u32, u32),
    Leave,
    Machine(Task),
}

/// What the run loop leaves to the machine.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Task {
    /// The stops and the trace of an order that is watched.
    Before,
    Obey,
    /// Its optional punching.
    After,
    RunOff,
}

pub(super) struct Code {
    pub ops: Vec<Op>,
    /// The order of each op, and the first op of each order.
    pub places: Vec<usize>,
    pub starts: Vec<usize>,
}

fn modifiers(order: &Order) -> Cells {
    order
        .variations
        .map(|it| if let Variation::Modified(word) = it { word.0 as Cell } else { ZERO })
}

pub(super) fn code(
    orders: &[Order],
    library: &Library,
    is_watched: impl Fn(usize) -> bool,
) -> Code {
    let mut code = Code { ops: Vec::new(), places: Vec::new(), starts: Vec::new() };
    for (place, order) in orders.iter().enumerate() {
        code.starts.push(code.ops.len());
        let watch = |task| is_watched(place).then_some(Op::Machine(task));
        let jump = order.jump.filter(|_| !order.function().branches());
        let after = watch(Task::After).filter(|_| !order.function().branches());
        let ops = [
            watch(Task::Before),
            Some(op(order, library)),
            after,
            jump.map(|to| Op::Jump(to as u32)),
        ];
        code.ops.extend(ops.into_iter().flatten());
        code.places.resize(code.ops.len(), place);
    }
    code.ops.push(Op::Machine(Task::RunOff));
    code.places.push(orders.len().saturating_sub(1));
    for (following, op) in (1..).zip(&mut code.ops) {
        if let Op::Enter(_, back) = op {
            *back = following;
        }
        if let Op::Test(.., to)
        | Op::ModifiedTest(.., to)
        | Op::Count(_, to)
        | Op::ModifiedCount(.., to)
        | Op::Jump(to)
        | Op::Enter(to, _) = op
        {
            *to = code.starts[*to as usize] as u32;
        }
    }
    fuse(&mut code.ops);
    code
}

/// The second op of a pair stays in its place, for any jump to it.
fn fuse(ops: &mut [Op]) {
    for at in 1..ops.len() {
        ops[at - 1] = match (ops[at - 1], ops[at]) {
            (Op::Add(cells), Op::Test(relation, pair, to)) => {
                Op::AddAndTest(cells, relation, pair, to)
            }
            (Op::Add(cells), Op::Count(pair, to)) => Op::AddAndCount(cells, pair, to),
            (first, _) => first,
        };
    }
}

fn op(order: &Order, library: &Library) -> Op {
    let (cells, by, to) =
        (order.operands.map(cell), modifiers(order), order.jump.unwrap_or(0) as u32);
    let is_modified = by != [ZERO; 3];
    let operation = match order.function() {
        Function::Multiply => Operation::Multiply,
        Function::Divide => Operation::Divide,
        Function::Add => Operation::Add,
        Function::Subtract => Operation::Subtract,
        Function::Modulus => Operation::Modulus,
        Function::CountIntegers => Operation::AddIntegers,
        Function::Transfer => Operation::Copy,
        Function::Library(number) => match library.get(&number).map(|binding| binding.routine) {
            Some(Routine::SquareRoot) => Operation::SquareRoot,
            Some(Routine::Interpolation) => Operation::Interpolate,
            _ => return Op::Machine(Task::Obey),
        },
        Function::Test(relation) if is_modified => {
            return Op::ModifiedTest(relation, cells, by, to);
        }
        Function::Test(relation) => return Op::Test(relation, [cells[X], cells[Z]], to),
        Function::CountUpTo if is_modified => return Op::ModifiedCount(cells, by, to),
        Function::CountUpTo => return Op::Count([cells[X], cells[Z]], to),
        Function::Enter => return Op::Enter(to, 0),
        Function::Leave => return Op::Leave,
        _ => return Op::Machine(Task::Obey),
    };
    let scale =
        Scale::numbered(if order.form.parameter == Parameter::Scale { order.parameter } else { 0 });
    let columns = order.variations.map(|variation| variation == Variation::Tabular);
    match operation {
        _ if is_modified => Op::Modified(operation, scale, cells, by),
        _ if order.length > 1 => Op::Tabular(operation, scale, cells, order.length as u8, columns),
        _ if scale != Scale::None => Op::Other(operation, scale, cells),
        Operation::Multiply => Op::Multiply(cells),
        Operation::Divide => Op::Divide(cells),
        Operation::Add => Op::Add(cells),
        Operation::Subtract => Op::Subtract(cells),
        Operation::Copy => Op::Copy(cells),
        _ => Op::Other(operation, scale, cells),
    }
}
