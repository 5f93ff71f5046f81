//! What a line can say. Variables are already addresses, by the directives in force.

use std::cmp::Ordering;
use std::ops::RangeInclusive;

use super::number::Rounding;
use super::store::{Index, Letter};
use crate::lang::Span;
use crate::lang::common::operation::{Operator, Relation};

/// Every word that can follow φ.
pub(super) const FUNCTION_NAMES: [&str; 18] = [
    "sqrt", "sin", "cos", "tan", "exp", "log", "mod", "intpt", "frpt", "sign", "divide", "arctan",
    "radius", "poly", "parity", "max", "min", "random",
];
pub(super) const NUMBERED_FUNCTIONS: RangeInclusive<i32> = 6..=31;
pub(super) const LABELS: RangeInclusive<i32> = 1..=127;

pub(super) type Label = u8;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Item {
    Nothing,
    Programme(u16),
    Chapter(u8),
    Variables(u8),
    Directive {
        letter: Letter,
        last_suffix: i32,
    },
    DoubleLength,
    /// Short integers, or the four short words of a long number (Appendix 4).
    Numbers {
        words: Vec<i16>,
        is_long: bool,
    },
    Quickies(Vec<Routine>),
    Title,
    Psa,
    Close,
    NextTape,
    Instruction(Statement),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Statement {
    Assign {
        target: Variable,
        formula: Formula,
        rounding: Rounding,
        query: bool,
    },
    AssignIndex {
        target: Index,
        formula: IndexFormula,
        query: bool,
    },
    Jump(Label),
    JumpIf {
        label: Label,
        left: Quantity,
        relation: Relation,
        right: Quantity,
    },
    /// `n) = 3)` or `n) = m)`.
    Mark {
        index: Index,
        label: Whole,
    },
    /// `jump (n)`.
    Switch(Index),
    Check {
        found: Quantity,
        expected: Quantity,
        tolerance: Quantity,
        label: Label,
    },
    Cycle(Cycle),
    Repeat,
    Across(Entry),
    Down(Entry),
    Up,
    Preserve,
    Restore,
    End,
    Halt,
    Hoot,
    Rmp,
    Read(Variable),
    ReadIndex(Index),
    Sunvic {
        target: Variable,
        digits: Index,
        label: Label,
    },
    Print {
        value: Expression,
        before: Whole,
        after: Whole,
    },
    Space,
    Newline,
    Caption(String),
    /// φ6 and φ7.
    Transfer {
        to_auxiliary: bool,
        address: Expression,
        first: Variable,
        count: Whole,
    },
    Pairs(Pairs),
    IntStep(IntStep),
    /// φ8 to φ31, but for φ25, which is a formula.
    Matrix {
        function: u8,
        result: Option<Quantity>,
        operands: Vec<Quantity>,
    },
    Order(Order),
    /// How a built-in programme tells the user that its parameters will not do.
    Complaint {
        is_fatal: bool,
        text: String,
    },
    /// Holds the place of a line that has an error.
    Faulty,
}

/// A location in the working store, plus an index where the suffix has one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Variable {
    pub address: i32,
    pub index: Option<Index>,
}

