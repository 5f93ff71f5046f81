//! Checks one instruction against its function's form (section 9) and the limits of section 8.

use crate::lang::alphacode::parse::field_start;
use crate::lang::alphacode::syntax::{
    A, B, C, COLUMN_NAMES, Function, Instruction, Letter, MOST_BATCH, MOST_TURNS, Name, Origin,
    Role, Target,
};
use crate::lang::{Diagnostic, Span};

/// An error in a part of an instruction, which on a card is named by card and column.
pub(super) fn error(instruction: &Instruction, part: Span, cause: String) -> Diagnostic {
    let message = match instruction.origin {
        Origin::Card(card) => {
            format!("card {card}, column {}: {cause}", field_start(instruction, part))
        }
        _ => cause,
    };
    Diagnostic::error(message).at(part)
}

/// What keeps an instruction from being one of the 61 forms.
pub(in crate::lang::alphacode) fn faults_of_form(instruction: &Instruction) -> Vec<Diagnostic> {
    let spans = &instruction.spans;
    let operands = [A, B, C].map(|at| (spans.operands[at], operand_fault(instruction, at)));
    let others =
        [(spans.label, label_fault(instruction)), (spans.target, target_fault(instruction))];
    let faults = operands.into_iter().chain(others);
    faults.filter_map(|(span, cause)| Some(error(instruction, span, cause?))).collect()
}

fn range_fault(name: Name) -> Option<String> {
    let (letter, highest) = (name.letter, name.letter.highest());
    let lowest = u32::from(matches!(letter, Letter::T | Letter::S));
    let [first, last] = [lowest, highest].map(|number| Name::new(letter, number));
    (!(lowest..=highest).contains(&name.number))
        .then(|| format!("{name} is outside {first} to {last}"))
}

fn operand_fault(instruction: &Instruction, column: usize) -> Option<String> {
    use Letter::{N, Plain, T, X};
    let (form, name) = (instruction.form, instruction.operands[column]);
    let Name { letter, number } = name;
    let is_on_parameters = instruction.is_on_parameters();
    let has_parameter_form = !matches!(
        form.function,
        Function::Of(_)
            | Function::Modulus
            | Function::Series
            | Function::Graph
            | Function::Integral
    );
    let (fits, expected) = match form.roles[column] {
        Role::Unused => (name.is_zero(), "nothing"),
        Role::Result if has_parameter_form => (matches!(letter, X | T | N), "X, T or N"),
        Role::Result | Role::Table => (matches!(letter, X | T), "a variable (X or T)"),
        Role::Value if letter == Plain => (number <= 1, "no constant but 0 or 1 (see CONSTANT)"),
        Role::Value if form.function == Function::Moved => {
            (matches!(letter, X | T | N), "X, T or N")
        }
        Role::Value if is_on_parameters && has_parameter_form => {
            (letter == N || name.is_zero(), "a parameter (N), like its other operands")
        }
        Role::Value => (matches!(letter, X | T) || name.is_zero(), "a variable (X or T)"),
        Role::Number => (letter == Plain, "a number"),
        Role::Amount if form.function == Function::UpTo && letter == Plain => {
            ((1..=MOST_TURNS).contains(&number), "a count from 1 to 4095")
        }
        Role::Amount if is_on_parameters => {
            (name == Name::ONE, "1, as parameters go one at a time")
        }
        Role::Amount => (matches!(letter, Plain | N), "a number or a parameter (N)"),
        Role::Batch => (letter == Plain && number <= MOST_BATCH, "a batch number up to 999"),
        Role::Counter => (letter == N && number > 0, "a parameter (N1 to N63) to count in"),
        Role::Modifier => {
            (letter == N || name.is_zero() || name == Name::ONE && column != A, "a parameter (N)")
        }
        Role::Cards => (matches!(letter, X | N), "X or N"),
        Role::Constant if instruction.takes_constant() => (name.is_zero(), "nothing"),
        Role::Constant => (letter == Plain, "a whole number"),
    };
    if !fits {
        let column = COLUMN_NAMES[column];
        return Some(format!("{} takes in column {column} {expected}, not {name}", form.word));
    }
    range_fault(name).or_else(|| {
        let amount =
            Some(instruction.operands[B]).filter(|it| it.letter == Plain && column == C)?;
        let last = u64::from(number) + instruction.extent(amount.number.into()).checked_sub(1)?;
        let (glyph, highest) = (letter.glyph(), letter.highest());
        (last > highest.into()).then(|| {
            format!(
                "{} would use {name} to {glyph}{last}, but the last is {glyph}{highest}",
                form.word
            )
        })
    })
}

fn label_fault(instruction: &Instruction) -> Option<String> {
    let is_heading = instruction.function() == Function::Subroutine;
    match (instruction.label, is_heading) {
        (Some(name @ Name { letter: Letter::S, .. }), true) => range_fault(name),
        (_, true) => Some("SUBROUTINE needs its number, such as S1, in column R".to_owned()),
        (Some(Name { letter: Letter::R, number: 0 }), false) => {
            Some("R0 means the next instruction, and cannot be set".to_owned())
        }
        (Some(name @ Name { letter: Letter::R, .. }), false) => range_fault(name),
        (Some(name), false) => Some(format!("column R takes a reference number here, not {name}")),
        (None, false) => None,
    }
}

pub(super) fn target_fault(instruction: &Instruction) -> Option<String> {
    use Letter::{N, Plain, R, S};
    let (form, target) = (instruction.form, instruction.target);
    let letter = target.map(|name| name.letter);
    let is_none = target.is_none_or(|name| name.number == 0 && matches!(name.letter, Plain | R));
    let (fits, expected) = match form.target {
        Target::Nothing if form.function == Function::Constant => {
            (is_none, "nothing (by the addenda it does not jump)")
        }
        Target::Nothing => (is_none, "nothing"),
        Target::Reference => (letter == Some(R), "a reference, such as R1"),
        Target::Subroutine => (letter == Some(S), "a subroutine, such as S1"),
        Target::Anywhere => (matches!(letter, Some(R | S | N)), "R, S or N with a number"),
        Target::Type => {
            (target.is_none_or(|it| it == Name::ZERO || it == Name::ONE), "type 0 or 1")
        }
    };
    match target {
        _ if fits => target.and_then(range_fault),
        Some(name) => Some(format!("{} takes in column D {expected}, not {name}", form.word)),
        None => Some(format!("{} needs in column D {expected}", form.word)),
    }
}

pub(super) fn warning_of_form(instruction: &Instruction) -> Option<Diagnostic> {
    let [_, amount, constant] = instruction.operands;
    let doubt = match instruction.function() {
        Function::Series if amount == Name::ZERO => "a SERIES of no terms fails (0,21-21)",
        Function::Integral if amount == Name::ZERO => "an INTEGRAL of no steps fails (0,16-0)",
        Function::Graph if amount.number < 2 => "a GRAPH of fewer than two points fails (7,1-1)",
        Function::Constant if constant.number > MOST_TURNS => {
            "a code word has room only for a constant up to 4095"
        }
        _ if instruction.punches && instruction.form.roles[A] != Role::Result => {
            "this instruction has no result for the mark P to punch"
        }
        _ => return None,
    };
    Some(Diagnostic::warning(doubt).at(instruction.spans.whole))
}
