//! A sound programme as a deck of code words.

use std::collections::BTreeMap;

use super::{
    BEFORE_T1, BEFORE_X1, COUNT_IN_PARAMETER, DIRECTORY_FIELDS, DIRECTORY_WORDS, FIELD, FINISH,
    HIGH_DIGIT, PARAMETER, ROWS, Recoded, STOP, SUBROUTINE, WORD_DIGITS, Word, holds_number,
};
use crate::code::holes::row_hole;
use crate::lang::Diagnostic;
use crate::lang::alphacode::number::{Decimal, Number};
use crate::lang::alphacode::syntax::{A, B, C, Function, Instruction, Letter, Name, Role, Stop};
use crate::lang::deuce_family::{card_of_text, numbered};
use crate::medium::Piece;

/// The addresses of references, subroutines and parameters.
type Directory = BTreeMap<Name, u32>;

pub(in crate::lang::alphacode) fn assemble(
    instructions: &[Instruction],
) -> Result<Vec<Piece>, Diagnostic> {
    let (directory, addresses) = allot(instructions);
    let entry = |number: u32| -> u32 {
        let address = |letter| directory.get(&Name::new(letter, number)).copied().unwrap_or(0);
        DIRECTORY_FIELDS.iter().map(|&(letter, shift)| address(letter) << shift).sum()
    };
    let mut pairs = Vec::new();
    for (instruction, address) in instructions.iter().zip(addresses) {
        pairs.resize(address as usize - 1, PARAMETER);
        pairs.push(pair(instruction, address, &directory)?);
        if let Some((digits, exponent)) =
            instruction.constant.map(|it| Decimal::written(it).parts())
        {
            pairs.push([(address + 1) | (exponent << HIGH_DIGIT) as u32, digits as u32]);
        }
    }
    let words: Vec<u32> = (0..DIRECTORY_WORDS as u32).map(entry).chain(pairs.concat()).collect();
    Ok((1..).zip(words.chunks(ROWS)).map(|(number, words)| card(words, number)).collect())
}

/// A constant or a new parameter takes the pair after the instruction that brings it in.
fn allot(instructions: &[Instruction]) -> (Directory, Vec<u32>) {
    let (mut directory, mut addresses, mut last) = (Directory::new(), Vec::new(), 0);
    for instruction in instructions {
        last += 1;
        addresses.push(last);
        directory.extend(instruction.label.map(|label| (label, last)));
        last += u32::from(instruction.takes_constant());
        for number in instruction.parameters() {
            directory.entry(Name::new(Letter::N, number)).or_insert_with(|| {
                last += 1;
                last
            });
        }
    }
    (directory, addresses)
}

fn pair(
    instruction: &Instruction,
    own: u32,
    directory: &Directory,
) -> Result<[u32; 2], Diagnostic> {
    match instruction.function() {
        Function::Stop => return Ok(STOP),
        Function::Finish => return Ok(FINISH),
        Function::Subroutine => return Ok(SUBROUTINE),
        _ => {}
    }
    let field = |name: Name, role: Role| match name.letter {
        _ if name.number == 0 => 0,
        Letter::Plain if holds_number(role) => name.number,
        Letter::Plain => FIELD,
        Letter::X => BEFORE_X1 + name.number,
        Letter::T => BEFORE_T1 + name.number,
        _ => directory.get(&name).copied().unwrap_or(0),
    };
    let roles = instruction.form.roles;
    let [a, mut b, c] = [A, B, C].map(|column| field(instruction.operands[column], roles[column]));
    if c > FIELD {
        let fault = Diagnostic::error("a code word has no room for a constant above 4095");
        return Err(fault.at(instruction.spans.operands[C]));
    }
    let mut code = recoded(instruction).map_or(instruction.form.code, |recoded| recoded as u32);
    if instruction.takes_constant() {
        (code, b) = (0, own + 1);
    }
    let is_counted = roles[B] == Role::Amount && instruction.operands[B].letter == Letter::N;
    let is_standard = instruction.function() == Function::Results && instruction.target.is_none();
    let first = Word {
        low: a,
        high: c,
        code,
        p31: instruction.punches,
        p32: instruction.stop == Some(Stop::Optional),
    };
    let second = Word {
        low: b,
        high: instruction.target.map_or(is_standard.into(), |name| field(name, Role::Number)),
        code: if is_counted { COUNT_IN_PARAMETER } else { 0 },
        p31: instruction.is_on_parameters(),
        p32: instruction.stop == Some(Stop::Always),
    };
    Ok([first.packed(), second.packed()])
}

fn recoded(instruction: &Instruction) -> Option<Recoded> {
    use Letter::{N, S, T, X};
    let [a, b, c] = instruction.operands.map(|name| name.letter);
    Some(match (instruction.function(), instruction.target.map(|name| name.letter)) {
        (Function::Moved, _) if a != N && b == N => Recoded::VariableFromParameter,
        (Function::Moved, _) if a == N && matches!(b, X | T) => Recoded::ParameterFromVariable,
        (Function::Divided, _) if a == N => Recoded::ParameterDivided,
        (Function::UpTo, _) if c == N => Recoded::CountToParameter,
        (Function::Jump, Some(N)) => Recoded::JumpThroughParameter,
        (Function::Jump, Some(S)) => Recoded::JumpToSubroutine,
        _ => return None,
    })
}

/// A word a row in columns 1-32, with P1 on the left.
fn card(words: &[u32], number: u32) -> Piece {
    let mut card = card_of_text(&numbered(String::new(), Some(number)));
    for (digit, column) in card.values[..WORD_DIGITS].iter_mut().enumerate() {
        let punched = words.iter().enumerate().filter(|(_, word)| *word >> digit & 1 == 1);
        *column = punched.map(|(row, _)| row_hole(row)).sum();
    }
    card
}
