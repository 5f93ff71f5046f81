//! Reads the whole tape without obeying it, and finds every fault that can be found so.

mod usage;

use std::collections::BTreeMap;

use super::data::{self, Datum};
use super::input::{self, Entry, Item, Routine};
use super::options::Options;
use super::sirius_orders::{self, COMPILER_END, Line, Loader};
use super::store::{NOTHING_TO_RE_ENTER, Store, never_entered};
use super::syntax::{Exit, Frames, Instruction, Position, Statement, Value};
use super::tape::{Cursor, Tape};
use super::{gist, number};
use crate::lang::common::limits::MOST_FINDINGS;
use crate::lang::{Diagnostic, Gist, Report, Severity};
use usage::Usage;

/// Of machine orders and the ways to them. Each takes time to place.
const MOST_LISTED: usize = 1000;

/// What a finding means for a run.
#[derive(Clone, Copy, PartialEq)]
enum Bearing {
    /// It is told before the run, which an error prevents.
    Before,
    /// The run tells of it on getting there, after printing what comes first.
    During,
    /// The manual forbids it, but the machine went on, and so does the run.
    Tolerated,
}

struct Finding {
    frame: usize,
    bearing: Bearing,
    diagnostic: Diagnostic,
}

#[derive(Default)]
pub(super) struct Survey {
    findings: Vec<Finding>,
    errors: usize,
    listing: Vec<String>,
    is_entered: bool,
    /// Kept only where it is asked for.
    gist: Option<Gist>,
}

impl Survey {
    pub fn report(self) -> Report {
        let diagnostics = self.findings.into_iter().map(|found| found.diagnostic).collect();
        Report { diagnostics, listing: self.listing }
    }

    pub fn is_whole_and_sound(&self) -> bool {
        self.is_entered && self.errors == 0
    }

    /// The warnings to give before a run, or every finding if the programme cannot be run.
    pub fn admit(self) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        let prevents =
            |found: &Finding| found.bearing == Bearing::Before && found.diagnostic.is_error();
        if self.findings.iter().any(prevents) {
            return Err(self.report().diagnostics);
        }
        let told = self.findings.into_iter().filter(|found| found.bearing != Bearing::During);
        Ok(told
            .map(|Finding { diagnostic, .. }| Diagnostic {
                severity: diagnostic.severity.min(Severity::Warning),
                ..diagnostic
            })
            .collect())
    }
}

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
        survey: Survey { gist, ..Survey::default() },
    };
    while surveyor.step() {
        if surveyor.survey.errors >= MOST_FINDINGS {
            let note = Diagnostic::note("there are too many faults to read further");
            surveyor.find(surveyor.reader.at, tape.point(&surveyor.reader.here(), note));
            return surveyor.survey;
        }
    }
    surveyor.finish()
}

/// What has been read since a J1.0.
struct Programme {
    entry: Entry,
    store: Store,
    usage: Usage,
    /// The labels of the piece that is being read.
    labelled: BTreeMap<usize, Frames>,
    /// Whether an interlude has been closed, after which data may come.
    has_interlude: bool,
    /// Whether the interlude that is being read can do more than set numbers, or call for orders.
    interlude_acts: bool,
    interlude_calls_orders: bool,
    /// The frame from which the tape is read only if the programme asks for it.
    entered_at: Option<usize>,
    is_extended: bool,
    last: Frames,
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
    fn find(&mut self, frame: usize, diagnostic: Diagnostic) {
        let is_late =
            self.programme.as_ref().and_then(|read| read.entered_at).is_some_and(|at| frame >= at);
        let is_late = is_late && diagnostic.is_error();
        self.find_as(if is_late { Bearing::During } else { Bearing::Before }, frame, diagnostic);
    }

    fn find_as(&mut self, bearing: Bearing, frame: usize, diagnostic: Diagnostic) {
        self.survey.errors += usize::from(diagnostic.is_error());
        self.survey.findings.push(Finding { frame, bearing, diagnostic });
    }

    fn list(&mut self, frames: &Frames, what: &str) {
        self.list_as(frames, &format!("{what}; not emulated"));
    }

    fn list_as(&mut self, frames: &Frames, what: &str) {
        if self.survey.listing.len() < MOST_LISTED {
            let (place, text) = (self.tape.place(frames.start), self.tape.text(frames));
            self.survey.listing.push(format!("{place}: {text}    ({what})"));
        }
    }

    fn machine_orders(&mut self, frames: Frames) {
        let warning = match self.loader.take(&self.tape.text(&frames)) {
            None => {
                self.list(&frames, "machine orders");
                self.machine_orders.get_or_insert(frames);
                return;
            }
            Some(Line::Address) => None,
            Some(Line::Order(word, _)) => {
                self.list_as(&frames, &format!("Sirius order, in word {word}"));
                (word < COMPILER_END).then(|| sirius_orders::alters_compiler("this order", word))
            }
            Some(Line::Unknown) => Some(
                Diagnostic::warning("this line is not an order of the form `6630 111`")
                    .noting("it is not stored, and a run ends at its first →M"),
            ),
        };
        warning.into_iter().for_each(|it| self.find(frames.start, self.tape.point(&frames, it)));
    }

