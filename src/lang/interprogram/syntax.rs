//! A translated programme, with its names turned into the cells that hold their values.

use std::ops::Range;

use super::numeral::Numeral;
use crate::lang::Span;
use crate::lang::common::operation::Operator;

pub(super) const LAST_LABEL: usize = 150;
/// Integer variables come first in the store, then scaled ones in the order of their first
/// mention, then constants.
pub(super) const INTEGER_CELLS: Range<i32> = 0..8;
pub(super) const SCALED_CELLS: Range<i32> = 8..1032;
pub(super) const FIRST_CONSTANT: i32 = SCALED_CELLS.end;

#[derive(Debug, Default)]
pub(super) struct Programme {
    /// Frames, without the blank that ends them.
    pub title: Vec<u16>,
    pub statements: Vec<Statement>,
    /// The statement that each label stands at.
    pub labels: Vec<Option<usize>>,
    pub constants: Vec<Constant>,
    /// The cells of variables that were used before anything was assigned to them.
    pub unassigned: Vec<i32>,
    /// How many frames it takes up. Its data may follow.
    pub length: usize,
}

#[derive(Debug)]
pub(super) struct Statement {
    pub order: Order,
    pub span: Span,
    pub spelling: String,
}

#[derive(Debug)]
pub(super) enum Constant {
    Operand(Numeral),
    /// What SET gives a scaled variable, which is scaled even without a point.
    Set(Numeral),
}

/// A variable or a constant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Place {
    /// The cell of the name without any subscript.
    pub base: i32,
    pub subscript: Count,
    /// The first cell that a subscript may properly reach, and the one after the last.
    pub room: (i32, i32),
    pub is_integer: bool,
}

/// A whole number worked out as the programme runs: `3`, `J` or `J + 3`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Count {
    /// The cell of the integer variable.
    pub variable: Option<i32>,
    pub constant: i32,
}

/// None is THIS.
pub(super) type Operand = Option<Place>;

#[derive(Clone, Debug)]
pub(super) enum Order {
    Take(Operand),
    Calculate(Operator, Operand),
    Replace(Operand),
    SetScaled {
        target: Operand,
        constant: Place,
    },
    /// The target becomes the source, or its complement, plus the constant.
    SetInteger {
        target: Place,
        source: Operand,
        is_negated: bool,
        constant: i32,
        sets_this: bool,
    },
    Input(Operand),
    Output {
        operand: Operand,
        ends_line: bool,
    },
    IfSign(Sign, Operand),
    Compare(Comparison, Operand),
    GoTo(Count),
    Execute(Count),
    EndProcess,
    Repeat {
        label: Count,
        counter: Place,
    },
    Form(Function),
    Punch(Vec<u16>),
    CopyTape,
    IgnoreTape,
    Pause(Count),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sign {
    Zero,
    Positive,
    Negative,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Comparison {
    Greater,
    Smaller,
    MuchGreater,
    MuchSmaller,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Function {
    SquareRoot,
    Sine,
    Cosine,
    Tangent,
    Arctan,
    Log,
    Exponential,
}

impl Programme {
    pub fn labelled(&self, label: i32) -> Option<usize> {
        *self.labels.get(usize::try_from(label).ok()?)?
    }

    pub fn reads_headings(&self) -> bool {
        let mut orders = self.statements.iter().map(|statement| &statement.order);
        orders.any(|order| matches!(order, Order::CopyTape | Order::IgnoreTape))
    }
}

impl Order {
    /// T754 leaves only the integral part of THIS after comparing it with a scaled variable.
    pub fn cuts_this(&self) -> bool {
        matches!(self, Self::Compare(_, Some(other)) if !other.is_integer && other.is_variable())
    }
}

impl Place {
    pub fn single(cell: i32, is_integer: bool) -> Self {
        Self { base: cell, subscript: Count::default(), room: (cell, cell + 1), is_integer }
    }

    pub fn is_variable(&self) -> bool {
        self.base < FIRST_CONSTANT
    }

    pub fn has_room_for(&self, cell: i32) -> bool {
        (self.room.0..self.room.1).contains(&cell)
    }

    /// The cells of its kind, beyond which the machine has only its own routines.
    pub fn store(&self) -> Range<i32> {
        if self.is_integer { INTEGER_CELLS } else { SCALED_CELLS }
    }

    /// Its cell, if that is proper and the same every time.
    pub fn fixed(&self) -> Option<i32> {
        let cell = self.base + self.subscript.constant;
        (self.subscript.variable.is_none() && self.has_room_for(cell)).then_some(cell)
    }
}
