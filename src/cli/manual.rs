//! `chadless completions` and `chadless man`, both from the definition of the command line.

use clap::{Command, CommandFactory};
use clap_mangen::Man as Page;
use clap_mangen::roff::{Roff, roman};

use super::output::write_stdout;
use super::{Cli, Outcome};
use crate::error::{Error, Result};

const COMPLETIONS_EXAMPLES: &str = "Examples:
  source <(chadless completions bash)
  chadless completions zsh > _chadless";

const MAN_EXAMPLES: &str = "Examples:
  chadless man > chadless.1
  chadless man archive verify | man -l -";

/// Print the completions for a shell
#[derive(clap::Args)]
#[command(after_help = COMPLETIONS_EXAMPLES)]
pub(super) struct Completions {
    /// The shell that is to read them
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
#[command(after_help = MAN_EXAMPLES)]
pub(super) struct Man {
    /// Print only this command's page
    #[arg(value_name = "COMMAND")]
    command: Vec<String>,
}

impl Man {
    pub fn execute(self) -> Result<Outcome> {
        let mut whole = Cli::command().disable_help_subcommand(true);
        whole.build();
        let wanted = self.command.iter().try_fold(&whole, |parent, name| {
            let names = parent.get_subcommands().map(Command::get_name);
            parent.find_subcommand(name).ok_or_else(|| match parent.has_subcommands() {
                true => Error::unknown("command", name, names),
                false => Error::new(format!("`{}` has no commands under it", parent.get_name())),
            })
        })?;
        let source = concat!("chadless ", env!("CARGO_PKG_VERSION"));
        let (own, mut page) = (Page::new(wanted.clone()).source(source), Vec::new());
        own.render_title(&mut page)?;
        // A flag that was broken across lines could not be searched for.
        Roff::new().control("nh", []).control("ad", ["l"]).to_writer(&mut page)?;
        own.render_name_section(&mut page)?;
        page.extend(sections(wanted)?.bytes());
        add_commands(wanted, &mut page)?;
        write_stdout(|out| Ok(out.write_all(&page)?))?;
        Ok(Outcome::Done)
    }
}

fn sections(command: &Command) -> Result<String> {
    let (own, mut sections, mut rest) = (Page::new(command.clone()), Vec::new(), Roff::new());
    let usage = command.clone().render_usage().to_string();
    let usage = usage.trim_start_matches("Usage: ");
    Roff::new().control("SH", ["SYNOPSIS"]).text([roman(usage)]).to_writer(&mut sections)?;
    own.render_description_section(&mut sections)?;
    own.render_options_section(&mut sections)?;
    if command.has_subcommands() {
        rest.control("SH", ["COMMANDS"]);
    }
    for under in command.get_subcommands() {
        let about = under.get_about().unwrap_or_default().to_string();
        rest.control("TP", []).control("B", [under.get_name()]).text([roman(about)]);
    }
    rest.control("SH", ["EXAMPLES"]).control("nf", []);
    for example in command.get_after_help().unwrap_or_default().to_string().lines().skip(1) {
        rest.text([roman(example.trim())]);
    }
    rest.control("fi", []).to_writer(&mut sections)?;
    Ok(String::from_utf8_lossy(&sections).into_owned())
}

/// A section for each command under `parent`, with its flags as subsections.
fn add_commands(parent: &Command, page: &mut Vec<u8>) -> Result<()> {
    for command in parent.get_subcommands() {
        let name = command.get_bin_name().unwrap_or(command.get_name()).to_uppercase();
        let sections = sections(command)?.replace("\n.SH ", "\n.SS ");
        page.extend(format!(".SH \"{name}\"\n{sections}").bytes());
        add_commands(command, page)?;
    }
    Ok(())
}
