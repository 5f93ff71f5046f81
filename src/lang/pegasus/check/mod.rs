//! Reads the whole tape without obeying it, and finds every fault that can be found so.

mod programme;
mod survey;
mod usage;

use super::data::{self, Datum};
use super::input::{self, Entry, Item, Routine};
use super::options::Options;
use super::sirius_orders::{self, COMPILER_END, Line, Loader, NOT_AN_ORDER};
use super::store::NOTHING_TO_RE_ENTER;
use super::syntax::{Exit, Frames, Instruction, Position, Statement, Value};
use super::tape::{Cursor, Tape};
use super::{gist, number};
use crate::lang::common::limits::MOST_FINDINGS;
use crate::lang::{Diagnostic, Gist};
use programme::Programme;
use survey::{Survey, Timing};

pub(super) fn survey(tape: &Tape, options: &Options) -> Survey {
    read_through(tape, options, None)
}

pub(super) fn gist(tape: &Tape) -> Gist {
    let mut survey = read_through(tape, &Options::default(), Some(Gist::default()));
    let mut gist = survey.gist.take().unwrap_or_default();
    gist.is_faulty = survey.admit().is_err();
    gist
}

fn read_through(tape: &Tape, options: &Options, gist: Option<Gist>) -> Survey {
    let mut surveyor = Surveyor {
        tape,
        options: *options,
        reader: tape.start(),
        routine: Routine::InitialOrders,
        programme: None,
        machine_orders: None,
        loader: Loader::default(),
        last_entry: input::find_entry(tape.start(), tape.frames.len()),
        survey: Survey::new(gist),
    };
    while surveyor.step() {
        if surveyor.survey.errors >= MOST_FINDINGS {
            let note = Diagnostic::note("there are too many faults to read further");
            surveyor.report(surveyor.reader.at, tape.point(&surveyor.reader.here(), note));
            return surveyor.survey;
        }
    }
    surveyor.finish()
}

struct Surveyor<'a> {
    tape: &'a Tape<'a>,
    options: Options,
    reader: Cursor<'a>,
    routine: Routine,
    programme: Option<Programme>,
    /// The first line of them.
    machine_orders: Option<Frames>,
    loader: Loader,
    /// The last J directive that has been looked ahead to. None where no more follow.
    last_entry: Option<usize>,
    survey: Survey,
}

