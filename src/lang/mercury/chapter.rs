//! Chapters as they are read, and the drum that holds them.

use std::collections::BTreeMap;

use super::estimate::CHAPTER_REGISTERS;
use super::fault::Fault;
use super::library::{self, Reserved};
use super::store::Directives;
use super::syntax::{Entry, Label, Mention, Routine, Statement};
use crate::lang::{Diagnostic, Span};

/// The number of the chapters that have no `programme` heading, and of chapter 0.
pub(super) const MASTER: u16 = 0;

pub(super) struct Instruction {
    pub statement: Statement,
    pub span: Span,
    pub mentions: Vec<Mention>,
    /// As the trace shows it.
    pub text: String,
    pub is_in_cycle: bool,
}

pub(super) struct Chapter {
    pub programme: u16,
    pub number: u8,
    pub heading: Span,
    pub close: Option<Span>,
    pub directives: Directives,
    pub instructions: Vec<Instruction>,
    /// How many of the instructions, from the first, belong to a built-in programme.
    pub built_in: usize,
    /// What the user's instructions must leave to the built-in programme that they are part of.
    pub reserved: Option<&'static Reserved>,
    pub labels: BTreeMap<Label, usize>,
    /// The short words at the head of the chapter.
    pub numbers: Vec<i16>,
    pub has_double_length: bool,
    /// Those for which there is room.
    pub quickies: Vec<Routine>,
    /// Estimated.
    pub registers: u32,
}

impl Chapter {
    pub fn new(programme: u16, number: u8, heading: Span) -> Self {
        Self {
            programme,
            number,
            heading,
            close: None,
            directives: Directives::default(),
            instructions: Vec::new(),
            built_in: 0,
            reserved: None,
            labels: BTreeMap::new(),
            numbers: Vec::new(),
            has_double_length: false,
            quickies: Vec::new(),
            registers: 0,
        }
    }

    pub fn name(&self) -> String {
        chapter_name(self.programme, self.number)
    }

    /// The instructions that came from the user's tape.
    pub fn own(&self) -> &[Instruction] {
        &self.instructions[self.built_in..]
    }

    /// Its `close`, or what comes last where that is only implied.
    pub fn ending(&self) -> Span {
        self.close.or(self.own().last().map(|last| last.span)).unwrap_or(self.heading)
    }

    /// What to put after its last instruction.
    pub fn how_to_end(&self) -> String {
        match self.reserved {
            Some(reserved) => format!("end {} with `{}`", reserved.part, reserved.exit),
            None => "a programme finishes with `end` or `rmp`".to_owned(),
        }
    }

    pub fn has(&self, wanted: impl Fn(&Statement) -> bool) -> bool {
        self.instructions.iter().any(|instruction| wanted(&instruction.statement))
    }

    pub fn free_registers(&self) -> i64 {
        i64::from(CHAPTER_REGISTERS) - i64::from(self.registers)
    }

    pub fn take_registers(&mut self, registers: u32) {
        self.registers = self.registers.saturating_add(registers);
    }

    pub fn add_quicky(&mut self, routine: Routine) {
        if !self.quickies.contains(&routine) && self.free_registers() >= routine.registers().into()
        {
            self.quickies.push(routine);
            self.take_registers(routine.registers());
        }
    }
}

fn chapter_name(programme: u16, number: u8) -> String {
    match programme {
        MASTER => format!("chapter {number}"),
        _ => format!("chapter {number} of programme -{programme}"),
    }
}

/// An instruction on the drum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Position {
    pub chapter: usize,
    pub instruction: usize,
}

#[derive(Default)]
pub(super) struct Drum {
    /// Every chapter that has been read, superseded ones too.
    pub chapters: Vec<Chapter>,
    directory: BTreeMap<(u16, u8), usize>,
    /// The programme that chapter 0 means where it names none: the first on the tape.
    pub leading: u16,
}

impl Drum {
    pub fn store(&mut self, chapter: Chapter) {
        self.directory.insert((chapter.programme, chapter.number), self.chapters.len());
        self.chapters.push(chapter);
    }

    pub fn find(&self, programme: u16, number: u8) -> Option<usize> {
        self.directory.get(&(programme, number)).copied()
    }

    pub fn has_programme(&self, programme: u16) -> bool {
        self.directory.range((programme, 1)..=(programme, u8::MAX)).next().is_some()
    }

    /// The programme whose chapters `chapter` means where it names none.
    pub fn home_of(&self, chapter: &Chapter) -> u16 {
        if chapter.number == 0 { self.leading } else { chapter.programme }
    }

    /// The N of 10751 - 512N, with each programme's chapters following on from the last one's.
    pub fn highest_chapter(&self) -> usize {
        let highest: BTreeMap<u16, u8> = self.directory.keys().copied().collect();
        highest.values().map(|&number| usize::from(number)).sum()
    }

    /// Where an `across` or `down` in `from` leads, or fault 8 or 13.
    pub fn resolve(&self, from: &Chapter, entry: Entry) -> Result<Position, Diagnostic> {
        let programme = match entry.programme {
            _ if entry.chapter == 0 => MASTER,
            Some(programme) if !self.has_programme(programme) => return Err(missing(programme)),
            Some(programme) => programme,
            None => self.home_of(from),
        };
        let name = || chapter_name(programme, entry.chapter);
        let order = "the numbers are label/chapter";
        let Some(chapter) = self.find(programme, entry.chapter) else {
            return Err(Fault::EntryNotSet.error(format!("there is no {}", name())).noting(order));
        };
        let instruction = self.chapters[chapter].labels.get(&entry.label).ok_or_else(|| {
            Fault::EntryNotSet
                .error(format!("{} has no label {}", name(), entry.label))
                .noting(order)
        })?;
        Ok(Position { chapter, instruction: *instruction })
    }
}

fn missing(programme: u16) -> Diagnostic {
    let error = Fault::NoSuchProgramme.error(format!("programme -{programme} is not on the tape"));
    if let Some(reason) = library::why_lacking(programme) {
        return error.noting(reason);
    }
    error.noting(match library::find(programme) {
        Some(_) => format!(
            "it is built in, but needs your auxiliary sequence: put `programme -{programme}`, the \
             sequence and `close` before chapter 0"
        ),
        None => format!("the built-in programmes are {}", library::numbers()),
    })
}
