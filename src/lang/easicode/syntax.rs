//! An order as it is written (section 6(iv)) and as it is understood, and the functions of
//! Appendix I.

use std::fmt;
use std::ops::Range;

use crate::lang::common::operation::Relation;
use crate::lang::{Diagnostic, Span};

// The storage of section 5.
pub(super) const BLOCK_WORDS: usize = 32;
pub(super) const BLOCK_LETTERS: [char; 6] = ['A', 'B', 'C', 'D', 'E', 'F'];
pub(super) const DRUM_BLOCKS: usize = 192;
pub(super) const LEAST_TOO_LARGE_INTEGER: i32 = 32768;
/// Of function numbers and of symbolic locations.
pub(super) const HIGHEST_NUMBER: u32 = 96;
pub(super) const FIRST_SUBROUTINE: u32 = 32;
pub(super) const MOST_A_CARD: usize = 6;

/// The addresses, as indices. M1, M2 and M3 go with them in order.
pub(super) const X: usize = 0;
pub(super) const Y: usize = 1;
pub(super) const Z: usize = 2;

/// The fields of an order, as indices into `Written::fields`.
pub(super) mod field {
    pub const FUNCTION: usize = 0;
    pub const ADDRESSES: usize = 1;
    pub const PARAMETER: usize = 4;
    pub const LOCATION: usize = 5;
    pub const NEXT: usize = 6;
    pub const MODIFIERS: usize = 7;
    pub const PUNCH: usize = 10;
    pub const STOP: usize = 11;
    pub const COUNT: usize = 12;
    pub const NAMES: [&str; COUNT] =
        ["f", "x", "y", "z", "s", "SL", "SNA", "M1", "M2", "M3", "P", "G"];
    pub const WIDTHS: [usize; COUNT] = [2, 3, 3, 3, 1, 2, 2, 3, 3, 3, 1, 1];

    /// Its columns on a card, from 1.
    pub fn columns(field: usize) -> std::ops::RangeInclusive<usize> {
        let before: usize = WIDTHS[..field].iter().sum();
        before + 1..=before + WIDTHS[field]
    }
}

/// What a field holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Content {
    Empty,
    Number(u32),
    /// A block, from 0, and a position in it, from 1. Position 0 is the whole block.
    Place(usize, u32),
}

impl Content {
    /// Reads `A03`, `a3` or `127`.
    pub fn parse(text: &str) -> Option<Self> {
        let letter = text.chars().next().map(|glyph| glyph.to_ascii_uppercase());
        let block = BLOCK_LETTERS.iter().position(|&known| Some(known) == letter);
        let digits = &text[usize::from(block.is_some())..];
        let number = digits.parse().ok().filter(|_| !digits.starts_with('+'));
        match block {
            _ if text.is_empty() => Some(Self::Empty),
            Some(block) => Some(Self::Place(block, number?)),
            None => number.map(Self::Number),
        }
    }

    /// Whether it is empty, or filled with zeros.
    pub fn is_void(self) -> bool {
        matches!(self, Self::Empty | Self::Number(0))
    }

    pub fn spelt(self, width: usize) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Number(number) => format!("{number:0width$}"),
            Self::Place(block, position) => format!("{}{position:02}", BLOCK_LETTERS[block]),
        }
    }
}

/// An order's fields, before they are checked against its function.
#[derive(Clone)]
pub(super) struct Written {
    pub fields: [Content; field::COUNT],
    pub spans: [Span; field::COUNT],
    pub span: Span,
    /// Where it is in its deck, if it is on a card.
    pub card: Option<usize>,
    pub sequence_number: Option<u32>,
    /// Whether it was read without a fault.
    pub is_whole: bool,
}

impl Written {
    /// An error in a field, which on a card is named by card and column.
    pub fn error(&self, field: usize, cause: String) -> Diagnostic {
        let message = match self.card {
            Some(card) => format!("card {card}, column {}: {cause}", field::columns(field).start()),
            None => cause,
        };
        Diagnostic::error(message).at(self.spans[field])
    }