impl Surveyor<'_> {
    /// An error in tape that is read after the programme is entered does not prevent the run.
    fn report(&mut self, frame: usize, diagnostic: Diagnostic) {
        let entered_at = self.programme.as_ref().and_then(|programme| programme.entered_at);
        let is_late = entered_at.is_some_and(|at| frame >= at) && diagnostic.is_error();
        self.survey.add(if is_late { Timing::During } else { Timing::Before }, frame, diagnostic);
    }

    fn list(&mut self, frames: &Frames, what: &str) {
        let tape = self.tape;
        self.survey
            .list(|| format!("{}: {}    ({what})", tape.place(frames.start), tape.text(frames)));
    }

    fn list_unemulated(&mut self, frames: &Frames, what: &str) {
        self.list(frames, &format!("{what}; not emulated"));
    }

    fn machine_orders(&mut self, frames: Frames) {
        let warning = match self.loader.take(&self.tape.text(&frames)) {
            None => {
                self.list_unemulated(&frames, "machine orders");
                self.machine_orders.get_or_insert(frames);
                return;
            }
            Some(Line::Address) => None,
            Some(Line::Order(word, _)) => {
                self.list(&frames, &format!("Sirius order, in word {word}"));
                (word < COMPILER_END).then(|| sirius_orders::alters_compiler("this order", word))
            }
            Some(Line::Unknown) => Some(
                Diagnostic::warning(NOT_AN_ORDER)
                    .noting("it is not stored, and a run ends at its first →M"),
            ),
        };
        warning.into_iter().for_each(|it| self.report(frames.start, self.tape.point(&frames, it)));
    }

    /// Reads one item or datum. False at the end of the tape.
    fn step(&mut self) -> bool {
        if let Err(fault) = self.reader.skip_idle() {
            self.report(self.reader.at, fault);
        }
        let start = self.reader.at;
        if self.last_entry.is_some_and(|entry| entry < start)
            && self.reader.directive() == Some('D')
        {
            self.last_entry = input::find_entry(self.reader, self.tape.frames.len());
        }
        if self.is_at_data() {
            self.data();
            return true;
        }
        let Some(read) = input::next(&mut self.reader, &mut self.routine, &self.options) else {
            return false;
        };
        read.fault.into_iter().for_each(|fault| self.report(start, fault));
        if let Some((gist, item)) = self.survey.gist.as_mut().zip(read.item.as_ref()) {
            gist.add(gist::of_item(item, self.tape), self.tape.span(start..self.reader.at));
        }
        match read.item {
            Some(Item::Allocate(options)) => self.options = options,
            Some(Item::Enter(entry, frames)) => self.enter(entry, frames),
            Some(Item::Return) if self.programme.is_some() => self.routine = Routine::Autocode,
            Some(Item::MachineOrders(frames)) => self.machine_orders(frames),
            Some(Item::MachineEntry(frames)) => {
                self.list_unemulated(&frames, "enters machine orders")
            }
            Some(Item::Alter(position)) => self.alter(&position),
            Some(Item::Statement(statement)) => self.statement(&statement),
            _ => {}
        }
        true
    }

    fn is_at_data(&self) -> bool {
        let programme = self.programme.as_ref().filter(|programme| programme.may_have_data_next());
        let Some(programme) = programme else { return false };
        if self.routine != Routine::Autocode || self.reader.token().is_none() {
            return false;
        }
        match self.reader.directive() {
            Some('J') => false,
            // D heads a fresh tape only if a J directive follows. Otherwise it is a faulty datum.
            Some('D') if self.last_entry.is_some() => false,
            Some('N') => true,
            _ => {
                let outline = self.reader.outline();
                let is_signed = matches!(self.reader.glyph(), Some('+' | '-'));
                let may_be_faulty_instruction = outline.as_str().contains(['=', '→'])
                    && !is_signed
                    && programme.may_have_instructions_next();
                !outline.is_instruction() && !may_be_faulty_instruction
            }
        }
    }

    fn data(&mut self) {
        let (start, tape) = (self.reader, self.tape);
        let datum = data::next(&mut self.reader);
        if let Some(gist) = &mut self.survey.gist {
            let read = datum.as_ref().ok().and_then(Option::as_ref);
            let meaning = read.map_or("?".to_owned(), |datum| gist::of_datum(datum, tape));
            gist.add(meaning, tape.span(start.at..self.reader.at));
        }
        let fault = match datum {
            Ok(Some(Datum::Number(read))) if number::fit::<true>(read.scaled(0)).is_err() => {
                tape.warning(&read.frames, "this number is too large, unless a Q scales it down")
            }
            Ok(_) => return,
            Err(fault) => fault,
        };
        let usage = self.programme.as_ref().map(|programme| &programme.usage);
        if usage.is_some_and(|usage| usage.calls_initial_orders) {
            self.reader = start;
            let line = self.reader.take_line();
            self.list_unemulated(&line, "machine orders");
        } else if usage.is_some_and(|usage| usage.reads_data || usage.reads_programme) {
            data::recover(&mut self.reader);
            self.survey.add(Timing::During, start.at, fault);
        } else {
            self.reader.take_line();
            let unread = fault.softened().noting("no instruction reads this");
            self.survey.add(Timing::During, start.at, unread);
        }
    }

    fn enter(&mut self, entry: Entry, frames: Frames) {
        if let (Entry::Again, Some(programme)) = (entry, &mut self.programme) {
            programme.is_extended = true;
            return;
        }
        self.close_programme();
        if entry == Entry::Again {
            let warning = self.tape.warning(&frames, NOTHING_TO_RE_ENTER);
            self.survey.add(Timing::During, frames.start, warning);
        }
        self.programme = Some(Programme::new(entry, self.options.room, frames));
    }

    fn alter(&mut self, position: &Position) {
        let Some(programme) = &mut self.programme else { return };
        for fault in programme.alter(position, self.tape) {
            self.report(position.label.frames.start, fault);
        }
    }

    fn statement(&mut self, statement: &Statement) {
        let Some(programme) = &mut self.programme else { return };
        for (frame, fault) in programme.note_labels(statement, self.tape) {
            self.survey.add(Timing::Tolerated, frame, fault);
        }
        let (entry, stored) = (programme.entry, programme.add(statement, self.tape));
        let mut findings = stored.faults;
        if let Some((instruction, address)) = statement.instruction.as_ref().zip(stored.address) {
            findings.extend(self.remark(entry, instruction, address, &statement.frames));
        }
        findings.into_iter().for_each(|finding| self.report(statement.frames.start, finding));
        if let Some((interlude, programme)) = stored.interlude.zip(self.programme.as_mut()) {
            self.survey.is_entered = true;
            if programme.close_interlude(interlude.start, self.reader.at) {
                self.routine = Routine::InitialOrders;
            }
        }
    }

    /// Lists an instruction that is not emulated, or warns of one that is allowed but suspect.
    fn remark(
        &mut self,
        entry: Entry,
        instruction: &Instruction,
        address: usize,
        frames: &Frames,
    ) -> Option<Diagnostic> {
        let is_pegasus = entry == Entry::Pegasus;
        match instruction {
            Instruction::Exit(exit @ Exit::MachineOrders, operands)
                if entry == Entry::Sirius && operands.len() == 1 =>
            {
                self.list(frames, exit.purpose());
            }
            Instruction::Exit(exit, _) => self.list_unemulated(frames, exit.purpose()),
            _ => {}
        }
        let message = match instruction {
            _ if is_pegasus && self.options.small_drum == Some(address) => {
                &format!("this needs the large drum: the small one holds {address} instructions")
            }
            Instruction::Text(_) if is_pegasus => {
                "TEXT is Sirius's, but this programme is for Pegasus"
            }
            Instruction::Input(input) if input.target.value == Value::Index(0) => {
                "the number read into n0 is lost, because input leaves its count there"
            }
            _ => return None,
        };
        Some(self.tape.warning(frames, message))
    }

    fn close_programme(&mut self) {
        let Some(programme) = &self.programme else { return };
        let unentered = programme.unentered(self.tape);
        for (frame, finding) in programme.findings(self.machine_orders.take(), self.tape) {
            self.report(frame, finding);
        }
        if let Some((frame, warning)) = unentered {
            self.survey.add(Timing::During, frame, warning);
        }
    }

    fn finish(mut self) -> Survey {
        if self.programme.is_none() && !self.survey.has_findings() {
            let fault = self.tape.error(&(0..1), "there is no Autocode programme here: no J1.0");
            let timing = if self.survey.has_listing() { Timing::During } else { Timing::Before };
            self.survey.add(timing, 0, fault);
        }
        self.close_programme();
        for adjustment in &self.tape.adjustments {
            self.survey.add(Timing::Before, 0, adjustment.clone());
        }
        self.survey.in_tape_order()
    }
}
