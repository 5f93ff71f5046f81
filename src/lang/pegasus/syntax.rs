//! The instructions (section 3.19).

use std::ops::Range;

use crate::lang::common::operation::Relation;

/// Frames of the tape.
pub(super) type Frames = Range<usize>;

/// One line of programme. A faulty line keeps its labels and brackets.
#[derive(Debug, Default)]
pub(super) struct Statement {
    pub opens: Option<Frames>,
    pub labels: Vec<(usize, Frames)>,
    /// None for a line of nothing but labels and brackets.
    pub instruction: Option<Instruction>,
    /// Of the instruction alone.
    pub frames: Frames,
    pub closes: Option<Frames>,
}

#[derive(Debug)]
pub(super) enum Instruction {
    Assign(Assignment),
    Input(Input),
    Print {
        value: Operand,
        style: Operand,
    },
    Jump {
        label: Operand,
        condition: Option<Condition>,
    },
    Stop,
    /// Sirius's `TEXT`.
    Text(Frames),
    /// `TAPE`, `TAPE n1` and `TAPE n1, n2`.
    ReadMore(Option<Position>),
    Exit(Exit, Vec<Operand>),
    /// A line with an error, and what it would have set.
    Faulty(Option<Operand>),
}

#[derive(Debug)]
pub(super) struct Assignment {
    pub extra: Option<Extra>,
    pub target: Operand,
    pub is_negated: bool,
    pub first: Operand,
    pub operation: Operation,
}

#[derive(Debug)]
pub(super) enum Operation {
    Copy,
    Arithmetic(Operator, Operand),
    Function(Function),
}

#[derive(Debug)]
pub(super) struct Input {
    pub target: Operand,
    pub reader: ReaderName,
    pub count: Count,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ReaderName {
    Main,
    Second,
}

#[derive(Debug)]
pub(super) enum Count {
    One,
    Given(Operand),
    UpToL,
}

/// An instruction in the store: so many after a label.
#[derive(Debug)]
pub(super) struct Position {
    pub label: Operand,
    pub after: Option<Operand>,
}

#[derive(Debug)]
pub(super) struct Condition {
    /// Each side, and whether it is negated.
    pub sides: [(bool, Operand); 2],
    pub test: Test,
}

#[derive(Clone)]
pub(super) struct Operand {
    pub value: Value,
    pub frames: Frames,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Value {
    Variable(u16),
    Index(u8),
    /// `v(h + n)`, or as a label `(h + n)`.
    Modified {
        offset: i16,
        index: u8,
    },
    /// Written without a point.
    Integer(f64),
    Decimal(f64),
}

/// Without its frames, so that an instruction shows the same wherever it stands.
impl std::fmt::Debug for Operand {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.value.fmt(f)
    }
}

impl Operand {
    pub fn is_variable(&self) -> bool {
        matches!(self.value, Value::Variable(_) | Value::Modified { .. })
    }

    pub fn is_index(&self) -> bool {
        matches!(self.value, Value::Index(_))
    }

    pub fn integer(&self) -> Option<usize> {
        match self.value {
            Value::Integer(value) => Some(value as usize),
            _ => None,
        }
    }
}

/// The printing that `XP`, `SP`, `X` or `S` adds to an instruction (section 3.6).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Extra {
    pub on_new_line: bool,
    pub shows_result: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Test {
    Exact(Relation),
    Approximate { is_equal: bool },
}

impl Condition {
    pub fn is_approximate(&self) -> bool {
        matches!(self.test, Test::Approximate { .. })
    }
}

/// The ways out of the Autocode (section 3.12).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Exit {
    MachineOrders,
    Link,
    InitialOrders,
}

impl Exit {
    pub fn purpose(self) -> &'static str {
        match self {
            Self::MachineOrders => "leaves the Autocode for machine orders",
            Self::Link => "returns to machine orders",
            Self::InitialOrders => "calls the Initial Orders",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Function {
    Mod,
    Int,
    Frac,
    Sqrt,
    Sin,
    Cos,
    Tan,
    Csc,
    Sec,
    Cot,
    Arcsin,
    Arccos,
    Arctan,
    Log,
    Exp,
    Expm,
}

pub(super) const FUNCTIONS: [(&str, Function); 16] = [
    ("MOD", Function::Mod),
    ("INT", Function::Int),
    ("FRAC", Function::Frac),
    ("SQRT", Function::Sqrt),
    ("SIN", Function::Sin),
    ("COS", Function::Cos),
    ("TAN", Function::Tan),
    ("CSC", Function::Csc),
    ("SEC", Function::Sec),
    ("COT", Function::Cot),
    ("ARCSIN", Function::Arcsin),
    ("ARCCOS", Function::Arccos),
    ("ARCTAN", Function::Arctan),
    ("LOG", Function::Log),
    ("EXP", Function::Exp),
    ("EXPM", Function::Expm),
];
