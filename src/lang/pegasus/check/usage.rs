//! What a programme reads, sets and jumps to, for the checks that need all of it.

use std::collections::{BTreeMap, BTreeSet};

use crate::lang::Diagnostic;
use crate::lang::pegasus::syntax::{
    Count, Exit, Frames, Input, Instruction, Operand, Operation, ReaderName, Value,
};
use crate::lang::pegasus::tape::Tape;

/// `v` or `n`, and its number.
type Name = (char, usize);

#[derive(Default)]
pub(super) struct Usage {
    /// Each with the first place where it is read.
    read: BTreeMap<Name, Frames>,
    set: BTreeSet<Name>,
    /// For each letter, the lowest number from which an instruction may set any.
    set_from: BTreeMap<char, usize>,
    /// Each label that is named, after the address of the instruction that names it (None in a
    /// past interlude), so that one which ALTER replaces can be dropped.
    pub labels: Vec<(Option<usize>, usize, Frames)>,
    pub reads_data: bool,
    pub reads_programme: bool,
    pub overlays: bool,
    pub calls_initial_orders: bool,
    pub leaves_autocode: bool,
    /// Whether any instruction can end the run or wait for tape.
    pub can_end: bool,
}

impl Usage {
    pub fn note(&mut self, instruction: &Instruction, address: usize, frames: &Frames) {
        match instruction {
            Instruction::Assign(assigned) => {
                self.sets(&assigned.target, Some(1));
                self.reads(&assigned.first);
                if let Operation::Arithmetic(_, second) = &assigned.operation {
                    self.reads(second);
                }
            }
            Instruction::Input(input) => self.input(input),
            Instruction::Print { value, style } => {
                [value, style].into_iter().for_each(|operand| self.reads(operand))
            }
            Instruction::Jump { label, condition } => {
                self.names_label(label, address);
                for (_, side) in condition.iter().flat_map(|condition| &condition.sides) {
                    self.reads(side);
                }
                if condition.as_ref().is_some_and(|test| test.is_approximate()) {
                    self.read.entry(('n', 0)).or_insert(frames.clone());
                }
            }
            Instruction::ReadMore(position) => {
                self.reads_programme = true;
                if let Some(position) = position {
                    self.overlays = true;
                    self.names_label(&position.label, address);
                    position.after.iter().for_each(|after| self.reads(after));
                }
            }
            Instruction::Exit(exit, _) => {
                self.leaves_autocode = true;
                self.calls_initial_orders |= *exit == Exit::InitialOrders;
            }
            Instruction::Faulty(target) => {
                self.reads_data = true;
                target.iter().for_each(|target| self.sets(target, Some(1)));
            }
            Instruction::Stop | Instruction::Text(_) => {}
        }
        self.can_end |= !matches!(
            instruction,
            Instruction::Assign(_)
                | Instruction::Print { .. }
                | Instruction::Jump { .. }
                | Instruction::Text(_)
        );
    }

    fn input(&mut self, input: &Input) {
        self.reads_data |= input.reader == ReaderName::Main;
        self.set.insert(('n', 0));
        let count = match &input.count {
            Count::One => Some(1),
            Count::UpToL => None,
            Count::Given(count) => {
                self.reads(count);
                count.integer()
            }
        };
        self.sets(&input.target, count);
    }

    fn names_label(&mut self, label: &Operand, address: usize) {
        self.reads(label);
        self.labels
            .extend(label.integer().map(|named| (Some(address), named, label.frames.clone())));
    }

    fn reads(&mut self, operand: &Operand) {
        let name = match operand.value {
            Value::Variable(number) => ('v', usize::from(number)),
            Value::Index(index) | Value::Modified { index, .. } => ('n', usize::from(index)),
            Value::Integer(_) | Value::Decimal(_) => return,
        };
        self.read.entry(name).or_insert(operand.frames.clone());
    }

    /// `count` numbers from `target` on are set, or an unknown number of them.
    fn sets(&mut self, target: &Operand, count: Option<usize>) {
        let (letter, first, count) = match target.value {
            Value::Variable(number) => ('v', usize::from(number), count),
            Value::Index(index) => ('n', usize::from(index), count),
            Value::Modified { offset, .. } => {
                self.reads(target);
                ('v', usize::try_from(offset).unwrap_or(0), None)
            }
            Value::Integer(_) | Value::Decimal(_) => return,
        };
        match count {
            Some(count) => self.set.extend((first..first + count).map(|number| (letter, number))),
            None => {
                let lowest = self.set_from.entry(letter).or_insert(first);
                *lowest = first.min(*lowest);
            }
        }
    }

    /// A warning for each variable or index that is read but never set, with its first frame.
    pub fn never_set<'a>(&'a self, tape: &'a Tape) -> impl Iterator<Item = (usize, Diagnostic)> {
        let is_set = |&(letter, number): &Name| {
            self.leaves_autocode
                || self.set.contains(&(letter, number))
                || self.set_from.get(&letter).is_some_and(|&lowest| lowest <= number)
        };
        self.read.iter().filter(move |(name, _)| !is_set(name)).map(|((letter, number), frames)| {
            let warning = tape.warning(frames, format!("{letter}{number} is read but never set"));
            let note = "it is taken as 0; the real store held whatever was left in it";
            (frames.start, warning.noting(note))
        })
    }
}
