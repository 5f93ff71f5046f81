//! The compiled form: operations on numbered cells.

use crate::lang::common::operation::Relation;
use crate::lang::common::run_loop::{Ops, Stepper};
use crate::lang::mercury::number::Rounding;
use crate::lang::mercury::store::{INDICES, WORKING_STORE};
use crate::lang::mercury::syntax::Function;

/// A variable, a constant or a partial result. Every value is a cell, so none is out of bounds.
pub(super) type Cell = u16;
pub(super) const CELLS: usize = 1 << Cell::BITS;
/// Where the expressions in an instruction are left for `Op::Obey`.
pub(super) const ARGUMENTS: [Cell; 2] = [WORKING_STORE as Cell, WORKING_STORE as Cell + 1];
/// The accumulator as machine orders see it.
pub(super) const ACCUMULATOR: Cell = ARGUMENTS[1] + 1;
pub(super) const SUM: Cell = ACCUMULATOR + 1;
pub(super) const PRODUCT: Cell = SUM + 1;
pub(super) const FACTOR: Cell = PRODUCT + 1;
/// An index has ten bits.
const INDEX_VALUES: Cell = 1 << 10;
/// After the cell for each value of an index.
pub(super) const FIRST_CONSTANT: usize = 2 * INDEX_VALUES as usize;

/// Indices have cells of their own: the twelve, and then partial results.
pub(super) const INDEX_ARGUMENT: Cell = INDICES as Cell;
pub(super) const INDEX_SUM: Cell = INDEX_ARGUMENT + 1;
pub(super) const INDEX_PRODUCT: Cell = INDEX_SUM + 1;

/// The cell that always holds this value of an index. Among the indices it is a constant, and among
/// the numbers it makes converting an index a look-up.
#[inline]
pub(super) fn index_value(value: i32) -> Cell {
    INDEX_VALUES | value as Cell & (INDEX_VALUES - 1)
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Operands {
    pub to: Cell,
    pub left: Cell,
    pub right: Cell,
}

/// A variable whose suffix has an index.
#[derive(Clone, Copy, Debug)]
pub(super) struct Element {
    pub address: i32,
    pub index: Cell,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Op {
    Copy {
        to: Cell,
        from: Cell,
    },
    Negate {
        to: Cell,
        from: Cell,
    },
    Add(Operands, Rounding),
    Subtract(Operands, Rounding),
    Multiply(Operands, Rounding),
    Divide(Operands),
    /// A `Multiply` and the `Add` or `Subtract` after it, in one turn of the loop.
    AddProduct {
        sum: Cell,
        product: Operands,
        rounding: Rounding,
    },
    SubtractProduct {
        sum: Cell,
        product: Operands,
        rounding: Rounding,
    },
    Function {
        function: Function,
        to: Cell,
        from: Cell,
    },
    Fetch {
        to: Cell,
        from: Element,
    },
    Put {
        to: Element,
        from: Cell,
    },
    FromIndex {
        to: Cell,
        from: Cell,
    },
    ToIndex {
        to: Cell,
        from: Cell,
    },
    IndexCopy {
        to: Cell,
        from: Cell,
    },
    IndexAdd(Operands),
    IndexSubtract(Operands),
    IndexMultiply(Operands),
    Jump {
        target: u32,
    },
    JumpIf {
        left: Cell,
        relation: Relation,
        right: Cell,
        target: u32,
    },
    JumpIfIndex {
        left: Cell,
        relation: Relation,
        right: Cell,
        target: u32,
    },
    Repeat {
        index: Cell,
        step: Cell,
        direction: i8,
        last: Cell,
        target: u32,
    },
    /// The commonest `Repeat`, with a step of 1.
    Count {
        index: Cell,
        last: Cell,
        target: u32,
    },
    /// The machine works from the instruction itself, with its expressions in `ARGUMENTS`.
    Obey,
    /// Prints what an instruction has just set.
    Query,
    /// Only for the trace and the clock: an instruction begins, or has set something.
    Begin,
    Show,
    /// The end of the chapter.
    Close,
}

pub(super) struct Code<S: Stepper> {
    pub ops: Ops<S>,
    /// The first op of each instruction, and then the `Close`.
    pub starts: Vec<usize>,
}

impl<S: Stepper> Code<S> {
    pub fn instruction_at(&self, op: usize) -> usize {
        self.starts.partition_point(|&start| start <= op).saturating_sub(1)
    }
}
