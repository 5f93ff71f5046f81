//! `chadless merge`.

use std::ops::{Range, RangeInclusive};
use std::path::PathBuf;

use super::input::InputFlags;
use super::writing::OutputFlags;
use super::{Outcome, terminal, wildcards};
use crate::error::{Result, counted};
use crate::medium::{CARD_COLUMNS, Kind, Reading};
use crate::restore::join::Gaps;
use crate::restore::merge::{Difference, Merged};
use crate::workflow::{self, Merger};

const MOST_DIFFERENCES_LISTED: usize = 40;
const MOST_VALUES_LISTED: usize = 12;

/// Make one reading from overlapping or repeated reads of a tape or deck
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chadless merge part1.jpg part2.jpg pass3.bin -o tape.json")]
pub(super) struct Merge {
    /// Pictures, videos, dumps, texts, folders of them, or - for standard input, in any order and either
    /// direction
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// Splice tapes that have no overlap, in the order given
    #[arg(long)]
    join: bool,
    /// Put the cards in the order of their sequence columns [default: 73-80]
    #[arg(long, value_name = "FIRST-LAST", num_args = 0..=1, require_equals = true, default_missing_value = "73-80", value_parser = columns)]
    sequence: Option<RangeInclusive<usize>>,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    input: InputFlags,
}

fn columns(text: &str) -> std::result::Result<RangeInclusive<usize>, &'static str> {
    let range = text
        .split_once('-')
        .and_then(|(first, last)| Some(first.parse().ok()?..=last.parse().ok()?));
    range
        .filter(|range| *range.start() >= 1 && *range.end() <= CARD_COLUMNS && !range.is_empty())
        .ok_or("give columns such as 73-80")
}

impl Merge {
    pub fn execute(mut self) -> Result<Outcome> {
        wildcards::expand(&mut self.inputs);
        let hints = self.input.hints()?;
        let inputs = self.input.files_read(&[&self.inputs, &self.output.form.tables()])?;
        let writer = self.output.writer(&hints, &inputs)?.joining(self.join);
        let gaps = if self.join { Gaps::Spliced } else { Gaps::Apart };
        let (items, opened) = self.input.open_together(&self.inputs, &hints, Some(gaps))?;
        if items.is_empty() {
            return Ok(opened);
        }
        // The gaps and lengths of joined pictures have been told already.
        let are_all_scanned = items.iter().all(|item| item.scanned.is_some());
        let Merger { item, merged, warnings } =
            workflow::merge_all(items, &self.inputs, self.sequence.clone())?;
        warnings.iter().for_each(|warning| terminal::warn(warning));
        let breaks = item
            .reading()
            .into_iter()
            .flat_map(|all| all.pieces.iter().flat_map(|piece| all.breaks(piece)));
        breaks.filter(|_| !are_all_scanned).for_each(|warning| terminal::warn(&warning));
        merged.iter().zip(1..).for_each(|(merged, number)| account(merged, number));
        let is_apart = warn_if_apart(&merged, self.join) && !self.join;
        // Doubts in the inputs that the merge has settled no longer count.
        let is_doubtful = is_apart
            || item.findings.has_failed_sum()
            || item.reading().is_some_and(Reading::is_doubtful);
        let outcome = writer.write(vec![item])?.max(self.input.judge_result(is_doubtful));
        Ok(if opened == Outcome::NotDone { opened } else { outcome })
    }
}

/// Says what came from where, and where the reads differ.
fn account(Merged { piece, shares, differences }: &Merged, number: usize) {
    let (name, unit) = (piece.kind.name(), piece.kind.unit());
    terminal::say(&format!(
        "{name} {number}: {} from {}, {} in doubt",
        counted(piece.values.len(), unit),
        counted(shares.len(), "read"),
        piece.doubts.len()
    ));
    for share in shares {
        let turns = [(share.is_reversed, ", reversed"), (share.is_mirrored, ", mirrored")];
        let turns: String =
            turns.into_iter().filter_map(|(is_so, word)| is_so.then_some(word)).collect();
        terminal::say(&format!("  {}: {}{turns}", place(unit, &share.values), share.name));
    }
    let (settled, open): (Vec<&Difference>, Vec<&Difference>) =
        differences.iter().partition(|difference| difference.is_settled);
    for difference in open.into_iter().chain(settled).take(MOST_DIFFERENCES_LISTED) {
        let verb = if difference.have_parted { "part" } else { "differ" };
        let verdict = match (difference.is_settled, difference.is_by_sum) {
            (true, true) => "settled by its checksum",
            (true, false) => "settled by vote",
            (false, _) => "in doubt",
        };
        let reads: Vec<String> = difference
            .reads
            .iter()
            .map(|(name, values)| format!("{name} has {}", listed(values)))
            .collect();
        terminal::say(&format!(
            "  the reads {verb} at {} ({verdict}): {}",
            place(unit, &difference.values),
            reads.join("; ")
        ));
    }
    if let more @ 1.. = differences.len().saturating_sub(MOST_DIFFERENCES_LISTED) {
        terminal::say(&format!("  and at {more} more places; --to json has every doubt"));
    }
}

/// Gives whether there is more than one tape.
fn warn_if_apart(merged: &[Merged], will_join: bool) -> bool {
    let tapes = merged.iter().filter(|merged| merged.piece.kind == Kind::Tape).count();
    if tapes > 1 {
        let then = if will_join {
            "they are spliced end to end"
        } else {
            "they stay apart (--join splices them)"
        };
        terminal::warn(&format!(
            "{tapes} tapes have no overlap, or only an ambiguous one in blank or repeating frames; {then}"
        ));
    }
    tapes > 1
}

fn place(unit: &str, values: &Range<usize>) -> String {
    match values.len() {
        0 => format!("the gap before {unit} {}", values.start + 1),
        1 => format!("{unit} {}", values.end),
        _ => format!("{unit}s {} to {}", values.start + 1, values.end),
    }
}

fn listed(values: &[u16]) -> String {
    let shown: Vec<String> =
        values.iter().take(MOST_VALUES_LISTED).map(|value| format!("{value:02x}")).collect();
    match values.len() {
        0 => "nothing".to_owned(),
        length if length > shown.len() => {
            format!("{} and {} more", shown.join(" "), length - shown.len())
        }
        _ => shown.join(" "),
    }
}
