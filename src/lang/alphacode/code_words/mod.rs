//! The binary code words that the assembler punches (section 7.1.2).
//!
//! Nine cards of directory come first, then a pair of words for each address from 1. The manual
//! gives the fields of a pair and the r numbers; the directory's layout, the addresses of variables
//! and the use of the marking are inferred.

mod assemble;
mod disassemble;

use super::syntax::{AUXILIARIES, Function, Letter, Role, VARIABLES};

pub(super) use assemble::assemble;
pub(super) use disassemble::{is_deck, read};

const ROWS: usize = 12;
const WORD_DIGITS: usize = 32;
const DIRECTORY_WORDS: usize = 9 * ROWS;
/// Word n of the directory has the addresses of Rn, Nn and Sn, nine digits each from these.
const DIRECTORY_FIELDS: [(Letter, u32); 3] = [(Letter::R, 0), (Letter::N, 12), (Letter::S, 22)];
const DIRECTORY_FIELD: u32 = 0x1ff;

/// An operand's field, which full of ones is the constant 1.
const FIELD: u32 = 0xfff;
/// Where the second operand and the function begin in a word, from 0.
const HIGH_DIGIT: usize = 12;
const CODE_DIGIT: usize = 24;
/// X1 is the first pair of track 2/0, and T1 follows the last X.
const BEFORE_X1: u32 = 511;
const BEFORE_T1: u32 = BEFORE_X1 + VARIABLES;
const LAST_T: u32 = BEFORE_T1 + AUXILIARIES;

const ONES: u32 = u32::MAX;
const STOP: [u32; 2] = [ONES, ONES];
const FINISH: [u32; 2] = [ONES, 0];
const SUBROUTINE: [u32; 2] = [0, 0];
const PARAMETER: [u32; 2] = [0, 1];
/// The marking where the count of DATA or RESULTS is in a parameter.
const COUNT_IN_PARAMETER: u32 = 1;

/// The forms that get an r of their own, with the function that they are forms of.
#[derive(Clone, Copy, PartialEq)]
enum Recoded {
    VariableFromParameter = 14,
    CountToParameter = 15,
    ParameterDivided = 16,
    ParameterFromVariable = 17,
    JumpThroughParameter = 18,
    JumpToSubroutine = 19,
}

const RECODED: [(Recoded, Function); 6] = [
    (Recoded::VariableFromParameter, Function::Moved),
    (Recoded::CountToParameter, Function::UpTo),
    (Recoded::ParameterDivided, Function::Divided),
    (Recoded::ParameterFromVariable, Function::Moved),
    (Recoded::JumpThroughParameter, Function::Jump),
    (Recoded::JumpToSubroutine, Function::Jump),
];

/// Whether a column holds a number as itself, and not an address.
fn holds_number(role: Role) -> bool {
    matches!(role, Role::Unused | Role::Number | Role::Amount | Role::Batch | Role::Constant)
}

/// The fields of one word: A, C, r, P and O in the first; B, D, marking, F and S in the second.
struct Word {
    low: u32,
    high: u32,
    code: u32,
    p31: bool,
    p32: bool,
}

impl Word {
    fn packed(&self) -> u32 {
        let flags = u32::from(self.p31) << 30 | u32::from(self.p32) << 31;
        self.low | self.high << HIGH_DIGIT | self.code << CODE_DIGIT | flags
    }

    fn unpacked(word: u32) -> Self {
        Self {
            low: word & FIELD,
            high: word >> HIGH_DIGIT & FIELD,
            code: word >> CODE_DIGIT & 0x3f,
            p31: word >> 30 & 1 == 1,
            p32: word >> 31 == 1,
        }
    }
}
