//! `chadless merge`, and the merging that other commands do when given overlapping pictures.

use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};

use super::input::InputFlags;
use super::output::OutputFlags;
use super::{Outcome, terminal};
use crate::code::builtin;
use crate::error::{Error, Result, counted};
use crate::identify::Item;
use crate::medium::{Kind, Reading};
use crate::restore::merge::{self, Difference, Merged, Overlaps};

const MOST_DIFFERENCES_LISTED: usize = 40;
const MOST_VALUES_LISTED: usize = 12;

/// Make one reading from overlapping or repeated reads of a tape or deck
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chadless merge part1.jpg part2.jpg pass3.bin -o tape.json")]
pub(super) struct Merge {
    /// Pictures, dumps and readings, in any order and either direction
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// Splice tapes that have no overlap, in the order given
    #[arg(long)]
    join: bool,
    /// Put the cards in the order of their sequence columns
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
        .filter(|range| *range.start() >= 1 && *range.end() <= 80 && !range.is_empty())
        .ok_or("give columns such as 73-80")
}

impl Merge {
    pub fn execute(self) -> Result<Outcome> {
        let (mut items, opened) = self.input.open_together(&self.inputs, &self.input.hints()?)?;
        if items.is_empty() {
            return Ok(opened);
        }
        let code = items.iter_mut().find_map(Item::punched_code);
        let is_one_folder = self.inputs.len() == 1;
        let file = |(index, item): (usize, Item)| {
            let folder = self
                .inputs
                .iter()
                .position(|input| input.is_dir() && Path::new(&item.name).starts_with(input));
            let input =
                folder.filter(|_| !is_one_folder).map_or(index, |folder| usize::MAX - folder);
            Ok((item.name.clone(), item.into_reading()?, input))
        };
        let (reading, reads) = merge::gather(
            items.into_iter().enumerate().map(file).collect::<Result<_>>()?,
            is_one_folder,
        );
        let mut merged = merge::merge(reads);
        if let Some(columns) = self.sequence.clone() {
            if merged.iter().any(|merged| merged.piece.kind != Kind::Card) {
                return Err(Error::new(
                    "--sequence orders cards, and there is tape among the inputs",
                ));
            }
            let code = code.as_ref().map_or_else(|| builtin(Kind::Card.usual_code()), Ok)?;
            merge::order(&mut merged, columns, code)
                .iter()
                .for_each(|oddity| terminal::warn(oddity));
        }
        let is_apart = account(&merged, self.join);
        let mut reading = Reading {
            pieces: merged.into_iter().map(|merged| merged.piece).collect(),
            code: code.as_ref().map(|code| code.name.clone()),
            ..reading
        };
        if self.join {
            reading.join_strips();
        }
        self.output.write(&reading, code.as_deref(), &self.inputs)?;
        // Doubts in the inputs that the merge has settled no longer count.
        let outcome = self.input.judge_result(reading.is_doubtful() || is_apart && !self.join);
        Ok(if opened == Outcome::NotDone { opened } else { outcome })
    }
}

/// Makes one item of pictures of tape that overlap. Others are left as they are.
pub(super) fn overlapping_pictures(mut items: Vec<Item>) -> Vec<Item> {
    match merge::overlapping_pictures(&mut items) {
        Overlaps::NotSought => {}
        Overlaps::None => terminal::say(
            "the pictures do not overlap, and are taken end to end in the order given",
        ),
        Overlaps::Found(merged) => {
            account(&merged, true);
            items[0].name += " and the pictures merged with it";
        }
    }
    items
}

/// Says what came from where, and where the reads differ. Gives whether tapes stayed apart.
fn account(merged: &[Merged], will_join: bool) -> bool {
    for (number, Merged { piece, shares, differences }) in (1..).zip(merged) {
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
            let verdict = if difference.is_settled { "settled by vote" } else { "in doubt" };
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
