//! Code tables and the text notation. Any holes in any table have to survive a transcript.

use chadless::{ConvertOptions, Input, Material};
use fastrand::Rng;

use super::dumps::{CODES, as_it_lies, assert_survives};
use super::{Outcome, Trial, content_of, contents_of, modest, mutate, pick};

const DIRECTIVES: &str =
    "{holes 2-6 of 8}{parity odd}A{strip}{shift letters}{#1f*3}x->{BS}_\t{holes 7-1 of 12}{stop}\n";

pub(super) fn trials() -> Vec<Trial> {
    let mut tables = contents_of("../formats");
    tables.push(content_of("stored/table-1.csv"));
    let mut texts = contents_of("formats");
    texts.push(content_of("stored/tape-1.transcript"));
    texts.extend([DIRECTIVES.into(), "{cards}A\t1\n{#fff*3}\n".into(), "{blank*2}A 1\n".into()]);
    let scratch = tempfile::tempdir().unwrap();
    let table = Trial::new("table", tables, mutate::text, move |bytes, chance| {
        let path = scratch.path().join("table.csv");
        std::fs::write(&path, bytes).unwrap();
        try_table(path.to_str().unwrap(), chance)
    });
    vec![table, Trial::new("notation", texts, mutate::text, notation)]
}

fn try_table(path: &str, chance: &mut Rng) -> Outcome {
    let open = |format, text: &str| as_it_lies(format).code(path).open(Input::bytes("a", text));
    let _ = open("text", "A 1\t→x\n")?.pieces();
    let channels = chance.u8(5..=8);
    let tape: String = (0..80).map(|_| format!("{:02x} ", chance.u16(..1 << channels))).collect();
    let mut column = |_| (0..chance.u8(..4)).fold(0, |holes, _| holes | 1 << chance.u8(..12));
    let card: String = (0..80).map(|at| format!("{:03x} ", column(at))).collect();
    convert(&open("hex", &tape).or_else(|_| open("hex", &card))?, path, chance)
}

fn notation(bytes: &[u8], chance: &mut Rng) -> Outcome {
    let text = modest(bytes)?;
    let punch = |code: &String| {
        let material = as_it_lies("transcript").code(code).open(Input::bytes("a", text)).ok()?;
        material.pieces().is_ok().then(|| (material, code.clone()))
    };
    let (material, code) = (0..4).map(|_| pick(&CODES, chance)).find_map(punch).ok_or("no code")?;
    convert(&material, &code, chance)
}

fn convert(material: &Material, code: &str, chance: &mut Rng) -> Outcome {
    assert_survives(material, "transcript", Some(code))?;
    let transcoding = ConvertOptions::new().code(pick(&CODES, chance)).lossy(true);
    let format = *pick(&["text", "hex", "transcript"], chance);
    let _ = transcoding.convert(material, format);
    Ok(())
}
