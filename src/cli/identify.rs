//! `chadless identify`.

use std::path::PathBuf;

use rayon::prelude::*;
use serde_json::{Value, json};

use super::input::InputFlags;
use super::output::write_stdout;
use super::{Outcome, terminal, wildcards};
use crate::error::Result;
use crate::identify::{Candidate, Item, Nature, Spots};
use crate::medium::{Kind, Piece, Turn};
use crate::object::Sum;
use crate::workflow::{self, describe};

/// How many frames of lettering are drawn.
const LETTERING_SHOWN: usize = 110;

/// Say what each input is: its format, code, direction and language, with the reasons
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  chadless identify box4/\n  chadless identify tape.bin --json")]
pub(super) struct Identify {
    /// Pictures, videos, dumps, texts, folders of them, or - for standard input
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// Print an array with an object an input
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputFlags,
}

impl Identify {
    pub fn execute(mut self) -> Result<Outcome> {
        wildcards::expand(&mut self.inputs);
        self.input.files_read(&[&self.inputs])?;
        let (hints, files) = (self.input.hints()?, crate::input::expand(&self.inputs));
        let bar = terminal::progress(files.len());
        // Only the report of each file is kept, so that a collection needs the memory of a few.
        let examine = |file: &PathBuf| match workflow::open(file, &hints, None) {
            Ok(item) if self.json => (object(&item), self.input.judge(&item)),
            Ok(item) => (report(&item).into(), self.input.judge(&item)),
            Err(error) => {
                let (path, cause) = (crate::input::shown(file), error.to_string());
                let unread = json!({"path": path, "format": null, "code": null, "language": null, "error": cause});
                (unread, bar.suspend(|| terminal::failed(&error)))
            }
        };
        let (found, outcomes): (Vec<Value>, Vec<Outcome>) =
            files.par_iter().with_max_len(1).map(examine).inspect(|_| bar.inc(1)).unzip();
        drop(bar);
        write_stdout(|out| {
            if self.json {
                return Ok(writeln!(out, "{:#}", Value::Array(found))?);
            }
            let mut reports = found.iter().filter_map(Value::as_str);
            reports.try_for_each(|report| Ok(writeln!(out, "{}", terminal::printable(report))?))
        })?;
        Ok(outcomes.into_iter().max().unwrap_or(Outcome::Done))
    }
}

fn report(item: &Item) -> String {
    let mut lines = vec![describe(item)];
    lines.extend(item.findings.reasons.iter().cloned());
    lines.extend(runners_up(item).into_iter().map(|other| format!("runner-up: {other}")));
    let cautions = item.pieces().iter().flat_map(|piece| &piece.cautions);
    lines.extend(item.warnings.iter().chain(cautions).map(|warning| format!("warning: {warning}")));
    let doubts = item.doubts();
    lines.extend((doubts > 0).then(|| format!("warning: {doubts} in doubt")));
    lines.extend(item.pieces().iter().flat_map(lettering));
    lines.join("\n  ")
}

fn lettering(strip: &Piece) -> impl Iterator<Item = String> + '_ {
    strip.lettering.iter().flat_map(move |frames| {
        (0..strip.channels).map(move |bit| {
            let place = |value: &u16| if value >> bit & 1 == 1 { '#' } else { ' ' };
            let row: String =
                strip.values[frames.clone()].iter().take(LETTERING_SHOWN).map(place).collect();
            format!("  {}", row.trim_end())
        })
    })
}

/// The likeliest reading of the holes but the one taken.
fn next_best(item: &Item) -> Option<&Candidate> {
    item.findings.candidates.get(usize::from(item.code.is_some()))
}

fn runners_up(item: &Item) -> Vec<String> {
    let code = next_best(item).map(|other| {
        let Candidate { code, turn, evidence, reads_the_same } = other;
        let (way, flags) = match *turn == item.findings.turn {
            true => (String::new(), String::new()),
            false => (format!(" {}", turn.describe()), format!(" {}", turn.flags())),
        };
        let same = if *reads_the_same { ", which reads the same" } else { "" };
        format!("{code}{way}, with {} bits{same} (--code {code}{flags})", evidence.round() as i64)
    });
    let format =
        item.findings.other_format.map(|name| format!("the format {name} (--from {name})"));
    let language = item.findings.languages.get(1);
    let language = language.map(|(name, likeness)| {
        format!("the language {name}, likeness {likeness:.2} (--lang {name})")
    });
    [code, format, language].into_iter().flatten().collect()
}

fn direction(turn: Turn) -> &'static str {
    if turn.is_reversed { "reversed" } else { "forward" }
}

fn bit_order(turn: Turn) -> &'static str {
    if turn.is_mirrored { "mirrored" } else { "normal" }
}

fn object(item: &Item) -> Value {
    let (findings, code, pieces) = (&item.findings, item.code.as_deref(), item.pieces());
    let candidate = |candidate: &Candidate| {
        json!({
            "code": candidate.code,
            "direction": direction(candidate.turn),
            "bit_order": bit_order(candidate.turn),
            "evidence": (f64::from(candidate.evidence) * 10.0).round() / 10.0,
            "reads_the_same": candidate.reads_the_same,
        })
    };
    let spots = |spots: &Spots| json!({"count": spots.count, "first": spots.listed});
    let dump_turn = Some(findings.turn).filter(|_| item.scanned.is_none() && !pieces.is_empty());
    let parity = code.filter(|_| !pieces.is_empty()).map(|code| code.fitting.parity);
    let languages = findings
        .languages
        .iter()
        .map(|(name, likeness)| json!({"language": name, "likeness": likeness}));
    json!({
        "path": item.name,
        "format": item.format,
        "code": code.map(|code| code.family()),
        "table": code.map(|code| &code.name),
        "language": item.language.map(|language| language.name()),
        "content": findings.nature,
        "unknown_code": findings.nature == Nature::UnknownCode,
        "object": findings.proof.as_ref().map(|proof| proof.format.name),
        "sums": findings.proof.as_ref().map(|proof| {
            json!({"hold": proof.count(Sum::Holds), "fail": proof.count(Sum::Fails)})
        }),
        "shaky": findings.is_shaky,
        "kind": pieces.first().map(|piece| piece.kind).or(item.is_typed_deck().then_some(Kind::Card)),
        "channels": pieces.iter().map(|piece| piece.channels).max(),
        "pieces": pieces.len(),
        "values": pieces.iter().map(|piece| piece.values.len()).sum::<usize>(),
        "direction": dump_turn.map(direction),
        "bit_order": dump_turn.map(bit_order),
        "parity": parity.or(findings.parity).map(|parity| parity.name()),
        "reasons": findings.reasons,
        "guesses": item.guesses,
        "runner_up": next_best(item).map(candidate),
        "candidates": findings.candidates.iter().map(candidate).collect::<Vec<_>>(),
        "other_format": findings.other_format,
        "languages": languages.collect::<Vec<_>>(),
        "parity_errors": spots(&findings.parity_errors),
        "meaningless": spots(&findings.meaningless),
        "warnings": item.warnings,
    })
}
