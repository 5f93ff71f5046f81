//! Nothing is lost: edits are saved as they are made, and originals stay as they came.

use serde_json::{Value, json};

use super::client::Desk;
use super::{ROOT, stored, torn, values};
use crate::support::{Scratch, fixture};

fn change(index: usize, from: Option<u16>, to: Option<u16>) -> Value {
    json!({"piece": 0, "index": index, "from": from, "to": to, "reason": "a test"})
}

#[test]
fn an_edit_is_checked_survives_a_kill_and_leaves_the_original_alone() {
    let (scratch, (sound, at, torn)) = (Scratch::new(), torn());
    let desk = Desk::on(scratch.write("box/torn.json", &torn));
    desk.ask("edit", json!({"name": "torn.json", "revision": ""}))
        .fails("originals are never altered");
    let name = desk.read("torn.json");
    assert_eq!(desk.open(&name)["check"]["errors"], 1);
    let edited = desk
        .edit(&name, json!({"frames": [change(at, Some(6), Some(2))], "choices": {"title": "Pi"}}));
    assert_eq!(edited.lines()[0]["check"]["errors"], 0);
    drop(desk);

    let opened = Desk::on(&scratch).open(&name);
    assert_eq!(
        (values(&opened["reading"]), &opened["notes"]["choices"]["title"]),
        (sound, &json!("Pi"))
    );
    assert_eq!(scratch.text("box/torn.json"), torn);
    assert!(
        scratch
            .chadless(&["run", &format!("box/{name}"), "--strict"])
            .exits(0)
            .contains("+3.14159")
    );
}

#[test]
fn a_tab_or_a_desk_that_is_behind_is_refused() {
    let (scratch, (_, at, torn)) = (Scratch::new(), torn());
    let (desk, other) = (Desk::on(scratch.write("box/torn.json", &torn)), Desk::on(&scratch));
    let name = desk.read("torn.json");
    let late = json!({"name": name, "revision": other.open(&name)["revision"], "frames": [change(0, Some(0), Some(1))]});
    desk.edit(&name, json!({"frames": [change(at, Some(6), Some(2))]})).result();
    let saved = scratch.tree("box");
    for desk in [&desk, &other] {
        assert_eq!(desk.ask("edit", late.clone()).fails("changed in another tab").status, 409);
    }
    assert_eq!(scratch.tree("box"), saved);
}

#[test]
fn changes_that_do_not_fit_are_refused_whole() {
    let (scratch, (sound, _, torn)) = (Scratch::new(), torn());
    let desk = Desk::on(scratch.write("box/torn.json", &torn));
    let name = desk.read("torn.json");
    let (saved, good) = (scratch.tree("box"), change(0, Some(0), Some(1)));
    for bad in [
        change(1, Some(9), Some(1)),
        change(1, Some(0), Some(32)),
        change(sound.len() + 1, None, Some(1)),
        change(usize::MAX, Some(0), None),
        change(1, None, None),
    ] {
        desk.edit(&name, json!({"frames": [good, bad]})).fails("does not fit");
    }
    for (choices, message) in [
        (json!({"code": "../table.csv"}), "there is no code"),
        (json!({"code": "ibm-029"}), "a card code"),
        (json!({"language": "x"}), "there is no language"),
    ] {
        desk.edit(&name, json!({"frames": [good], "choices": choices})).fails(message);
    }
    desk.post("edit", b"{").fails("the request");
    assert_eq!((scratch.tree("box"), values(&desk.open(&name)["reading"])[0]), (saved, 0));
}

#[test]
fn undoing_and_turning_back_give_the_first_reading() {
    let scratch = Scratch::new();
    let desk =
        Desk::on(scratch.write("box/tape.jpg", std::fs::read(fixture("reel/1.jpg")).unwrap()));
    let name = desk.read("tape.jpg");
    let first = stored(&scratch, &name);
    let frames = values(&first);
    let (last, value) = (frames.len() - 1, frames.last().copied());
    let mut back = change(last, None, value);
    let piece = &first["pieces"][0];
    back["doubt"] =
        json!(piece["doubts"].as_array().unwrap().iter().find(|doubt| doubt["index"] == last));
    (back["seen"], back["is_undoing"]) = (piece["sightings"][last].clone(), json!(true));
    desk.edit(&name, json!({"frames": [change(last, value, None)]})).result();
    assert_eq!(values(&stored(&scratch, &name)), frames[..last]);
    desk.edit(&name, json!({"frames": [back], "choices": {"is_reversed": true}})).result();
    assert!(values(&stored(&scratch, &name)).iter().eq(frames.iter().rev()));
    let turned = stored(&scratch, &name);
    assert_eq!(turned["pieces"][0]["sightings"][0], piece["sightings"][last]);
    desk.edit(&name, json!({"choices": {}})).result();
    assert_eq!(stored(&scratch, &name)["pieces"], first["pieces"]);
}

#[test]
fn a_name_that_is_taken_is_never_written_over() {
    let scratch = Scratch::new();
    let desk = Desk::on(scratch.write("box/root.txt", ROOT).write("box/root.txt.json", "my own"));
    assert_eq!(desk.post("upload?name=root.txt", b"other").result()["name"], "root (2).txt");
    assert_eq!(
        [desk.read("root.txt"), desk.read("root.txt")],
        ["root (2).txt.json", "root (3).txt.json"]
    );
    assert_eq!([scratch.text("box/root.txt"), scratch.text("box/root.txt.json")], [ROOT, "my own"]);
}

#[test]
fn notes_that_an_earlier_desk_stored_open_whole() {
    let (scratch, file) = (Scratch::new(), std::fs::read(fixture("stored/desk-1.json")).unwrap());
    let desk = Desk::on(scratch.write("box/root.json", &file));
    let (opened, then) = (desk.open("root.json"), stored(&scratch, "root.json"));
    assert_eq!([&opened["notes"], &opened["reading"]["pieces"]], [&then["desk"], &then["pieces"]]);
    assert!(desk.ask("work", json!({"run": {"name": "root.json"}})).body.contains("+12.0"));
}

#[test]
fn a_checksum_is_checked_again_with_each_edit() {
    let (scratch, tape) = (Scratch::new(), crate::formats::sums::tape());
    let desk = Desk::on(scratch.write("box/tape.bin", &tape));
    let (name, sound) = (desk.read("tape.bin"), u16::from(tape[120]));
    let check = |from: u16, to: u16| {
        let edited = desk.edit(&name, json!({"frames": [change(120, Some(from), Some(to))]}));
        edited.lines()[0]["check"].clone()
    };
    let broken = check(sound, sound ^ 4);
    let finding = &broken["findings"][1];
    assert_eq!(
        [&finding["message"], &finding["spot"]["index"]],
        [&json!("the sum of block 2 fails"), &json!(105)]
    );
    assert_eq!([&broken["errors"], &check(sound ^ 4, sound)["errors"]], [1, 0]);
}
