//! `chadless completions` and `chadless man`, both from the definition of the command line.

use clap::CommandFactory;
use clap_mangen::Man as Page;

use super::output::write_stdout;
use super::{Cli, Outcome};
use crate::error::{Error, Result};

/// Print the completions for a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(chadless completions bash)")]
pub(super) struct Completions {
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn execute(self) -> Result<Outcome> {
        // The generator panics if it cannot write, so it is given memory to write to.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "chadless", &mut script);
        write_stdout(|out| Ok(out.write_all(&script)?))?;
        Ok(Outcome::Done)
    }
}

/// Print the manual page, in roff
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chadless man convert | man -l -")]
pub(super) struct Man {
    /// Print only this command's page
    #[arg(value_name = "COMMAND")]
    command: Option<String>,
}

impl Man {
    pub fn execute(self) -> Result<Outcome> {
        let mut whole = Cli::command().disable_help_subcommand(true);
        whole.build();
        let names = || whole.get_subcommands().map(clap::Command::get_name);
        let find = |name: &str| {
            whole.find_subcommand(name).ok_or_else(|| Error::unknown("command", name, names()))
        };
        let wanted = self.command.as_deref().map(find).transpose()?.unwrap_or(&whole);
        let mut page = Vec::new();
        Page::new(wanted.clone()).render(&mut page)?;
        add_commands(wanted, &mut page)?;
        write_stdout(|out| Ok(out.write_all(&page)?))?;
        Ok(Outcome::Done)
    }
}

/// A section for each command under `parent`, with its flags as subsections.
fn add_commands(parent: &clap::Command, page: &mut Vec<u8>) -> Result<()> {
    for command in parent.get_subcommands() {
        let (own, mut sections) = (Page::new(command.clone()), Vec::new());
        own.render_synopsis_section(&mut sections)?;
        own.render_description_section(&mut sections)?;
        own.render_options_section(&mut sections)?;
        let name = command.get_bin_name().unwrap_or(command.get_name()).to_uppercase();
        let sections = String::from_utf8_lossy(&sections).replace("\n.SH ", "\n.SS ");
        page.extend(format!(".SH \"{name}\"\n{sections}").bytes());
        add_commands(command, page)?;
    }
    Ok(())
}
