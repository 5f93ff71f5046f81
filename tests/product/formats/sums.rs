//! Object tapes, and what their own sums do for each command.

use serde_json::{Value, json};

use super::identified;
use crate::support::Scratch;

/// A PDP-11 tape with a loader, and then blocks at frames 71 to 101, 106 to 136 and 141 to 171,
/// and its end.
pub fn tape() -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(6);
    let mut frames = [vec![0; 10], (0..20).map(|_| random.u8(2..)).collect(), vec![0; 40]].concat();
    for address in [0, 24, 48] {
        let mut block = vec![1, 0, 30, 0, address, 2];
        block.extend((0..24).map(|_| random.u8(..)));
        block.push(block.iter().fold(0u8, |sum, &byte| sum.wrapping_sub(byte)));
        frames.extend(block.into_iter().chain([0; 4]));
    }
    [frames, vec![1, 0, 6, 0, 1, 0, 248, 0, 0, 0, 0]].concat()
}

fn flipped(index: usize, hole: u8) -> Vec<u8> {
    let mut frames = tape();
    frames[index] ^= hole;
    frames
}

fn reading(frames: &[u8], doubts: Value) -> String {
    let strip = json!({"kind": "tape", "channels": 8, "values": frames, "doubts": doubts});
    json!({"version": 1, "pieces": [strip]}).to_string()
}

#[test]
fn check_names_the_block_that_fails_and_what_is_unproved() {
    let scratch = Scratch::new();
    scratch.write("good", tape()).write("bad", flipped(120, 4));
    let loader =
        "note: this stretch is unproved, as no sum covers it\n  --> good, frames 11 to 30\n\n";
    assert_eq!(
        scratch.chadless(&["check", "good"]).says("good: raw, binary, PDP-11 absolute").exits(0),
        format!("{loader}PDP-11 absolute: 4 sums hold, 20 frames are unproved\n")
    );
    let ran = scratch.chadless(&["check", "bad"]);
    assert!(
        ran.exits(1).contains("error: the sum of block 2 fails\n  --> bad, frames 106 to 136\n"),
        "{ran:?}"
    );
    let found: Value =
        serde_json::from_str(scratch.chadless(&["check", "bad", "--json"]).exits(1)).unwrap();
    assert_eq!(
        [
            &found["valid"],
            &found["stretches"][2]["sum"],
            &found["diagnostics"][1]["place"]["frame"]
        ],
        [&json!(false), &json!("fails"), &json!(106)]
    );
    scratch.chadless(&["convert", "bad", "--strict"]).says("the sum fails in 1 block").exits(1);
    assert!(!chadless::open(scratch.path("bad")).unwrap().check().unwrap().is_valid());
    scratch.write("typed.s19", "S1050000AA55FB\nS1050002AA54F9\nS9030000FC\n");
    assert!(
        scratch
            .chadless(&["check", "typed.s19"])
            .exits(1)
            .contains("block 2 fails\n  --> typed.s19, line 2\n")
    );
}

#[test]
fn sums_turn_a_dump_and_a_picture() {
    let scratch = Scratch::new();
    let turned: Vec<u8> = tape().iter().rev().map(|frame| frame.reverse_bits()).collect();
    let found = identified(scratch.write("turned", turned), "turned");
    assert_eq!(
        [&found["object"], &found["direction"], &found["bit_order"]],
        ["pdp11-absolute", "reversed", "mirrored"]
    );
    scratch.write("bad", flipped(120, 4));
    scratch
        .chadless(&["convert", "bad", "--frames-a-row", "200", "--dpi", "120", "-o", "bad.png"])
        .exits(0);
    image::open(scratch.path("bad.png"))
        .unwrap()
        .rotate180()
        .save(scratch.path("turned.png"))
        .unwrap();
    let ran = scratch.chadless(&["check", "turned.png"]);
    assert!(
        ran.says("right to left").exits(1).contains("turned.png, frames 106 to 136 (pixel "),
        "{ran:?}"
    );
}

#[test]
fn sums_break_the_ties_of_two_reads() {
    let scratch = Scratch::new();
    let mut second = flipped(85, 0x10);
    second.insert(160, 0x55);
    scratch.write("one.bin", flipped(120, 4)).write("two.bin", second);
    let ran = scratch.chadless(&["merge", "one.bin", "two.bin", "--strict", "-o", "both.bin"]);
    assert_eq!(ran.stderr.matches("settled by its checksum").count(), 3, "{ran:?}");
    ran.exits(0);
    assert_eq!(scratch.read("both.bin"), tape());
}

