//! Runs any 12-hole tape, doing at the switchboard what the flags say.

use super::options::{Action, Options};
use crate::code;
use crate::error::counted;
use crate::lang::common::page;
use crate::lang::csirac_family::FLEXOWRITER;
use crate::lang::csirac_family::installation::{Installation, Page, Rest};
use crate::lang::csirac_family::tape::{self, Readers};
use crate::lang::{AtStop, Console, Diagnostic, Halt, Job};
use crate::machine::csirac::readers::Holes;

pub(super) fn run(job: &Job, options: &Options, console: &mut Console) -> Result<(), Halt> {
    job.warn_of_arithmetic(console);
    let page = options.page.unwrap_or(Page::Teleprinter);
    let mut installation = Installation::load(readers(job)?, page, job)?;
    options.at_start.iter().for_each(|&action| act(action, &mut installation));
    let ended = attend(&mut installation, job, options, console);
    if !installation.unprinted.is_empty() {
        account_for_punching(&installation, options, console)?;
    }
    console.report_at_end(&ended?);
    Ok(())
}

/// Each lot of data goes into the reader that fits it.
fn readers(job: &Job) -> Result<Readers, Halt> {
    let mut readers = Readers::default();
    readers.twelve.rows = tape::twelve_hole_rows(job.programme).map_err(Halt::invalid)?;
    for source in job.data.iter().chain(job.data_b) {
        match tape::twelve_hole_rows(source) {
            Ok(rows) => readers.twelve.rows.extend(rows),
            Err(_) => {
                readers.five.rows.extend(tape::five_hole_rows(source).map_err(Halt::invalid)?)
            }
        }
    }
    Ok(readers)
}

/// Gives the note that says how the run ended.
fn attend(
    installation: &mut Installation,
    job: &Job,
    options: &Options,
    console: &mut Console,
) -> Result<Diagnostic, Halt> {
    let mut progress = Progress::default();
    loop {
        let rest = installation.start(console)?;
        installation.teleprinter.messages(console);
        let place = installation.machine.obeyed;
        if rest == Rest::Hoot {
            return Ok(Diagnostic::note(format!("the machine hoots, in word {place}")));
        }
        let actions = options.at_stops.get(progress.stops);
        let has_more_to_do = progress.has_more_to_do(installation);
        let goes_on = match (actions, job.at_stop) {
            (Some(actions), _) => !actions.contains(&Action::End),
            (None, AtStop::Auto) => has_more_to_do,
            (None, policy) => policy == AtStop::Continue,
        };
        let stop = format!("stop {}, in word {place}", progress.stops);
        if !goes_on {
            let advice = "--on-stop or --at-stop continue would go on";
            return Ok(Diagnostic::note(format!("the run ends at {stop}")).noting(advice));
        }
        console.signal(|| format!("{stop}: restarted"));
        actions.into_iter().flatten().for_each(|&action| act(action, installation));
    }
}

#[derive(Default)]
struct Progress {
    stops: usize,
    rows_read: usize,
    /// Where the machine has stopped since it last read any tape.
    idle_stops: Vec<usize>,
}

impl Progress {
    /// Counts a stop. There is more to do if tape waits in the reader or nothing has come out yet,
    /// unless the machine has come round to the same stop without reading.
    fn has_more_to_do(&mut self, installation: &Installation) -> bool {
        let (machine, readers) = (&installation.machine, &installation.machine.readers);
        let rows_read = readers.five.read + readers.twelve.read;
        if std::mem::replace(&mut self.rows_read, rows_read) != rows_read {
            self.idle_stops.clear();
        }
        self.stops += 1;
        if self.idle_stops.contains(&machine.obeyed) {
            return false;
        }
        self.idle_stops.push(machine.obeyed);
        let has_output = installation.teleprinter.has_typed || installation.last_punched.is_some();
        let has_command =
            machine.memory.store.get(machine.next_place()).is_some_and(|&word| word != 0);
        has_command && (readers.has_more() || !has_output)
    }
}

fn act(action: Action, installation: &mut Installation) {
    let machine = &mut installation.machine;
    match action {
        Action::Go | Action::End => {}
        Action::ClearSequence => machine.registers.sequence = 0,
        Action::SetNa(word) => machine.na = word,
        Action::SetNb(word) => machine.nb = word,
        Action::SelectReader(holes) => machine.readers.selected = holes,
        Action::SelectPunch(holes) => installation.punch_holes = holes,
    }
}

/// Prints the 5-hole result tape if the page is still empty, and otherwise says that there is one.
fn account_for_punching(
    installation: &Installation,
    options: &Options,
    console: &mut Console,
) -> Result<(), Halt> {
    let is_page_free = options.page.is_none() && !installation.teleprinter.has_typed;
    let Some(code) = code::builtin(FLEXOWRITER).ok().filter(|_| is_page_free) else {
        let (rows, width) = (counted(installation.unprinted.len(), "row"), Holes::Five as u8);
        let note = Diagnostic::note(format!("the {width}-hole punch has punched {rows}"));
        console.report_at_end(&note.noting("--page punch prints the tape, and --punch saves it"));
        return Ok(());
    };
    console.print(&page::of_frames(code, installation.unprinted.iter().copied()))
}
