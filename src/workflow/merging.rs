//! Several items made one, by the overlaps and the votes of their pieces.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use crate::code::builtin;
use crate::error::{Error, Result, counted};
use crate::identify::{Content, Item};
use crate::input::shown;
use crate::medium::{Kind, Reading};
use crate::restore::join::{self, Tape};
use crate::restore::merge::{self, Merged};

pub(crate) struct Merger {
    pub item: Item,
    /// How each piece of the item came about.
    pub merged: Vec<Merged>,
    /// Sequence numbers that repeat or are missing.
    pub warnings: Vec<String>,
}

/// Merges the items that `inputs` gave. Cards are put in the order of the columns `sequence`.
pub(crate) fn merge_all(
    mut items: Vec<Item>,
    inputs: &[PathBuf],
    sequence: Option<RangeInclusive<usize>>,
) -> Result<Merger> {
    let code = items.iter_mut().find_map(Item::punched_code);
    let mut whole = Item::new("the merged reading", "json", Content::Punched(Reading::default()));
    whole.language = items.iter().find_map(|item| item.language);
    whole.findings.nature = items.first().map(|item| item.findings.nature).unwrap_or_default();
    whole.findings.losses = items.iter().flat_map(|item| item.findings.losses.clone()).collect();
    let has_sums = code.is_none() || items.iter().any(|item| item.findings.proof.is_some());
    let is_one_folder = inputs.len() == 1;
    let file = |(index, item): (usize, Item)| {
        // An item's name is its path as it is displayed, which may not be the path itself.
        let holds =
            |input: &PathBuf| input.is_dir() && Path::new(&item.name).starts_with(shown(input));
        let folder = inputs.iter().position(holds).filter(|_| !is_one_folder);
        // Folders are numbered from the top, so that none has the number of a file.
        let input = folder.map_or(index, |folder| usize::MAX - folder);
        Ok((item.name.clone(), item.into_reading()?, input))
    };
    let files = items.into_iter().enumerate().map(file).collect::<Result<_>>()?;
    let (reading, reads) = merge::gather(files, is_one_folder);
    let in_order = join::InOrder::of(reads.iter().map(|read| &read.piece));
    let (mut merged, mut warnings) = (merge::merge(reads)?, Vec::new());
    // Runs that occur only once are scarce in a real programme, and then the order has to tell.
    if let Some(tapes) = in_order.filter(|_| merged.len() > 1).and_then(join::InOrder::join) {
        let named = |tape: Tape| {
            (format!("{} in the order given", counted(tape.views, "read")), tape.piece)
        };
        let joined = merge::merge(merge::reads_of(tapes.into_iter().map(named)))?;
        merged = std::cmp::min_by_key(merged, joined, Vec::len);
    }
    if let Some(columns) = sequence {
        if merged.iter().any(|merged| merged.piece.kind != Kind::Card) {
            return Err(Error::new("--sequence orders cards, and there is tape among the inputs"));
        }
        let code = code.as_ref().map_or_else(|| builtin(Kind::Card.usual_code()), Ok)?;
        warnings = merge::order(&mut merged, columns, code);
    }
    let pieces: Vec<_> = merged.iter().map(|merged| merged.piece.clone()).collect();
    whole.findings.proof = has_sums.then(|| crate::object::prove_pieces(&pieces)).flatten();
    if let Some(proof) = whole.findings.proof.as_ref().filter(|_| whole.findings.has_failed_sum()) {
        warnings.push(format!("as merged, {}; `check` gives the places", proof.summary()));
    }
    let content = Content::Punched(Reading { pieces, ..reading });
    Ok(Merger { item: Item { code, content, ..whole }, merged, warnings })
}
