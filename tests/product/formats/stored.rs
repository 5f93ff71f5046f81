//! What users have stored opens whole. The files of `fixtures/stored` are never changed.

use serde_json::{Value, json};

use crate::support::{Scratch, fixture};

fn stored(name: &str) -> String {
    std::fs::read_to_string(fixture(&format!("stored/{name}"))).unwrap()
}

fn converted(file: &str, flags: &str) -> Value {
    let scratch = Scratch::new();
    scratch.write("file", file).write("table.csv", stored("table-1.csv"));
    let line = format!("convert file --to json {flags}");
    serde_json::from_str(scratch.chadless(&line.split_whitespace().collect::<Vec<_>>()).exits(0))
        .unwrap()
}

#[test]
fn a_reading_of_version_1_opens_with_every_field() {
    let file = stored("reading-1.json");
    assert_eq!(converted(&file, ""), serde_json::from_str::<Value>(&file).unwrap());
    let turned = converted(&file, "--frame-order reversed --bit-order mirrored");
    let edit = &turned["pieces"][0]["edits"][0];
    assert_eq!([&edit["index"], &edit["from"], &edit["to"]], [5, 0b11000, 0b10000]);
    let back = converted(&turned.to_string(), "--frame-order reversed --bit-order mirrored");
    assert_eq!(back, converted(&file, ""));
}

#[test]
fn transcripts_of_version_1_give_their_holes() {
    let tape = &converted(&stored("tape-1.transcript"), "--code ita2")["pieces"];
    let first = json!([0, 0, 0, 16, 3, 22, 1, 4, 27, 23, 19, 31, 31, 8, 2, 27, 11, 8, 2, 2, 27]);
    assert_eq!([&tape[0]["values"], &tape[1]["values"]], [&first, &json!([2, 152, 146, 8, 16, 4])]);
    assert_eq!([&tape[0]["channels"], &tape[1]["channels"]], [5, 8]);

    let deck = converted(&stored("deck-1.transcript"), "");
    let wanted: [&[u16]; 3] =
        [&[0x840, 0x900, 0x401, 0x820, 0, 0, 0, 0, 0x100], &[], &[0xfff, 0xfff, 0x900]];
    let cards: Vec<&Value> =
        deck["pieces"].as_array().unwrap().iter().map(|card| &card["values"]).collect();
    assert_eq!(
        json!(cards),
        json!(wanted.map(|columns| [columns, &[0; 80][columns.len()..]].concat()))
    );
}

#[test]
fn a_code_table_of_layout_1_punches_and_prints() {
    let tape = converted("AB 1/=\n", "--code table.csv");
    assert_eq!(tape["pieces"][0]["values"], json!([1, 2, 4, 8, 1, 35, 37, 37, 38]));
    let scratch = Scratch::new();
    scratch.write("tape.json", tape.to_string()).write("table.csv", stored("table-1.csv"));
    let printed = scratch.chadless(&["convert", "tape.json", "--code", "table.csv", "--strict"]);
    assert_eq!(printed.exits(0), "AB  1≠\n");
}

#[test]
fn a_later_version_is_named_and_not_guessed_at() {
    let scratch = Scratch::new();
    scratch.write("a.json", r#"{"pieces": {"packed": "AAEC"}, "version": 2}"#);
    scratch.write("a.txt", "{version 2}A{new braces}\n").write("b.txt", "A\n");
    scratch.write("a.csv", "# layout: 3;;\nframe;glyph\n1;A\n");
    for (line, what, version) in
        [("a.json", "reading", 2), ("a.txt", "transcript", 2), ("b.txt --code a.csv", "table", 3)]
    {
        let message = format!("the {what} is of version {version}, which needs a later chadless");
        scratch
            .chadless(&format!("convert {line}").split(' ').collect::<Vec<_>>())
            .says(&message)
            .exits(2);
    }
}

#[test]
fn a_reading_that_could_not_be_written_back_is_refused() {
    let scratch = Scratch::new();
    for (sound, faulty, message) in [
        (r#""pitch": 10.0"#, r#""pitch": 1e39"#, "the sighting at index 0"),
        (r#""index": 7"#, r#""index": 70"#, "an edit is beyond"),
        (r#""from": 3,"#, r#""from": 32,"#, "does not fit in 5 channels"),
    ] {
        scratch.write("a.json", stored("reading-1.json").replace(sound, faulty));
        scratch.chadless(&["convert", "a.json"]).says(message).exits(2);
    }
}

#[test]
fn a_reading_may_be_longer_than_any_dump() {
    let file = stored("reading-1.json");
    assert_eq!(converted(&(file.clone() + &" ".repeat(65 << 20)), ""), converted(&file, ""));
}
