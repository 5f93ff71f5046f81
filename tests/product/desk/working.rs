//! The desk's work gives what the commands give, and can be cancelled.

use serde_json::{Value, json};

use super::client::{Desk, Reply, wait_until};
use super::{LOOP, ROOT, stored, torn, values};
use crate::support::{Scratch, fixture};

fn printed(reply: &Reply) -> String {
    reply.lines().iter().filter_map(|line| line["progress"]["printed"].as_str()).collect()
}

#[test]
fn bad_input_gets_the_commands_own_message() {
    let scratch = Scratch::new();
    let desk = Desk::on(&scratch);
    let cut = &std::fs::read(fixture("reel/1.jpg")).unwrap()[..100];
    for (name, bytes) in [
        ("empty.bin", &b""[..]),
        ("cut.jpg", cut),
        ("later.json", br#"{"version": 9, "pieces": []}"#),
    ] {
        let ran = scratch
            .write(name, bytes)
            .write(&format!("box/{name}"), bytes)
            .chadless(&["convert", name]);
        let message = ran.stderr.trim().strip_prefix("error: ").unwrap();
        desk.ask("work", json!({"read": {"files": [name]}})).fails(message);
    }
    assert_eq!(scratch.tree("box").len(), 3);
}

#[test]
fn what_nothing_could_check_is_not_called_sound() {
    let scratch = Scratch::new();
    let junk = [0x93_u8, 0x07, 0xe1, 0x5c, 0xb8, 0x2a, 0xf4, 0x6d];
    let desk = Desk::on(scratch.write("box/junk.jpg", junk).write("box/root.txt", ROOT));
    let summary = |name: &str| desk.ask("summary", json!({"name": name})).result();
    for junk in [summary("junk.jpg"), summary(&desk.read("junk.jpg"))] {
        assert_ne!(junk["status"], "sound");
        assert!(junk["says"].as_str().unwrap().starts_with("Not checked"), "{junk:#}");
    }
    assert_eq!(summary("root.txt")["says"], "No faults found");
}

#[test]
fn a_copy_says_that_it_lacks_the_title_and_notes() {
    let scratch = Scratch::new();
    let desk = Desk::on(scratch.write("box/root.txt", ROOT));
    let name = desk.read("root.txt");
    let is_said = || {
        let saved = desk.ask("export", json!({"name": name, "format": "json"})).result();
        saved["warnings"].to_string().contains("title and notes")
    };
    assert!(!is_said());
    desk.edit(&name, json!({"choices": {"notes": "Torn"}})).result();
    assert!(is_said());
}

#[test]
fn a_deck_runs_on_its_data_and_is_saved_as_the_commands_would() {
    let scratch = Scratch::new();
    for name in ["statistics.h80", "sample.txt"] {
        scratch
            .write(&format!("box/{name}"), std::fs::read(fixture(&format!("box/{name}"))).unwrap());
    }
    let desk = Desk::on(&scratch);
    let name = desk.read("statistics.h80");
    desk.edit(&name, json!({"choices": {"data": ["sample.txt"]}})).result();
    let ran = desk.ask("work", json!({"run": {"name": name}}));
    assert_eq!(ran.result()["ending"], "finished");
    assert_eq!(
        printed(&ran),
        scratch.chadless(&["run", "box/statistics.h80", "--data", "box/sample.txt"]).exits(0)
    );

    use base64::Engine;
    let saved = desk.ask("export", json!({"name": name, "format": "h80"})).result();
    let bytes = base64::prelude::BASE64_STANDARD.decode(saved["base64"].as_str().unwrap()).unwrap();
    assert_eq!(
        (&saved["file"], bytes),
        (&json!("statistics.h80"), scratch.read("box/statistics.h80"))
    );
    desk.ask("export", json!({"name": name, "format": "raw"})).fails("would lose");
}

#[test]
fn a_repair_that_follows_a_lost_shift_is_placed_in_the_tape_as_it_is() {
    let (scratch, (sound, at, torn)) = (Scratch::new(), torn());
    let mut reading: Value = serde_json::from_str(&torn).unwrap();
    let mut frames = values(&reading);
    // The letter shift in `1)PRINT`.
    let shift = frames.windows(4).position(|it| it == [1, 6, 27, 16]).unwrap() + 2;
    frames.remove(shift);
    reading["pieces"][0] = json!({"kind": "tape", "channels": 5, "values": frames, "doubts": [{"index": at - 1, "holes": 4}]});
    let desk = Desk::on(scratch.write("box/torn.json", reading.to_string()));
    let name = desk.read("torn.json");
    let found = desk.ask("work", json!({"repair": {"name": name}})).result();
    let proposals = found["proposals"].as_array().unwrap().iter().rev();
    let edits: Vec<&Value> = proposals.map(|it| &it["candidates"][0]["edits"][0]).collect();
    desk.edit(&name, json!({"frames": edits})).result();
    assert_eq!(values(&stored(&scratch, &name)), sound, "{found:#}");
}

#[test]
fn a_cancelled_bag_leaves_nothing_behind() {
    let scratch = Scratch::new();
    let desk = Desk::on(&scratch);
    let names: Vec<String> = (0..200).map(|number| format!("loop{number}.txt")).collect();
    names.iter().for_each(|name| _ = scratch.write(&format!("box/{name}"), LOOP));
    let order = json!({"bag": {"title": "loops", "names": names}});
    let count = |folder: &str| scratch.path(folder).read_dir().map_or(0, Iterator::count);
    let is_clear = || count("box/bags") == 0 && count("box") == names.len() + 1;

    let page = desk.begin_post("work", order.to_string().as_bytes());
    wait_until(|| count("box/bags") == 1);
    drop(page);
    wait_until(is_clear);

    let _page = desk.begin_post("work", order.to_string().as_bytes());
    wait_until(|| count("box/bags") == 1);
    drop(desk);
    wait_until(is_clear);
}

#[test]
fn a_bag_has_the_originals_the_notes_and_the_data_and_its_damage_is_reported() {
    let scratch = Scratch::new();
    let desk = Desk::on(scratch.write("box/root.txt", ROOT));
    let name = desk.read("root.txt");
    desk.edit(
        &name,
        json!({"choices": {"title": "=1+1", "notes": "Torn, \"badly\"\u{1b}", "typed_data": "+144"}}),
    )
    .result();
    desk.ask("work", json!({"bag": {"title": "box", "names": [name]}})).result();
    let data = |name: &str| scratch.text(&format!("box/bags/box/data/{name}"));
    assert_eq!(
        [data("originals/root.txt"), data("derived/root.txt.json/output.txt").trim().into()],
        [ROOT, "+12.0"]
    );
    assert!(
        data("catalogue.csv").contains(",'=1+1,runs,") && data("sheet.csv").contains(", =1+1,")
    );
    assert!(data("sheet.csv").contains(r#""Torn, ""badly""\u{1b}""#));
    scratch.chadless(&["archive", "verify", "box/bags", "--rerun", "--strict"]).exits(0);

    scratch.write("box/bags/box/data/originals/root.txt", LOOP);
    let report = desk.ask("work", json!({"verify": {}})).result();
    assert!(report["totals"].as_str().unwrap().contains("1 damaged"), "{report:#}");
    assert_eq!(scratch.text("box/root.txt"), ROOT);
}
