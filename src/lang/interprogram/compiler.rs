//! The operator's steps for the INTERPROGRAM compiler of 1960, tape T754.

use super::check::Survey;
use super::options::KEEP_THIS;
use super::tape::STOP;
use crate::lang::csirac_family::installation::{Installation, Page, Rest};
use crate::lang::csirac_family::tape::{self, Readers, Row};
use crate::lang::{Arithmetic, AtStop, Console, Diagnostic, Halt, Job, Source};
use crate::machine::csirac::command::Word;
use crate::machine::csirac::readers::Holes;

/// T754 is run with the switch register NA set to this throughout.
const NA: Word = 32;

/// The one message after which translation can go on.
const WARNING: &str = "UNASSIGNED VARIABLE";

/// T754 takes only the day from the operator, and has this month and year built in.
const BUILT_IN_DATE: (i8, i16) = (6, 1960);

/// The compiler is the judge of the programme here, and what `check` finds only explains it.
pub(super) fn run(
    survey: &Survey,
    compiler: &Source,
    job: &Job,
    console: &mut Console,
) -> Result<(), Halt> {
    if (job.date.month(), job.date.year()) != BUILT_IN_DATE {
        let message = "the compiler is told only the day, and prints every date as in June 1960";
        console.report(&Diagnostic::note(message));
    }
    if job.arithmetic == Arithmetic::Double || job.settings.is_on(KEEP_THIS) {
        let message = "--arithmetic and --keep-this have no effect with --compiler";
        console.report(&Diagnostic::warning(message));
    }
    console.report_findings(survey.findings.iter().cloned().map(Diagnostic::softened).collect());
    let rows =
        survey.whole_tape(job.data).into_iter().map(|frame| (frame.holes_or_space(), frame.span));
    let mut installation = operate(compiler, rows.collect(), job, console)?;
    let (mut data, length) = (survey.following(job.data).whole(), survey.programme.length);
    loop {
        obey(&mut installation, job, console)?;
        data.at =
            installation.machine.readers.five.read.saturating_sub(length).min(data.frames.len());
        if installation.last_punched != Some(STOP) || !data.goes_on(job.at_stop, console) {
            return Ok(());
        }
        installation.machine.readers.five.read = length + data.at;
        (installation.machine.registers.sequence, installation.last_punched) = (0, None);
    }
}

/// Has `compiler` translate the programme on a 5-hole tape, and leaves it ready to run.
fn operate(
    compiler: &Source,
    five_hole_tape: Vec<Row>,
    job: &Job,
    console: &mut Console,
) -> Result<Installation, Halt> {
    let mut readers = Readers::default();
    readers.twelve.rows = tape::twelve_hole_rows(compiler).map_err(Halt::unable)?;
    readers.five.rows = five_hole_tape;
    tape::primary(&readers.twelve.rows).map_err(Halt::unable)?;
    let mut installation = Installation::load(readers, Page::Punch, job)?;
    installation.machine.na = NA;
    step(&mut installation, Holes::Twelve, console)?;
    installation.machine.nb = Word::from(job.date.day().unsigned_abs());
    step(&mut installation, Holes::Twelve, console)?;
    translate(&mut installation, console)?;
    // It tries the reader, asks for the rest of its own tape, reads that, and asks for the data.
    for reader in [Holes::Five, Holes::Twelve, Holes::Twelve] {
        step(&mut installation, reader, console)?;
    }
    Ok(installation)
}

/// Selects a reader, and runs on to a stop that the compiler is known to make.
fn step(installation: &mut Installation, reader: Holes, console: &mut Console) -> Result<(), Halt> {
    installation.machine.readers.selected = reader;
    let is_loading = installation.machine.readers.five.read == 0;
    let not_t754 = || {
        Diagnostic::error("the tape given to --compiler does not behave as the compiler T754 does")
    };
    let rest = installation.start(console).map_err(|halt| match halt {
        Halt::Fault(fault) if is_loading && installation.has_steps_left() => {
            Halt::unable(not_t754().noting(fault.message))
        }
        halt => halt,
    })?;
    let said = installation.teleprinter.messages(console);
    match rest {
        Rest::Stop => Ok(()),
        Rest::Hoot if is_loading => Err(Halt::unable(not_t754().noting("it hoots while loading"))),
        Rest::Hoot => Err(refusal(installation, &said)),
    }
}

fn translate(installation: &mut Installation, console: &mut Console) -> Result<(), Halt> {
    installation.machine.readers.selected = Holes::Five;
    loop {
        let rest = installation.start(console)?;
        let said = installation.teleprinter.messages(console);
        let last_row = installation.machine.readers.five.last_read();
        if rest == Rest::Hoot {
            return Err(refusal(installation, &said));
        }
        if !said.contains(WARNING) && last_row.is_none_or(|(holes, _)| holes != STOP) {
            return Ok(());
        }
    }
}

fn refusal(installation: &Installation, said: &str) -> Halt {
    let reason = said.lines().last().unwrap_or("it gives no reason");
    let fault = Diagnostic::error(format!("the compiler refuses the programme: {reason}"));
    let span = installation.machine.readers.five.last_read().map(|(_, span)| span);
    Halt::fault(Diagnostic { span, ..fault.labelled("the row last read") })
}

fn obey(installation: &mut Installation, job: &Job, console: &mut Console) -> Result<(), Halt> {
    installation.machine.readers.selected = Holes::Five;
    while installation.start(console)? == Rest::Stop {
        installation.teleprinter.messages(console);
        if job.at_stop == AtStop::End {
            console.report_at_end(&Diagnostic::note("the run ends at a PAUSE"));
            return Ok(());
        }
        console.signal(|| "PAUSE: restarted".to_owned());
    }
    installation.teleprinter.messages(console);
    if installation.last_punched == Some(STOP) {
        return Ok(());
    }
    let message = "the programme has run wild: it hoots without having reached its end";
    Err(Halt::fault(Diagnostic::error(message).noting("without --compiler, the cause is named")))
}
