//! Sound inputs for each parser, ways to spoil them, and what has to hold whatever comes of that.
//! The fuzzer in `fuzz/` is built from these files too, so they use only the public library.

mod archive;
mod codes;
mod dumps;
mod languages;
mod mutate;
mod pictures;
mod restore;

use std::path::{Path, PathBuf};

use fastrand::Rng;

use super::{command, fixture};

/// An error is a refusal, which is in order. A fault is a panic.
pub type Outcome = Result<(), Box<dyn std::error::Error>>;

/// Takes an input, with a source of chance for the flags.
type Exercise = Box<dyn Fn(&[u8], &mut Rng) -> Outcome + Send + Sync>;

/// Changes the first input, perhaps with parts of the second.
type Mutation = fn(&[u8], &[u8], &mut Rng) -> Vec<u8>;

pub struct Trial {
    pub name: String,
    pub seeds: Vec<Vec<u8>>,
    /// Beside the seeds, what a mutant may take parts from.
    scraps: Vec<Vec<u8>>,
    mutation: Mutation,
    pub exercise: Exercise,
}

impl Trial {
    fn new(
        name: &str,
        seeds: Vec<Vec<u8>>,
        mutation: Mutation,
        exercise: impl Fn(&[u8], &mut Rng) -> Outcome + Send + Sync + 'static,
    ) -> Self {
        let (name, exercise) = (name.to_owned(), Box::new(exercise));
        Self { name, seeds, scraps: Vec::new(), mutation, exercise }
    }

    pub fn mutant(&self, input: &[u8], chance: &mut Rng) -> Vec<u8> {
        let others =
            if self.scraps.is_empty() || chance.bool() { &self.seeds } else { &self.scraps };
        (self.mutation)(input, chance.choice(others).map_or(input, Vec::as_slice), chance)
    }
}

/// The trials of one of the fuzzer's targets. `scripts/fuzz` adds seeds to the first of them.
pub fn of(target: &str) -> Vec<Trial> {
    match target {
        "dumps" => dumps::formats(),
        "identify" => vec![dumps::identify()],
        "codes" => codes::trials(),
        "machines" => {
            ["deuce", "sirius", "csirac"].into_iter().flat_map(languages::trials).collect()
        }
        "restore" => restore::trials(),
        "bags" => archive::bags(),
        "packs" => vec![archive::packs()],
        "pictures" => vec![pictures::pictures()],
        "documents" => pictures::documents(),
        "scanner" => pictures::scanner(),
        language => languages::trials(language),
    }
}

fn pick<'a, T>(items: &'a [T], chance: &mut Rng) -> &'a T {
    &items[chance.usize(..items.len())]
}

fn one_in(times: u8, chance: &mut Rng) -> bool {
    chance.u8(..times) == 0
}

/// Of a folder of the fixtures, in order of name.
fn files_in(folder: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(fixture(folder)).unwrap();
    let mut files: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    files.sort();
    files
}

fn contents_of(folder: &str) -> Vec<Vec<u8>> {
    files_in(folder).iter().map(|file| std::fs::read(file).unwrap()).collect()
}

fn content_of(file: &str) -> Vec<u8> {
    std::fs::read(fixture(file)).unwrap()
}

/// Refuses braces such as `{blank*99999}`, which stand for a tape that is merely long.
fn modest(text: &[u8]) -> Result<&[u8], &'static str> {
    let is_vast = |rest: &[u8]| {
        let inside = rest.split_inclusive(|byte| b"}\n".contains(byte)).next().unwrap_or_default();
        inside.ends_with(b"}") && inside.iter().filter(|byte| byte.is_ascii_digit()).count() > 3
    };
    if text.split(|&byte| byte == b'*').skip(1).any(is_vast) { Err("too long") } else { Ok(text) }
}

/// For what the library does not offer. The fuzzer cannot see what code a command reaches.
/// Gives what it printed, if it succeeded.
fn run_command(arguments: &str, folder: &Path) -> Option<String> {
    let ran = command().args(arguments.split(' ')).current_dir(folder).output().unwrap();
    let said = String::from_utf8_lossy(&ran.stderr);
    assert!(matches!(ran.status.code(), Some(0..=2)), "`{arguments}` crashes: {said}");
    ran.status.success().then(|| String::from_utf8_lossy(&ran.stdout).into_owned())
}
