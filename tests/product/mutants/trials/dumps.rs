//! Each dump format's reader, and `identify` on anything. What opens has to survive being written.

use std::path::Path;
use std::sync::LazyLock;

use chadless::{ConvertOptions, Input, Material, Medium, OpenOptions, Piece};
use fastrand::Rng;

use super::languages::LANGUAGES;
use super::{
    Outcome, Trial, content_of, contents_of, files_in, fixture, modest, mutate, one_in, pick,
    run_command,
};

const DRAWINGS: [&str; 3] = ["png", "svg", "svg-cutter"];

struct Format {
    name: String,
    extensions: Vec<String>,
}

/// The dumps and texts that `chadless formats` lists.
static FORMATS: LazyLock<Vec<Format>> = LazyLock::new(|| {
    let table = run_command("formats", Path::new(".")).unwrap();
    let rows = table.lines().map(|line| line.split('|').map(str::trim).collect::<Vec<_>>());
    let read = rows.filter(|row| row.contains(&"read, write") && !DRAWINGS.contains(&row[1]));
    let extensions = |cell: &str| cell.split(' ').map(String::from).collect();
    read.map(|row| Format { name: row[1].into(), extensions: extensions(row[4]) }).collect()
});

pub(super) static CODES: LazyLock<Vec<String>> = LazyLock::new(|| {
    let tables = files_in("../formats");
    tables.iter().map(|table| table.file_stem().unwrap().display().to_string()).collect()
});

pub(super) fn formats() -> Vec<Trial> {
    assert!(FORMATS.len() > 20);
    let samples = samples();
    let trial = |Format { name, .. }: &'static Format| {
        Trial::new(name, written(&samples, name), mutate::either, move |bytes, chance| {
            let options = as_it_lies(name).salvage(chance.bool());
            let material = options.open(Input::bytes("dump", modest(bytes)?))?;
            assert_survives(&material, name, material.code())?;
            write_somehow(&material, chance)
        })
    };
    FORMATS.iter().map(trial).collect()
}

pub(super) fn identify() -> Trial {
    let samples = samples();
    let dumps = FORMATS.iter().filter_map(|format| written(&samples, &format.name).pop());
    let objects = files_in("objects").into_iter().map(|file| {
        let object = chadless::open(file).unwrap();
        object.convert("raw").or_else(|_| object.convert("card-bin")).unwrap().into_bytes()
    });
    let seeds = dumps.chain(objects).chain(contents_of("formats")).collect();
    Trial::new("identify", seeds, mutate::either, |bytes, chance| {
        let extension = pick(&pick(&FORMATS, chance).extensions, chance);
        let name = if chance.bool() { format!("a{extension}") } else { "a".into() };
        let material = hints(chance).open(Input::bytes(&name, modest(bytes)?))?;
        if material.language().is_none() {
            // An object tape is checked by its sums.
            let _ = material.check();
        }
        write_somehow(&material, chance)
    })
}

/// Mostly none.
fn hints(chance: &mut Rng) -> OpenOptions {
    let options = OpenOptions::new().salvage(chance.bool());
    (0..2).fold(options, |options, _| match chance.u8(..24) {
        0 => options.format(&pick(&FORMATS, chance).name),
        1 => options.code(pick(&CODES, chance)),
        2 => options.channels(chance.u8(5..=12)),
        3 => options.language(pick(&LANGUAGES, chance).name),
        4 => options.reversed(chance.bool()),
        5 => options.mirrored(chance.bool()),
        _ => options,
    })
}

/// Options under which a dump's holes are not turned.
pub(super) fn as_it_lies(format: &str) -> OpenOptions {
    OpenOptions::new().format(format).reversed(false).mirrored(false)
}

pub(super) fn punched(text: &str, code: &str) -> Material {
    OpenOptions::new().format("transcript").code(code).open(Input::bytes("a", text)).unwrap()
}