    pub fn form(&self) -> Option<Form> {
        Form::numbered(self.number(field::FUNCTION)?)
    }

    pub fn number(&self, field: usize) -> Option<u32> {
        match self.fields[field] {
            Content::Number(number @ 1..) => Some(number),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Function {
    Multiply,
    Divide,
    Add,
    Subtract,
    Modulus,
    CountIntegers,
    CountUpTo,
    Test(Relation),
    Halt,
    Enter,
    Leave,
    Transfer,
    Store,
    Fetch,
    CopyDrum,
    FetchSubroutine,
    Constant,
    ReadInteger,
    ReadNumber,
    PunchNumber,
    ReadColumn,
    PunchColumn,
    ReadDrum,
    PunchDrum,
    Finish,
    /// A DEUCE subroutine, by its function number.
    Library(u32),
}

/// What a function takes as x, y or z.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    Unused,
    /// A word that is read, or 000 for zero.
    Value,
    /// As `Value`, or any integer in three digits.
    Integer,
    /// Read and written.
    Counter,
    Result,
    /// The word where a table begins.
    Table,
    FromBlock,
    ToBlock,
    Drum,
    /// The number of a constant or of a subroutine.
    Index,
}

/// What a function takes as s.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Parameter {
    Unused,
    Scale,
    /// Up to so many.
    Blocks(u32),
    NumbersACard,
    Kind,
}

#[derive(Clone, Copy)]
pub(super) struct Form {
    pub function: Function,
    pub name: &'static str,
    pub roles: [Role; 3],
    pub parameter: Parameter,
}

impl Form {
    pub fn numbered(number: u32) -> Option<Self> {
        use {Function as F, Parameter as P, Role::*};
        const SUM: [Role; 3] = [Value, Value, Result];
        const TEST: [Role; 3] = [Value, Unused, Value];
        const NONE: [Role; 3] = [Unused; 3];
        const READ: [Role; 3] = [Unused, Unused, Result];
        const PUNCH: [Role; 3] = [Value, Unused, Unused];
        let (function, name, roles, parameter) = match number {
            1 => (F::Multiply, "Multiply", SUM, P::Scale),
            2 => (F::Divide, "Divide", SUM, P::Scale),
            3 => (F::Add, "Add", SUM, P::Scale),
            4 => (F::Subtract, "Subtract", SUM, P::Scale),
            5 => (F::Modulus, "Modulus", [Value, Unused, Result], P::Scale),
            6 => (F::CountIntegers, "Count Integers", [Integer, Integer, Result], P::Unused),
            7 => (F::CountUpTo, "Count Up To", [Counter, Unused, Integer], P::Unused),
            8 => (F::Test(Relation::Equal), "Equal", TEST, P::Unused),
            9 => (F::Test(Relation::AtLeast), "Big As", TEST, P::Unused),
            10 => (F::Test(Relation::Greater), "Exceeds", TEST, P::Unused),
            11 => (F::Test(Relation::Unequal), "Unequal", TEST, P::Unused),
            14 => (F::Halt, "Buzz and Halt", NONE, P::Unused),
            15 => (F::Enter, "Enter Subroutine", NONE, P::Unused),
            16 => (F::Leave, "End of Subroutine", NONE, P::Unused),
            17 => (F::Transfer, "Transfer", [Value, Unused, Result], P::Unused),
            18 => (F::Store, "Transfer to Drum", [FromBlock, Unused, Drum], P::Blocks(6)),
            19 => (F::Fetch, "Transfer from Drum", [Drum, Unused, ToBlock], P::Blocks(6)),
            20 => (F::CopyDrum, "Transfer on Drum", [Drum, Unused, Drum], P::Blocks(9)),
            21 => (F::FetchSubroutine, "Fetch Subroutine", [Index, Unused, Unused], P::Unused),
            23 => (F::Constant, "Programme Constant", [Index, Unused, Result], P::Kind),
            24 => (F::ReadInteger, "Read One Parameter", READ, P::Unused),
            25 => (F::ReadNumber, "Read One Number", READ, P::Unused),
            26 => (F::PunchNumber, "Punch One Number", PUNCH, P::Unused),
            27 => (F::ReadColumn, "General Read", READ, P::NumbersACard),
            28 => (F::PunchColumn, "General Punch", PUNCH, P::NumbersACard),
            29 => (F::ReadDrum, "General Read to Drum", [Unused, Unused, Drum], P::NumbersACard),
            30 => {
                (F::PunchDrum, "General Punch from Drum", [Drum, Unused, Unused], P::NumbersACard)
            }
            31 => (F::Finish, "Finish", NONE, P::Unused),
            FIRST_SUBROUTINE..=HIGHEST_NUMBER => {
                (F::Library(number), "DEUCE Subroutine", SUM, P::Scale)
            }
            _ => return None,
        };
        Some(Self { function, name, roles, parameter })
    }
}

impl Function {
    /// Whether its M field is a count of what it reads or punches.
    pub fn is_general(self) -> bool {
        matches!(self, Self::ReadColumn | Self::PunchColumn | Self::ReadDrum | Self::PunchDrum)
    }

