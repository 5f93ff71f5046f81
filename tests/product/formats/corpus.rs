use std::path::{Path, PathBuf};

use super::identified;
use crate::support::{Scratch, corpus};

fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let paths = walkdir::WalkDir::new(corpus(folder)).sort_by_file_name().into_iter();
    let paths = paths.map(|entry| entry.unwrap().into_path());
    let found: Vec<PathBuf> =
        paths.filter(|path| path.extension().is_some_and(|found| found == extension)).collect();
    assert!(!found.is_empty(), "no .{extension} in {folder}");
    found
}

fn read(path: impl AsRef<Path>) -> Vec<u8> {
    std::fs::read(path).unwrap()
}

fn printing(text: &[u8]) -> String {
    String::from_utf8_lossy(text).split_whitespace().collect()
}

/// What a file converts to under a name that says nothing.
fn converted(bytes: &[u8], flags: &[&str]) -> Vec<u8> {
    let scratch = Scratch::new();
    scratch
        .write("file", bytes)
        .chadless(&[&["convert", "file", "-o", "out"], flags].concat())
        .exits(0);
    scratch.read("out")
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn real_tapes_give_their_text_whichever_way_they_run() {
    for expected in files("tapes", "expected") {
        let mut dumps =
            ["hex5", "bin", "7ch"].map(|extension| expected.with_extension(extension)).into_iter();
        let (dump, text) =
            (read(dumps.find(|path| path.exists()).unwrap()), printing(&read(&expected)));
        assert_eq!(printing(&converted(&dump, &[])), text, "{expected:?}");
        let found = identified(Scratch::new().write("file", &dump), "file");
        let folder = expected.parent().unwrap().file_name().unwrap().to_str().unwrap();
        assert!(found["code"].as_str().unwrap().starts_with(folder), "{found}");

        let frames = converted(&dump, &["--to", "raw"]);
        let unused = frames.iter().max().unwrap().leading_zeros();
        let mirror = |frame: &u8| frame.reverse_bits() >> unused;
        let reversed: Vec<u8> = frames.iter().rev().copied().collect();
        for turned in
            [frames.iter().map(mirror).collect(), reversed.iter().map(mirror).collect(), reversed]
        {
            assert_eq!(printing(&converted(&turned, &[])), text, "{expected:?} turned");
        }
    }
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn one_deck_goes_to_and_from_every_card_format() {
    let text = read(corpus("decks/roots.txt"));
    for (name, format) in [
        ("029.h80", "h80"),
        ("026ftn.h82", "h82"),
        ("simh029.bcd", "bcd"),
        ("simh029.bin", "card-bin"),
        ("simh029.cbn", "cbn"),
        ("simh029.ebcdic", "ebcdic"),
        ("simh029.octal", "octal"),
    ] {
        let dump = read(corpus(&format!("decks/roots.{name}")));
        assert_eq!(converted(&dump, &[]), text, "{name}");
        assert_eq!(converted(&dump, &["--to", format]), dump, "{name}");
        if format != "h82" {
            assert_eq!(converted(&text, &["--to", format]), dump, "{name}");
        }
    }
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn binary_decks_give_their_columns() {
    for name in ["5440.2009_INTERPRETIVE_FDS.crd", "skey370.TXTCARDS", "uasaploader.cbn"] {
        let [dump, expected] =
            ["", ".expected.octal"].map(|ending| read(corpus(&format!("decks/{name}{ending}"))));
        assert_eq!(converted(&dump, &["--to", "octal"]), expected, "{name}");
    }
    for name in ["deuce-squares.crd", "not-deuce-layout.crd"] {
        let dump = read(corpus(&format!("decks/{name}")));
        let listing = converted(&dump, &["--to", "deuce-words"]);
        assert_eq!(
            printing(&converted(&listing, &["--to", "deuce-crd"])),
            printing(&dump),
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn csirac_files_give_their_frames() {
    for path in files("programmes/interprogram", "dat") {
        let (spelt, frames) = (read(&path), read(path.with_extension("bin")));
        assert_eq!(converted(&spelt, &["--to", "raw"]), frames, "{path:?}");
        assert_eq!(converted(&frames, &["--to", "csirac-dat"]), spelt, "{path:?}");
    }
    let compiler = read(corpus("tapes/csirac/T754.CVT"));
    let found = identified(Scratch::new().write("file", &compiler), "file");
    assert_eq!(found["format"], "csirac-cvt");
    assert_eq!(found["values"], String::from_utf8_lossy(&compiler).lines().count());
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn the_tables_agree_with_the_reference_ones() {
    let frames: Vec<u8> = (0..32).flat_map(|frame| [0, 27, frame, 30, frame, 31, frame]).collect();
    for code in ["us-tty", "pegasus", "mercury", "elliott-803", "elliott-803-hcode"] {
        let table = corpus(&format!("codes/{code}.csv"));
        let text = |code: &str| converted(&frames, &["--from", "raw", "--code", code]);
        assert_eq!(text(code), text(&table), "{code}");
    }
}
