//! The command line: arguments in, messages out. One file a command.

mod archive;
mod check;
mod codes;
mod conversion;
mod convert;
mod formats;
mod identify;
mod input;
mod listing;
mod manual;
mod merge;
mod output;
mod picture;
mod programme;
mod repair;
mod review;
mod run;
mod scan;
mod table;
mod terminal;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Reads, converts, runs and archives 1950s software on paper tape and punched cards
#[derive(Parser)]
#[command(name = "chadless", version, after_help = "Example:\n  chadless run photo-of-tape.jpg")]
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

pub(crate) fn main() -> ExitCode {
    let ended = match Cli::parse().command {
        Command::Scan(command) => command.execute(),
        Command::Convert(command) => command.execute(),
        Command::Identify(command) => command.execute(),
        Command::Merge(command) => command.execute(),
        Command::Repair(command) => command.execute(),
        Command::Review(command) => command.execute(),
        Command::Check(command) => command.execute(),
        Command::Run(command) => command.execute(),
        Command::Archive(command) => command.execute(),
        Command::Codes(command) => command.execute(),
        Command::Formats(command) => command.execute(),
        Command::Completions(command) => command.execute(),
        Command::Man(command) => command.execute(),
    };
    ExitCode::from(ended.unwrap_or_else(|error| terminal::failed(&error)) as u8)
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_two_flags_clash() {
        <super::Cli as clap::CommandFactory>::command().debug_assert();
    }
}
