//! An instruction, and what its function takes (section 2).

use std::fmt;

use crate::lang::Span;
use crate::lang::common::operation::Relation;
use crate::lang::deuce_family::Figures;

// The limits of section 8.
pub(super) const VARIABLES: u32 = 2383;
pub(super) const PARAMETERS: u32 = 63;
pub(super) const AUXILIARIES: u32 = 8;
pub(super) const REFERENCES: u32 = 99;
pub(super) const SUBROUTINES: u32 = 27;
pub(super) const MOST_TURNS: u32 = 4095;
pub(super) const MOST_BATCH: u32 = 999;
pub(super) const MOST_WORD_PAIRS: usize = 511;
pub(super) const MOST_PARAMETER: i64 = 2_000_000_000;

/// A card has four columns for an operand's number.
const MOST_PLAIN: u32 = 9999;

/// The operand columns, as indices.
pub(super) const A: usize = 0;
pub(super) const B: usize = 1;
pub(super) const C: usize = 2;
pub(super) const COLUMN_NAMES: [char; 3] = ['A', 'B', 'C'];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Letter {
    /// A number that stands for itself.
    Plain,
    X,
    N,
    T,
    R,
    S,
}

/// An operand or a reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Name {
    pub letter: Letter,
    pub number: u32,
}

impl Letter {
    pub fn of(glyph: char) -> Option<Self> {
        Some(match glyph.to_ascii_uppercase() {
            'X' => Self::X,
            'N' => Self::N,
            'T' => Self::T,
            'R' => Self::R,
            'S' => Self::S,
            _ => return None,
        })
    }

    /// As a card has it.
    pub fn glyph(self) -> char {
        ['0', 'X', 'N', 'T', 'R', 'S'][self as usize]
    }

    pub fn highest(self) -> u32 {
        [MOST_PLAIN, VARIABLES, PARAMETERS, AUXILIARIES, REFERENCES, SUBROUTINES][self as usize]
    }
}

impl Name {
    /// What an unused column holds.
    pub const ZERO: Self = Self::new(Letter::Plain, 0);
    pub const ONE: Self = Self::new(Letter::Plain, 1);

    pub const fn new(letter: Letter, number: u32) -> Self {
        Self { letter, number }
    }

    /// Reads `X33`, `x_33` or `10`, and `XO` and `NO` as the manual's typist has X0 and N0. A vast
    /// number is kept vast, for the checks to refuse.
    pub fn parse(word: &str) -> Option<Self> {
        let letter = word.chars().next().and_then(Letter::of);
        if matches!(word, "XO" | "xO" | "xo" | "NO") {
            return Some(Self::new(letter?, 0));
        }
        let digits = letter.map_or(word, |_| word[1..].trim_start_matches(['_', ' ']));
        let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        is_number
            .then(|| Self::new(letter.unwrap_or(Letter::Plain), digits.parse().unwrap_or(u32::MAX)))
    }

    /// Whether it is 0, X0 or N0.
    pub fn is_zero(self) -> bool {
        self.number == 0 && matches!(self.letter, Letter::Plain | Letter::X | Letter::N)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.letter {
            Letter::Plain => write!(f, "{}", self.number),
            letter => write!(f, "{}{}", letter.glyph(), self.number),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Function {
    Moved,
    Plus,
    Minus,
    Multiplied,
    Divided,
    Maximum,
    Modulus,
    Of(Elementary),
    Compare(Relation),
    Jump,
    UpTo,
    Constant,
    Modify,
    Stop,
    Finish,
    Buzz,
    Subroutine,
    EndOf,
    Data,
    Results,
    Series,
    Graph,
    Integral,
    Equations,
    /// Of a line that could not be read.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Elementary {
    Root,
    Log,
    Exp,
    Sin,
    Cos,
    Tan,
    Arcsin,
    Arccos,
    Arctan,
    Sinh,
    Cosh,
    Tanh,
    Arsinh,
    Arcosh,
    Artanh,
}

/// What a function takes in one of the columns A, B and C.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    Unused,
    Result,
    /// A variable, a parameter, 0 or 1.
    Value,
    /// A number that stands for itself.
    Number,
    /// A number or a parameter.
    Amount,
    Batch,
    Counter,
    Modifier,
    /// The first of a run of variables.
    Table,
    /// What is read or punched.
    Cards,
    Constant,
}

/// What a function takes in column D.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Target {
    Nothing,
    Reference,
    Subroutine,
    /// A reference, a subroutine or a parameter.
    Anywhere,
    Type,
}

#[derive(Debug)]
pub(super) struct Form {
    pub function: Function,
    /// Its r number.
    pub code: u32,
    pub word: &'static str,
    pub roles: [Role; 3],
    pub target: Target,
    /// For a listing: `a` to `d` after `$` are the columns, and `$f` the function word.
    pub wording: &'static str,
}

/// How many letters of the function word a card has.
pub(super) const PUNCHED_LETTERS: usize = 6;

impl Form {
    pub fn punched_word(&self) -> &'static str {
        &self.word[..self.word.len().min(PUNCHED_LETTERS)]
    }
}

