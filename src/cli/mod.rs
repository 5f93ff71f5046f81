//! The command line: arguments in, messages out. One file a command.

mod archive;
mod check;
mod codes;
mod convert;
mod desk;
mod formats;
mod identify;
mod input;
mod interrupt;
mod manual;
mod merge;
mod names;
mod output;
mod page;
mod picture;
mod printed;
mod programme;
mod repair;
mod review;
mod run;
mod scan;
mod settings;
mod table;
mod terminal;
mod wildcards;
mod writing;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::error::Error;

const EXAMPLES: &str = "Examples:
  chadless scan tape.jpg
  chadless run tape.jpg";

/// Reads, converts, runs and archives 1950s software on paper tape and punched cards
///
/// An input is a picture, a video, a dump, a text, a folder of them, or - for standard input. Its
/// format, code, direction and language are found from its content, and flags override them. Results
/// go to standard output, and guesses and warnings to standard error. An input is never altered, and
/// an output is replaced only with --force.
///
/// The exit status is 0 when the job is done, 1 when the material is at fault (or in doubt, with
/// --strict), and 2 when the job could not be done.
#[derive(Parser)]
#[command(name = "chadless", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Scan(scan::Scan),
    Convert(convert::Convert),
    Identify(identify::Identify),
    Merge(merge::Merge),
    Repair(repair::Repair),
    Review(review::Review),
    Check(check::Check),
    Run(run::Run),
    Archive(archive::Archive),
    Desk(desk::Desk),
    Codes(codes::Codes),
    Formats(formats::Formats),
    Completions(manual::Completions),
    Man(manual::Man),
}

/// How a command ended. The worst of several is the greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Done = 0,
    MaterialAtFault = 1,
    NotDone = 2,
}

/// What Linux gives the first thread. Windows gives it 1 MB.
const STACK_BYTES: usize = 8 << 20;

pub(crate) fn main() -> ExitCode {
    let roomy = || std::thread::Builder::new().stack_size(STACK_BYTES).spawn(obey).ok();
    match cfg!(windows).then(roomy).flatten() {
        Some(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        None => obey(),
    }
}

fn obey() -> ExitCode {
    let outcome = match Cli::try_parse() {
        Ok(cli) => execute(cli.command),
        Err(usage) => explain(&usage),
    };
    interrupt::end_if_caught();
    ExitCode::from(outcome as u8)
}

/// Prints the help, the version or a mistake of usage.
fn explain(usage: &clap::Error) -> Outcome {
    match usage.print() {
        _ if usage.use_stderr() => Outcome::NotDone,
        Ok(()) => Outcome::Done,
        Err(error) => terminal::failed(&output::on_stdout(Error::from(error))),
    }
}

fn execute(command: Command) -> Outcome {
    let ended = match command {
        Command::Scan(command) => command.execute(),
        Command::Convert(command) => command.execute(),
        Command::Identify(command) => command.execute(),
        Command::Merge(command) => command.execute(),
        Command::Repair(command) => command.execute(),
        Command::Review(command) => command.execute(),
        Command::Check(command) => command.execute(),
        Command::Run(command) => command.execute(),
        Command::Archive(command) => command.execute(),
        Command::Desk(command) => command.execute(),
        Command::Codes(command) => command.execute(),
        Command::Formats(command) => command.execute(),
        Command::Completions(command) => command.execute(),
        Command::Man(command) => command.execute(),
    };
    ended.unwrap_or_else(|error| terminal::failed(&error))
}
