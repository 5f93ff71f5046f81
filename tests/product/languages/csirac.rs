//! INTERPROGRAM as it is typed, and where it parts from the 1960 compiler.

use super::{ends_with, folder, prints, run, warns};
use crate::support::corpus;

fn programme(statements: &str) -> String {
    format!(
        "(1) TITLE  TRIAL ~~~~~ ¦ (2) SYMBOLS FOR INTEGERS  N(0) N(1) ¦ \
         (4) COMPILE THE FOLLOWING INTERPROGRAM ¦ {statements} ¦ END OF INTERPROGRAM"
    )
}

#[test]
fn what_would_mislead_is_warned_of() {
    for (statements, data, words) in [
        ("TAKE 3/8, OUTPUT", "", "`/` is ignored"),
        ("TAKE 2000000, OUTPUT", "", "six digits"),
        ("TAKE 3, REPLACE N(1) ¦ *4 OUTPUT ¦ REPEAT FROM *4 N(1) TIMES", "", "subscripted integer"),
        ("INPUT Y, OUTPUT, TAKE 2.5, OUTPUT", "END", "END is the first datum"),
        (
            "PUNCH THE FOLLOWING CHARACTERS ¦ SUMS ¦ TKAE 4.5, OUTPUT ¦ TAKE 1.5",
            "",
            "like a statement",
        ),
    ] {
        warns(&programme(statements), data, words);
    }
    // The first six digits, 200000, are 320 modulo 1024.
    ends_with(&run(&programme("TAKE 2000000, REPLACE N(1), OUTPUT N(1)"), "", ""), "320");
}

#[test]
fn a_row_of_tildes_is_blank_tape() {
    prints(&programme("PUNCH THE FOLLOWING CHARACTERS ADD 2 ~~~~~ ¦ TAKE 1.5"), "", "ADD 2");
}

const ECHO: &str = "COPY TAPE, INPUT N(1), OUTPUT N(1)";

#[test]
fn the_programme_is_restarted_for_another_data_tape() {
    let scratch = folder(&programme(ECHO), "1959 WOOL ¦ 17");
    scratch.write("e.txt", "WHEAT\n23\n");
    let ran = scratch.commands("chadless run p.txt --data d.txt --data e.txt");
    let places = ["1959 WOOL", "17", "WHEAT", "23"].map(|it| ran.exits(0).rfind(it));
    assert!(places[0].is_some() && places.is_sorted(), "{ran:#?}");
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn headings_and_restarts_are_as_the_compilers() {
    let scratch = folder(&programme(ECHO), "1959 WOOL ¦ 17");
    scratch.write("e.txt", "WHEAT\n23\n");
    let line = "chadless run p.txt --data d.txt --data e.txt --date 1960-06-01";
    let compiled =
        scratch.commands(&format!("{line} --compiler {}", corpus("tapes/csirac/T754.CVT")));
    assert_eq!(compiled.exits(0), scratch.commands(line).exits(0));
}
