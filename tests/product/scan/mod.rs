//! Pictures in, holes out.

mod altered;
mod cards;
mod corpus;
mod files;
mod scene;
mod score;
mod sweep;
mod tape;
mod unseen;

use serde_json::Value;

use crate::support::Scratch;

struct Piece {
    is_card: bool,
    channels: u32,
    values: Vec<u16>,
    doubts: Vec<usize>,
    /// For each value, that of its least sure place.
    confidences: Vec<f64>,
}

/// What `scan --to json` makes of files. Nothing, where it finds nothing.
fn scan(scratch: &Scratch, arguments: &[&str]) -> Vec<Piece> {
    let ran = scratch.chadless(&[&["scan", "--to", "json"], arguments].concat());
    if ran.status != 0 {
        ran.says("no tape or card was found").exits(2);
        return Vec::new();
    }
    let reading: Value = serde_json::from_str(&ran.stdout).unwrap();
    let list = |value: &Value| value.as_array().unwrap().clone();
    let confidence = |sighting: &Value| {
        list(&sighting["holes"])
            .iter()
            .map(|hole| hole["confidence"].as_f64().unwrap())
            .fold(1.0, f64::min)
    };
    let piece = |piece: &Value| Piece {
        confidences: list(&piece["sightings"]).iter().map(confidence).collect(),
        is_card: piece["kind"] == "card",
        channels: piece["channels"].as_u64().unwrap() as u32,
        values: list(&piece["values"]).iter().map(|value| value.as_u64().unwrap() as u16).collect(),
        doubts: list(&piece["doubts"])
            .iter()
            .map(|doubt| doubt["index"].as_u64().unwrap() as usize)
            .collect(),
    };
    list(&reading["pieces"]).iter().map(piece).collect()
}

fn scan_file(file: &[u8], flags: &[&str]) -> Vec<Piece> {
    let scratch = Scratch::new();
    scan(scratch.write("picture", file), &[&["picture"], flags].concat())
}

/// The values that `text` is punched as.
fn punched(text: &str, code: &str) -> Vec<u16> {
    let scratch = Scratch::new();
    let ran = scratch
        .write("text.txt", text)
        .chadless(&["convert", "text.txt", "--code", code, "--to", "hex"]);
    ran.exits(0).split_whitespace().map(|value| u16::from_str_radix(value, 16).unwrap()).collect()
}