    /// Reads one item or datum. False at the end of the tape.
    fn step(&mut self) -> bool {
        if let Err(fault) = self.reader.skip_idle() {
            self.find(self.reader.at, fault);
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
        read.fault.into_iter().for_each(|fault| self.find(start, fault));
        if let Some((gist, item)) = self.survey.gist.as_mut().zip(read.item.as_ref()) {
            gist.add(gist::of_item(item, self.tape), self.tape.span(start..self.reader.at));
        }
        match read.item {
            Some(Item::Allocate(options)) => self.options = options,
            Some(Item::Enter(entry, frames)) => self.enter(entry, frames),
            Some(Item::Return) if self.programme.is_some() => self.routine = Routine::Autocode,
            Some(Item::MachineOrders(frames)) => self.machine_orders(frames),
            Some(Item::MachineEntry(frames)) => self.list(&frames, "enters machine orders"),
            Some(Item::Alter(position)) => self.alter(&position),
            Some(Item::Statement(statement)) => self.statement(&statement),
            _ => {}
        }
        true
    }

    fn is_at_data(&self) -> bool {
        let may_be_data = self.programme.as_ref().is_some_and(|programme| {
            let Store { bracket, altering, .. } = &programme.store;
            programme.has_interlude && bracket.is_none() && altering.is_none()
        });
        if !may_be_data || self.routine != Routine::Autocode || self.reader.token().is_none() {
            return false;
        }
        // D heads a fresh tape only if a J directive follows. Otherwise it is a faulty datum.
        let is_fresh = self.reader.directive() == Some('D') && self.last_entry.is_some();
        let is_for_programme = is_fresh || self.reader.directive() == Some('J') || {
            let outline = self.reader.outline();
            let is_signed = matches!(self.reader.glyph(), Some('+' | '-'));
            let could_be_faulty = outline.as_str().contains(['=', '→']) && !is_signed;
            let reads_more = self.programme.as_ref().is_some_and(|read| {
                read.usage.reads_programme || read.entered_at.is_none() || read.is_extended
            });
            self.reader.directive() != Some('N')
                && (outline.is_instruction() || could_be_faulty && reads_more)
        };
        !is_for_programme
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
            self.list(&line, "machine orders");
        } else if usage.is_some_and(|usage| usage.reads_data || usage.reads_programme) {
            data::recover(&mut self.reader);
            self.find_as(Bearing::During, start.at, fault);
        } else {
            self.reader.take_line();
            let unread = Diagnostic { severity: Severity::Warning, ..fault };
            self.find_as(Bearing::During, start.at, unread.noting("no instruction reads this"));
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
            self.find_as(Bearing::During, frames.start, warning);
        }
        self.programme = Some(Programme {
            entry,
            store: Store::new(self.options.room, entry),
            usage: Usage::default(),
            labelled: BTreeMap::from([(0, frames.clone())]),
            has_interlude: false,
            interlude_acts: false,
            interlude_calls_orders: false,
            entered_at: None,
            is_extended: false,
            last: frames,
        });
    }

    fn alter(&mut self, position: &Position) {
        let Some(programme) = &mut self.programme else { return };
        let frames = &position.label.frames;
        let unfinished =
            programme.store.altering.as_ref().and(programme.store.unfinished(self.tape));
        let altered = programme.store.alter(position, self.tape);
        if let Some((address, _)) = programme.store.altering {
            programme.usage.labels.retain(|(user, ..)| *user != Some(address));
        }
        let is_alone = programme.entry == Entry::Again;
        for fault in unfinished.into_iter().chain(altered.err().filter(|_| !is_alone)) {
            self.find(frames.start, fault);
        }
    }

    fn statement(&mut self, statement: &Statement) {
        let Some(mut programme) = self.programme.take() else { return };
        let start = statement.frames.start;
        self.labels(&mut programme, statement);
        let stored = programme.store.add(statement, self.tape);
        let mut findings = stored.faults;
        if let Some((instruction, address)) = statement.instruction.as_ref().zip(stored.address) {
            programme.usage.note(instruction, address, &statement.frames);
            programme.last = statement.frames.clone();
            programme.is_extended |= programme.entered_at.is_some();
            findings.extend(self.remark(&programme, instruction, address, &statement.frames));
            if programme.store.bracket.is_some() || stored.interlude.is_some() {
                programme.interlude_acts |= !matches!(instruction, Instruction::Assign(_));
                programme.interlude_calls_orders |=
                    matches!(instruction, Instruction::Exit(Exit::InitialOrders, _));
            }
        }
        self.programme = Some(programme);
        findings.into_iter().for_each(|finding| self.find(start, finding));
        if let Some(interlude) = stored.interlude {
            self.close_interlude(interlude.start);
        }
    }

