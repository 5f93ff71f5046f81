//! The operator's steps for the INTERPROGRAM compiler of 1960, tape T754.

use super::check::Survey;
use crate::lang::csirac_family::sitting::{Page, Rest, Sitting};
use crate::lang::csirac_family::tape::{self, Readers, Row};
use crate::lang::{Arithmetic, AtStop, Console, Diagnostic, Halt, Job, Severity, Source};
use crate::machine::csirac::command::Word;
use crate::machine::csirac::readers::Holes;

use super::options::KEEP_THIS;
use super::tape::STOP;

/// What NA is set to throughout.
const NA: Word = 32;

/// The one message after which translation can go on.
const WARNING: &str = "UNASSIGNED VARIABLE";

/// The compiler is the judge of the programme here, and what `check` finds only explains it.
pub(super) fn run(
    survey: &Survey,
    compiler: &Source,
    job: &Job,
    console: &mut Console,
) -> Result<(), Halt> {
    if (job.date.month(), job.date.year()) != (6, 1960) {
        let message = "the compiler is told only the day, and prints every date as in June 1960";
        console.report(&Diagnostic::note(message));
    }
    if job.arithmetic == Arithmetic::Double || job.settings.is_on(KEEP_THIS) {
        let message = "--arithmetic and --keep-this have no effect with --compiler";
        console.report(&Diagnostic::warning(message));
    }
    let softened = |found: &Diagnostic| Diagnostic {
        severity: found.severity.min(Severity::Warning),
        ..found.clone()
    };
    console.report_findings(survey.findings.iter().map(softened).collect());
    let rows =
        survey.whole_tape(job.data).into_iter().map(|frame| (frame.holes_or_space(), frame.span));
    let mut sitting = operate(compiler, rows.collect(), job, console)?;
    let (mut data, length) = (survey.following(job.data).whole(), survey.programme.length);
    loop {
        obey(&mut sitting, job, console)?;
        data.at = sitting.machine.readers.five.read.saturating_sub(length).min(data.frames.len());
        if sitting.last_punched != Some(STOP) || !data.goes_on(job.at_stop, console) {
            return Ok(());
        }
        sitting.machine.readers.five.read = length + data.at;
        (sitting.machine.registers.sequence, sitting.last_punched) = (0, None);
    }
}

/// Has `compiler` translate the programme on a 5-hole tape, and leaves it ready to run.
fn operate(
    compiler: &Source,
    five_hole_tape: Vec<Row>,
    job: &Job,
    console: &mut Console,
) -> Result<Sitting, Halt> {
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
    Ok(sitting)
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
        if !said.contains(WARNING) && last_row.is_none_or(|(holes, _)| holes != STOP) {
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

    while sitting.start(console)? == Rest::Stop {
        sitting.teleprinter.messages(console);
        if job.at_stop == AtStop::End {
            console.report_at_end(&Diagnostic::note("the run ends at a PAUSE"));
            return Ok(());
        }
        console.signal(|| "PAUSE: restarted".to_owned());
    }
    sitting.teleprinter.messages(console);
    if sitting.last_punched == Some(STOP) {
        return Ok(());
    }
    let message = "the programme has run wild: it hoots without having reached its end";
    Err(Halt::fault(Diagnostic::error(message).noting("without --compiler, the cause is named")))
}
