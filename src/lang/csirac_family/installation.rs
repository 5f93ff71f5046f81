//! The machine with its teleprinter and punch, run from one stop to the next.

use super::FLEXOWRITER;
use super::tape::{self, Readers};
use super::teleprinter::Teleprinter;
use crate::code::Token;
use crate::lang::{Budget, Console, Diagnostic, Halt, Job, Span, TapePunch};
use crate::machine::csirac::command::{self, Command, Word, digits};
use crate::machine::csirac::readers::{self, Holes};
use crate::machine::csirac::{Listener, Machine, STORE_WORDS, Signal};

/// What goes on standard output.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::lang) enum Page {
    Teleprinter,
    /// The 5-hole result tape, as the Flexowriter prints it.
    Punch,
}

/// How the machine came to rest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::lang) enum Rest {
    Stop,
    Hoot,
}

pub(in crate::lang) struct Installation {
    pub machine: Machine<Span>,
    pub teleprinter: Teleprinter,
    pub punch_holes: Holes,
    /// What has been punched and not printed.
    pub unprinted: Vec<u16>,
    pub last_punched: Option<u16>,
    flexowriter: Option<TapePunch>,
    listener: Listener,
    budget: Budget,
    trace: bool,
    has_missed_store: bool,
}

impl Installation {
    /// Stores the primary of the 12-hole tape, and passes the blank row after it.
    pub fn load(mut readers: Readers, page: Page, job: &Job) -> Result<Self, Halt> {
        let primary = tape::primary(&readers.twelve.rows).map_err(Halt::invalid)?;
        readers.twelve.read = primary.end + 1;
        let mut machine = Machine::new(readers);
        let rows = &machine.readers.twelve.rows[primary];
        for (word, &(holes, _)) in machine.memory.store.iter_mut().zip(rows) {
            *word = readers::word_of(holes);
        }
        Ok(Self {
            machine,
            teleprinter: Teleprinter::new(page == Page::Teleprinter)?,
            punch_holes: Holes::Five,
            unprinted: Vec::new(),
            last_punched: None,
            flexowriter: (page == Page::Punch).then(|| TapePunch::new(FLEXOWRITER)).transpose()?,
            listener: Listener::default(),
            budget: job.budget,
            trace: job.trace,
            has_missed_store: false,
        })
    }

    pub fn has_steps_left(&self) -> bool {
        self.budget.left() > 0
    }

    /// Presses the start button.
    pub fn start(&mut self, console: &mut Console) -> Result<Rest, Halt> {
        self.listener = Listener::default();
        let rest = self.run(console);
        if rest.is_err() {
            self.teleprinter.messages(console);
        }
        rest
    }

    fn run(&mut self, console: &mut Console) -> Result<Rest, Halt> {
        loop {
            match self.next_signal(console)? {
                Signal::Stop => return Ok(Rest::Stop),
                Signal::Loudspeaker if self.listener.is_endless(&self.machine) => {
                    return Ok(Rest::Hoot);
                }
                Signal::Loudspeaker => {}
                Signal::Type(word) => {
                    self.listener = Listener::default();
                    self.teleprinter.strike(command::character(word), console)?;
                }
                Signal::Punch(word) => {
                    self.listener = Listener::default();
                    self.punch(word, console)?;
                }
                Signal::NoSuchWord(address) => self.miss_store(address, console),
                Signal::TapeOut(holes) => return Err(self.tape_out(holes)),
                Signal::LeftStore => return Err(self.left_store()),
                Signal::UnknownShift(number) => {
                    let message = format!("what shift number {number} did is not known");
                    let gap = Diagnostic::error(message).noting(self.whereabouts());
                    return Err(Halt::unable(gap));
                }
            }
        }
    }

    fn next_signal(&mut self, console: &mut Console) -> Result<Signal, Halt> {
        while self.budget.left() > 0 {
            let traced = self.machine.next_command().filter(|_| self.trace);
            let most = if traced.is_some() { 1 } else { self.budget.left() };
            let (obeyed, signal) = self.machine.run(most);
            let _ = self.budget.spend(obeyed);
            if let Some(command) = traced {
                console.say(&self.trace_line(command));
            }
            if let Some(signal) = signal {
                return Ok(signal);
            }
        }
        Err(self.budget.exhausted(None).noting(self.whereabouts()))
    }

    fn trace_line(&self, command: Command) -> String {
        let registers = &self.machine.registers;
        let [a, b, c] = [registers.a, registers.b, registers.c].map(digits);
        format!("{:3}: {command:<13} A {a:<11}  B {b:<11}  C {c}", self.machine.obeyed)
    }

    fn punch(&mut self, word: Word, console: &mut Console) -> Result<(), Halt> {
        let character = command::character(word);
        self.last_punched = Some(character);
        match (self.punch_holes, &mut self.flexowriter) {
            (Holes::Twelve, _) => {
                console.punch_frames(Holes::Twelve as u8, &[readers::holes_of(word)])
            }
            (Holes::Five, Some(flexowriter)) => flexowriter.token(Token::Value(character), console),
            (Holes::Five, None) => {
                self.unprinted.push(character);
                console.punch_frames(Holes::Five as u8, &[character])
            }
        }
    }

    fn miss_store(&mut self, address: Word, console: &mut Console) {
        if !std::mem::replace(&mut self.has_missed_store, true) {
            let message =
                format!("the store has {STORE_WORDS} words, so there is no word {address}");
            let warning = Diagnostic::warning(message).noting(self.whereabouts());
            console.report(&warning.noting("such a word reads as zero, and keeps nothing"));
        }
    }

    fn tape_out(&self, holes: Holes) -> Halt {
        let (width, last) = (holes as u8, self.machine.readers.tape(holes).last_read());
        let fault = match last {
            Some((_, span)) => {
                Diagnostic::error(format!("the tape in the {width}-hole reader has run out"))
                    .at(span)
            }
            None => Diagnostic::error(format!("there is no tape in the {width}-hole reader")),
        };
        Halt::fault(fault.noting(self.whereabouts()).noting("--data gives more tape"))
    }

    fn left_store(&self) -> Halt {
        let message = format!(
            "the programme has left the store, for word {} of a store of {STORE_WORDS}",
            self.machine.next_place()
        );
        Halt::fault(Diagnostic::error(message).noting(self.whereabouts()))
    }

    fn whereabouts(&self) -> String {
        let place = self.machine.obeyed;
        let command = Command::decode(self.machine.memory.store[place]).to_string();
        let command: Vec<&str> = command.split_whitespace().collect();
        format!("the last command was in word {place}: {}", command.join(" "))
    }
}