/// An index or an integer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Whole {
    Index(Index),
    Integer(i32),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Quantity {
    Variable(Variable),
    Index(Index),
    Constant(f64),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Expression(pub Vec<Term>);

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Term {
    pub is_negative: bool,
    pub factors: Vec<Quantity>,
    pub divisor: Option<Quantity>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Formula {
    Plain(Expression),
    Function(Function, Expression),
    OfTwo(FunctionOfTwo, Expression, Expression),
    Polynomial { argument: Expression, coefficients: Variable, degree: Whole },
    Parity(Expression),
    Random { previous: Quantity, mode: Whole },
    Determinant { matrix: Quantity, order: Quantity },
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum IndexFormula {
    Plain(Expression),
    IntegralPart(Expression, Rounding),
    /// φ max seeks `Greater`, and φ min `Less`.
    Extreme {
        sought: Ordering,
        group: Variable,
        from: Whole,
        to: Whole,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Function {
    Sqrt,
    Sin,
    Cos,
    Tan,
    Exp,
    Log,
    Modulus,
    IntegralPart,
    FractionalPart,
    Sign,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FunctionOfTwo {
    Divide,
    Arctan,
    Radius,
}

/// A subroutine on the drum, which a chapter can hold as a quicky.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Routine {
    Root,
    Sine,
    Tangent,
    Exponential,
    Logarithm,
    Arctangent,
    Random,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Cycle {
    pub index: Index,
    pub from: Whole,
    pub step: Whole,
    pub is_downward: bool,
    pub to: Whole,
}

/// `label/chapter - programme`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Entry {
    pub label: Label,
    pub chapter: u8,
    pub programme: Option<u16>,
}

/// An operation on complex or double-length numbers.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Pairs {
    pub is_double_length: bool,
    pub target: [Variable; 2],
    pub left: [Quantity; 2],
    pub operation: PairOperation,
    pub rounding: Rounding,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum PairOperation {
    Copy,
    Reciprocal,
    Function(Function),
    Arithmetic(Operator, [Quantity; 2]),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct IntStep {
    pub label: Label,
    /// Where y0, f0, g0 and h0 are.
    pub groups: [i32; 4],
    /// The most equations that all four directives allow.
    pub room: i32,
}

/// A machine order (Appendix 3).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Order {
    pub function: u8,
    pub b: u8,
    pub address: Address,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Address {
    /// In the units of the order: short words, long words, or the number itself.
    Plain(i32),
    Variable(Variable),
    Constant(f64),
    Integer(i16),
    Label(Label),
}

/// What an order's address part means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum OrderKind {
    Short,
    Long,
    Literal,
    Jump,
    /// An order for this equipment.
    NotEmulated(&'static str),
    Unassigned,
}

impl Order {
    // The functions that matter outside the machine.
    pub const LOAD: u8 = 40;
    pub const STORE: u8 = 41;
    pub const JUMP: u8 = 59;
    pub const READ: u8 = 60;
    pub const PUNCH: u8 = 62;

    /// `592, 0`, which ends the sequence that `int step` calls.
    pub const END_OF_SEQUENCE: Self =
        Self { function: Self::JUMP, b: 2, address: Address::Plain(0) };

    pub fn kind_of(function: u8) -> OrderKind {
        match function {
            0..=7 | 20..=27 | 60 | 61 | 63 => OrderKind::Short,
            40..=47 | 50..=55 => OrderKind::Long,
            8 | 9 | 18 | 28 | 29 | 38 | 48 | 49 | 59 => OrderKind::Jump,
            10 | 12..=17 | 30 | 32..=37 | 57 | 58 | 62 | 70..=78 | 99 => OrderKind::Literal,
            56 | 64..=66 => OrderKind::NotEmulated("the display"),
            67..=69 => OrderKind::NotEmulated("the drum"),
            80..=83 => OrderKind::NotEmulated("the card equipment"),
            86..=89 => OrderKind::NotEmulated("magnetic tape"),
            11 | 31 | 90..=97 => OrderKind::NotEmulated("the Manchester and I.C.I. additions"),
            _ => OrderKind::Unassigned,
        }
    }

    pub fn writes_store(function: u8) -> bool {
        matches!(function, 1 | 21 | 41 | 60 | 61)
    }

    /// Why chadless cannot obey this order, whatever the registers hold.
    pub fn why_not_emulated(&self) -> Option<String> {
        let function = self.function;
        match (Self::kind_of(function), self.address) {
            (OrderKind::NotEmulated(equipment), _) => {
                Some(format!("machine order {function:02}, for {equipment}, is not emulated"))
            }
            (OrderKind::Jump, Address::Plain(_)) if *self != Self::END_OF_SEQUENCE => {
                Some("a jump to a conventional address is not emulated; use a label".to_owned())
            }
            _ => None,
        }
    }
}

/// A name or label in an instruction, noted for the checklist.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Mention {
    pub usage: Usage,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Usage {
    Read(Name),
    Set(Name),
    Label(Label),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Name {
    Index(Index),
    Location(i32),
    /// Some location from this one up, which only a run can tell.
    From(i32),
}
