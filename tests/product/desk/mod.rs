//! The desk, through a server that each test starts on a scratch folder of its own.

mod browser;
mod camera;
mod client;
mod editing;
mod guards;
mod working;

use serde_json::{Value, json};

use crate::support::{Scratch, fixture};

/// Prints the root of the number that it is given.
const ROOT: &str = "J1.0\nv1 = TAPE\nv2 = SQRT v1\nPRINT v2, 3041\nSTOP\n(→0)\n";
const LOOP: &str = "J1.0\nn1 = 7\nPRINT n1, 3020\n1) n2 = n1\n→1\n(→0)\n";

fn values(reading: &Value) -> Vec<u16> {
    serde_json::from_value(reading["pieces"][0]["values"].clone()).unwrap()
}

fn stored(scratch: &Scratch, name: &str) -> Value {
    serde_json::from_slice(&scratch.read(&format!("box/{name}"))).unwrap()
}

/// The frames of a sound programme, the index of one, and a reading with that one wrong and in doubt.
fn torn() -> (Vec<u16>, usize, String) {
    let ran =
        Scratch::new().chadless(&["convert", &fixture("pegasus/archimedes.txt"), "--to", "json"]);
    let sound = values(&serde_json::from_str(ran.exits(0)).unwrap());
    let at = sound.windows(4).position(|frames| frames == [2, 16, 16, 16]).unwrap();
    let mut wrong = sound.clone();
    wrong[at] ^= 4;
    let piece = json!({"kind": "tape", "channels": 5, "values": wrong, "doubts": [{"index": at, "holes": 4}]});
    (sound, at, json!({"version": 1, "pieces": [piece]}).to_string())
}
