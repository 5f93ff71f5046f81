//! Reads a programme from cards, card text, a coding sheet, typed lines or code words.

mod card;
mod filler;
mod sheet;
mod wording;
mod words;

use super::code_words;
use super::data::Datum;
use super::number_card::is_number_card;
use super::syntax::{Function, Instruction, Letter, Origin};
use crate::lang::Diagnostic;
use crate::lang::deuce_family::{
    self, Card, Entry, Findings, Heading, Lettering, Line, Record, Serial,
};

pub(super) use card::{card_of, field_start};

#[derive(Default)]
pub(super) struct Programme {
    pub instructions: Vec<Instruction>,
    /// What follows FINISH.
    pub data: Vec<Datum>,
    /// Of its card text.
    pub lettering: Lettering,
    pub findings: Findings,
}

pub(super) fn programme(lines: &[Line]) -> Programme {
    if let Some(programme) = code_words::read(lines) {
        return programme;
    }
    let mut reader = Reader {
        programme: Programme::default(),
        serials: Vec::new(),
        lettering: lettering(lines),
        is_deck: is_deck(lines),
        is_finished: false,
    };
    let mut heading = Heading::usual(sheet::USUAL);
    for entry in deuce_family::entries(lines, sheet::columns) {
        match entry {
            Entry::Title(line) => reader.take_title(line),
            Entry::Heading(new) => heading = new,
            Entry::Cells(line, cells) => reader.take_row(&heading.record(line, &cells)),
            Entry::Line(line) => {
                match (!line.is_card).then(|| sheet::row(line, &heading)).flatten() {
                    Some(record) => reader.take_row(&record),
                    None => reader.take(Part::Line(line)),
                }
            }
        }
    }
    reader.miss_constant();
    let Reader { programme, serials, lettering, .. } = reader;
    let mut programme = Programme { lettering, ..programme };
    deuce_family::check_sequence(&serials, &mut programme.findings);
    programme
}

/// Whether most lines before any data are instruction cards or their text.
fn is_deck(lines: &[Line]) -> bool {
    let cards = lines.iter().filter(|line| !line.says_nothing()).take(deuce_family::OPENING_LINES);
    let cards = cards.map(|line| Card::new(line, Lettering::Deuce));
    let shapes: Vec<bool> =
        cards.filter(|card| !is_number_card(card)).map(|it| card::has_shape(&it)).collect();
    let before_data = shapes.iter().rposition(|&is_card| is_card).map_or(0, |last| last + 1);
    shapes.iter().filter(|&&is_card| is_card).count() * 2 > before_data
}

/// The Oslo keypunches' letters show in the columns that mark variables and references.
fn lettering(lines: &[Line]) -> Lettering {
    let typed = || lines.iter().filter(|line| !line.is_card).take(deuce_family::OPENING_LINES);
    let sense = |lettering| -> usize {
        let cards = typed().map(|line| card_of(line, lettering)).filter(card::has_shape);
        cards.map(|card| card::sound_letters(&card)).sum()
    };
    if sense(Lettering::Oslo) > sense(Lettering::Deuce) {
        Lettering::Oslo
    } else {
        Lettering::Deuce
    }
}

struct Reader {
    programme: Programme,
    serials: Vec<Serial>,
    lettering: Lettering,
    is_deck: bool,
    is_finished: bool,
}

/// An instruction or a number.
#[derive(Clone, Copy)]
enum Part<'a> {
    Line(&'a Line<'a>),
    Row(&'a Record<{ sheet::FIELDS }>),
}

impl Reader {
    fn take_title(&mut self, line: &Line) {
        let instruction = self.instruction(Part::Line(line), &mut Findings::default()).0;
        let mut names = instruction.operands.into_iter().chain(instruction.target);
        if instruction.is_whole || self.awaits_constant() {
            self.take(Part::Line(line));
        } else if names.any(|name| name.letter != Letter::Plain) {
            let message = "this line is no sound instruction, and is taken for the sheet's title";
            self.programme.findings.add(Diagnostic::warning(message).at(instruction.spans.whole));
        }
    }

    fn take_row(&mut self, record: &Record<{ sheet::FIELDS }>) {
        let (number, findings) = (&record.fields[0], &mut self.programme.findings);
        let is_only_numbered =
            record.filled.len() == 1 && deuce_family::is_next_number(number, &self.serials);
        if is_only_numbered {
            if self.is_finished {
                let message = "rows that have only their next number are taken to be empty";
                let doubt = Diagnostic::warning(message).noting("a datum may be given its sign");
                findings.add_once(doubt.at(number.span));
            }
            self.serials.push(Serial::of_cell(number, findings));
        } else if record.fields.iter().all(|field| field.is_empty()) && !self.is_finished {
            record.report_strays(findings);
        } else if !record.filled.is_empty() {
            self.take(Part::Row(record));
        }
    }

