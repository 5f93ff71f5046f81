//! Where a run's printing, punching and messages go.

use std::io::Write;

use super::limits::{self, MOST_OUTPUT, MOST_SIGNALS};
use super::{Diagnostic, Halt, Severity};
use crate::medium::{Kind, Piece};

/// Something for the user that is not the programme's result.
pub(crate) enum Event<'a> {
    Diagnostic(&'a Diagnostic),
    /// A line for the operator: a prompt, a hoot, a step of the trace.
    Line(&'a str),
}

pub(crate) struct Console<'a> {
    page: &'a mut dyn Write,
    listener: &'a mut dyn FnMut(Event),
    punched: Vec<Piece>,
    output: usize,
    signals: usize,
    has_warned: bool,
    line_is_open: bool,
}

impl<'a> Console<'a> {
    pub fn new(page: &'a mut dyn Write, listener: &'a mut dyn FnMut(Event)) -> Self {
        let (punched, has_warned) = (Vec::new(), false);
        Self { page, listener, punched, output: 0, signals: 0, has_warned, line_is_open: false }
    }

    /// Prints what the teleprinter or tabulator would have.
    pub fn print(&mut self, text: &str) -> Result<(), Halt> {
        self.count(text.len())?;
        if !text.is_empty() {
            self.line_is_open = !text.ends_with('\n');
        }
        self.page.write_all(text.as_bytes()).map_err(Halt::Output)
    }

    /// Adds frames to the result tape of this width, without printing them.
    pub fn punch_frames(&mut self, channels: u8, frames: &[u16]) -> Result<(), Halt> {
        self.count(frames.len())?;
        match self
            .punched
            .iter_mut()
            .find(|piece| piece.kind == Kind::Tape && piece.channels == channels)
        {
            Some(tape) => tape.values.extend(frames),
            None => self.punched.push(Piece::tape(channels, frames.to_vec())),
        }
        Ok(())
    }

    /// Adds a card to the result deck, without printing it.
    pub fn punch_card(&mut self, card: Piece) -> Result<(), Halt> {
        self.count(card.values.len())?;
        self.punched.push(card);
        Ok(())
    }

    /// Whether something has been printed since the last new line.
    pub fn line_is_open(&self) -> bool {
        self.line_is_open
    }

    /// Grows whenever anything is printed or punched.
    pub fn output(&self) -> usize {
        self.output
    }

    pub fn has_warned(&self) -> bool {
        self.has_warned
    }

    /// Reports after the last of the printing, so that on a terminal it starts a line of its own.
    pub fn report_at_end(&mut self, diagnostic: &Diagnostic) {
        self.end_line();
        self.report(diagnostic);
    }

    /// Ends the last line of the printing.
    pub fn end_line(&mut self) {
        if self.line_is_open && self.page.write_all(b"\n").is_ok() {
            self.line_is_open = false;
        }
    }

    pub fn report(&mut self, diagnostic: &Diagnostic) {
        self.has_warned |= diagnostic.severity >= Severity::Warning;
        self.tell(Event::Diagnostic(diagnostic));
    }

    /// Reports what was found in a programme that is to run all the same.
    pub fn report_findings(&mut self, findings: Vec<Diagnostic>) {
        limits::most_telling(findings).iter().for_each(|finding| self.report(finding));
    }

    /// Tells the operator of a stop, a hoot or a prompt, unless there have been very many.
    pub fn signal(&mut self, line: impl FnOnce() -> String) {
        self.signals += 1;
        if self.signals <= MOST_SIGNALS {
            self.say(&line());
        } else if self.signals == MOST_SIGNALS + 1 {
            self.say("further stops and signals are not shown");
        }
    }

    /// A line for the operator, or a step of the trace.
    pub fn say(&mut self, line: &str) {
        self.tell(Event::Line(line));
    }

    /// Ends the last line, and gives what was punched.
    pub fn finish(self) -> std::io::Result<Vec<Piece>> {
        if self.line_is_open {
            self.page.write_all(b"\n")?;
        }
        self.page.flush()?;
        Ok(self.punched)
    }

    fn tell(&mut self, event: Event) {
        // A failed flush comes up again at the next print or at the finish.
        let _ = self.page.flush();
        (self.listener)(event);
    }

    fn count(&mut self, amount: usize) -> Result<(), Halt> {
        self.output += amount;
        if self.output <= MOST_OUTPUT {
            return Ok(());
        }
        let message = format!("the programme has put out more than {} MB", MOST_OUTPUT >> 20);
        Err(Halt::fault(Diagnostic::error(message).noting("it may be in an endless loop")))
    }
}
