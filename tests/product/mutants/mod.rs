//! A quick seeded run of each of the fuzzer's targets, and what long runs have found.

mod trials;

use std::process::Command;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use fastrand::Rng;

use crate::support::{BINARY, fixture};
use trials::Trial;

/// An input that takes so long has hung, however busy the machine is.
const HANG: Duration = Duration::from_secs(120);

fn command() -> Command {
    Command::new(BINARY)
}

/// Tries the first seed and some mutants of all, and tells of each input before it is tried.
fn try_out(trial: &Trial, mutants: usize, tell: impl Fn(String)) {
    let (mut chance, mut accepted) = (Rng::with_seed(1), 0);
    for (round, seed) in (0..=mutants).zip(trial.seeds.iter().cycle()) {
        let bytes = if round > 0 { trial.mutant(seed, &mut chance) } else { seed.clone() };
        tell(format!("{}, round {round}: {}", trial.name, bytes.escape_ascii()));
        match (trial.exercise)(&bytes, &mut chance) {
            Ok(()) => accepted += 1,
            Err(error) => assert!(!error.to_string().contains(" failed on this picture")),
        }
    }
    assert!(accepted > 0, "every input was refused");
}

/// On a thread of its own, which is left behind if it hangs.
fn run(target: &'static str, mutants_a_trial: usize) {
    let (begun, watch) = mpsc::channel();
    let worker = std::thread::spawn(move || {
        for trial in trials::of(target).iter().filter(|trial| !trial.seeds.is_empty()) {
            try_out(trial, mutants_a_trial, |input| drop(begun.send(input)));
        }
    });
    let mut last = String::new();
    loop {
        match watch.recv_timeout(HANG) {
            Ok(input) => last = input,
            Err(RecvTimeoutError::Timeout) => panic!("it hangs on {last}"),
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    assert!(worker.join().is_ok(), "it fails on {last}");
}

macro_rules! quick_runs {
    ($($target:ident: $mutants_a_trial:literal),*) => {
        $(#[test] fn $target() { run(stringify!($target), $mutants_a_trial) })*
    };
}

quick_runs! {
    dumps: 20, identify: 60, codes: 60,
    pegasus: 50, mercury: 40, interprogram: 50, alphacode: 50, easicode: 50, machines: 25,
    restore: 6, bags: 16, packs: 16, pictures: 150, documents: 80, scanner: 4
}
