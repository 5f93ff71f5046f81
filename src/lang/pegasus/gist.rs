//! What a tape means, item by item.

use super::data::{self, Datum};
use super::input::Item;
use super::syntax::{Frames, Instruction, Statement};
use super::tape::Tape;
use crate::lang::Gist;
use crate::lang::common::page;

pub(super) fn of_data(tape: &Tape) -> Gist {
    let (mut gist, mut reader) = (Gist::default(), tape.start());
    loop {
        let start = reader.at;
        match data::next(&mut reader) {
            Ok(Some(datum)) => gist.add(of_datum(&datum, tape), tape.span(start..reader.at)),
            Ok(None) => return gist,
            Err(_) => {
                gist.is_faulty = true;
                return gist;
            }
        }
    }
}

pub(super) fn of_datum(datum: &Datum, tape: &Tape) -> String {
    match datum {
        Datum::Number(number) => format!("{} {}", number.scaled(0), number.is_whole()),
        Datum::Scale(power) => format!("Q{power}"),
        Datum::Title(frames) => of_title(frames, tape),
        Datum::EndOfList => "L".to_owned(),
        Datum::Wait => "Z".to_owned(),
    }
}

pub(super) fn of_item(item: &Item, tape: &Tape) -> String {
    match item {
        Item::Date => "D".to_owned(),
        Item::Title(frames) => of_title(frames, tape),
        Item::Wait => "Z".to_owned(),
        Item::Return => "L".to_owned(),
        Item::Enter(entry, _) => format!("{entry:?}"),
        Item::MachineOrders(frames) | Item::MachineEntry(frames) => tape.text(frames),
        Item::Allocate(options) => format!("{:?}", options.room),
        Item::Alter(position) => format!("ALTER {position:?}"),
        Item::Statement(statement) => of_statement(statement, tape),
    }
}

fn of_statement(statement: &Statement, tape: &Tape) -> String {
    let labels: Vec<usize> = statement.labels.iter().map(|(label, _)| *label).collect();
    let brackets = [&statement.opens, &statement.closes].map(Option::is_some);
    match &statement.instruction {
        Some(Instruction::Text(text)) => format!("{labels:?} {brackets:?} {}", printed(text, tape)),
        instruction => format!("{labels:?} {brackets:?} {instruction:?}"),
    }
}

/// The empty lines under a title are only layout.
fn of_title(frames: &Frames, tape: &Tape) -> String {
    format!("N{}", printed(frames, tape).trim_end())
}

fn printed(frames: &Frames, tape: &Tape) -> String {
    let frames = tape.frames.get(frames.clone()).unwrap_or_default();
    page::of_tokens(frames.iter().map(|frame| frame.token))
}
