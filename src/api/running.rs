//! Checking and running material that is a programme.

use super::{Diagnostic, Error, ErrorKind, Input, Material, Report, Run, Severity, opening};
use crate::identify::{self, Hints};
use crate::lang::{self, Budget, Event, Job, Source};
use crate::workflow::{Ending, Programme};

/// A loop that warns without end must not fill the memory.
const MOST_DIAGNOSTICS: usize = 10_000;

/// How a programme is run, and on what data.
///
/// A run that does not reach its end is an [`Error`], which keeps what it had printed:
///
/// ```
/// use chadless::{ErrorKind, Input, RunOptions};
///
/// let endless = "J1.0\nn1 = 7\nPRINT n1, 3020\n1) n2 = n1\n→1\n(→0)\n";
/// let programme = chadless::open(Input::bytes("endless.txt", endless))?;
/// let error = RunOptions::new().max_steps(1000).run(&programme).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Fault);
/// assert_eq!(error.run().unwrap().printed().trim(), "+7");
/// # Ok::<(), chadless::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct RunOptions {
    data: Vec<Input>,
    data_b: Vec<Input>,
    arithmetic: Arithmetic,
    at_stop: AtStop,
    date: Option<String>,
    max_steps: Option<u64>,
    flags: Vec<(String, String)>,
    flag_inputs: Vec<(String, Input)>,
}

/// How a run calculates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Arithmetic {
    /// With the machine's own word length and rounding.
    #[default]
    Period,
    /// In IEEE double precision, for comparison.
    Double,
}

/// What the absent operator does when the machine stops and waits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AtStop {
    /// Goes on where the programme plainly has more to do.
    #[default]
    Auto,
    /// Always goes on.
    Continue,
    /// Ends the run.
    End,
}

impl RunOptions {
    /// Options with no data, period arithmetic, today's date and the command's step limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds data for the main reader, after any that follows the programme (`--data`).
    pub fn data(mut self, input: impl Into<Input>) -> Self {
        self.data.push(input.into());
        self
    }

    /// Adds data for the second reader (`--data-b`).
    pub fn data_b(mut self, input: impl Into<Input>) -> Self {
        self.data_b.push(input.into());
        self
    }

    /// How to calculate (`--arithmetic`).
    pub fn arithmetic(self, arithmetic: Arithmetic) -> Self {
        Self { arithmetic, ..self }
    }

    /// What to do when the machine stops for its operator (`--at-stop`).
    pub fn at_stop(self, at_stop: AtStop) -> Self {
        Self { at_stop, ..self }
    }

    /// The date that the machine is told, as `1960-06-01` (`--date`).
    pub fn date(self, date: &str) -> Self {
        Self { date: Some(date.to_owned()), ..self }
    }

    /// Ends the run after this many steps (`--max-steps`).
    pub fn max_steps(self, steps: u64) -> Self {
        Self { max_steps: Some(steps), ..self }
    }

    /// Gives one of the language's own flags, named without its dashes: `flag("drum", "small")`.
    /// A flag that takes no value is given `"true"`. Another language's flag fails the run.
    pub fn flag(mut self, name: &str, value: &str) -> Self {
        self.flags.push((name.to_owned(), value.to_owned()));
        self
    }

    /// The same for a flag that takes an input: `flag_input("compiler", "T754.CVT")`.
    pub fn flag_input(mut self, name: &str, input: impl Into<Input>) -> Self {
        self.flag_inputs.push((name.to_owned(), input.into()));
        self
    }

    /// Finds every error in the programme without running it. Only the language's own flags count
    /// here. A programme with errors gives a report, not an [`Error`]. An object tape is checked
    /// by its own sums.
    pub fn check(&self, material: &Material) -> Result<Report, Error> {
        let checks = crate::workflow::check_sums(&material.items);
        if !checks.is_empty() {
            let findings = checks.iter().flat_map(|check| check.findings());
            return Ok(Report {
                diagnostics: findings.map(Diagnostic::of_sum).collect(),
                listing: Vec::new(),
            });
        }
        let mut others = Others::of(material);
        let programme = self.programme(&mut others)?;
        let (report, sources) =
            (programme.check_and_suggest(material.items.clone()), programme.sources());
        let mut diagnostics = others.diagnostics;
        diagnostics.extend(report.diagnostics.iter().map(|found| Diagnostic::new(found, &sources)));
        Ok(Report { diagnostics, listing: report.listing })
    }

