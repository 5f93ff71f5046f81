//! Damage to a bag that chadless made, and `--rerun`.

use super::{assert_has, bagged};

const OUTPUT: &str = "bag/data/derived/square.txt/output.txt";
const PROVENANCE: &str = "bag/data/provenance.json";

#[test]
fn every_file_is_missed_when_flipped_or_deleted() {
    let scratch = bagged();
    // Nothing lists a tag manifest, and the standard does not require one.
    for (name, content) in scratch.tree("bag").iter().filter(|(name, _)| !name.starts_with("tag")) {
        let (path, mut flipped) = (format!("bag/{name}"), content.clone());
        flipped[content.len() / 2] ^= 1;
        scratch.write(&path, flipped);
        assert_has(scratch.archive("verify bag").exits(1), &[&format!("changed: {name}:")]);
        scratch.remove(&path);
        assert_has(scratch.archive("verify bag --rerun").exits(1), &[&format!("missing: {name}:")]);
        scratch.write(&path, content);
    }
    scratch.archive("verify bag").exits(0);
}

#[test]
fn one_pass_names_every_fault_and_the_frames_that_changed() {
    let scratch = bagged();
    let mut frames = scratch.read("box/letter.bin");
    let was = frames[20];
    frames[20] ^= 0x84;
    frames.truncate(frames.len() - 5);
    scratch.write("bag/data/originals/letter.bin", &frames).write("bag/data/new/stray", "?");
    scratch.remove("bag/data/originals/notes/read me.txt");
    assert_has(
        scratch.archive("verify bag").exits(1),
        &[
            "changed: data/originals/letter.bin",
            &format!("frame 21: was {was:02x}, is {:02x}", frames[20]),
            &format!("5 frames lost from frame {}", frames.len() + 1),
            "missing: data/originals/notes/read me.txt",
            "extra: data/new/stray",
        ],
    );
}

#[test]
fn frames_are_counted_as_a_reversed_dump_has_them() {
    let scratch = super::collection();
    let mut frames = scratch.read("box/letter.bin");
    frames.reverse();
    scratch.write("box/letter.bin", &frames).archive("create box -o bag").exits(0);
    frames[9] ^= 2;
    let ran = scratch.write("bag/data/originals/letter.bin", &frames).archive("verify bag");
    assert_eq!(ran.exits(1).matches(": was ").count(), 1, "{ran:#?}");
    assert_has(&ran.stdout, &["frame 10: was"]);
}

#[test]
fn a_rerun_shows_what_damage_does_to_the_result() {
    let scratch = bagged();
    scratch.replace("bag/data/originals/square.txt", "+12", "+13");
    let ran = scratch.archive("verify bag --rerun");
    assert_has(ran.exits(1), &["damage to data/originals/square.txt", "+144`", "+169`"]);
}

#[test]
fn another_version_is_told_apart_from_damage() {
    let scratch = bagged();
    scratch.replace(OUTPUT, "+144", "+145");
    scratch.reseal("bag");
    scratch.archive("verify bag").exits(0);
    assert_has(
        scratch.archive("verify bag --rerun").exits(1),
        &["differs: ", "same build", "+145`"],
    );

    scratch.replace(PROVENANCE, concat!("\"", env!("CARGO_PKG_VERSION"), "\""), "\"0.0.1\"");
    scratch.reseal("bag");
    assert_has(scratch.archive("verify bag --rerun").exits(0), &["version: ", "0.0.1", "+145`"]);
    scratch.archive("verify bag --rerun --strict").exits(1);

    scratch.replace("bag/data/originals/square.txt", "+12", "+13");
    scratch.reseal("bag");
    let ran = scratch.archive("verify bag --rerun");
    assert_has(ran.exits(1), &["changed: data/originals/square.txt"]);
    assert!(!ran.stdout.contains("version: "));
}

#[test]
fn provenance_cannot_lead_out_of_the_bag_or_be_of_a_later_layout() {
    let scratch = bagged();
    scratch.replace(PROVENANCE, "\"square.txt\"", "\"../../../box/square.txt\"");
    scratch.reseal("bag");
    assert_has(scratch.archive("verify bag --rerun").exits(1), &["missing: data/originals/../"]);
    scratch.replace("bag/bag-info.txt", ": 1", ": 2");
    scratch.archive("verify bag").exits(0);
    assert_has(scratch.archive("verify bag --rerun").exits(2), &["needs a later chadless"]);
}

#[test]
fn mutated_tag_files_and_provenance_never_crash() {
    let (scratch, mut random) = (bagged(), fastrand::Rng::with_seed(8493));
    scratch.write("bag/fetch.txt", "scheme:address 12 data/originals/square.txt\n");
    let names =
        ["bagit.txt", "bag-info.txt", "manifest-sha256.txt", "fetch.txt", "data/provenance.json"];
    for round in 0..60 {
        let path = format!("bag/{}", names[round % names.len()]);
        let sound = scratch.read(&path);
        let mut bytes = sound.clone();
        for _ in 0..random.usize(1..6) {
            let junk =
                random.choice(["", "\r", "\n", "%", "é", "\\", "..", "\0", "9", " "]).unwrap();
            let at = random.usize(..bytes.len());
            bytes.splice(at..=at, junk.bytes().chain(random.bool().then(|| random.u8(..))));
        }
        scratch.write(&path, &bytes).write("list.sha256", &bytes);
        if path.ends_with("json") {
            scratch.reseal("bag");
        }
        let ran = scratch.archive("verify bag list.sha256 --rerun");
        assert!(ran.status <= 2 && ran.stdout.starts_with("bag: "), "{ran:#?}");
        scratch.write(&path, sound);
    }
}
