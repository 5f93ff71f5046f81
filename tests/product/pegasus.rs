//! `run` and `check`, on Pegasus Autocode.

use std::process::Command;

use crate::support::{Scratch, corpus, fixture};

const DOUBLER: &str = "1) v1 = TAPE\nv1 = v1 x 2\nPRINT v1, 3041\n->1\n(->0)\n";

/// The signed numbers that were printed, leaving out the date.
fn numbers(page: &str) -> Vec<&str> {
    let is_number = |word: &&str| word.starts_with(['+', '-']) && word.parse::<f64>().is_ok();
    page.split_whitespace().filter(is_number).collect()
}

fn results(name: &str) -> Vec<f64> {
    let ran = Scratch::new().chadless(&["run", &fixture(&format!("pegasus/{name}.txt"))]);
    assert!(!ran.stderr.contains("warning"), "{ran:#?}");
    numbers(ran.exits(0)).iter().map(|number| number.parse().unwrap()).collect()
}

#[test]
fn archimedes_gives_the_perimeters_of_polygons() {
    let rows = results("archimedes");
    assert_eq!(rows.len(), 27);
    for row in rows.chunks(3) {
        let angle = std::f64::consts::PI / row[0];
        assert!((row[1] - row[0] * angle.sin()).abs() < 6e-6, "{row:?}");
        assert!((row[2] - row[0] * angle.tan()).abs() < 6e-6, "{row:?}");
    }
}

#[test]
fn the_sieve_gives_the_primes_and_their_count() {
    let primes = (2..200).filter(|number| (2..*number).all(|factor| number % factor != 0));
    assert_eq!(results("primes"), primes.chain([46]).map(f64::from).collect::<Vec<_>>());
}

#[test]
fn elimination_gives_solutions_and_determinants() {
    let three = [1.0, 2.0, 2.0, 3.0, 3.0, -1.0, -1.0, 0.0];
    let (two, singular) = ([1.0, 2.5, 2.0, -1.0, -2.25, -1.0], [0.0, 0.0]);
    assert_eq!(results("equations"), [&three[..], &two, &singular].concat());
}

#[test]
fn kepler_s_equation_is_solved_for_each_interlude() {
    let rows = results("kepler");
    assert_eq!(rows.len(), 36);
    for (orbit, eccentricity) in rows.chunks(12).zip([0.0167, 0.2056, 0.967]) {
        for row in orbit.chunks(4) {
            let anomaly = row[1].to_radians();
            assert!((anomaly - eccentricity * anomaly.sin() - row[0].to_radians()).abs() < 1e-5);
        }
    }
}

#[test]
fn sirius_text_draws_a_graph() {
    let ran = Scratch::new().chadless(&["run", &fixture("pegasus/sirius-wave.txt")]);
    let start = format!("\nA DAMPED WAVE\n+1.000{}*\n", " ".repeat(41));
    assert!(ran.exits(0).starts_with(&start), "{ran:#?}");
}

#[test]
fn a_typed_programme_runs_the_same_from_its_tape() {
    let scratch = Scratch::new();
    scratch.write("p.txt", format!("d\nn\nTwice\n{DOUBLER}+2 z\n"));
    scratch.chadless(&["convert", "p.txt", "-o", "p.bin"]).exits(0);
    for input in ["p.txt", "p.bin"] {
        let ran = scratch.chadless(&["run", input, "--date", "1959-04-01", "--serial", "44"]);
        assert_eq!(ran.exits(0), "1/4/59---44\nTWICE\n\n +4.0\n");
    }
}

#[test]
fn pieces_and_data_tapes_come_in_order() {
    let scratch = Scratch::new();
    let (first, second) = DOUBLER.split_once("PRINT").unwrap();
    scratch.write("box/2.txt", first).write("box/10.txt", format!("PRINT{second}+1\n"));
    scratch.write("a.txt", "+2").write("b.txt", "-3 Z");
    let ran = scratch.chadless(&["run", "box", "--data", "a.txt", "--data", "b.txt"]);
    assert_eq!(ran.exits(0), "\n +2.0\n +4.0\n -6.0\n");
}

#[test]
fn data_that_runs_out_keeps_the_page_and_the_result_tape() {
    let scratch = Scratch::new();
    scratch.write("p.txt", DOUBLER).write("d.txt", "+2\n");
    let arguments = ["run", "p.txt", "--data", "d.txt", "--punch", "out.bin"];
    let ran = scratch.chadless(&arguments);
    ran.says("the data has run out").says("p.txt, line 1").says("ends at d.txt, line 1");
    assert_eq!(ran.exits(1), "\n +4.0\n");
    assert_eq!(scratch.read("out.bin"), [30, 13, 0, 14, 26, 4, 28, 16]);
    scratch.chadless(&arguments).says("--force").exits(2);
}