    /// Runs the programme to its end.
    pub fn run(&self, material: &Material) -> Result<Run, Error> {
        let date = self.date.as_deref().map(str::parse).transpose();
        let date = date.map_err(|error| Error::not_done(format!("--date: {error}")))?;
        let mut others = Others::of(material);
        let programme = self.programme(&mut others)?;
        let hints = programme.data_hints(&material.hints);
        let mut open = |inputs: &[Input]| -> Result<Vec<Source>, Error> {
            let open = |input| {
                let data = programme.data(&others.open(input, hints.clone())?);
                let notes = data.remarks.iter().map(|it| Diagnostic::plain(Severity::Note, it));
                others.diagnostics.extend(notes);
                Ok(data.source)
            };
            inputs.iter().map(open).collect()
        };
        let job = Job {
            data: &open(&self.data)?,
            data_b: &open(&self.data_b)?,
            arithmetic: match self.arithmetic {
                Arithmetic::Period => lang::Arithmetic::Period,
                Arithmetic::Double => lang::Arithmetic::Double,
            },
            at_stop: match self.at_stop {
                AtStop::Auto => lang::AtStop::Auto,
                AtStop::Continue => lang::AtStop::Continue,
                AtStop::End => lang::AtStop::End,
            },
            budget: Budget::new(self.max_steps.unwrap_or(Budget::DEFAULT_STEPS)),
            ..programme.job(date)
        };
        run(&programme, &job, others)
    }

    fn programme(&self, others: &mut Others) -> Result<Programme, Error> {
        let mut programme = Programme::of(&others.material.items).map_err(Error::not_done)?;
        for (flag, value) in &self.flags {
            programme.set(flag, value).map_err(Error::not_done)?;
        }
        for (flag, input) in &self.flag_inputs {
            let source = identify::source(&others.open(input, Hints::default())?);
            programme.set_input(flag, source).map_err(Error::not_done)?;
        }
        programme.accept_settings().map_err(Error::not_done)?;
        Ok(programme)
    }
}

/// What opening a programme's other inputs has come to.
struct Others<'a> {
    material: &'a Material,
    diagnostics: Vec<Diagnostic>,
    is_doubtful: bool,
}

impl<'a> Others<'a> {
    fn of(material: &'a Material) -> Self {
        Self { material, diagnostics: Vec::new(), is_doubtful: material.is_doubtful() }
    }

    fn open(&mut self, input: &Input, hints: Hints) -> Result<Vec<identify::Item>, Error> {
        let other = opening::together(vec![input.clone()], hints, self.material.is_strict)?;
        let doubtful = other.items.iter().filter(|item| item.is_doubtful());
        let doubts = doubtful.map(|item| format!("{}: the reading is in doubt", item.name));
        let warnings = other.warnings.iter().cloned().chain(doubts);
        self.diagnostics.extend(other.guesses().map(|it| Diagnostic::plain(Severity::Note, it)));
        self.diagnostics.extend(warnings.map(|it| Diagnostic::plain(Severity::Warning, &it)));
        self.is_doubtful |= other.is_doubtful();
        Ok(other.items)
    }
}

fn run(programme: &Programme, job: &Job, others: Others) -> Result<Run, Error> {
    let Others { mut diagnostics, is_doubtful, .. } = others;
    let (sources, mut page, mut is_cut) = (job.sources(), Vec::new(), false);
    let mut listener = |event: Event| match event {
        _ if diagnostics.len() >= MOST_DIAGNOSTICS => is_cut = true,
        Event::Diagnostic(found) => diagnostics.push(Diagnostic::new(found, &sources)),
        Event::Line(line) => diagnostics.push(Diagnostic::plain(Severity::Note, line)),
    };
    let ran = programme.run(job, &mut page, &mut listener).map_err(Error::not_done)?;
    if is_cut {
        diagnostics.push(Diagnostic::plain(Severity::Warning, "further messages are left out"));
    }
    let faults: Vec<_> = ran.faults.iter().map(|fault| Diagnostic::new(fault, &sources)).collect();
    let shown: Vec<String> = faults.iter().map(Diagnostic::to_string).collect();
    diagnostics.extend(faults);
    let punched = (!ran.punched.is_empty()).then(|| programme.result(ran.punched));
    let punched = punched.transpose().map_err(Error::not_done)?.map(|item| Material {
        items: vec![item],
        hints: Hints::default(),
        is_strict: false,
        guesses: Vec::new(),
        warnings: Vec::new(),
    });
    let printed = String::from_utf8_lossy(&page).into_owned();
    let run = Run { printed, punched, diagnostics, is_doubtful };
    let kind = match ran.ending {
        Ending::Finished => return Ok(run),
        Ending::Invalid => ErrorKind::Invalid,
        Ending::Fault => ErrorKind::Fault,
        Ending::Unable => ErrorKind::Unable,
    };
    Err(Error::new(kind, shown.join("\n"), Some(run)))
}
