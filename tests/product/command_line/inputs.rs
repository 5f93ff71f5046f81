//! Every command takes every kind of input.

use std::fs::File;

use super::{desk, words};
use crate::support::Ran;

/// Each command, and something that it prints only if it has read the programme.
const READERS: [(&str, &str); 8] = [
    ("scan", "PRINT"),
    ("convert", "PRINT"),
    ("merge", "PRINT"),
    ("identify", "Pegasus Autocode"),
    ("check", "Pegasus Autocode: 0 errors"),
    ("run", "+144"),
    ("repair", "nothing is wrong"),
    ("review -o -", "pegasus code"),
];

#[test]
fn every_command_takes_a_picture_a_dump_a_text_a_folder_and_standard_input() {
    let scratch = desk();
    for (command, sign) in READERS {
        for input in ["box/tape.png", "tape.bin", "tape.txt", "box", "texts"] {
            let ran = scratch.line(&format!("{command} {input}"));
            assert!(ran.exits(0).contains(sign), "{command} {input}: {ran:#?}");
        }
        for input in ["box/tape.png", "tape.bin", "tape.txt"] {
            let mut piped = scratch.command(&words(&format!("{command} -")));
            let ran: Ran =
                piped.stdin(File::open(scratch.path(input)).unwrap()).output().unwrap().into();
            assert!(ran.exits(0).contains(sign), "{command} - < {input}: {ran:#?}");
        }
    }
}

#[test]
fn what_windows_leaves_in_a_folder_is_no_piece_of_the_tape() {
    let scratch = desk();
    let before = scratch.line("convert texts --to hex");
    for name in ["Thumbs.db", "desktop.ini", "System Volume Information/IndexerVolumeGuid"] {
        scratch.write(&format!("texts/{name}"), "STOP");
    }
    assert_eq!(scratch.line("convert texts --to hex").exits(0), before.exits(0));
}

#[test]
fn every_command_names_an_input_that_it_cannot_use() {
    let scratch = desk();
    scratch.write("empty.bin", "");
    for (command, _) in READERS {
        for input in ["missing.bin", "empty.bin", "out"] {
            let ran = scratch.line(&format!("{command} {input}"));
            assert_eq!(ran.says(&format!("error: {input}: ")).exits(2), "");
        }
    }
}

#[test]
fn a_flag_for_another_kind_of_input_is_said_to_have_no_effect() {
    let scratch = desk();
    for (line, is_unused) in [
        ("scan box --frame-order reversed", true),
        ("scan box --side back", true),
        ("scan box --turn 0 --channels 5", false),
        ("convert tape.bin --turn 180", true),
        ("convert tape.bin --frame-order forward --bit-order normal --channels 5", false),
        ("convert texts -o out/ --bit-order mirrored", true),
        ("run tape.txt --channels 5", true),
    ] {
        let ran = scratch.line(line);
        assert_eq!(
            (ran.status, ran.stderr.contains("has no effect here")),
            (0, is_unused),
            "{line}"
        );
    }
}

#[test]
fn standard_input_is_read_only_once() {
    let scratch = desk();
    for line in ["convert - -", "identify - -", "check - -", "run - --data -", "run - --compiler -"]
    {
        scratch.line(line).says("- is given twice").exits(2);
    }
}

#[test]
fn names_are_taken_in_either_case_and_a_wrong_one_lists_the_right() {
    let scratch = desk();
    let ran = scratch.line("run tape.bin --from RAW --code Pegasus --lang PEGASUS");
    assert!(ran.exits(0).contains("+144"));
    for (flag, offered) in [("from", "jpeg"), ("to", "svg"), ("code", "ita2"), ("lang", "mercury")]
    {
        let ran = scratch.line(&format!("convert tape.bin --{flag} other"));
        ran.says("`other`; choose from").says(offered).exits(2);
    }
}
