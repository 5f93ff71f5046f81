//! The assembler's logical checks (section 7.1.3), and the limits of section 8.

use std::collections::{BTreeMap, BTreeSet};

use super::data;
use super::parse::{Programme, field_start};
use super::syntax::{
    A, Aim, B, C, COLUMN_NAMES, Function, Instruction, Letter, MOST_BATCH, MOST_TURNS,
    MOST_WORD_PAIRS, Name, Origin, Role,
};
use crate::lang::deuce_family::Findings;
use crate::lang::{Diagnostic, Span};

pub(super) fn check(programme: &mut Programme, end: Span) {
    let Programme { instructions, data, findings, .. } = programme;
    for instruction in instructions.iter().filter(|instruction| instruction.is_whole) {
        faults_of_form(instruction).into_iter().for_each(|fault| findings.add(fault));
        doubts_of_form(instruction).into_iter().for_each(|doubt| findings.add(doubt));
    }
    check_references(instructions, findings);
    check_subroutines(instructions, findings);
    check_modifiers(instructions, findings);
    check_size(instructions, findings);
    if !instructions.iter().any(|instruction| instruction.function() == Function::Finish) {
        let span = instructions.last().map_or(end, |last| last.spans.whole);
        let fault = Diagnostic::error("the programme does not end with FINISH").at(span);
        findings.add(fault.noting("its last cards may be missing"));
    }
    if findings.first_error().is_none() {
        check_unset(instructions, findings);
    }
    data::check(data, findings);
}

/// An error in a part of an instruction, which on a card is named by card and column.
fn error(instruction: &Instruction, part: Span, cause: String) -> Diagnostic {
    let message = match instruction.origin {
        Origin::Card(card) => {
            format!("card {card}, column {}: {cause}", field_start(instruction, part))
        }
        _ => cause,
    };
    Diagnostic::error(message).at(part)
}