#[test]
fn repair_changes_only_a_hole_that_is_in_doubt() {
    let scratch = Scratch::new();
    let unclear =
        |index: usize, holes: u8| json!({"index": index, "cause": "unclear", "holes": holes});
    let repaired = |frames: &[u8], doubts: Value, status: i32| {
        scratch.write("tape.json", reading(frames, doubts));
        scratch.chadless(&["repair", "tape.json", "-o", "out.bin", "--force"]).exits(status);
        scratch.read("out.bin")
    };
    let bad = flipped(120, 4);
    assert_eq!(repaired(&bad, json!([unclear(115, 0x20), unclear(120, 4)]), 0), tape());
    // Another hole of the same weight would do as well.
    let twin = (111..135).find(|&at| at != 120 && bad[at] & 4 == bad[120] & 4).unwrap();
    let both = json!([unclear(twin.min(120), 4), unclear(twin.max(120), 4)]);
    let hidden = json!([{"index": 120, "cause": "hidden", "holes": 4}]);
    for doubts in [json!([]), json!([unclear(115, 0x20)]), both, hidden] {
        assert_eq!(repaired(&bad, doubts, 1), bad);
    }
}

#[test]
fn the_catalogue_shows_the_sums_and_a_shaky_guess() {
    let scratch = Scratch::new();
    scratch.write("box/good.ptap", tape()).write("box/bad.ptap", flipped(120, 4));
    scratch.write("box/scrap.bin", super::punched("THE END IS", "ita2"));
    scratch.chadless(&["archive", "create", "box", "-o", "bag"]);
    let catalogue = scratch.text("bag/data/catalogue.csv");
    let row = |name: &str| catalogue.lines().find(|row| row.starts_with(name)).unwrap();
    assert!(
        row("good").contains(",read,") && row("good").contains("PDP-11 absolute: 4 sums hold"),
        "{catalogue}"
    );
    assert!(
        row("bad").contains(",invalid,") && row("bad").contains("3 sums hold, 1 fails"),
        "{catalogue}"
    );
    assert!(row("scrap").contains(",doubtful,"), "{catalogue}");
    scratch.chadless(&["convert", "box/scrap.bin", "--strict"]).says("--code").exits(1);
    scratch.chadless(&["convert", "box/scrap.bin", "--strict", "--code", "ita2"]).exits(0);
}

#[test]
fn a_missing_end_is_a_warning() {
    let scratch = Scratch::new();
    let nova = |words: &[i16]| -> Vec<u8> {
        let check = words.iter().fold(0i16, |sum, &word| sum.wrapping_sub(word));
        let all = [&words[..2], &[check], &words[2..], &[0, 0]].concat();
        all.into_iter().flat_map(i16::to_le_bytes).collect()
    };
    let data = [nova(&[-3, 64, 9001, -77, 412]), nova(&[-2, 67, 31000, -9])].concat();
    let records = b"S1050000AA55FB\nS1050002AA54FA\n".to_vec();
    for (body, end) in [
        (tape()[..175].to_vec(), tape()[175..].to_vec()),
        (data, nova(&[1, 64])),
        (records, b"S9030000FC\n".to_vec()),
    ] {
        scratch.write("cut", &body).write("whole", [body, end].concat());
        assert!(scratch.chadless(&["check", "cut"]).exits(0).contains("warning: no end follows"));
        scratch.chadless(&["check", "cut", "--strict"]).exits(1);
        scratch.chadless(&["check", "whole", "--strict"]).exits(0);
    }
}

#[test]
fn a_sum_overrules_a_vote_or_puts_it_in_doubt() {
    let scratch = Scratch::new();
    let merge = ["merge", "a.bin", "b.bin", "c.bin", "--strict", "--force", "-o", "all.bin"];
    scratch.write("a.bin", flipped(120, 4)).write("b.bin", flipped(120, 4)).write("c.bin", tape());
    scratch.chadless(&merge).says("settled by its checksum").exits(0);
    assert_eq!(scratch.read("all.bin"), tape());
    scratch.write("c.bin", flipped(120, 8)).chadless(&merge).says("1 in doubt").exits(1);
}

#[test]
fn check_says_that_no_object_format_fits() {
    let mut random = fastrand::Rng::with_seed(3);
    let scratch = Scratch::new();
    scratch.write("noise.bin", (0..500).map(|_| random.u8(..)).collect::<Vec<_>>());
    scratch.chadless(&["check", "noise.bin"]).says("no known object format fits").exits(2);
}