    fn labels(&mut self, programme: &mut Programme, statement: &Statement) {
        for (label, frames) in &statement.labels {
            let moves = programme.store.label(*label) != Some(programme.store.destination());
            let earlier = programme.labelled.insert(*label, frames.clone());
            if let Some(earlier) = earlier.filter(|_| moves && programme.store.altering.is_none()) {
                let first = match label {
                    0 => "the first instruction is always labelled 0".to_owned(),
                    _ => format!("it was first used at {}", self.tape.place(earlier.start)),
                };
                let fault = self.tape.error(frames, format!("label {label} is used twice"));
                let fault = fault.noting(first).noting("a run takes the later one");
                self.find_as(Bearing::Tolerated, frames.start, fault);
            }
        }
    }

    /// Lists an instruction that is not emulated, or warns of one that is allowed but suspect.
    fn remark(
        &mut self,
        programme: &Programme,
        instruction: &Instruction,
        address: usize,
        frames: &Frames,
    ) -> Option<Diagnostic> {
        let is_pegasus = programme.entry == Entry::Pegasus;
        match instruction {
            Instruction::Exit(exit @ Exit::MachineOrders, operands)
                if programme.entry == Entry::Sirius && operands.len() == 1 =>
            {
                self.list_as(frames, exit.purpose());
            }
            Instruction::Exit(exit, _) => self.list(frames, exit.purpose()),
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

    fn close_interlude(&mut self, start: usize) {
        let Some(programme) = &mut self.programme else { return };
        let Programme { store, usage, labelled, .. } = programme;
        labelled.retain(|&label, _| store.label(label).is_some_and(|address| address < start));
        for (user, ..) in usage.labels.iter_mut().rev().take_while(|(user, ..)| user.is_some()) {
            user.take_if(|address| *address >= start);
        }
        if usage.overlays {
            // Where later pieces go is known only in the run, so they cannot be said to overflow.
            labelled.clear();
            store.next = 0;
        }
        programme.has_interlude = true;
        self.survey.is_entered = true;
        if std::mem::take(&mut programme.interlude_calls_orders) {
            self.routine = Routine::InitialOrders;
        }
        if std::mem::take(&mut programme.interlude_acts) {
            programme.entered_at.get_or_insert(self.reader.at);
        }
    }

    /// Makes the checks that need the whole programme.
    fn close_programme(&mut self) {
        let Some(programme) = &self.programme else { return };
        let (tape, Programme { store, usage, last, .. }) = (self.tape, programme);
        let mut findings: Vec<(usize, Diagnostic)> = Vec::new();
        findings.extend(store.unfinished(tape).map(|fault| (last.start, fault)));
        if programme.entry != Entry::Again {
            let awaits_more = usage.reads_programme && !programme.is_extended;
            let missing = usage.labels.iter().filter(|(_, label, _)| store.label(*label).is_none());
            findings.extend(missing.take(MOST_FINDINGS).map(|(_, label, frames)| {
                let mut fault = tape.point(frames, store.no_such_label(*label as i64));
                if awaits_more {
                    fault.severity = Severity::Warning;
                    fault = fault.noting("a TAPE instruction may yet read it from another tape");
                }
                (frames.start, fault)
            }));
            findings.extend(usage.never_set(tape));
        }
        if let Some(orders) = self.machine_orders.take().filter(|_| !usage.leaves_autocode) {
            let message = "these machine orders are not stored, and no instruction leads to them";
            findings.push((orders.start, tape.warning(&orders, message)));
        }
        if programme.entered_at.is_some() && !usage.can_end && store.next > 0 {
            let warning = tape.warning(last, "the programme has no STOP, so it can never end");
            findings.push((last.start, warning));
        }
        let is_unentered = !programme.has_interlude && store.bracket.is_none();
        let unentered = is_unentered.then(|| (last.end, never_entered(tape, last)));
        findings.into_iter().for_each(|(frame, finding)| self.find(frame, finding));
        if let Some((frame, fault)) = unentered {
            self.find_as(
                Bearing::During,
                frame,
                Diagnostic { severity: Severity::Warning, ..fault },
            );
        }
    }

    fn finish(mut self) -> Survey {
        if self.programme.is_none() && self.survey.findings.is_empty() {
            let fault = self.tape.error(&(0..1), "there is no Autocode programme here: no J1.0");
            let bearing =
                if self.survey.listing.is_empty() { Bearing::Before } else { Bearing::During };
            self.find_as(bearing, 0, fault);
        }
        self.close_programme();
        for liberty in &self.tape.liberties {
            self.find_as(Bearing::Before, 0, liberty.clone());
        }
        self.survey.findings.sort_by_key(|found| found.frame);
        self.survey
    }
}