/// What keeps an instruction from being one of the 61 forms.
pub(super) fn faults_of_form(instruction: &Instruction) -> Vec<Diagnostic> {
    let spans = &instruction.spans;
    let operands = [A, B, C].map(|at| (spans.operands[at], operand_fault(instruction, at)));
    let others = [(spans.label, label_fault(instruction)), (spans.target, aim_fault(instruction))];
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

fn aim_fault(instruction: &Instruction) -> Option<String> {
    use Letter::{N, Plain, R, S};
    let (form, target) = (instruction.form, instruction.target);
    let letter = target.map(|name| name.letter);
    let is_none = target.is_none_or(|name| name.number == 0 && matches!(name.letter, Plain | R));
    let (fits, expected) = match form.aim {
        Aim::Nothing if form.function == Function::Constant => {
            (is_none, "nothing (by the addenda it does not jump)")
        }
        Aim::Nothing => (is_none, "nothing"),
        Aim::Reference => (letter == Some(R), "a reference, such as R1"),
        Aim::Subroutine => (letter == Some(S), "a subroutine, such as S1"),
        Aim::Anywhere => (matches!(letter, Some(R | S | N)), "R, S or N with a number"),
        Aim::Type => (target.is_none_or(|it| it == Name::ZERO || it == Name::ONE), "type 0 or 1"),
    };
    match target {
        _ if fits => target.and_then(range_fault),
        Some(name) => Some(format!("{} takes in column D {expected}, not {name}", form.word)),
        None => Some(format!("{} needs in column D {expected}", form.word)),
    }
}

fn doubts_of_form(instruction: &Instruction) -> Option<Diagnostic> {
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

/// The subroutine that each instruction is in.
fn owners(instructions: &[Instruction]) -> Vec<Option<Name>> {
    let mut open = None;
    let owner = |instruction: &Instruction| match instruction.function() {
        Function::Subroutine => {
            open = instruction.label;
            open
        }
        Function::EndOf => open.take(),
        _ => open,
    };
    instructions.iter().map(owner).collect()
}

fn check_references(instructions: &[Instruction], findings: &mut Findings) {
    let mut places = BTreeMap::new();
    for (place, instruction) in instructions.iter().enumerate() {
        let Some(label) = instruction.label else { continue };
        let first = *places.entry(label).or_insert(place);
        if first != place {
            let cause = format!("{label} is set twice; instruction {} has it too", first + 1);
            findings.add(error(instruction, instruction.spans.label, cause));
        }
    }
    let owners = owners(instructions);
    for (instruction, owner) in instructions.iter().zip(&owners).filter(|it| it.0.is_whole) {
        let is_named =
            |name: &Name| matches!(name.letter, Letter::R | Letter::S) && name.number > 0;
        let is_jump = instruction.function() != Function::EndOf && aim_fault(instruction).is_none();
        let Some(target) = instruction.target.filter(|name| is_named(name) && is_jump) else {
            continue;
        };
        let span = instruction.spans.target;
        let doubt = match places.get(&target).map(|&place| owners[place]) {
            None => {
                let kind = if target.letter == Letter::S { "subroutine" } else { "reference" };
                findings.add(error(instruction, span, format!("there is no {kind} {target}")));
                continue;
            }
            Some(other) if target.letter == Letter::S && other == *owner => {
                format!("{target} enters itself, and so loses its way back (0,18-14)")
            }
            Some(Some(other)) if target.letter == Letter::R && Some(other) != *owner => {
                format!(
                    "{target} is inside {other}, whose END OF fails unless it was entered (0,18-14)"
                )
            }
            Some(_) => continue,
        };
        findings.add(Diagnostic::warning(doubt).at(span));
    }
}

fn check_subroutines(instructions: &[Instruction], findings: &mut Findings) {
    let mut open: Option<&Instruction> = None;
    let unended = |heading: &Instruction| {
        error(heading, heading.spans.whole, "this SUBROUTINE has no END OF".to_owned())
    };
    for (place, instruction) in instructions.iter().enumerate() {
        let spans = &instruction.spans;
        match (instruction.function(), open) {
            (Function::Subroutine, Some(heading)) => findings.add(unended(heading)),
            (Function::Subroutine, None) => {
                let before = place.checked_sub(1).map(|before| instructions[before].function());
                if !matches!(before, Some(Function::Stop | Function::EndOf | Function::Unknown)) {
                    let cause = "STOP must stand between the main programme and its subroutines";
                    findings.add_passable(error(instruction, spans.whole, cause.to_owned()));
                }
            }
            (Function::EndOf, None) => {
                findings.add(error(instruction, spans.whole, "no SUBROUTINE is open here".into()));
            }
            (Function::EndOf, Some(heading)) => {
                if let Some((own, named)) =
                    heading.label.zip(instruction.target).filter(|it| it.0 != it.1)
                {
                    let cause = format!("this is the END OF {own}, not of {named}");
                    findings.add(error(instruction, spans.target, cause));
                }
            }
            _ => continue,
        }
        open = Some(instruction).filter(|it| it.function() == Function::Subroutine);
    }
    open.into_iter().for_each(|heading| findings.add(unended(heading)));
}

fn check_modifiers(instructions: &[Instruction], findings: &mut Findings) {
    for pair in instructions.windows(2).filter(|pair| pair[0].function() == Function::Modify) {
        let (modify, next) = (&pair[0], &pair[1]);
        let is_idle = |&at: &usize| !modify.operands[at].is_zero() && !next.is_modifiable(at);
        for column in [A, B, C].into_iter().filter(is_idle).filter(|_| next.is_whole) {
            let name = COLUMN_NAMES[column];
            let message = format!("the next instruction has nothing in column {name} to modify");
            findings.add(Diagnostic::warning(message).at(modify.spans.operands[column]));
        }
    }
}

/// Each instruction, parameter and X constant takes a pair of words (7.1.2, 8.4).
fn check_size(instructions: &[Instruction], findings: &mut Findings) {
    let (mut parameters, mut others) = (BTreeSet::new(), 0);
    for instruction in instructions {
        parameters.extend(instruction.parameters());
        others += 1 + usize::from(instruction.takes_constant());
        if others + parameters.len() > MOST_WORD_PAIRS {
            let cause = format!(
                "there is room for only {MOST_WORD_PAIRS} instructions, parameters and constants"
            );
            return findings.add(error(instruction, instruction.spans.whole, cause));
        }
    }
}

/// Warns of an operand that no instruction can have set, which is often a mispunch.
fn check_unset(instructions: &[Instruction], findings: &mut Findings) {
    let mut set = Vec::new();
    let mut read = BTreeMap::new();
    for (place, instruction) in instructions.iter().enumerate() {
        let before = instructions[..place].last().filter(|it| it.function() == Function::Modify);
        let is_modified = |at: usize| before.is_some_and(|modify| !modify.operands[at].is_zero());
        let amount = instruction.operands[B];
        for (column, name) in instruction.operands.into_iter().enumerate() {
            let is_open = is_modified(B) || amount.letter == Letter::N;
            let length = match (instruction.form.roles[column], instruction.function()) {
                (Role::Result | Role::Counter, _) => 1,
                (Role::Cards, Function::Data) | (Role::Table, Function::Equations) => {
                    instruction.extent(if is_open { u32::MAX } else { amount.number }.into())
                }
                _ => {
                    if name.letter != Letter::Plain && name.number > 0 && !is_modified(column) {
                        read.entry(name).or_insert(instruction.spans.operands[column]);
                    }
                    continue;
                }
            };
            let first = u64::from(name.number);
            set.push((
                name.letter,
                if is_modified(column) { 0..u64::MAX } else { first..first + length },
            ));
        }
    }
    for (name, span) in read {
        if !set
            .iter()
            .any(|(letter, run)| *letter == name.letter && run.contains(&name.number.into()))
        {
            let message = format!("{name} is never given a value, so it is zero");
            findings.add(Diagnostic::warning(message).at(span));
        }
    }
}