impl Role {
    /// Whether a typed instruction may leave it out.
    pub fn is_optional(self) -> bool {
        matches!(self, Self::Unused | Self::Batch | Self::Modifier)
    }
}

/// The marks S and O.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Stop {
    Always,
    Optional,
}

#[derive(Clone, Debug)]
pub(super) struct Instruction {
    pub form: &'static Form,
    /// Column R.
    pub label: Option<Name>,
    pub operands: [Name; 3],
    /// Column D.
    pub target: Option<Name>,
    /// The mark P.
    pub punches: bool,
    pub stop: Option<Stop>,
    /// Of `Xa is the CONSTANT`.
    pub constant: Option<Figures>,
    pub spans: Spans,
    pub origin: Origin,
    /// Whether it was read without a fault.
    pub is_whole: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Origin {
    Card(usize),
    /// With its number in a sheet's column Nr.
    Typed(Option<u32>),
    CodeWord,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Spans {
    pub whole: Span,
    pub label: Span,
    pub operands: [Span; 3],
    pub target: Span,
}

impl Instruction {
    pub fn new(form: &'static Form, span: Span, origin: Origin) -> Self {
        Self {
            form,
            label: None,
            operands: [Name::ZERO; 3],
            target: None,
            punches: false,
            stop: None,
            constant: None,
            spans: Spans { whole: span, label: span, operands: [span; 3], target: span },
            origin,
            is_whole: true,
        }
    }

    pub fn function(&self) -> Function {
        self.form.function
    }

    /// Whether it works on parameters and not on variables.
    pub fn is_on_parameters(&self) -> bool {
        let columns = self.operands.iter().zip(self.form.roles);
        let mut values =
            columns.filter(|(_, role)| matches!(role, Role::Result | Role::Value | Role::Cards));
        values
            .find(|(name, _)| name.letter != Letter::Plain)
            .is_some_and(|it| it.0.letter == Letter::N)
    }

    pub fn takes_constant(&self) -> bool {
        self.function() == Function::Constant && self.operands[A].letter != Letter::N
    }

    /// Whether MODIFY has anything to add to in this column.
    pub fn is_modifiable(&self, column: usize) -> bool {
        match self.form.roles[column] {
            Role::Unused => false,
            Role::Value | Role::Modifier => self.operands[column] != Name::ONE,
            Role::Constant => !self.takes_constant(),
            _ => true,
        }
    }

    /// The numbers of the parameters that it names, but for N0.
    pub fn parameters(&self) -> impl Iterator<Item = u32> {
        let names = self.operands.into_iter().chain(self.target);
        names.filter(|name| name.letter == Letter::N && name.number > 0).map(|name| name.number)
    }

    /// How many variables from column C it uses, where column B is `amount`.
    pub fn extent(&self, amount: u64) -> u64 {
        match self.function() {
            Function::Data | Function::Results => amount,
            Function::Series => amount + 1,
            Function::Integral => amount + 2,
            Function::Graph => 2 * amount + 1,
            Function::Equations => 3 * amount + 2,
            _ => 1,
        }
    }
}
