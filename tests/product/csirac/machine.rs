//! 12-hole tapes from the command line.

use crate::support::{Scratch, fixture};

/// A primary of commands, each a source and a destination by number.
fn primary(commands: &[(u8, u8)]) -> String {
    let rows =
        commands.iter().map(|(source, destination)| format!("{source:2} {destination:2}\r\n"));
    format!(" 0  0\r\n{} 0  0\r\n", rows.collect::<String>())
}

const TYPE_NA: (u8, u8) = (2, 2);
const PUNCH_NB: (u8, u8) = (3, 3);
const STOP: (u8, u8) = (31, 31);
const READ: (u8, u8) = (1, 4);
const MARK: (u8, u8) = (23, 17);
const BACK_TO_MARK: (u8, u8) = (17, 23);

#[test]
fn a_tape_is_loaded_run_and_listed() {
    let (scratch, tape) = (Scratch::new(), fixture("csirac/echo.cvt"));
    assert_eq!(scratch.chadless(&["run", &tape]).says("hoots").exits(0), " HOOT\n");
    assert!(scratch.chadless(&["check", &tape]).exits(0).contains("10 25       3   0  0  ZA CS"));
    scratch.chadless(&["run", &tape, "--trace"]).says("  2:  0  0  I  A   A 0.0.0.28");
}

#[test]
fn the_flags_work_the_switchboard() {
    let scratch = Scratch::new();
    scratch.write("t.cvt", primary(&[TYPE_NA, STOP, TYPE_NA, STOP, TYPE_NA, STOP]));
    let run =
        |flags: &[&str]| scratch.chadless(&[&["run", "t.cvt", "--na=0.0.0.7"], flags].concat());
    assert_eq!(run(&[]).says("ends at stop 1").exits(0), "7\n");
    assert_eq!(
        run(&["--on-stop=na=0x8", "--on-stop=clear,na=9", "--on-stop=end"]).exits(0),
        "789\n"
    );
    assert_eq!(run(&["--at-stop=continue"]).says("left the store").exits(1), "777\n");
    run(&["--nb=2000000"]).says("20 bits").exits(2);
    run(&["--on-stop=dance"]).says("choose from").exits(2);
}

#[test]
fn both_punches_and_the_five_hole_reader() {
    let scratch = Scratch::new();
    scratch.write("t.cvt", primary(&[PUNCH_NB, (1, 3), STOP])).write("data.txt", "7");
    let run = ["run", "t.cvt", "--reader=5", "--data=data.txt", "--at-stop=end"];
    assert_eq!(
        scratch.chadless(&[&run[..], &["--nb=4", "--punch=five.bin"]].concat()).exits(0),
        "47\n"
    );
    assert_eq!(scratch.read("five.bin"), [4, 7]);
    scratch
        .chadless(&[&run[..], &["--nb=16.0.3.4", "--punch-holes=12", "--punch=out.cvt"]].concat())
        .exits(0);
    assert_eq!(scratch.read("out.cvt"), b" 3  4 Y\r\n 0  7  \r\n");
}

#[test]
fn runaways_end_in_a_message_with_the_output_kept() {
    let scratch = Scratch::new();
    for (last, message) in [(READ, "12-hole reader has run out"), ((25, 5), "still running")] {
        scratch.write("t.cvt", primary(&[TYPE_NA, MARK, last, BACK_TO_MARK]));
        assert_eq!(
            scratch.chadless(&["run", "t.cvt", "--max-steps=999"]).says(message).exits(1),
            "0\n"
        );
    }
}
