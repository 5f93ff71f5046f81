//! The operator's steps for the INTERPROGRAM compiler of 1960, tape T754.

use super::command::Word;
use super::sitting::{Page, Rest, Sitting};
use super::tape::{self, Holes, Readers, Row};
use crate::lang::{AtStop, Console, Diagnostic, Halt, Job, Source};

/// What NA is set to throughout.
const NA: Word = 32;
const STOP_CODE: u16 = 17;
/// The one message after which translation can go on.
const WARNING: &str = "UNASSIGNED VARIABLE";
const MOST_PAUSES_TOLD: usize = 100;

/// Has `compiler` translate and run the programme and data on a 5-hole tape, and prints the result
/// tape.
pub(in crate::lang) fn run_compiler(
    compiler: &Source,
    five_hole_tape: Vec<Row>,
    job: &Job,
    console: &mut Console,
) -> Result<(), Halt> {
    let mut readers = Readers::default();
    readers.twelve.rows = tape::twelve_hole_rows(compiler).map_err(Halt::unable)?;
    readers.five.rows = five_hole_tape;
    tape::primary(&readers.twelve.rows).map_err(Halt::unable)?;
    let mut sitting = Sitting::load(readers, Page::Punch, job)?;
    sitting.machine.na = NA;
    step(&mut sitting, Holes::Twelve, console)?;
    sitting.machine.nb = Word::from(job.date.day().unsigned_abs());
    step(&mut sitting, Holes::Twelve, console)?;
    translate(&mut sitting, console)?;
    // It tries the reader, asks for the rest of its own tape, reads that, and asks for the data.
    for reader in [Holes::Five, Holes::Twelve, Holes::Twelve] {
        step(&mut sitting, reader, console)?;
    }
    obey(&mut sitting, job, console)
}

/// Selects a reader, and runs on to a stop that the compiler is known to make.
fn step(sitting: &mut Sitting, reader: Holes, console: &mut Console) -> Result<(), Halt> {
    sitting.machine.readers.selected = reader;
    let is_loading = sitting.machine.readers.five.read == 0;
    let stranger = || {
        Diagnostic::error("the tape given to --compiler does not behave as the compiler T754 does")
    };
    let rest = sitting.start(console).map_err(|halt| match halt {
        Halt::Fault(fault) if is_loading && sitting.has_steps_left() => {
            Halt::unable(stranger().noting(fault.message))
        }
        halt => halt,
    })?;
    let said = sitting.teleprinter.messages(console);
    match rest {
        Rest::Stop => Ok(()),
        Rest::Hoot if is_loading => Err(Halt::unable(stranger().noting("it hoots while loading"))),
        Rest::Hoot => Err(refusal(sitting, &said)),
    }
}

fn translate(sitting: &mut Sitting, console: &mut Console) -> Result<(), Halt> {
    sitting.machine.readers.selected = Holes::Five;
    loop {
        let rest = sitting.start(console)?;
        let said = sitting.teleprinter.messages(console);
        let last_row = sitting.machine.readers.five.last_read();
        if rest == Rest::Hoot {
            return Err(refusal(sitting, &said));
        }
        if !said.contains(WARNING) && last_row.is_none_or(|(holes, _)| holes != STOP_CODE) {
            return Ok(());
        }
    }
}

fn refusal(sitting: &Sitting, said: &str) -> Halt {
    let reason = said.lines().last().unwrap_or("it gives no reason");
    let fault = Diagnostic::error(format!("the compiler refuses the programme: {reason}"));
    let span = sitting.machine.readers.five.last_read().map(|(_, span)| span);
    Halt::fault(Diagnostic { span, ..fault.labelled("the row last read") })
}

fn obey(sitting: &mut Sitting, job: &Job, console: &mut Console) -> Result<(), Halt> {
    sitting.machine.readers.selected = Holes::Five;
    let mut pauses = 0;
    while sitting.start(console)? == Rest::Stop {
        sitting.teleprinter.messages(console);
        if job.at_stop == AtStop::End {
            console.report_at_end(&Diagnostic::note("the run ends at a PAUSE"));
            return Ok(());
        }
        pauses += 1;
        if pauses <= MOST_PAUSES_TOLD {
            console.say("PAUSE: restarted");
        }
    }
    sitting.teleprinter.messages(console);
    if sitting.last_punched == Some(STOP_CODE) {
        return Ok(());
    }
    let message = "the programme has run wild: it hoots without having reached its end";
    Err(Halt::fault(Diagnostic::error(message).noting("without --compiler, the cause is named")))
}
