//! What holds of typed programmes in every language: they mean what their tapes and decks mean, and
//! nothing in them is dropped unsaid.

mod agreement;
mod csirac;
mod deuce;
mod ferranti;

use crate::support::{Ran, Scratch};

/// A folder with the programme in `p.txt` and its data in `d.txt`. `¦` ends a line.
fn folder(programme: &str, data: &str) -> Scratch {
    let scratch = Scratch::new();
    for (name, text) in [("p.txt", programme), ("d.txt", data)] {
        scratch.write(name, text.replace(" ¦ ", "\n") + "\n");
    }
    scratch
}

fn run(programme: &str, data: &str, flags: &str) -> Ran {
    let given = if data.is_empty() { "" } else { "--data d.txt" };
    folder(programme, data).commands(&format!("chadless run p.txt {given} {flags}"))
}

/// The run ends well under `--strict`, and its page ends with these words.
#[track_caller]
fn prints(programme: &str, data: &str, expected: &str) {
    ends_with(&run(programme, data, "--strict"), expected);
}

/// The run goes through with a warning, which `--strict` counts.
#[track_caller]
fn warns(programme: &str, data: &str, words: &str) {
    run(programme, data, "").says(words).says("warning").exits(0);
    run(programme, data, "--strict").exits(1);
}

#[track_caller]
fn fails(programme: &str, data: &str, words: &str) {
    run(programme, data, "").says(words).exits(1);
}

#[track_caller]
fn ends_with(ran: &Ran, expected: &str) {
    let words = ran.exits(0).split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(words.ends_with(expected), "no `{expected}` in {ran:#?}");
}
