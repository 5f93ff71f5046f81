//! `chadless repair`.

use std::path::PathBuf;

use super::input::InputFlags;
use super::output::write_stdout;
use super::writing::OutputFlags;
use super::{Outcome, terminal};
use crate::error::{Error, Result, counted};
use crate::identify::Item;
use crate::restore::join::Gaps;
use crate::restore::repair::Proposal;
use crate::workflow::{Repairs, repair_all};

/// Propose the fewest hole changes that make a tape or deck right; with -o, make the clear ones
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  chadless repair tape.jpg\n  chadless repair tape.jpg -o mended.json"
)]
pub(super) struct Repair {
    /// A picture, a video, a dump, a text, a folder of them, or - for standard input
    #[arg(value_name = "INPUT")]
    path: PathBuf,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    input: InputFlags,
}

impl Repair {
    pub fn execute(self) -> Result<Outcome> {
        let (path, hints) = (std::slice::from_ref(&self.path), self.input.hints()?);
        let inputs = self.input.files_read(&[path, &self.output.form.tables()])?;
        let writer = self.output.writer(&hints, &inputs)?;
        let (items, opened) = self.input.open_together(path, &hints, Some(Gaps::Spliced))?;
        if items.is_empty() {
            return Ok(opened);
        } else if opened == Outcome::NotDone {
            return Err(Error::new("nothing can be repaired while a part is unread"));
        }
        let Repairs { items, proposals, faults_left: left } = repair_all(items)?;
        let is_written = self.output.output.is_some() || self.output.form.to.is_some();
        let made = proposals.iter().filter(|proposal| proposal.is_made).count();
        let mut lines: Vec<String> =
            proposals.iter().flat_map(|proposal| describe(proposal, is_written)).collect();
        lines.push(match (proposals.len(), is_written) {
            (0, _) => "nothing is wrong that the code, the language or a sum can show".to_owned(),
            (_, true) => {
                format!("{} made, {} left", counted(made, "repair"), counted(left, "fault"))
            }
            (_, false) => format!(
                "-o would make {} and leave {}",
                counted(made, "repair"),
                counted(left, "fault")
            ),
        });
        let is_doubtful =
            items.iter().filter_map(Item::reading).any(|reading| reading.is_doubtful());
        if is_written {
            lines.iter().for_each(|line| terminal::say(line));
            writer.write(items)?;
        } else {
            write_stdout(|out| Ok(writeln!(out, "{}", terminal::printable(&lines.join("\n")))?))?;
        }
        let is_sound = left == 0 && (is_written || made == 0);
        Ok(if is_sound { self.input.judge_result(is_doubtful) } else { Outcome::MaterialAtFault })
    }
}

fn describe(proposal: &Proposal, is_written: bool) -> Vec<String> {
    let verdict = match (proposal.is_made, is_written) {
        (true, true) => "repaired",
        (true, false) => "clearly",
        (false, _) => "perhaps",
    };
    let mut lines = vec![format!("{}: {}", proposal.place, proposal.fault)];
    lines.extend(proposal.candidates.iter().map(|candidate| format!("  {verdict}: {candidate}")));
    if proposal.is_cut_short {
        lines.push("  the search reached its limit here".into());
    } else if proposal.candidates.is_empty() {
        lines.push("  no small change mends it".into());
    }
    lines
}
