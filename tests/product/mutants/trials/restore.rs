//! `merge`, `repair` and the review page, on whatever opens.

use chadless::{Input, Material};
use fastrand::Rng;

use super::dumps::{as_it_lies, values, write_somehow};
use super::languages::LANGUAGES;
use super::{Outcome, Trial, content_of, contents_of, mutate, one_in, run_command};

/// Repairing a longer dump is merely slow.
const LONGEST_REPAIRED: usize = 1500;

pub(super) fn trials() -> Vec<Trial> {
    let programmes = LANGUAGES.iter().flat_map(|language| language.punched_programmes());
    let dumps: Vec<_> = programmes.chain(contents_of("objects")).collect();
    let short = dumps.iter().filter(|dump| dump.len() <= LONGEST_REPAIRED).cloned().collect();
    let readings = ["stored/reading-1.json", "stored/desk-1.json"].map(content_of);
    vec![
        Trial::new("reading", readings.into(), mutate::text, restore),
        Trial::new("merge", dumps, mutate::holes, merge_mutants),
        Trial::new("repair", short, mutate::holes, |bytes, chance| {
            let start = &bytes[..bytes.len().min(LONGEST_REPAIRED)];
            repair(&chadless::open(Input::bytes("a.hex", start))?, chance)
        }),
    ]
}

/// The input beside some further mutants of it, which may be turned end for end.
fn merge_mutants(bytes: &[u8], chance: &mut Rng) -> Outcome {
    let reads = (0..chance.u8(2..6)).map(|number| {
        let read = String::from_utf8(mutate::holes(bytes, bytes, chance)).unwrap();
        let is_reversed = chance.bool();
        let line = |line: &str| match is_reversed {
            true => line.rsplit(' ').collect::<Vec<_>>().join(" ") + "\n",
            false => format!("{line}\n"),
        };
        Input::bytes(&format!("{number}.hex"), read.lines().take(20).map(line).collect::<String>())
    });
    write_somehow(&chadless::merge(reads)?, chance)
}

fn repair(material: &Material, chance: &mut Rng) -> Outcome {
    let repaired = material.repair()?;
    let is_same = values(&repaired.material().pieces()?) == values(&material.pieces()?);
    assert!(is_same || repaired.made().next().is_some(), "a repair is made and not told");
    write_somehow(repaired.material(), chance)
}

/// A saved reading has doubts, places and edits, which have to come through everything.
fn restore(bytes: &[u8], chance: &mut Rng) -> Outcome {
    let input = Input::bytes("a.json", bytes);
    let material = as_it_lies("json").open(input.clone())?;
    if one_in(10, chance) {
        let scratch = tempfile::tempdir().unwrap();
        std::fs::write(scratch.path().join("a.json"), bytes).unwrap();
        run_command("review a.json -o page.html", scratch.path());
    }
    let turned = as_it_lies("json").reversed(true).mirrored(chance.bool()).open(input.clone())?;
    let turned = Input::bytes("b.json", turned.convert("json")?.into_bytes());
    let merged = chadless::merge([input, turned]);
    repair(&material, chance)?;
    write_somehow(&merged?, chance)
}