#[test]
fn each_kind_of_failure_has_its_exit_code() {
    let scratch = Scratch::new();
    for (instruction, status, message) in [
        ("1) ->1", 1, "still running after 1000 steps"),
        ("v1 = LOG 0", 1, "loop stop 0.3+ 660"),
        ("v1 = 5%", 1, "the pegasus code has no `%`"),
        ("->M 939", 2, "not emulated"),
    ] {
        scratch.write("p.txt", format!("J1.0\n{instruction}\nSTOP\n(->0)\n"));
        let ran = scratch.chadless(&["run", "p.txt", "--max-steps", "1000"]);
        ran.says(message).says("p.txt, line 2").exits(status);
    }
    scratch.chadless(&["run", "absent.txt"]).says("absent.txt").exits(2);
    scratch.chadless(&["run", "p.txt", "--data", "absent.txt"]).says("absent.txt").exits(2);
    for command in ["run", "check"] {
        scratch.chadless(&[command, "p.txt", "--allocation", "1,2"]).says("rising").exits(2);
    }
}

#[test]
fn check_gives_every_finding_as_text_or_json() {
    let scratch = Scratch::new();
    scratch.write("p.txt", "J1.0\nv5 = v1 / n0\n->7\nPRINT v2, 3000\nSTOP\n(->0)\n");
    let ran = scratch.chadless(&["check", "p.txt"]);
    assert!(ran.exits(1).ends_with("Pegasus Autocode: 2 errors, 1 warning\n"), "{ran:#?}");
    let ran = scratch.chadless(&["check", "p.txt", "--json"]);
    let report: serde_json::Value = serde_json::from_str(ran.exits(1)).unwrap();
    let jump = &report["diagnostics"][1];
    assert_eq!(report["valid"], false);
    assert_eq!(jump["message"], "no instruction is labelled 7");
    assert_eq!((&jump["place"]["line"], &jump["place"]["column"]), (&3.into(), &3.into()));
}

#[test]
fn the_trace_goes_to_standard_error() {
    let scratch = Scratch::new();
    scratch.write("p.txt", format!("{DOUBLER}+0.1 Z\n"));
    let ran = scratch.chadless(&["run", "p.txt", "--trace"]);
    assert_eq!(ran.says("p.txt, line 2: v1 = v1 × 2    [v1 = 0.2]").exits(0), "\n +0.2\n");
}

#[test]
fn a_closed_pipe_is_quiet_and_loses_no_result_tape() {
    let scratch = Scratch::new();
    scratch.write("endless.txt", "XP n1 = 1\n->0\nSTOP\n(->0)\n");
    scratch.write("long.txt", "XP n1 = n1 + 1\n->0, n1 # 8000\nSTOP\n(->0)\n");
    for arguments in [&["endless.txt"][..], &["long.txt", "--punch", "out.bin"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = Command::new(env!("CARGO_BIN_EXE_chadless"));
        command.arg("run").args(arguments).current_dir(scratch.path("")).stdout(writer);
        let output = command.output().unwrap();
        assert_eq!(output.status.code(), Some(0));
        assert!(!String::from_utf8_lossy(&output.stderr).contains("error"));
    }
    assert_eq!(scratch.read("out.bin").len(), 8000 * 8);
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn the_manual_s_programmes_give_its_numbers() {
    for name in ["polar", "averages", "tabulation", "zeros"] {
        let file = |ending: &str| corpus(&format!("programmes/pegasus/{name}.{ending}"));
        let mut arguments = vec!["run".to_owned(), file("txt")];
        if name == "averages" {
            arguments.extend(["--data-b".to_owned(), file("data-b")]);
        }
        let printed = std::fs::read_to_string(file("printed")).unwrap();
        let ran = Scratch::new().chadless(&arguments);
        assert_eq!(numbers(ran.exits(0)), printed.split_whitespace().collect::<Vec<_>>());
    }
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn modern_tapes_run_as_they_are() {
    let on = |command: &str, name: &str| {
        Scratch::new().chadless(&[command, &corpus(&format!("programmes/pegasus/{name}"))])
    };
    assert_eq!(numbers(on("run", "e.txt").exits(0)), ["+2.718282"]);
    let ran = on("run", "sirius-mandelbrot.ptr");
    // The 23rd row is the real axis, which is in the set from -2 to 0.25.
    assert!(ran.exits(0).lines().nth(22).unwrap().contains(&"*".repeat(70)), "{ran:#?}");
    assert!(on("check", "sirius-lunar.ptr").exits(0).contains("→M3900"));
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn simulated_photographs_run_unaided() {
    for scene in ["flatbed", "lid", "backlit", "phone"] {
        let picture = corpus(&format!("photos/simulated/polar-{scene}.jpg"));
        let ran = Scratch::new().chadless(&["run", &picture]);
        assert_eq!(numbers(ran.exits(0)), ["+352.052", "-0.07734"], "{scene}");
    }
}
