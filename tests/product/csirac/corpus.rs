//! The interpreter and the emulator against the results of the 1960 compiler, T754.

use super::DATE;
use crate::support::{Scratch, corpus, fixture};

const TOLERANCE: f64 = 3e-4;

pub fn compiler() -> String {
    format!("--compiler={}", corpus("tapes/csirac/T754.CVT"))
}

/// The path of each programme, without its extension.
fn programmes() -> Vec<String> {
    let files = std::fs::read_dir(corpus("programmes/interprogram")).unwrap();
    let paths = files.map(|file| file.unwrap().path().display().to_string());
    let mut stems: Vec<String> =
        paths.filter_map(|path| Some(path.strip_suffix(".bin")?.to_owned())).collect();
    stems.sort();
    assert!(stems.len() >= 21);
    stems
}

#[derive(Debug, Default, PartialEq)]
pub struct Tally {
    pub scaled: usize,
    pub digit_for_digit: usize,
}

impl Tally {
    /// Requires the same text, layout and integers, and scaled numbers within the tolerance.
    pub fn compare(&mut self, ours: &str, theirs: &str, context: &str) {
        assert_eq!(ours.lines().count(), theirs.lines().count(), "{context}\n{ours}\n{theirs}");
        for (ours, theirs) in ours.lines().zip(theirs.lines()) {
            let words = [ours, theirs].map(|line| line.split(' ').collect::<Vec<_>>());
            assert_eq!(words[0].len(), words[1].len(), "{context}\n{ours}\n{theirs}");
            for (ours, theirs) in words[0].iter().zip(&words[1]) {
                let Some(expected) = theirs.parse::<f64>().ok().filter(|_| theirs.len() >= 6)
                else {
                    assert_eq!(ours, theirs, "{context}");
                    continue;
                };
                let error = (ours.parse::<f64>().unwrap() - expected).abs();
                assert!(
                    error <= TOLERANCE * expected.abs().max(1.0),
                    "{ours}, not {theirs}: {context}"
                );
                self.scaled += 1;
                self.digit_for_digit += usize::from(ours == theirs);
            }
        }
    }
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn the_compiler_punches_every_result_tape() {
    for stem in programmes() {
        let scratch = Scratch::new();
        let ran = scratch.chadless(&[
            "run",
            &format!("{stem}.bin"),
            DATE,
            &compiler(),
            "--punch=out.bin",
        ]);
        let fails = stem.contains("fault-") && !stem.ends_with("unassigned");
        let expected = std::fs::read_to_string(format!("{stem}.expected")).unwrap();
        assert_eq!(ran.exits(i32::from(fails)).trim_end(), expected.trim_end());
        assert_eq!(
            scratch.read("out.bin"),
            std::fs::read(format!("{stem}.punched")).unwrap(),
            "{stem}"
        );
        ran.says("POSITION INTERPROGRAM TAPE IN FIVE HOLE READER");
    }
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn the_interpreter_agrees_with_the_compiler() {
    let (mut tally, mut same_tapes) = (Tally::default(), 0);
    for stem in programmes() {
        let (scratch, name) = (Scratch::new(), stem.rsplit(['/', '\\']).next().unwrap());
        let ran = scratch.chadless(&["run", &format!("{stem}.bin"), DATE, "--punch=out.bin"]);
        assert_eq!(scratch.chadless(&["run", &format!("{stem}.dat"), DATE]).stdout, ran.stdout);
        let mut expected = std::fs::read_to_string(format!("{stem}.expected")).unwrap();
        match name {
            "fault-bad-operation" => {
                assert_eq!(ran.says("OPERATION NOT IN DIRECTORY").exits(1), "")
            }
            "fault-capacity" => assert_eq!(ran.says("STORE CAPACITY EXCEEDED").exits(1), ""),
            "fault-exponent-without-point" => {
                assert!(ran.says("runs wild").exits(0).starts_with(&expected));
            }
            "arctan" => {
                expected = expected.replace("-1.00000  -.500000  -.500000 \n", "");
                let page = ran.says("ARCTAN of exactly -1").exits(0);
                tally.compare(
                    &page.replace("-1.00000  -.250000  -.250000 \n", ""),
                    &expected,
                    name,
                );
            }
            _ => {
                tally.compare(ran.exits(0), &expected, name);
                let punched = std::fs::read(format!("{stem}.punched")).unwrap();
                same_tapes += usize::from(scratch.read("out.bin") == punched);
            }
        }
    }
    println!("{tally:?}, and {same_tapes} result tapes the same in every frame");
    assert_eq!(tally.digit_for_digit, tally.scaled);
    assert!(same_tapes >= 17);
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn typed_programmes_punch_the_same_tape_both_ways() {
    let scratch = Scratch::new();
    let pieces = "(1) TITLE PAGES 1-2\n(2) SYMBOLS FOR INTEGERS J\n(4) COMPILE THE FOLLOWING INTERPROGRAM\n\
                  INPUT J, PAUSE (J)\n{stop}\nOUTPUT J, TAKE Q, TAKE R, INPUT, OUTPUT\nEND OF INTERPROGRAM\n12\n";
    scratch.write("pieces.txt", pieces).write("more.txt", "3.5");
    let fixtures = ["compound-interest", "sorting", "triangles"]
        .map(|name| fixture(&format!("interprogram/{name}.txt")));
    for programme in fixtures.iter().map(String::as_str).chain(["pieces.txt"]) {
        let data = (programme == "pieces.txt").then_some("--data=more.txt");
        let run = [&["run", programme, "--date=1960-06-25", "--force"], data.as_slice()].concat();
        scratch.chadless(&[&run[..], &["--punch=ours.bin"]].concat()).exits(0);
        scratch.chadless(&[&run[..], &["--punch=theirs.bin", &compiler()]].concat()).exits(0);
        assert_eq!(scratch.read("ours.bin"), scratch.read("theirs.bin"), "{programme}");
    }
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn the_compiler_can_be_worked_by_hand_from_the_switchboard() {
    let (scratch, tape) = (Scratch::new(), corpus("tapes/csirac/T754.CVT"));
    let data = format!("--data={}", corpus("programmes/interprogram/ex1.bin"));
    let stops = ["nb=1", "reader=5", "go", "reader=12", "go", "reader=5"]
        .map(|action| format!("--on-stop={action}"));
    let run = ["run", &tape, &data, "--na=32", "--punch=out.bin"];
    let ran = scratch.chadless(&[&run[..], &stops.each_ref().map(String::as_str)].concat());
    assert!(ran.says("hoots").exits(0).contains("SWITCH TO TWELVE HOLE READER"));
    assert_eq!(
        scratch.read("out.bin"),
        std::fs::read(corpus("programmes/interprogram/ex1.punched")).unwrap()
    );
    assert!(scratch.chadless(&["check", &tape]).exits(0).contains(" 0  0  D  PD"));
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn result_tapes_and_the_manual_are_not_taken_for_programmes() {
    let others = [
        "programmes/interprogram/ex4.punched",
        "programmes/interprogram/ex1.expected",
        "manuals/csirac-interprogram.txt",
    ];
    for name in others {
        let ran = Scratch::new().chadless(&["identify", "--json", &corpus(name)]);
        assert!(ran.exits(0).contains(r#""language": null"#), "{name}");
    }
}