    /// Whether it may go to its SNA or to the next order.
    pub fn branches(self) -> bool {
        matches!(self, Self::Test(_) | Self::CountUpTo | Self::Enter)
    }
}

/// A word of the high-speed store: 32 times its block, and its position less one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Address(pub usize);

impl Address {
    pub fn new(block: usize, position: u32) -> Self {
        Self(block * BLOCK_WORDS + position.saturating_sub(1) as usize)
    }

    pub fn block(self) -> usize {
        self.0 / BLOCK_WORDS
    }

    /// Each block is cyclic.
    #[inline(always)]
    pub fn moved(self, by: i32) -> Self {
        let position = self.0.wrapping_add_signed(by as isize) % BLOCK_WORDS;
        Self(self.block() * BLOCK_WORDS + position)
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{:02}", BLOCK_LETTERS[self.block()], self.0 % BLOCK_WORDS + 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operand {
    None,
    Word(Address),
    /// An integer, a drum block, or the number of a constant or a subroutine.
    Number(u32),
}

/// What an M field does to its address (section 7).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Variation {
    Fixed,
    Tabular,
    Modified(Address),
}

#[derive(Clone)]
pub(super) struct Order {
    pub form: Form,
    pub operands: [Operand; 3],
    pub variations: [Variation; 3],
    /// Of a column, or in blocks of a general read or punch on the drum. Otherwise 1.
    pub length: usize,
    /// Field s, or 0.
    pub parameter: u32,
    /// The order that its SNA names, from 0.
    pub jump: Option<usize>,
    pub punches: bool,
    pub stops: bool,
    pub written: Written,
}

impl Order {
    pub fn function(&self) -> Function {
        self.form.function
    }

    /// Whether it is a Programme Constant whose s says that the constants are integers.
    pub fn places_integers(&self) -> bool {
        self.function() == Function::Constant && self.parameter == 2
    }

    /// The numbers of the constants that a Programme Constant names, from 1 and before any modifier.
    pub fn constants(&self) -> Option<Range<usize>> {
        let (Function::Constant, Operand::Number(first)) = (self.function(), self.operands[X])
        else {
            return None;
        };
        let length = if self.variations[X] == Variation::Tabular { self.length } else { 1 };
        Some(first as usize..first as usize + length)
    }

    /// How many blocks a transfer moves.
    pub fn blocks(&self) -> usize {
        self.parameter.max(1) as usize
    }

    /// The orders that may come straight after this one at `place`, leaving aside returns.
    pub fn successors(&self, place: usize) -> impl Iterator<Item = usize> + use<> {
        let function = self.function();
        let goes_on = match function {
            Function::Finish | Function::Leave | Function::Enter => false,
            _ => function.branches() || self.jump.is_none(),
        };
        goes_on.then_some(place + 1).into_iter().chain(self.jump)
    }
}
