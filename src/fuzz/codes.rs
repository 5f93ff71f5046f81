//! Code tables and the text notation. Any holes in any table have to survive a transcript.

use fastrand::Rng;

use super::dumps::write_somehow;
use super::{Target, contents_of, modest_text, mutate, pick};
use crate::code::{self, Code, builtins, typed};
use crate::dump::Context;
use crate::error::Result;
use crate::identify::input_format;
use crate::medium::{CARD_COLUMNS, Kind, Piece, Reading};

const DIRECTIVES: &str =
    "{holes 2-6 of 8}{parity odd}A{strip}{shift letters}{#1f*3}x->{BS}_\t{holes 7-1 of 12}{stop}\n";

pub(super) fn targets() -> Vec<Target> {
    let mut tables = contents_of("formats");
    tables.push(include_bytes!("../../fixtures/stored/table-1.csv").to_vec());
    let mut texts = contents_of("fixtures/formats");
    texts.push(include_bytes!("../../fixtures/stored/tape-1.transcript").to_vec());
    texts.extend([DIRECTIVES.into(), "{cards}A\t1\n{#fff*3}\n".into(), "{blank*2}A 1\n".into()]);
    let on_text = |exercise: fn(&str, &mut Rng) -> Result<String>| {
        move |bytes: &[u8], chance: &mut Rng| match modest_text(bytes) {
            Some(text) => exercise(&text, chance).unwrap_or_else(|error| error.to_string()),
            None => String::new(),
        }
    };
    vec![
        Target::new("code-table", tables, mutate::text, 200, on_text(table)),
        Target::new("notation", texts, mutate::text, 200, on_text(notation)),
    ]
}

fn table(text: &str, chance: &mut Rng) -> Result<String> {
    let code = Code::parse("mutant", text)?;
    let mut value = || match chance.u8(..20) {
        0 => chance.u16(..1 << code.channels),
        _ => pick(&code.table.rows, chance).0,
    };
    let values = (0..CARD_COLUMNS).map(|_| value()).collect();
    let piece = match code.kind {
        Kind::Tape => Piece::tape(code.channels, values),
        Kind::Card => Piece::card(values),
    };
    let _ = code::punch("A 1\t→x\n", &code);
    convert(&Reading::of(vec![piece; 2]), &code, &code, chance)
}

fn notation(text: &str, chance: &mut Rng) -> Result<String> {
    let mut tried = (0..6).map(|_| pick(builtins(), chance));
    let suited = tried.find(|code| code::punch(text, code).is_ok());
    let code = suited.unwrap_or(&builtins()[0]);
    let reading = Reading::of(code::punch(text, code)?);
    convert(&reading, code, &code.fitted(code::opening_fitting(text, code)), chance)
}

fn convert(reading: &Reading, code: &Code, fitted: &Code, chance: &mut Rng) -> Result<String> {
    let (context, mut bytes) = (Context { code: Some(fitted), ..Context::default() }, Vec::new());
    (input_format("transcript")?.write)(reading, &context, &mut bytes)?;
    let text = typed::clean(&bytes).expect("a transcript is text");
    let back = code::punch(&text, code).unwrap_or_else(|error| panic!("{error}: {text}"));
    let values =
        |pieces: &[Piece]| pieces.iter().map(|piece| piece.values.clone()).collect::<Vec<_>>();
    assert!(values(&back) == values(&reading.pieces), "in {}, {text}", code.name);

    let other = pick(builtins(), chance);
    let transcoded = code::transcode(reading, fitted, other)?.reading;
    code::transcode(&transcoded, other, code)?;
    write_somehow(&transcoded, Some(other), chance);
    Ok(write_somehow(reading, Some(fitted), chance))
}
