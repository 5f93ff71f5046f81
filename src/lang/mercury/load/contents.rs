//! What goes inside a chapter: directives, numbers, labels and instructions.

use super::{Loader, Printed};
use crate::lang::mercury::chapter::{Chapter, Instruction, MASTER};
use crate::lang::mercury::estimate::{self, CHAPTER_REGISTERS, DOUBLE_LENGTH_REGISTERS};
use crate::lang::mercury::fault::Fault;
use crate::lang::mercury::store::{Letter, MAIN_VARIABLES};
use crate::lang::mercury::syntax::{Item, Label, Routine, Statement};
use crate::lang::{Diagnostic, Span};

/// The manual gives no limits for faults 4 and 5, so these are inferred and only warned of.
const MOST_CHARACTERS: usize = 128;
const MOST_REGISTERS: u32 = 128;

impl Loader<'_> {
    /// Changes the open chapter, and reports what that finds.
    fn amend(&mut self, span: Span, change: impl FnOnce(&mut Chapter) -> Option<Diagnostic>) {
        if let Some(found) = self.open.as_mut().and_then(|open| change(&mut open.chapter)) {
            self.report(found, span);
        }
    }

    pub(super) fn set_label(&mut self, label: Label, span: Span, item: &Item) {
        if !matches!(item, Item::Instruction(_) | Item::Nothing) {
            self.report(Diagnostic::error("only an instruction can have a label"), span);
        }
        let library = self.open.as_ref().and_then(|open| open.library?.auxiliary.as_ref());
        self.amend(span, |chapter| {
            if !chapter.labels.contains_key(&label) {
                chapter.labels.insert(label, chapter.instructions.len());
                return None;
            }
            let error =
                Fault::LabelSetTwice.error(format!("{} already has label {label}", chapter.name()));
            Some(match library {
                Some(room) => {
                    error.noting(format!("this auxiliary sequence has 3 to {}", room.last_label))
                }
                None => error,
            })
        });
    }

    pub(super) fn allot(&mut self, letter: Letter, last_suffix: i32, span: Span) {
        let Some(open) = &mut self.open else { return };
        if let Some(left) = open.resizing.checked_sub(1) {
            open.resizing = left;
            return;
        }
        let library = open.library.and_then(|library| library.auxiliary.as_ref());
        let variables = open.variables;
        if library.is_some_and(|room| room.shared.contains(&letter)) {
            let message = format!("this hides the `{}` of the library programme", letter.glyph());
            self.report(Diagnostic::warning(message), span);
        }
        self.amend(span, |chapter| {
            let before = chapter.directives.allotted;
            chapter.directives.allot(letter, last_suffix);
            let total = chapter.directives.allotted;
            (before <= MAIN_VARIABLES && total > MAIN_VARIABLES).then(|| {
                let error =
                    Fault::TooManyVariables.error(format!("they come to {total} variables"));
                error.noting(match library {
                    Some(_) => format!("this auxiliary sequence may have {variables}"),
                    None => "suffixes start from 0, so `a → 99` takes 100".to_owned(),
                })
            })
        });
    }

    /// `variables N` (Part 1). `variables 0` is explained in Part 4.
    pub(super) fn copy_directives(&mut self, number: u8, span: Span) {
        let Some(open) = &self.open else { return };
        let (drum, programme) = (&self.drum, open.chapter.programme);
        let read = &drum.chapters[self.load.first_chapter..];
        let earlier = match number {
            0 if programme == MASTER => drum.find(MASTER, 0).map(|at| &drum.chapters[at]),
            0 => read.iter().rfind(|chapter| chapter.programme != programme),
            _ => drum.find(drum.home_of(&open.chapter), number).map(|at| &drum.chapters[at]),
        };
        let directives = earlier.map(|chapter| chapter.directives.clone());
        self.amend(span, |chapter| match directives {
            Some(directives) => {
                chapter.directives = directives;
                None
            }
            None => {
                Some(Fault::DirectiveNotSet.error(format!("no chapter {number} has come before")))
            }
        });
    }

    pub(super) fn double_length(&mut self, span: Span) {
        self.amend(span, |chapter| {
            if !std::mem::replace(&mut chapter.has_double_length, true) {
                chapter.take_registers(DOUBLE_LENGTH_REGISTERS);
            }
            let message = "`double length` goes before the first instruction of its chapter";
            (!chapter.own().is_empty()).then(|| Diagnostic::error(message))
        });
    }

    pub(super) fn add_numbers(&mut self, words: &[i16], is_long: bool, span: Span) {
        self.amend(span, |chapter| {
            if !chapter.instructions.is_empty() {
                let message = "numbers go before the first instruction of a chapter";
                return Some(Diagnostic::error(message).noting("data go after the last `close`"));
            }
            let before = chapter.numbers.len();
            if is_long {
                chapter.numbers.resize(before.next_multiple_of(words.len()), 0);
            }
            chapter.numbers.extend(words);
            chapter.take_registers((chapter.numbers.len().div_ceil(2) - before.div_ceil(2)) as u32);
            None
        });
    }

    pub(super) fn add_quickies(&mut self, routines: &[Routine]) {
        if let Some(open) = &mut self.open {
            routines.iter().for_each(|&routine| open.chapter.add_quicky(routine));
        }
    }

    pub(super) fn print_space(&mut self, span: Span) {
        self.load.printed.extend(self.open.as_ref().map(|open| Printed::SpaceAvailable {
            chapter: open.chapter.number,
            registers: open.chapter.free_registers(),
            span,
        }));
    }

    pub(super) fn add_instruction(&mut self, mut instruction: Instruction) {
        let Some(open) = &mut self.open else { return };
        instruction.is_in_cycle = open.cycles > 0;
        match instruction.statement {
            Statement::Cycle(_) => open.cycles += 1,
            Statement::Repeat => open.cycles = open.cycles.saturating_sub(1),
            _ => {}
        }
        let chapter = &mut open.chapter;
        let (span, had_room) = (instruction.span, chapter.free_registers() >= 0);
        let registers = estimate::statement(&instruction.statement, &[]).registers;
        chapter.take_registers(registers);
        let mut found = Vec::new();
        let is_faulty = instruction.statement == Statement::Faulty;
        if chapter.number > 0
            && chapter.instructions.is_empty()
            && chapter.labels.is_empty()
            && !is_faulty
        {
            found.push(Fault::FirstUnlabelled.error(format!("{} starts here", chapter.name())));
        }
        if matches!(&instruction.statement, Statement::Pairs(pairs) if pairs.is_double_length)
            && !std::mem::replace(&mut chapter.has_double_length, true)
        {
            let message = format!("{} needs the directive `double length`", chapter.name());
            found.push(Diagnostic::error(message));
        }
        if !self.is_built_in && !is_faulty {
            found.extend(size_warning(&instruction, registers));
            if had_room && chapter.free_registers() < 0 {
                let name = chapter.name();
                let detail =
                    format!("{name} outgrows its {CHAPTER_REGISTERS} registers about here");
                found.push(Fault::ChapterOverflow.warning(detail).noting("this is an estimate"));
            }
        }
        chapter.instructions.push(instruction);
        self.load.diagnostics.extend(found.into_iter().map(|found| found.at(span)));
    }
}

fn size_warning(instruction: &Instruction, registers: u32) -> Option<Diagnostic> {
    let characters = instruction.text.chars().count();
    let warning = if characters > MOST_CHARACTERS {
        Fault::TooManyCharacters.warning(format!("it has {characters} characters"))
    } else if registers > MOST_REGISTERS && !matches!(instruction.statement, Statement::Caption(_))
    {
        Fault::TooManyRegisters.warning(format!("it takes about {registers} registers"))
    } else {
        return None;
    };
    Some(warning.noting("the true limit is not known"))
}
