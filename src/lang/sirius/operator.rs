//! Loads a tape, clears the control register, and runs.

use std::collections::VecDeque;

use super::check;
use super::tape::{self, Frame};
use crate::code::{Decoder, Printer, Token};
use crate::lang::common::keyboard::Keyboard;
use crate::lang::common::surplus;
use crate::lang::sirius_family::{CODE, Equipment, Installation};
use crate::lang::{Console, Diagnostic, Halt, Job, Setting, Source, TapePunch};
use crate::machine::sirius::{CONTROL, Channel};

pub(super) const PROTECT: Setting =
    Setting::switch("protect", "Guard words 0 to 199 against writing, once the tape is loaded");

struct Peripherals {
    /// The tape, and what is typed at the teleprinter.
    inputs: [VecDeque<Frame>; 2],
    punch: TapePunch,
    teleprinter: (Decoder<'static>, Printer),
    /// Whether each channel has put anything out.
    is_used: [bool; 2],
}

pub(super) fn run(job: &Job, console: &mut Console) -> Result<(), Halt> {
    job.warn_of_arithmetic(console);
    let mut installation = Installation::new(job)?;
    let mut loaded =
        check::load(job.programme, &mut installation.machine).map_err(Halt::invalid)?;
    console.report_findings(loaded.findings.into_iter().map(Diagnostic::softened).collect());
    installation.machine.x[CONTROL] = 0;
    installation.machine.is_protected = job.settings.is_on(PROTECT.flag);

    // A trailer is no data, and the operator would not run a data tape in behind it.
    if !job.data.is_empty() && loaded.rest.iter().all(is_idle) {
        loaded.rest.clear();
    }
    let spliced = |mut frames: Vec<Frame>, sources: &[Source]| {
        for source in sources {
            frames.extend(tape::data(source).map_err(Halt::invalid)?);
        }
        Ok::<_, Halt>(frames.into())
    };
    let code = Keyboard::new(CODE).map_err(Halt::unable)?.code;
    let mut peripherals = Peripherals {
        inputs: [spliced(loaded.rest, job.data)?, spliced(Vec::new(), job.data_b)?],
        punch: TapePunch::new(CODE)?,
        teleprinter: (Decoder::new(code), Printer::default()),
        is_used: [false; 2],
    };
    let mut budget = job.budget;
    loop {
        let (place, order) = installation.machine.fetch();
        if !budget.spend(1) {
            return Err(budget.exhausted(None).noting(format!("it has got to word {place}")));
        }
        if !installation.obey(place, order, &mut peripherals, console)? {
            break;
        }
    }
    installation.warn_of_unused_keys(console);
    peripherals.sum_up(console);
    Ok(())
}

fn is_idle(frame: &Frame) -> bool {
    !matches!(frame.token, Token::Char('!'..))
}

impl Peripherals {
    fn sum_up(&self, console: &mut Console) {
        if self.is_used == [true; 2] {
            let note = "the page has both what was typed and what was punched, as they came";
            console.report_at_end(&Diagnostic::note(note).noting("--punch saves the tape alone"));
        }
        for unread in self.inputs.iter().filter_map(|input| input.iter().find(|it| !is_idle(it))) {
            console.report_at_end(&surplus::warning(Some(unread.span)));
        }
    }
}

impl Equipment for Peripherals {
    fn read(&mut self, channel: Channel) -> Option<u16> {
        self.inputs[channel as usize].pop_front().map(|frame| frame.holes)
    }

    fn put_out(&mut self, channel: Channel, frame: u16, console: &mut Console) -> Result<(), Halt> {
        self.is_used[channel as usize] = true;
        if channel == Channel::Tape {
            return self.punch.token(Token::Value(frame), console);
        }
        let ((decoder, printer), mut page) = (&mut self.teleprinter, String::new());
        printer.print(decoder.decode(frame), &mut page);
        console.print(&page)
    }

    fn has_data(&self) -> bool {
        !self.inputs[Channel::Tape as usize].iter().all(is_idle)
    }
}
