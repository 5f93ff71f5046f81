//! The desk's side of a piece of work.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::desk::folder::Folder;
use crate::desk::http::Answer;
use crate::error::{Error, Result};

/// Passes on all that the child says, for as long as the page listens.
pub(in crate::desk) fn commission(folder: &Folder, order: &Value, answer: &Answer) -> Result<()> {
    let mut command = Command::new(std::env::current_exe()?);
    command.args(["desk", "--worker"]).current_dir(folder.root());
    let started = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut child =
        started.map_err(|error| Error::from(error).at("the work could not be started"))?;
    if let Some((mut input, output)) = child.stdin.take().zip(child.stdout.take()) {
        // A child that has failed already is found out below.
        let _ = input.write_all(format!("{order}\n").as_bytes());
        let lines = BufReader::new(output).split(b'\n').map_while(std::io::Result::ok);
        lines.take_while(|_| answer.is_wanted()).for_each(|line| answer.raw_line(line));
    }
    match child.wait()? {
        status if status.success() => Ok(()),
        status => Err(Error::new(format!("the work ended before it was done ({status})"))),
    }
}
