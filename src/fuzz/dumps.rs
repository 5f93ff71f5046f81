//! Each dump format's reader, and `identify` on anything. What opens has to survive being written.

use fastrand::Rng;

use super::hex::lossless;
use super::{Target, contents_of, mutate, pick};
use crate::code::{self, Code, builtin, builtins, typed};
use crate::dump::{Context, FORMATS, Format};
use crate::identify::{self, Hints, input_format};
use crate::medium::{Piece, Reading};
use crate::render;

pub(super) fn targets() -> Vec<Target> {
    let of_format = |&format: &&'static Format| {
        let mutation = if format.is_binary { mutate::binary } else { mutate::text };
        let (read, name) = (format.read?, format!("format-{}", format.name));
        Some(Target::new(&name, seeds(format), mutation, 60, move |bytes, chance| {
            let first_column = chance.bool().then(|| chance.usize(1..=49));
            let context = Context { salvage: chance.bool(), first_column, ..Context::default() };
            match read(bytes, &context) {
                Ok(reading) => {
                    assert_survives(&reading, format, None);
                    write_somehow(&reading, Some(pick(builtins(), chance).as_ref()), chance)
                }
                Err(error) => error.to_string(),
            }
        }))
    };
    let mut all: Vec<Vec<u8>> = FORMATS.iter().flat_map(|format| seeds(format)).collect();
    all.extend(contents_of("fixtures/formats"));
    let either = |input: &[u8], other: &[u8], chance: &mut Rng| match typed::clean(input) {
        Some(_) => mutate::text(input, other, chance),
        None => mutate::binary(input, other, chance),
    };
    let scratch = tempfile::tempdir().unwrap();
    let identify = Target::new("identify", all, either, 150, move |bytes, chance| {
        let extension = pick(pick(FORMATS, chance).extensions, chance);
        let file =
            scratch.path().join(if chance.bool() { format!("a.{extension}") } else { "a".into() });
        std::fs::write(&file, bytes).unwrap();
        let opened = identify::open(&file, &hints(chance)).and_then(|mut item| {
            let (code, told) = (item.punched_code(), [item.format.into(), item.guesses.concat()]);
            write_somehow(&item.into_reading()?, code.as_deref(), chance);
            Ok(told.concat() + code.as_ref().map_or("", |code| &code.name))
        });
        opened.unwrap_or_else(|error| error.to_string().replace(&*file.to_string_lossy(), ""))
    });
    FORMATS.iter().filter_map(of_format).chain([identify]).collect()
}

/// Mostly none.
fn hints(chance: &mut Rng) -> Hints {
    let [format, code, channels, language, reversed, mirrored] =
        [(); 6].map(|()| chance.u8(..10) == 0);
    Hints {
        format: format.then(|| pick(FORMATS, chance).name.to_owned()),
        code: code.then(|| pick(builtins(), chance).clone()),
        channels: channels.then(|| chance.u8(5..=12)),
        language: language.then(|| *pick(crate::lang::LANGUAGES, chance)),
        is_reversed: reversed.then(|| chance.bool()),
        is_mirrored: mirrored.then(|| chance.bool()),
        salvage: chance.bool(),
        ..Hints::default()
    }
}

/// Tapes and decks of every kind, written in `format`.
fn seeds(format: &Format) -> Vec<Vec<u8>> {
    let punched = |text: &str, name: &str| {
        let code = builtin(name).unwrap();
        (Reading::of(code::punch(text, code).unwrap()), Some(&**code))
    };
    let read = |format: &str, bytes: &[u8]| {
        (input_format(format).unwrap().read.unwrap()(bytes, &Context::default()).unwrap(), None)
    };
    let readings = [
        punched(include_str!("../../fixtures/formats/pegasus.txt"), "pegasus"),
        punched("{blank*9}THE FIRST STRIP\n{strip}AND THEN 2 MORE.\n", "csirac-flexowriter"),
        punched("{parity even}It is wider than five holes.\n", "ascii"),
        punched("      DO 10 I = 1, 20\n   10 CONTINUE\n", "ibm-029"),
        punched("A25 J7 000\nB00 K1 12\n", "deuce"),
        read("deuce-words", include_bytes!("../../fixtures/formats/triad.words")),
        read("csirac-cvt", include_bytes!("../../fixtures/csirac/echo.cvt")),
        read("json", include_bytes!("../../fixtures/stored/reading-1.json")),
    ];
    readings.iter().filter_map(|(reading, code)| lossless(reading, format, *code)).collect()
}

/// It is valid, and comes back from `format` unless that has owned to a loss.
pub(super) fn assert_survives(reading: &Reading, format: &Format, code: Option<&Code>) {
    let values = |reading: &Reading| -> Vec<u16> {
        reading.pieces.iter().flat_map(|piece| piece.values.clone()).collect()
    };
    let written = lossless(reading, format, code).filter(|_| !values(reading).is_empty());
    if let Some((bytes, read)) = written.zip(format.read) {
        let back = read(&bytes, &Context::default());
        let back = back.unwrap_or_else(|error| panic!("{} does not open: {error}", format.name));
        assert!(values(&back) == values(reading), "{} changes the holes", format.name);
        assert!(format.name != "json" || back == *reading, "json changes the reading");
    }
}

pub(super) fn write_somehow(reading: &Reading, code: Option<&Code>, chance: &mut Rng) -> String {
    assert_survives(reading, input_format("json").unwrap(), None);
    let is_small = reading.pieces.iter().map(|piece| piece.values.len()).sum::<usize>() < 200;
    let formats = if is_small && chance.u8(..30) == 0 { render::FORMATS } else { FORMATS };
    assert_survives(reading, formats[chance.usize(..formats.len())], code);
    let marks = |piece: &Piece| {
        let doubts = piece.doubts.first().map_or("", |doubt| doubt.cause.describe());
        format!(
            "{} {} {doubts}{}",
            piece.kind.name(),
            "o".repeat(piece.channels.into()),
            piece.cautions.concat()
        )
    };
    reading.pieces.iter().take(3).map(marks).collect()
}
