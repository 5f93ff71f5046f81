//! `chadless run`.

use std::path::PathBuf;

use super::output::{is_dash, on_stdout};
use super::page::Page;
use super::programme::{Opened, ProgrammeFlags};
use super::writing::{self, FormFlags};
use super::{Outcome, terminal, wildcards};
use crate::error::Result;
use crate::lang::{Arithmetic, AtStop, Budget, Event, Job};
use crate::workflow::{Ending, Forgiving, Programme, Ran};

const EXAMPLES: &str = "Examples:
  chadless run tape.jpg
  chadless run programme.txt --data numbers.txt --punch results.bin";

/// Run a programme, and print what its machine would have
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_group("form", |form| form.requires("punch")))]
pub(super) struct Run {
    /// Data for the main reader, after any that follows the programme; may be repeated
    #[arg(long, value_name = "INPUT")]
    data: Vec<PathBuf>,
    /// Data for the second reader; may be repeated
    #[arg(long, value_name = "INPUT")]
    data_b: Vec<PathBuf>,
    /// How to calculate
    #[arg(long, value_enum, default_value_t, value_name = "KIND")]
    arithmetic: Arithmetic,
    /// What to do when the machine stops for its operator
    #[arg(long, value_enum, default_value_t, value_name = "POLICY")]
    at_stop: AtStop,
    /// The date that the machine is told [default: today]
    #[arg(long, value_name = "YYYY-MM-DD")]
    date: Option<jiff::civil::Date>,
    /// End the run after this many steps
    #[arg(long, value_name = "N", default_value_t = Budget::DEFAULT_STEPS)]
    max_steps: u64,
    /// Show each step on standard error
    #[arg(long)]
    trace: bool,
    /// Write the result tape or cards to this file; with -, to standard output, and the printing to
    /// standard error
    #[arg(long, value_name = "OUT", help_heading = writing::HEADING)]
    punch: Option<PathBuf>,
    /// Replace the file of --punch if it exists
    #[arg(long, help_heading = writing::HEADING)]
    force: bool,
    #[command(flatten, next_help_heading = writing::HEADING)]
    form: FormFlags,
    #[command(flatten)]
    programme: ProgrammeFlags,
}

impl Run {
    pub fn execute(mut self) -> Result<Outcome> {
        self.programme.expand_wildcards();
        wildcards::expand(&mut self.data);
        wildcards::expand(&mut self.data_b);
        let (flags, hints) = (&self.programme, self.programme.hints()?);
        let inputs = flags.files_read(&[&self.data, &self.data_b, &self.form.tables()])?;
        let writer = self.form.writer(self.punch.as_deref(), self.force, &hints, &inputs)?;
        let Opened { programme, mut outcome, .. } = flags.open(&hints)?;
        let hints = programme.data_hints(&hints);
        let job = Job {
            data: &flags.open_data(&programme, &self.data, &hints, &mut outcome)?,
            data_b: &flags.open_data(&programme, &self.data_b, &hints, &mut outcome)?,
            arithmetic: self.arithmetic,
            at_stop: self.at_stop,
            budget: Budget::new(self.max_steps),
            trace: self.trace,
            ..programme.job(self.date)
        };
        let ran = match self.run(&programme, &job, outcome) {
            Err(error) if error.is_closed_pipe() => return Ok(outcome),
            ran => ran.map_err(on_stdout)?,
        };
        ran.faults.iter().for_each(|fault| terminal::say(&fault.render(&job.sources())));
        if ran.ending != Ending::Invalid && self.punch.is_some() {
            if ran.punched.is_empty() {
                terminal::warn("the programme punched nothing for --punch");
            }
            outcome = outcome.max(writer.write(vec![programme.result(ran.punched)?])?);
        }
        Ok(outcome.max(match ran.ending {
            Ending::Finished => flags.judge_warnings(ran.has_warned),
            Ending::Invalid | Ending::Fault => Outcome::MaterialAtFault,
            Ending::Unable => Outcome::NotDone,
        }))
    }

    fn run(&self, programme: &Programme, job: &Job, so_far: Outcome) -> Result<Ran> {
        let sources = job.sources();
        let mut listener = |event: Event| match event {
            Event::Diagnostic(diagnostic) => terminal::say(&diagnostic.render(&sources)),
            // A trace of an endless loop into `head` would otherwise run to the step limit.
            Event::Line(_) if self.punch.is_none() && terminal::is_deserted() => {
                std::process::exit(so_far as i32)
            }
            Event::Line(line) => terminal::say(line),
        };
        match self.punch.as_deref().is_some_and(is_dash) {
            true => programme.run(job, &mut Forgiving(std::io::stderr()), &mut listener),
            false => programme.run(job, &mut Page::new(self.punch.is_some()), &mut listener),
        }
    }
}
