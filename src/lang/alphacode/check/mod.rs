//! The assembler's logical checks (section 7.1.3): what needs more than one instruction to show.

mod form;

use std::collections::{BTreeMap, BTreeSet};

use super::data;
use super::parse::Programme;
use super::syntax::{
    A, B, C, COLUMN_NAMES, Function, Instruction, Letter, MOST_WORD_PAIRS, Name, Role,
};
use crate::lang::deuce_family::Findings;
use crate::lang::{Diagnostic, Span};
use form::{error, target_fault, warning_of_form};

pub(super) use form::faults_of_form;

pub(super) fn check(programme: &mut Programme, end: Span) {
    let Programme { instructions, data, findings, .. } = programme;
    for instruction in instructions.iter().filter(|instruction| instruction.is_whole) {
        faults_of_form(instruction).into_iter().for_each(|fault| findings.add(fault));
        warning_of_form(instruction).into_iter().for_each(|doubt| findings.add(doubt));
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
        let is_jump =
            instruction.function() != Function::EndOf && target_fault(instruction).is_none();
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
                    findings.add_tolerated(error(instruction, spans.whole, cause.to_owned()));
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
            let numbers = if is_modified(column) { 0..u64::MAX } else { first..first + length };
            set.push((name.letter, numbers));
        }
    }
    let is_set = |name: &Name| {
        set.iter().any(|(letter, run)| *letter == name.letter && run.contains(&name.number.into()))
    };
    for (name, span) in read.into_iter().filter(|(name, _)| !is_set(name)) {
        let message = format!("{name} is never given a value, so it is zero");
        findings.add(Diagnostic::warning(message).at(span));
    }
}
