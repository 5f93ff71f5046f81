//! Mercury Autocode. Expected values come from the manual, from closed forms or from `f64`.

mod arithmetic;
mod control;
mod faults;
mod input_output;
mod library;
mod matrices;
mod orders;
mod tapes;

use crate::support::{Ran, Scratch};

/// In these tests `;` ends a line.
fn command(verb: &str, programme: &str, flags: &[&str]) -> Ran {
    let scratch = Scratch::new();
    scratch.write("p.txt", programme.replace("; ", "\n"));
    scratch.chadless(&[&[verb, "p.txt", "--lang", "mercury"], flags].concat())
}

fn run(programme: &str) -> Ran {
    command("run", programme, &[])
}

#[track_caller]
fn printed(programme: &str) -> String {
    run(programme).exits(0).to_owned()
}

/// Every number on a page, fixed or floating.
fn numbers(page: &str) -> Vec<f64> {
    let page = page.replace(",  ", ",").replace(", ", ",").replace(',', "e");
    page.split_whitespace().filter_map(|word| word.parse().ok()).collect()
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64], tolerance: f64) {
    let is_near = |(found, expected): (&f64, &f64)| {
        (found - expected).abs() <= tolerance * expected.abs().max(1.0)
    };
    let agree = found.len() == expected.len() && found.iter().zip(expected).all(is_near);
    assert!(agree, "found {found:?}, expected {expected:?}");
}

/// The programme prints these numbers in both arithmetics, with nothing to warn of.
#[track_caller]
fn gives(programme: &str, expected: &[f64], tolerance: f64) {
    for arithmetic in ["period", "double"] {
        let ran = command("run", programme, &["--arithmetic", arithmetic]);
        assert_near(&numbers(ran.exits(0)), expected, tolerance);
        assert!(!ran.stderr.contains("warning"), "{ran:#?}");
    }
}
