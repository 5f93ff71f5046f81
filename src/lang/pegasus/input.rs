//! Reads the programme tape an item at a time: directives, machine orders and statements
//! (sections 3.10, 3.12 and 3.13).

use super::options::Options;
use super::syntax::{Frames, Position, Statement};
use super::tape::Cursor;
use super::{allocation, parse};
use crate::code::Token;
use crate::lang::Diagnostic;

/// Which of the computer's two input routines has the tape.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Routine {
    InitialOrders,
    Autocode,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Entry {
    /// J1.0
    Pegasus,
    /// Jv1
    Sirius,
    /// J1.2
    Again,
}

pub(super) enum Item {
    /// D
    Date,
    /// N
    Title(Frames),
    /// Z
    Wait,
    /// L, which returns from the Initial Orders to whatever called them.
    Return,
    Enter(Entry, Frames),
    /// A line for the Initial Orders to store.
    MachineOrders(Frames),
    /// A J or E directive to an address outside the Autocode.
    MachineEntry(Frames),
    /// The tape that reallocates the store.
    Allocate(Options),
    Alter(Position),
    Statement(Statement),
}

/// What was read, what was wrong with it, or both.
pub(super) struct Read {
    pub item: Option<Item>,
    pub fault: Option<Diagnostic>,
}

impl From<Result<Item, Diagnostic>> for Read {
    fn from(result: Result<Item, Diagnostic>) -> Self {
        match result {
            Ok(item) => Self { item: Some(item), fault: None },
            Err(fault) => Self { item: None, fault: Some(fault) },
        }
    }
}

/// The next item, or None at the end of the tape. `routine` changes as the tape directs.
pub(super) fn next(reader: &mut Cursor, routine: &mut Routine, options: &Options) -> Option<Read> {
    let room = options.room;
    if let Err(fault) = reader.skip_idle() {
        return Some(Err(fault).into());
    }
    reader.token()?;
    Some(match (reader.directive(), *routine) {
        (Some('J'), _) => j_directive(reader, routine),
        (Some('N'), _) => title(reader, *routine).into(),
        (Some('Z'), _) => letter(reader, Item::Wait),
        (Some('D'), _) => {
            // D heads a fresh tape, which the operator starts in the Initial Orders.
            *routine = Routine::InitialOrders;
            letter(reader, Item::Date)
        }
        (Some('L'), Routine::InitialOrders) => letter(reader, Item::Return),
        (Some('T'), Routine::InitialOrders) if reader.outline().as_str() == allocation::OPENING => {
            allocation::read(reader, options).map(Item::Allocate).into()
        }
        (_, Routine::InitialOrders) => machine_orders(reader, routine),
        (_, Routine::Autocode) => match parse::alteration(reader, room) {
            Some(position) => position.map(Item::Alter).into(),
            None => {
                let (statement, fault) = parse::statement(reader, room);
                Read { item: Some(Item::Statement(statement)), fault }
            }
        },
    })
}

fn letter(reader: &mut Cursor, item: Item) -> Read {
    reader.at += 1;
    Ok(item).into()
}

fn title(reader: &mut Cursor, routine: Routine) -> Result<Item, Diagnostic> {
    let directive = *reader;
    reader.at += 1;
    let title = reader.take_title();
    // With its blank tape missing, a title swallows the programme. Say so, and read on from there.
    if routine == Routine::InitialOrders
        && let Some(entry) = find_entry(directive, reader.at)
        && find_entry(*reader, reader.tape.frames.len()).is_none()
    {
        reader.at = entry;
        let fault = reader.tape.error(&directive.here(), "this title runs on into the programme");
        return Err(fault.noting("blank tape must end it before the J directive"));
    }
    title.map(Item::Title)
}

/// The first line before `end` that leads into the Autocode.
pub(super) fn find_entry(mut reader: Cursor, end: usize) -> Option<usize> {
    while reader.at < end {
        if reader.outline().is_entry() {
            return Some(reader.at);
        }
        reader.take_line();
    }
    None
}

fn j_directive(reader: &mut Cursor, routine: &mut Routine) -> Read {
    let (outline, start) = (reader.outline(), *reader);
    let line = reader.take_line();
    let entry = match outline.as_str() {
        "J1.0" => Entry::Pegasus,
        "JV1" => Entry::Sirius,
        "J1.2" => Entry::Again,
        _ if *routine == Routine::InitialOrders && outline.is_j() => {
            return Ok(Item::MachineEntry(line)).into();
        }
        _ => {
            let fault = reader.tape.error(&line, "this J directive is not J1.0, J1.2 or Jv1");
            let item =
                (*routine == Routine::InitialOrders).then_some(Item::Enter(Entry::Pegasus, line));
            *routine = Routine::Autocode;
            return Read { item, fault: Some(fault) };
        }
    };
    *routine = Routine::Autocode;
    let mut ending = Cursor { at: line.end, ..start };
    let fault = match ending.take_line_end() {
        Ok(true) => None,
        Ok(false) => Some(ending.unexpected("{CR}{LF}")),
        Err(fault) => Some(fault),
    };
    Read { item: Some(Item::Enter(entry, line)), fault }
}

fn machine_orders(reader: &mut Cursor, routine: &mut Routine) -> Read {
    let (tape, outline) = (reader.tape, reader.outline());
    if outline.is_instruction() {
        *routine = Routine::Autocode;
        let line = { *reader }.take_line();
        let fault = tape.error(&line, "the instructions begin with no J1.0 before them");
        return Read { item: Some(Item::Enter(Entry::Pegasus, line)), fault: Some(fault) };
    }
    let is_entry = reader.directive() == Some('E');
    let line = reader.take_line();
    let frames = &tape.frames[line.clone()];
    if let Some(lacking) = frames.iter().position(|frame| frame.holes.is_none()) {
        return Err(Cursor { tape, at: line.start + lacking }.unexpected("an order")).into();
    }
    let is_letter = |token: Token| matches!(token, Token::Char('A'..='Z'));
    if frames.windows(2).any(|pair| pair.iter().all(|frame| is_letter(frame.token))) {
        let fault = tape.error(&line, "this is neither a directive nor a machine order");
        return Err(fault.noting("a title needs N before it, and has no blank tape in it")).into();
    }
    Ok(if is_entry { Item::MachineEntry(line) } else { Item::MachineOrders(line) }).into()
}
