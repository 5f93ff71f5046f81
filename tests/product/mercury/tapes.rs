//! One programme as text, as a dump and as a picture; and the corpus.

use super::{assert_near, numbers};
use crate::support::{Scratch, corpus, fixture};

#[test]
fn the_pendulum_runs_alike_as_text_dump_and_picture() {
    let (scratch, text) = (Scratch::new(), fixture("mercury/pendulum.txt"));
    // 2K(m)/π, from tables of the complete elliptic integral at 5, 45 and 85 degrees.
    let page = "PERIOD OF A PENDULUM\n\n  10   1.00191   1.00191  \n  90   1.18034   1.18034  \n \
                170   2.43936   2.43936  \n";
    assert_eq!(scratch.chadless(&["run", &text]).exits(0), page);
    for (name, format) in [("tape.bin", "raw"), ("tape.txt", "transcript"), ("tape.png", "png")] {
        scratch.chadless(&["convert", &text, "--to", format, "-o", name]).exits(0);
        assert_eq!(scratch.chadless(&["run", name]).exits(0), page, "{name}");
    }
    let checked = scratch.chadless(&["check", "tape.bin"]);
    assert_eq!(checked.exits(0), "Mercury Autocode: 0 errors, 0 warnings\n");
}

#[test]
fn every_typed_spelling_is_punched_as_a_tape_that_runs_the_same() {
    let lower = "// no heading\na ^ 1\nread(a0)\nread(a1)\ny ~ Xsqrt(a0)\nz = ψ mod ($)\n\
                 (u, v) = (y, 0) × (a1, 0)\njump 1, u # 0\n1) jump 2, u != 0\n2) jump 3, u /= 0\n\
                 3) jump 4, u >= 0\n4) x7(0) u, 1\ncaption\nroot: $\nF8 (0, 1, 1, 2, 1)\n\
                 print(z, 1, 2)\nend\nFsqrt\n->\n16 3 // data\n";
    let capitals = "Y = XSQRT(144)\nPRINT(Y,2,1)\nEND\n";
    let scratch = Scratch::new();
    let whole = "ROOT  π\n 12.0  \n 3.14  \n";
    for (text, page) in [(lower, whole), (&lower.to_uppercase(), whole), (capitals, " 12.0  \n")] {
        scratch.write("typed.txt", text);
        scratch.chadless(&["convert", "typed.txt", "-o", "tape.bin", "--force"]).exits(0);
        assert_eq!(scratch.chadless(&["run", "typed.txt"]).exits(0), page);
        assert_eq!(scratch.chadless(&["run", "tape.bin"]).exits(0), page);
    }
}

#[test]
fn a_transcript_keeps_its_faults_and_a_tape_is_held_to_the_manual() {
    let scratch = Scratch::new();
    for (transcript, fault) in [
        ("{blank*3}X = 1\nPRINT (X) 1,0\nNEWLINE\nEND\nCLOSE\n", "in no chapter"),
        ("{blank}CHAPTER 0\nX = 1{erase}\nNEWLINE\nEND\n", "ends before the `close`"),
        ("{blank}CHAPTER 0\nPRINT (1,1,0)\nNEWLINE\nEND\nCLOSE\n", "expected `)`"),
        ("CHAPTER 0\nY = XSQRT(2)\nJUMP 3\nNEWLINE\nCLOSE\n", "fault 3"),
    ] {
        scratch.write("tape.txt", transcript);
        scratch.chadless(&["convert", "tape.txt", "-o", "tape.bin", "--force"]).exits(0);
        let again =
            scratch.chadless(&["convert", "tape.bin", "--code", "mercury", "--to", "transcript"]);
        assert_eq!(again.exits(0).replace("{FS}", "{blank}"), transcript);
        scratch.chadless(&["run", "tape.bin"]).says(fault).says("frame").exits(1);
    }
}

#[test]
fn lettering_in_the_leader_is_passed_over() {
    let scratch = Scratch::new();
    let letters = "{#1f}{#04}{#1f}{blank}{#1e}{#05}{#1e}{blank}{#0d}{#11}";
    scratch.write("tape.txt", format!("{letters}{{blank*60}}CHAPTER 0\nI = 7?\nEND\nCLOSE\n"));
    scratch.chadless(&["convert", "tape.txt", "--code", "mercury", "-o", "tape.bin"]).exits(0);
    assert_eq!(scratch.chadless(&["run", "tape.bin"]).exits(0), "\n 7  \n");
}

#[test]
fn an_arrow_calls_for_the_next_tape() {
    let scratch = Scratch::new();
    scratch.write(
        "1.txt",
        "chapter 1\n1) read (x)\nprint (ax) 2,0\nrmp\nclose\nchapter 0\na = 2\n->\n",
    );
    scratch.write("2.txt", "across 1/1\nclose\n->\n");
    scratch
        .write("cases.txt", "5\nchapter 0\na = 3\nacross 1/1\nclose\n->\n")
        .write("more.txt", "7\n->\n");
    let ran =
        scratch.chadless(&["run", "1.txt", "2.txt", "--data", "cases.txt", "--data", "more.txt"]);
    assert_eq!(ran.exits(0), " 10   21  \n");
}

fn corpus_run(name: &str) -> crate::support::Ran {
    Scratch::new().chadless(&["run", &corpus(&format!("programmes/mercury/{name}.txt"))])
}

fn corpus_text(name: &str) -> String {
    std::fs::read_to_string(corpus(&format!("programmes/mercury/{name}"))).unwrap()
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn the_contour_map_is_drawn_whole() {
    let ran = corpus_run("contour");
    assert_eq!(ran.says("calls for more data").exits(0), corpus_text("contour.expected"));
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn the_fibonacci_numbers_wrap() {
    let (mut expected, mut pair) = (Vec::new(), (1, 1));
    for count in 2..=20 {
        pair = (pair.1, pair.0 + pair.1);
        expected.extend([count, (pair.1 + 512) % 1024 - 512].map(f64::from));
    }
    assert_eq!(numbers(corpus_run("fibonacci").exits(0)), expected);
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn the_manuals_examples_agree_to_the_last_digit_or_one() {
    for (name, last_digit) in [("sievert", 1e-6), ("runge-kutta", 1e-4)] {
        let computed = numbers(&corpus_text(&format!("{name}.computed")));
        assert_near(&numbers(corpus_run(name).exits(0)), &computed, 1.01 * last_digit);
    }
}
