//! Checks and runs an item that is a programme.

use super::open::Opener;
use super::{Derived, write};
use crate::archive::layout::{OUTPUT, PUNCHED, RUN_LOG};
use crate::archive::provenance::{Condition, RunOptions};
use crate::error::{Error, Result, counted};
use crate::identify::{self, Hints, Item};
use crate::lang::{Budget, Console, Event, Halt, Job, Language, Settings, Severity, Source};
use crate::medium::Reading;

/// A loop that hoots or warns without end must not fill the bag.
const MOST_LOG_BYTES: usize = 1 << 20;

/// Adds the results of the run to `derived`, and gives those of the check.
pub(super) fn check_and_run(
    derived: &mut Derived,
    language: &'static dyn Language,
    source: &Source,
    options: &RunOptions,
    opener: &Opener,
) -> String {
    let mut programme = Programme { derived, language, source, opener };
    let (settings, refusal) = match programme.settings() {
        Ok(settings) => (settings, None),
        Err(error) => (Settings::default(), Some(error)),
    };
    let (report, is_valid) = programme.check(&settings);
    if is_valid && let Err(error) = refusal.map_or_else(|| programme.run(&settings, options), Err) {
        derived.found.status = Condition::Stops;
        derived.remarks.push(format!("it was not run: {error}"));
    }
    report
}

struct Programme<'a> {
    derived: &'a mut Derived,
    language: &'static dyn Language,
    source: &'a Source,
    opener: &'a Opener<'a>,
}

impl Programme<'_> {
    fn settings(&mut self) -> Result<Settings> {
        let (language, recipe) = (self.language, self.opener.recipe);
        let own_flag = |flag: &str| {
            let found = language.settings().iter().find(|setting| setting.flag == flag);
            let fault = || Error::new(format!("--{flag} is not for {}", language.title()));
            found.map(|setting| setting.flag).ok_or_else(fault)
        };
        let mut settings = Settings::default();
        for (flag, value) in &recipe.settings {
            settings.set(own_flag(flag)?, value);
        }
        for (flag, file) in &recipe.setting_files {
            settings.set_input(own_flag(flag)?, self.other_source(file, &Hints::default())?);
        }
        language.accept(&settings).map_err(|refusal| Error::new(refusal.message))?;
        Ok(settings)
    }

    /// A doubt in the data is a doubt in the result.
    fn other_source(&mut self, file: &String, hints: &Hints) -> Result<Source> {
        let items = self.opener.open(std::slice::from_ref(file), hints)?;
        if items.iter().any(Item::is_doubtful) {
            self.derived.found.status = Condition::Doubtful;
            self.derived.remarks.push(format!("the reading of {file} is in doubt"));
        }
        Ok(identify::source(&items))
    }

    fn data(&mut self, files: &[String]) -> Result<Vec<Source>> {
        let (code, language) = (self.source.code().cloned(), Some(self.language));
        let hints = Hints { code, language, ..Hints::default() };
        files.iter().map(|file| self.other_source(file, &hints)).collect()
    }

    /// The report, and whether it has no errors.
    fn check(&mut self, settings: &Settings) -> (String, bool) {
        let found = self.language.check(self.source, settings).diagnostics;
        let sources: Vec<&Source> =
            std::iter::once(self.source).chain(settings.sources()).collect();
        let count = |severity| found.iter().filter(|each| each.severity == severity).count();
        let errors = counted(count(Severity::Error), "error");
        let warnings = counted(count(Severity::Warning), "warning");
        let first_error = found.iter().find(|each| each.is_error());
        if let Some(first) = first_error {
            self.derived.found.status = Condition::Invalid;
            self.derived.remarks.push(format!("{errors}; the first: {}", first.message));
        }
        let rendered: String = found.iter().map(|each| each.render(&sources) + "\n\n").collect();
        let title = self.language.title();
        (format!("{rendered}{title}: {errors}, {warnings}\n"), first_error.is_none())
    }

    fn run(&mut self, settings: &Settings, options: &RunOptions) -> Result<()> {
        let recipe = self.opener.recipe;
        let (data, data_b) = (self.data(&recipe.data)?, self.data(&recipe.data_b)?);
        let date = options.date.parse().map_err(Error::new)?;
        let job = Job {
            data: &data,
            data_b: &data_b,
            budget: Budget::new(options.max_steps),
            ..Job::new(self.source, settings, date)
        };
        let (sources, mut output, mut log) = (job.sources(), Vec::new(), String::new());
        let mut listener = |event: Event| match event {
            _ if log.len() > MOST_LOG_BYTES => {}
            Event::Diagnostic(diagnostic) => log += &(diagnostic.render(&sources) + "\n"),
            Event::Line(line) => log += &format!("{line}\n"),
        };
        let mut console = Console::new(&mut output, &mut listener);
        let ended = self.language.run(&job, &mut console);
        let punched = Reading::of(console.finish()?);
        if log.len() > MOST_LOG_BYTES {
            log += "(further messages are left out)\n";
        }
        let faults = match ended {
            Ok(()) => Vec::new(),
            Err(Halt::Invalid(faults)) => faults,
            Err(Halt::Fault(fault) | Halt::Unable(fault)) => vec![*fault],
            Err(Halt::Output(error)) => return Err(error.into()),
        };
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
