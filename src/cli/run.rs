//! `chadless run`.

use std::io::{self, BufWriter, ErrorKind, StdoutLock, Write};
use std::path::PathBuf;

use super::output::{OutputFlags, check_destination};
use super::programme::{Programme, ProgrammeFlags};
use super::{Outcome, terminal};
use crate::code;
use crate::error::Result;
use crate::lang::{Arithmetic, AtStop, Budget, Console, Event, Halt, Job, Source};
use crate::medium::{Piece, Reading};

/// Run a programme, and print what its machine would have
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chadless run tape.jpg --data numbers.txt")]
pub(super) struct Run {
    /// Data for the main reader, after any that follows the programme
    #[arg(long, value_name = "INPUT")]
    data: Vec<PathBuf>,
    /// Data for the second reader
    #[arg(long, value_name = "INPUT")]
    data_b: Vec<PathBuf>,
    /// Write the result tape or cards to this file, in the format of its extension
    #[arg(long, value_name = "OUT")]
    punch: Option<PathBuf>,
    /// The format for --punch
    #[arg(long, value_name = "FORMAT", requires = "punch")]
    to: Option<String>,
    /// Replace the file of --punch if it exists
    #[arg(long)]
    force: bool,
    /// How to calculate
    #[arg(long, value_enum, default_value_t)]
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
    #[command(flatten)]
    programme: ProgrammeFlags,
}

impl Run {
    pub fn execute(self) -> Result<Outcome> {
        let inputs = [&self.programme.inputs[..], &self.data, &self.data_b].concat();
        if let Some(path) = &self.punch {
            check_destination(path, self.force, &inputs)?;
        }
        let mut programme = self.programme.open()?;
        let data = self.programme.open_data(&self.data, &mut programme)?;
        let data_b = self.programme.open_data(&self.data_b, &mut programme)?;
        let date = self.date.unwrap_or_else(|| jiff::ZonedDateTime::now().date());
        let job = Job {
            data: &data,
            data_b: &data_b,
            arithmetic: self.arithmetic,
            at_stop: self.at_stop,
            budget: Budget::new(self.max_steps),
            trace: self.trace,
            ..Job::new(&programme.source, &programme.settings, date)
        };
        let sources = job.sources();
        let mut page = BufWriter::new(Page {
            out: std::io::stdout().lock(),
            outlives_reader: self.punch.is_some(),
        });
        let mut listener = |event: Event| match event {
            Event::Diagnostic(diagnostic) => terminal::say(&diagnostic.render(&sources)),
            Event::Line(line) => terminal::say(line),
        };
        let mut console = Console::new(&mut page, &mut listener);
        let ended = programme.language.run(&job, &mut console);
        let punched = console.finish()?;
        let has_run = !matches!(ended, Err(Halt::Invalid(_)));
        let outcome = ended.map_or_else(|halt| report(halt, &sources), |()| Ok(Outcome::Done))?;
        if has_run && self.punch.is_some() {
            self.write_punched(punched, &programme, &inputs)?;
        }
        Ok(outcome.max(programme.outcome))
    }

    fn write_punched(
        &self,
        pieces: Vec<Piece>,
        programme: &Programme,
        inputs: &[PathBuf],
    ) -> Result<()> {
        let code = programme.language.result_code().map(code::builtin).transpose()?;
        let code = code.filter(|code| pieces.iter().all(|piece| piece.channels == code.channels));
        let reading = Reading { code: code.map(|code| code.name.clone()), ..Reading::of(pieces) };
        let output =
            OutputFlags { output: self.punch.clone(), to: self.to.clone(), force: self.force };
        output.write(&reading, code.map(AsRef::as_ref), inputs)
    }
}

/// Standard output. A run that is to punch a file goes on when the pipe is closed.
struct Page {
    out: StdoutLock<'static>,
    outlives_reader: bool,
}

impl Page {
    fn forgive<T>(&self, result: io::Result<T>, instead: T) -> io::Result<T> {
        match result {
            Err(error) if self.outlives_reader && error.kind() == ErrorKind::BrokenPipe => {
                Ok(instead)
            }
            result => result,
        }
    }
}

impl Write for Page {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.out.write(bytes);
        self.forgive(written, bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let flushed = self.out.flush();
        self.forgive(flushed, ())
    }
}

fn report(halt: Halt, sources: &[&Source]) -> Result<Outcome> {
    let (diagnostics, outcome) = match halt {
        Halt::Invalid(diagnostics) => (diagnostics, Outcome::MaterialAtFault),
        Halt::Fault(diagnostic) => (vec![*diagnostic], Outcome::MaterialAtFault),
        Halt::Unable(diagnostic) => (vec![*diagnostic], Outcome::NotDone),
        Halt::Output(error) => return Err(error.into()),
    };
    for diagnostic in diagnostics {
        terminal::say(&diagnostic.render(sources));
    }
    Ok(outcome)
}
