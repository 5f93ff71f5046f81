//! Checks and runs an item that is a programme.

use super::derived::{Derived, write};
use super::open::Opener;
use crate::archive::layout::{OUTPUT, PUNCHED, RUN_LOG};
use crate::archive::provenance::{Condition, RunOptions};
use crate::error::{Error, Result, counted};
use crate::identify::{self, Hints, Item};
use crate::lang::{Budget, Event, Job, Settings, Source};
use crate::medium::Reading;
use crate::workflow::Programme;

/// A loop that hoots or warns without end must not fill the bag.
const MOST_LOG_BYTES: usize = 1 << 20;

/// Adds the results of the run to `derived`, and gives those of the check.
pub(super) fn check_and_run(
    derived: &mut Derived,
    programme: Programme,
    options: &RunOptions,
    opener: &Opener,
) -> String {
    let mut trial = Trial { derived, programme, opener };
    let accepted = trial.set_flags();
    if accepted.is_err() {
        trial.programme.settings = Settings::default();
    }
    let (report, is_valid) = trial.check();
    if is_valid && let Err(error) = accepted.and_then(|()| trial.run(options)) {
        derived.found.status = Condition::Stops;
        derived.remarks.push(format!("it was not run: {error}"));
    }
    report
}

struct Trial<'a> {
    derived: &'a mut Derived,
    programme: Programme,
    opener: &'a Opener<'a>,
}

impl Trial<'_> {
    fn set_flags(&mut self) -> Result<()> {
        let recipe = self.opener.recipe;
        for (flag, value) in &recipe.settings {
            self.programme.set(flag, value)?;
        }
        for (flag, file) in &recipe.setting_files {
            let source = identify::source(&self.other_items(file, &Hints::default())?);
            self.programme.set_input(flag, source)?;
        }
        self.programme.accept_settings()
    }

    /// A doubt in the data is a doubt in the result.
    fn other_items(&mut self, file: &String, hints: &Hints) -> Result<Vec<Item>> {
        let items = self.opener.open(std::slice::from_ref(file), hints)?;
        if items.iter().any(Item::is_doubtful) {
            self.derived.found.status = Condition::Doubtful;
            self.derived.remarks.push(format!("the reading of {file} is in doubt"));
        }
        Ok(items)
    }

    fn data(&mut self, files: &[String]) -> Result<Vec<Source>> {
        let hints = self.programme.data_hints(&Hints::default());
        let open = |file| {
            let items = self.other_items(file, &hints)?;
            let data = self.programme.data(&items);
            self.derived.remarks.extend(data.remarks);
            Ok(data.source)
        };
        files.iter().map(open).collect()
    }

    /// The report, and whether it has no errors.
    fn check(&mut self) -> (String, bool) {
        let (report, sources) = (self.programme.check(), self.programme.sources());
        let first_error = report.diagnostics.iter().find(|each| each.is_error());
        if let Some(first) = first_error {
            let errors = counted(report.errors(), "error");
            self.derived.found.status = Condition::Invalid;
            self.derived.remarks.push(format!("{errors}; the first: {}", first.message));
        }
        let rendered: String =
            report.diagnostics.iter().map(|each| each.render(&sources) + "\n\n").collect();
        (format!("{rendered}{}\n", self.programme.summary(&report)), first_error.is_none())
    }

    fn run(&mut self, options: &RunOptions) -> Result<()> {
        let recipe = self.opener.recipe;
        let (data, data_b) = (self.data(&recipe.data)?, self.data(&recipe.data_b)?);
        let date = options.date.parse().map_err(Error::new)?;
        let job = Job {
            data: &data,
            data_b: &data_b,
            budget: Budget::new(options.max_steps),
            ..self.programme.job(Some(date))
        };
        let (sources, mut output, mut log) = (job.sources(), Vec::new(), String::new());
        let mut listener = |event: Event| match event {
            _ if log.len() > MOST_LOG_BYTES => {}
            Event::Diagnostic(diagnostic) => log += &(diagnostic.render(&sources) + "\n"),
            Event::Line(line) => log += &format!("{line}\n"),
        };
        let ran = self.programme.run(&job, &mut output, &mut listener)?;
        let (faults, punched) = (ran.faults, Reading::of(ran.punched));
        if log.len() > MOST_LOG_BYTES {
            log += "(further messages are left out)\n";
        }
        log.extend(faults.iter().map(|fault| fault.render(&sources) + "\n"));
        log += if faults.is_empty() { "it ran to its end\n" } else { "it stopped early\n" };
        let derived = &mut *self.derived;
        if let Some(fault) = faults.first() {
            derived.found.status = Condition::Stops;
            derived.remarks.push(format!("its run stops: {}", fault.message));
        } else if derived.found.status == Condition::Read {
            derived.found.status = Condition::Runs;
        }
        derived.files.extend([(OUTPUT, output), (RUN_LOG, log.into_bytes())]);
        if !punched.pieces.is_empty() {
            derived.files.extend(write(&punched, "hex", None)?.map(|dump| (PUNCHED, dump)));
        }
        Ok(())
    }
}
