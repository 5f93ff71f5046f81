//! Reads, converts, runs and archives 1950s software on paper tape and punched cards.

// Imports point only down this list.
mod cli;

mod archive;

mod report;

mod restore;

mod identify;

mod lang;

mod render;
mod scan;

mod dump;

mod code;

mod medium;

mod error;

/// Runs the `chadless` command on the arguments of this process.
pub fn command_line() -> std::process::ExitCode {
    cli::main()
}
