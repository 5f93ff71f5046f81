//! Codes, formats and conversions between them.

mod collections;
mod converting;
mod corpus;
mod drawing;
mod identifying;
mod posted;
mod saved;
mod stored;
pub mod sums;

use crate::support::{Scratch, fixture};

fn sample(name: &str) -> String {
    std::fs::read_to_string(fixture(&format!("formats/{name}.txt"))).unwrap()
}

/// The frames of `text`, one a byte.
fn punched(text: &str, code: &str) -> Vec<u8> {
    let scratch = Scratch::new();
    scratch.write("in.transcript", text);
    scratch.chadless(&["convert", "in.transcript", "--code", code, "-o", "out.bin"]).exits(0);
    scratch.read("out.bin")
}

fn identified(scratch: &Scratch, name: &str) -> serde_json::Value {
    let ran = scratch.chadless(&["identify", "--json", name]);
    serde_json::from_str::<serde_json::Value>(ran.exits(0)).unwrap()[0].take()
}
