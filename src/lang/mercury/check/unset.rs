//! Item 3 of the checklist: nothing is used before it is set.
//!
//! The walk follows every path from chapter 0, and waits at an instruction that uses something
//! unset. It warns only when nothing else can be reached, so no order of events could have set it.

use super::can_go_on;
use crate::lang::Diagnostic;
use crate::lang::mercury::chapter::{Drum, Instruction, Position};
use crate::lang::mercury::store::{INDICES, MAIN_VARIABLES, PI, WORKING_STORE};
use crate::lang::mercury::syntax::{Mention, Name, Statement, Usage, Whole};

const MOST_WARNINGS: usize = 10;

/// What may have been set so far.
struct Known {
    indices: [bool; INDICES],
    locations: [bool; WORKING_STORE],
}

impl Known {
    fn locations_of(name: Name) -> std::ops::Range<usize> {
        let clamped = |address: i32| address.clamp(0, WORKING_STORE as i32 - 1) as usize;
        match name {
            Name::Index(_) => 0..0,
            Name::Location(address) => clamped(address)..clamped(address) + 1,
            Name::From(start @ ..MAIN_VARIABLES) => clamped(start)..MAIN_VARIABLES as usize,
            Name::From(start) => clamped(start)..WORKING_STORE,
        }
    }

    fn set(&mut self, name: Name) {
        match name {
            Name::Index(index) => self.indices[index.number()] = true,
            _ => self.locations[Self::locations_of(name)].fill(true),
        }
    }

    fn has(&self, name: Name) -> bool {
        match name {
            Name::Index(index) => self.indices[index.number()],
            _ => self.locations[Self::locations_of(name)].contains(&true),
        }
    }

    fn first_lacking(&self, instruction: &Instruction) -> Option<(Name, Mention)> {
        instruction.mentions.iter().find_map(|mention| match mention.usage {
            Usage::Read(name) if !self.has(name) => Some((name, *mention)),
            _ => None,
        })
    }

    fn obey(&mut self, instruction: &Instruction) {
        for mention in &instruction.mentions {
            match (mention.usage, &instruction.statement) {
                // An order with a conventional address could have set anything.
                (Usage::Set(Name::From(0)), Statement::Order(_)) => {
                    *self = Self { indices: [true; INDICES], locations: [true; WORKING_STORE] };
                }
                (Usage::Set(name), _) => self.set(name),
                _ => {}
            }
        }
    }
}

pub(super) fn check(drum: &Drum, start: usize) -> Vec<Diagnostic> {
    let mut known = Known { indices: [false; INDICES], locations: [false; WORKING_STORE] };
    known.locations[PI] = true;
    let mut seen: Vec<Vec<bool>> =
        drum.chapters.iter().map(|chapter| vec![false; chapter.instructions.len()]).collect();
    let at =
        |position: Position| &drum.chapters[position.chapter].instructions[position.instruction];
    let mut ready = vec![Position { chapter: start, instruction: 0 }];
    let (mut waiting, mut found) = (Vec::new(), Vec::new());
    while found.len() < MOST_WARNINGS {
        while let Some(position) = ready.pop() {
            let Some(is_seen @ false) = seen[position.chapter].get_mut(position.instruction) else {
                continue;
            };
            let is_own = position.instruction >= drum.chapters[position.chapter].built_in;
            if is_own && known.first_lacking(at(position)).is_some() {
                waiting.push(position);
                continue;
            }
            *is_seen = true;
            known.obey(at(position));
            successors(drum, position, &mut ready);
        }
        (ready, waiting) =
            waiting.into_iter().partition(|&it| known.first_lacking(at(it)).is_none());
        if ready.is_empty() {
            let Some((name, mention)) = waiting.first().and_then(|&it| known.first_lacking(at(it)))
            else {
                break;
            };
            found.push(warning(at(waiting[0]), name).at(mention.span));
            known.set(name);
        }
    }
    found
}

fn warning(instruction: &Instruction, name: Name) -> Diagnostic {
    Diagnostic::warning(match (&instruction.statement, name) {
        (Statement::IntStep(_), _) => {
            "n, h, x and y1 to yn must be set before `int step`".to_owned()
        }
        (_, Name::Index(index)) => format!("`{}` is used before it has been set", index.glyph()),
        _ => "this variable is used before it has been set".to_owned(),
    })
}

/// A label that an index remembers counts as reached from the instruction that marks it.
fn successors(drum: &Drum, position: Position, ready: &mut Vec<Position>) {
    let chapter = &drum.chapters[position.chapter];
    let instruction = &chapter.instructions[position.instruction];
    let within = |&instruction: &usize| Position { instruction, ..position };
    match instruction.statement {
        Statement::Across(entry) | Statement::Down(entry) => {
            ready.extend(drum.resolve(chapter, entry));
        }
        Statement::Mark { label: Whole::Index(_), .. } => {
            ready.extend(chapter.labels.values().map(within));
        }
        _ => {}
    }
    ready.extend(instruction.mentions.iter().filter_map(|mention| match mention.usage {
        Usage::Label(label) => chapter.labels.get(&label).map(within),
        _ => None,
    }));
    if can_go_on(&instruction.statement) {
        ready.push(within(&(position.instruction + 1)));
    }
}
