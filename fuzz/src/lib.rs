//! Gives libFuzzer the trials that `cargo test` runs briefly. docs/limits.md says how to run it.
//!
//! An input is a byte that picks one of the target's trials, two that seed its flags, and a file.

mod findings;
#[path = "../../tests/product/mutants/trials/mod.rs"]
mod trials;

use std::path::Path;
use std::process::{Command, ExitCode};
use std::sync::OnceLock;
use std::{env, fs};

use fastrand::Rng;
use trials::Trial;

const HEAD: usize = 3;
/// With this set, a target's binary is the `chadless` command.
const AS_COMMAND: &str = "CHADLESS_FUZZ_AS_COMMAND";
/// Names a folder to write the seeds to.
const SEEDS: &str = "CHADLESS_FUZZ_SEEDS";

static TRIALS: OnceLock<Vec<Trial>> = OnceLock::new();

/// Makes this binary the target of its own name.
#[macro_export]
macro_rules! target {
    () => {
        libfuzzer_sys::fuzz_target!(
            init: $crate::start(env!("CARGO_BIN_NAME")),
            |input: &[u8]| -> libfuzzer_sys::Corpus { $crate::exercise(input) }
        );
        libfuzzer_sys::fuzz_mutator!(|input: &mut [u8], size: usize, most: usize, seed: u32| {
            $crate::mutate(input, size, most, seed)
        });
    };
}

fn fixture(name: &str) -> String {
    format!("{}/../fixtures/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn command() -> Command {
    let mut command = Command::new(env::current_exe().unwrap());
    command.env(AS_COMMAND, "1");
    command
}

pub fn start(target: &str) {
    if env::var_os(AS_COMMAND).is_some() {
        let status = chadless::command_line();
        std::process::exit((0..2).find(|&it| status == ExitCode::from(it)).unwrap_or(2).into());
    }
    let trials = TRIALS.get_or_init(|| trials::of(target));
    if let Some(folder) = env::var_os(SEEDS) {
        for (index, trial) in (0..).zip(trials) {
            for (number, seed) in (0..).zip(&trial.seeds) {
                let file = Path::new(&folder).join(format!("{}-{number}", trial.name));
                fs::write(file, [&[index, number, 0], &seed[..]].concat()).unwrap();
            }
        }
    }
    findings::watch();
}

fn trial(index: u8) -> &'static Trial {
    let trials = TRIALS.get().unwrap();
    &trials[usize::from(index) % trials.len()]
}

pub fn exercise(input: &[u8]) -> libfuzzer_sys::Corpus {
    let Some((&[index, low, high], file)) = input.split_first_chunk() else {
        return libfuzzer_sys::Corpus::Reject;
    };
    let (trial, mut chance) =
        (trial(index), Rng::with_seed(u16::from_le_bytes([low, high]).into()));
    findings::attempt(&trial.name, input, || (trial.exercise)(file, &mut chance))
}

/// Mostly the trial's own mutation, which knows the shape of its files; else libFuzzer's, which
/// knows what values the code has compared. The trial stays the same.
pub fn mutate(input: &mut [u8], size: usize, most: usize, seed: u32) -> usize {
    if size <= HEAD || most <= HEAD {
        return libfuzzer_sys::fuzzer_mutate(input, size, most);
    }
    let (mut chance, (head, file)) = (Rng::with_seed(seed.into()), input.split_at_mut(HEAD));
    if chance.bool() {
        chance.fill(&mut head[1..]);
    }
    if chance.u8(..3) == 0 {
        return HEAD + libfuzzer_sys::fuzzer_mutate(file, size - HEAD, most - HEAD);
    }
    let mutant = trial(head[0]).mutant(&file[..size - HEAD], &mut chance);
    let length = mutant.len().min(most - HEAD);
    file[..length].copy_from_slice(&mutant[..length]);
    HEAD + length
}