    fn take(&mut self, entry: Part) {
        if self.is_finished || self.awaits_constant() {
            let datum = match entry {
                Part::Line(line) => Datum::of_line(line, self.lettering),
                Part::Row(record) => sheet::number(record),
            };
            if datum.is_sound() || !self.is_instruction(entry) {
                return self.take_number(datum, entry);
            }
        }
        self.miss_constant();
        let mut findings = std::mem::take(&mut self.programme.findings);
        let (instruction, serial) = self.instruction(entry, &mut findings);
        if self.is_finished && !self.follows_finish() {
            let message = "FINISH must be the last instruction, but this one follows it";
            findings.add(Diagnostic::error(message).at(instruction.spans.whole));
        }
        self.is_finished |= instruction.function() == Function::Finish;
        self.programme.findings = findings;
        self.serials.extend(serial);
        self.programme.instructions.push(instruction);
    }

    fn instruction(&self, entry: Part, findings: &mut Findings) -> (Instruction, Option<Serial>) {
        let serial = match entry {
            Part::Row(record) => Some(Serial::of_cell(&record.fields[0], findings)),
            Part::Line(line) => self.as_card(line).map(|card| Serial::of_card(&card, findings)),
        };
        let before = findings.errors();
        let mut instruction = match entry {
            Part::Row(record) => {
                let number = serial.as_ref().and_then(|serial| serial.number);
                sheet::read(record, Origin::Typed(number), findings)
            }
            Part::Line(line) => match self.as_card(line) {
                Some(card) => card::read(&card, findings),
                None => words::read(line, findings),
            },
        };
        instruction.is_whole = findings.errors() == before;
        // Column R is written with its letter or without.
        instruction.label = instruction.label.filter(|label| !label.is_zero());
        if let Some(label) = instruction.label.as_mut().filter(|it| it.letter == Letter::Plain) {
            label.letter = Letter::R;
        }
        (instruction, serial)
    }

    /// None where the line is to be read as words.
    fn as_card<'a>(&self, line: &'a Line<'a>) -> Option<Card<'a>> {
        let card = card_of(line, self.lettering);
        let is_worded = || {
            let mut findings = Findings::default();
            words::read(line, &mut findings);
            !line.is_card && findings.errors() == 0
        };
        (card::has_shape(&card) || self.is_deck && !is_worded()).then_some(card)
    }

    fn is_instruction(&self, entry: Part) -> bool {
        let holds_number = matches!(entry, Part::Line(line)
            if is_number_card(&Card::new(line, self.lettering)));
        !holds_number
            && self.instruction(entry, &mut Findings::default()).0.function() != Function::Unknown
    }

    /// Whether an instruction after FINISH has been reported already.
    fn follows_finish(&self) -> bool {
        self.programme.instructions.last().is_some_and(|last| last.function() != Function::Finish)
    }

    fn awaits_constant(&self) -> bool {
        let last = self.programme.instructions.last();
        last.is_some_and(|last| last.takes_constant() && last.constant.is_none())
    }

    fn take_number(&mut self, datum: Datum, entry: Part) {
        if !self.awaits_constant() {
            if let Part::Row(record) = entry
                && deuce_family::is_next_number(&record.fields[0], &self.serials)
            {
                self.serials.push(Serial::of_cell(&record.fields[0], &mut self.programme.findings));
            }
            return self.programme.data.push(datum);
        }
        let Programme { instructions, findings, .. } = &mut self.programme;
        let value = datum.constant(findings);
        if let Some(last) = instructions.last_mut() {
            last.is_whole &= value.is_some();
            last.constant = Some(value.unwrap_or_default());
        }
        // A constant's card may have a number of its own, its instruction's, or none.
        let serial = match entry {
            Part::Line(line) => Serial::of_card(&Card::new(line, self.lettering), findings),
            Part::Row(record) if record.filled.len() == 1 => return,
            Part::Row(record) => Serial::of_cell(&record.fields[0], findings),
        };
        let last = self.serials.last().and_then(|serial| serial.number);
        if serial.number.is_some() && serial.number != last {
            self.serials.push(serial);
        }
    }

    fn miss_constant(&mut self) {
        let is_missing = self.awaits_constant();
        let Some(last) = self.programme.instructions.last_mut().filter(|_| is_missing) else {
            return;
        };
        let message = match last.origin {
            Origin::Card(card) => format!("card {card} must be followed by its constant's card"),
            _ => "the constant is missing; write it in brackets, as (+3.7568 +1)".to_owned(),
        };
        if last.is_whole {
            self.programme.findings.add(Diagnostic::error(message).at(last.spans.whole));
        }
        (last.constant, last.is_whole) = (Some(Default::default()), false);
    }
}
