//! A seeded mutation fuzzer for everything that reads a user's file. docs/limits.md says how to run it.

mod archive;
mod campaign;
mod codes;
mod dumps;
mod hex;
mod languages;
mod mutate;
mod pictures;
mod restore;
mod trial;

use std::path::{Path, PathBuf};

use fastrand::Rng;

use crate::code::{notation, typed};

/// Takes an input, with a source of chance for the flags. It panics on a fault, and otherwise says
/// what came of the input. An input that has a new kind of outcome is kept, to be mutated further.
type Exercise = Box<dyn Fn(&[u8], &mut Rng) -> String + Send>;

/// Changes the first input, perhaps with parts of the second.
type Mutation = fn(&[u8], &[u8], &mut Rng) -> Vec<u8>;

struct Target {
    name: String,
    seeds: Vec<Vec<u8>>,
    mutation: Mutation,
    exercise: Exercise,
    /// How many mutants `cargo test` tries.
    quick_run: usize,
}

impl Target {
    fn new(
        name: &str,
        seeds: Vec<Vec<u8>>,
        mutation: Mutation,
        quick_run: usize,
        exercise: impl Fn(&[u8], &mut Rng) -> String + Send + 'static,
    ) -> Self {
        assert!(!seeds.is_empty(), "{name} has no seeds");
        Self { name: name.to_owned(), seeds, mutation, exercise: Box::new(exercise), quick_run }
    }
}

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// In order of name. None where there is no such folder.
fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut files: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    files.retain(|file| file.is_file());
    files.sort();
    files
}

fn contents_of(folder: &str) -> Vec<Vec<u8>> {
    files_in(&in_project(folder)).iter().map(|file| std::fs::read(file).unwrap()).collect()
}

/// Clean text, unless its braces stand for a tape that is merely long.
fn modest_text(bytes: &[u8]) -> Option<String> {
    typed::clean(bytes).filter(|text| notation::braced_tokens(text) < 100_000)
}

fn pick<'a, T>(items: &'a [T], chance: &mut Rng) -> &'a T {
    &items[chance.usize(..items.len())]
}

#[test]
fn dump_formats() {
    campaign::run(dumps::targets());
}

#[test]
fn code_tables_and_the_text_notation() {
    campaign::run(codes::targets());
}

#[test]
fn programmes() {
    campaign::run(languages::targets());
}

#[test]
fn merging_and_repairing() {
    campaign::run(restore::targets());
}

#[test]
fn bags_lists_and_sheets() {
    campaign::run(archive::targets());
}

#[test]
fn picture_files_and_the_scanner() {
    campaign::run(pictures::targets());
}
