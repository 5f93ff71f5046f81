//! `merge`, `repair` and `review`.

mod merge;
mod repair;
mod review;

use serde_json::Value;

use crate::support::{Ran, Scratch, fixture};

/// The pieces of the JSON reading that a command has printed.
fn pieces(ran: &Ran, status: i32) -> Vec<Value> {
    let reading: Value = serde_json::from_str(ran.exits(status)).unwrap();
    reading["pieces"].as_array().unwrap().clone()
}

fn values(piece: &Value) -> Vec<u16> {
    serde_json::from_value(piece["values"].clone()).unwrap()
}

fn tape_json(frames: &[u16], doubts: Value) -> String {
    serde_json::json!({"version": 1, "pieces": [{"kind": "tape", "channels": 5, "values": frames, "doubts": doubts}]}).to_string()
}

/// A fixture programme as frames.
fn programme(name: &str) -> Vec<u16> {
    values(&pieces(&Scratch::new().chadless(&["convert", &fixture(name), "--to", "json"]), 0)[0])
}
