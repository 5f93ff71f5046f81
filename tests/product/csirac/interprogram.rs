//! INTERPROGRAM from the command line.

use super::DATE;
use crate::support::{Scratch, fixture};

fn numbers(page: &str) -> Vec<f64> {
    page.lines()
        .skip(3)
        .flat_map(str::split_whitespace)
        .filter_map(|word| word.parse().ok())
        .collect()
}

#[track_caller]
fn assert_near(page: &str, expected: &[f64]) {
    let printed = numbers(page);
    assert_eq!(printed.len(), expected.len(), "{page}");
    let is_near =
        |(printed, expected): (&f64, &f64)| (printed - expected).abs() <= 3e-5 * expected.abs();
    assert!(printed.iter().zip(expected).all(is_near), "{page}");
}

fn programme(statements: &str) -> String {
    format!(
        "(1) TITLE T\n(2) SYMBOLS FOR INTEGERS J\n(4) COMPILE THE FOLLOWING INTERPROGRAM\n\
         {statements}\nEND OF INTERPROGRAM\n"
    )
}

#[test]
fn the_fixtures_give_the_right_answers() {
    let run = |name: &str| {
        Scratch::new().chadless(&["run", &fixture(&format!("interprogram/{name}.txt")), DATE])
    };
    let years = (0..6).flat_map(|year| [f64::from(year), 250.0 * 1.045f64.powi(year)]);
    assert_near(run("compound-interest").exits(0), &years.collect::<Vec<_>>());
    assert_near(run("sorting").exits(0), &[0.25, 1.75, 2.5, 4.0, 12.0]);
    let root = 3f64.sqrt();
    assert_near(run("triangles").exits(0), &[5.0, 6.0, 2.0, root, 7.0, 3.75 * root]);
}

#[test]
fn a_programme_runs_from_its_picture_and_its_dumps() {
    let (scratch, typed) = (Scratch::new(), fixture("interprogram/compound-interest.txt"));
    let expected = scratch.chadless(&["run", &typed, DATE]);
    assert!(
        expected
            .exits(0)
            .starts_with("\nCSIRAC INTERPROGRAM COMPILED 1/6/60\n  COMPOUND INTEREST\nYEAR")
    );
    for (format, file) in [("png", "tape.png"), ("raw", "tape.bin"), ("csirac-dat", "tape.dat")] {
        scratch.chadless(&["convert", &typed, "--to", format, "-o", file]).exits(0);
        assert_eq!(scratch.chadless(&["run", file, DATE]).exits(0), expected.stdout, "{file}");
    }
}

#[test]
fn a_result_tape_is_data_for_another_run() {
    let scratch = Scratch::new();
    scratch.write("first.txt", programme("TAKE 2.5, OUTPUT, TAKE -4, OUTPUT"));
    scratch.write("second.txt", programme("IGNORE TAPE, INPUT X, & J, MULTIPLY BY X, OUTPUT"));
    let first = scratch.chadless(&["run", "first.txt", "--punch", "result.bin"]);
    scratch.write("printed.txt", first.exits(0));
    for data in ["result.bin", "printed.txt"] {
        assert_near(scratch.chadless(&["run", "second.txt", "--data", data]).exits(0), &[-10.0]);
    }
}

#[test]
fn check_finds_the_four_period_messages_at_once() {
    let scratch = Scratch::new();
    let text = programme("TAKE Q\nFORM SIN\nTAKE A(Q)")
        .replace("(4)", "(3) MAXIMUM SUBSCRIPTS A(600)\n(4)");
    let ran = scratch.write("faulty.txt", text).chadless(&["check", "faulty.txt"]);
    let report = ran.exits(1);
    for part in [
        "warning: UNASSIGNED VARIABLE\n --> faulty.txt, line 5",
        "error: OPERATION NOT IN DIRECTORY\n --> faulty.txt, line 6",
        "did you mean FORM SINE?",
        "error: NON INTEGER SUBSCRIPT\n --> faulty.txt, line 7",
        "error: STORE CAPACITY EXCEEDED",
        "3 errors, 1 warning",
    ] {
        assert!(report.contains(part), "no `{part}` in {report}");
    }
}

#[test]
fn a_run_that_fails_keeps_its_output() {
    let scratch = Scratch::new();
    scratch.write("endless.txt", programme("TAKE 7, OUTPUT\n*1 ADD 1, GO TO *1"));
    let ran = scratch.chadless(&["run", "endless.txt", "--max-steps=5000", "--punch=out.txt"]);
    assert!(ran.says("still running after 5000 steps").exits(1).ends_with("   7 \n"));
    assert!(scratch.read("out.txt").ends_with(b"   7 \n"));
}

#[test]
fn only_the_compiler_will_do_for_the_compiler() {
    let (scratch, typed) = (Scratch::new(), fixture("interprogram/sorting.txt"));
    scratch.chadless(&["run", &typed, "--compiler", &typed]).says("is not a 12-hole tape").exits(2);
    let other = fixture("csirac/echo.cvt");
    scratch.chadless(&["run", &typed, "--compiler", &other]).says("does not behave as").exits(2);
}