/// Tapes and decks of every kind.
fn samples() -> Vec<Material> {
    let files = ["stored/reading-1.json", "csirac/echo.cvt", "formats/triad.words"];
    let typed = [
        ("A25 J7 000\nB00 K1 12\n", "deuce"),
        ("      DO 10 I = 1, 20\n   10 CONTINUE\n", "ibm-029"),
        ("{parity even}It is wider than five holes.\n", "ascii"),
        ("{blank*9}THE FIRST STRIP\n{strip}AND THEN 2 MORE.\n", "csirac-flexowriter"),
        (&String::from_utf8(content_of("formats/pegasus.txt")).unwrap(), "pegasus"),
    ];
    let opened = files.map(|file| chadless::open(fixture(file)).unwrap());
    let numbers = as_it_lies("deuce-decimal").open(Input::bytes("a", "+125 -7\n-30 +12\n"));
    opened.into_iter().chain(numbers).chain(typed.map(|(text, code)| punched(text, code))).collect()
}

fn written(samples: &[Material], format: &str) -> Vec<Vec<u8>> {
    let converted = samples.iter().filter_map(|sample| sample.convert(format).ok());
    converted.map(|converted| converted.into_bytes()).collect()
}

pub(super) fn values(pieces: &[Piece]) -> Vec<u16> {
    for piece in pieces {
        assert!(piece.values().iter().all(|value| value >> piece.channels() == 0), "too wide");
        assert!(piece.doubts().all(|it| it.index() < piece.values().len()), "a stray doubt");
        assert!(piece.medium() == Medium::Tape || piece.values().len() == 80, "a short card");
    }
    pieces.iter().flat_map(Piece::values).copied().collect()
}

/// Its holes come back from `format`, unless that has owned to a loss. From JSON, all of it does.
pub(super) fn assert_survives(material: &Material, format: &str, code: Option<&str>) -> Outcome {
    let pieces = material.pieces()?;
    let Ok(written) = material.convert(format) else { return Ok(()) };
    // Text in no stated code is punched in whichever suits the format.
    let is_typed = matches!(material.format(), Some("text" | "transcript"));
    let may_differ = format == "text" || is_typed && !matches!(format, "json" | "transcript");
    if may_differ || values(&pieces).is_empty() {
        return Ok(());
    }
    // A code that is stated leaves no room for a guess at where its holes lie.
    let usual = if pieces[0].medium() == Medium::Card { "ibm-029" } else { "ascii" };
    let options = match code {
        _ if format == "json" => as_it_lies(format),
        Some(code) if format == "transcript" => as_it_lies(format).code(code),
        None if format == "transcript" => return Ok(()),
        _ => as_it_lies(format).code(usual),
    };
    let back = options.open(Input::bytes("back", written.bytes())).and_then(|back| back.pieces());
    let back = back.unwrap_or_else(|error| panic!("{format} does not open: {error}"));
    assert!(values(&back) == values(&pieces), "{format} changes the holes");
    if format == "json" {
        let marks = |piece: &Piece| {
            let (doubts, cautions): (Vec<_>, Vec<_>) =
                (piece.doubts().collect(), piece.cautions().collect());
            format!("{:?}", (piece.medium(), piece.values().len(), doubts, cautions))
        };
        assert!(back.iter().map(marks).eq(pieces.iter().map(marks)), "json changes the reading");
    }
    Ok(())
}

pub(super) fn write_somehow(material: &Material, chance: &mut Rng) -> Outcome {
    let format = if one_in(4, chance) { "json" } else { &pick(&FORMATS, chance).name };
    let is_small = material.pieces().is_ok_and(|pieces| values(&pieces).len() < 200);
    if is_small && one_in(60, chance) {
        let drawing = *pick(&DRAWINGS, chance);
        let _ = material.convert(drawing);
    } else if one_in(8, chance) {
        let _ = ConvertOptions::new().lossy(true).join(chance.bool()).convert(material, format);
    }
    // Typed text in no code has no holes.
    assert_survives(material, format, material.code()).or(Ok(()))
}
