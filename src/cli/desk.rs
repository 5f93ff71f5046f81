//! `chadless desk`.

use std::path::PathBuf;

use super::output::write_stdout;
use super::{Outcome, interrupt, terminal};
use crate::desk::{self, Folder, Server};
use crate::error::Result;

/// Bring in, correct, run and archive a folder's tapes and cards in the browser
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chadless desk box4")]
pub(super) struct Desk {
    /// The folder to work in; nothing outside it is read or written
    #[arg(default_value = ".")]
    folder: PathBuf,
    /// The port on 127.0.0.1 [default: any that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Print the address, and open no browser
    #[arg(long)]
    no_open: bool,
    /// Do one piece of work for the desk that started this process
    #[arg(long, hide = true)]
    worker: bool,
}

impl Desk {
    pub fn execute(self) -> Result<Outcome> {
        interrupt::watch();
        let folder = Folder::at(&self.folder)?;
        if self.worker {
            return desk::work(&folder).map(|()| Outcome::Done);
        }
        let server = Server::listen(self.port.unwrap_or(0))?;
        let address = server.address();
        write_stdout(|out| Ok(writeln!(out, "{address}")?))?;
        terminal::say("the desk is open at that address, and Ctrl-C closes it");
        if !self.no_open {
            // Some systems' openers return only when the browser is closed.
            std::thread::Builder::new().spawn(move || {
                if open::that(address).is_err() {
                    terminal::warn("no browser could be opened; copy the address into one");
                }
            })?;
        }
        desk::serve(server, folder).map(|()| Outcome::Done)
    }
}
