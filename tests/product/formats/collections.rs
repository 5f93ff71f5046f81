//! Real collections, real Flexowriter tapes and real object tapes.

use std::path::Path;

use serde_json::Value;

use super::identified;
use crate::support::{Scratch, corpus};

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn no_tape_of_the_collections_is_taken_for_what_it_is_not() {
    let labels = std::fs::read_to_string(corpus("collections/labels.csv")).unwrap();
    let rows: Vec<Vec<&str>> = labels.lines().skip(1).map(|row| row.split(',').collect()).collect();
    let mut arguments = vec!["identify".to_owned(), "--json".to_owned()];
    arguments.extend(rows.iter().map(|row| corpus(&format!("collections/{}", row[0]))));
    let found: Vec<Value> =
        serde_json::from_str(Scratch::new().chadless(&arguments).exits(0)).unwrap();
    let mut right = 0;
    for (row, found) in rows.iter().zip(found) {
        assert_eq!(
            [&found["format"], &found["direction"], &found["bit_order"]],
            ["raw", "forward", "normal"],
            "{found}"
        );
        assert!(found["code"].is_null() || found["code"] == row[1], "{found}");
        right += usize::from(found["code"].as_str().unwrap_or("none") == row[1]);
    }
    assert!(100 * right >= 95 * rows.len(), "{right} of {}", rows.len());
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn each_flexowriter_tape_gives_its_text() {
    let mut tried = 0;
    for tape in Path::new(&corpus("flexowriters")).read_dir().unwrap().map(|it| it.unwrap().path())
    {
        let Ok(text) = std::fs::read_to_string(tape.with_extension("expected.txt")) else {
            continue;
        };
        let ran = Scratch::new().chadless(&["convert".as_ref(), tape.as_os_str()]);
        assert_eq!(ran.exits(0).trim_end(), text.trim_end(), "{tape:?}");
        tried += 1;
    }
    assert_eq!(tried, 10);
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn each_object_tape_holds_and_fails_in_the_block_of_a_wrong_hole() {
    let (scratch, mut random) = (Scratch::new(), fastrand::Rng::with_seed(2));
    for (name, sums) in [
        ("elliott900-t23-qcopy.raw", 1),
        ("hp2100-abs.abs", 13),
        ("ibm709-row-9a01a.dck", 11),
        ("mercury-binary.bin", 2),
        ("nova-abs-rtc.bin", 44),
        ("pdp1-block-snowflake.bin", 10),
        ("pdp11-abs-basic.ptap", 184),
        ("pdp8-bin-maindec.bin", 1),
    ] {
        let blocks = |bytes: &[u8], status: i32| -> Vec<Value> {
            let ran = scratch.write(name, bytes).chadless(&["check", name, "--json"]);
            let found: Value = serde_json::from_str(ran.exits(status)).unwrap();
            found["stretches"]
                .as_array()
                .unwrap()
                .iter()
                .filter(|it| it["sum"] != "unproved")
                .cloned()
                .collect()
        };
        let bytes = std::fs::read(corpus(&format!("object-tapes/{name}"))).unwrap();
        let sound = blocks(&bytes, 0);
        assert_eq!(sound.len(), sums, "{name}");
        for block in [0, sums / 2, sums - 1].map(|number| &sound[number]) {
            let number =
                |end: &str, key: &str| block[end][key].as_u64().map(|from_1| from_1 as usize - 1);
            let mut wrong = bytes.clone();
            match number("first", "card") {
                // Row 9 of a column, with the parity of its byte.
                Some(card) => wrong[160 * card + 2 * random.usize(20..72) + 1] ^= 0x41,
                None => {
                    wrong[random.usize(
                        number("first", "frame").unwrap() + 5..=number("last", "frame").unwrap(),
                    )] ^= 2
                }
            }
            let failed: Vec<Value> =
                blocks(&wrong, 1).into_iter().filter(|it| it["sum"] == "fails").collect();
            assert!(
                failed.len() == 1 && failed[0]["block"] == block["block"],
                "{name}: {failed:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn posted_dumps_are_taken_for_what_they_are() {
    let (scratch, case) = (Scratch::new(), |name: &str| corpus(&format!("cases/dumps/{name}")));
    for (name, format, code, opening) in [
        ("real-ascii-algol.raw", "raw", "ascii", ""),
        ("real-ascii-orders.raw", "raw", "ascii", ""),
        ("real-ascii-picture.raw", "raw", "ascii", ""),
        ("real-binary-with-parity.raw", "raw", "", ""),
        ("real-gier-as-cbn.flx", "raw", "gier-flexowriter", ""),
        ("real-gier-as-card-bin.flx", "raw", "", ""),
        ("real-pdp8-as-card-bin.bin", "raw", "", ""),
        ("pdp8-field-after-leader.bin", "raw", "", ""),
        ("real-decimal-with-bom.BIN", "decimal", "", ""),
        ("fiodec-letter.pt", "raw", "fio-dec", "the reader was cleaned on monday"),
        ("cnc-eia.tap", "raw", "eia-244", "N010G01X01370Y-02710F160"),
        ("mtk2.bin", "raw", "mtk-2", "ЛЕНТА ИЗ ВТОРОЙ КОРОБКИ"),
        ("bit-strings.txt", "bits", "ita2", "THE SECOND BOX OF TAPES"),
        ("star-underscore.txt", "bits", "ita2", "THE SECOND BOX OF TAPES"),
        ("octal.txt", "octal-list", "ita2", "THE SECOND BOX OF TAPES"),
        ("od.txt", "od", "ascii", "THE READER WAS CLEANED"),
        ("1401-marks.crd", "card-bin", "ibm-1401", ""),
    ] {
        let found = identified(&scratch, &case(name));
        let taken = ["format", "code", "direction"].map(|key| found[key].as_str().unwrap_or(""));
        assert_eq!(taken, [format, code, "forward"], "{name}");
        assert!(
            scratch.chadless(&["convert", &case(name)]).exits(0).starts_with(opening),
            "{name}"
        );
    }
    assert!(
        scratch
            .chadless(&["convert", &case("unshift-on-space.bin")])
            .exits(0)
            .contains("0930 WITH 12 CRATES")
    );
    for (name, status) in [
        ("pdp8-two-sections.bin", 0),
        ("pdp8-two-sections-one-hole-wrong.bin", 1),
        ("pdp1-block.rim", 1),
    ] {
        scratch.chadless(&["check", &case(name)]).exits(status);
    }
    let merged = scratch.chadless(&[
        "merge",
        &case("real-hex-read1.txt"),
        &case("real-hex-read2.txt"),
        "--to",
        "hex",
    ]);
    assert_eq!(merged.exits(0).lines().count(), 1);
}
