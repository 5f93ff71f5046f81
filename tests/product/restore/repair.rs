use serde_json::json;

use super::{pieces, programme, tape_json, values};
use crate::support::{Ran, Scratch};

fn repair(frames: &[u16], doubts: serde_json::Value, flags: &[&str]) -> Ran {
    let scratch = Scratch::new();
    let ran = scratch
        .write("tape.json", tape_json(frames, doubts.clone()))
        .chadless(&[&["repair", "tape.json"], flags].concat());
    assert_eq!(scratch.read("tape.json"), tape_json(frames, doubts).as_bytes());
    ran
}

/// Archimedes, and where the frames of `part` begin in it.
fn archimedes(part: &[u16]) -> (Vec<u16>, usize) {
    let tape = programme("pegasus/archimedes.txt");
    let at = tape.windows(part.len()).position(|frames| frames == part).unwrap();
    (tape, at)
}

const SQRT: [u16; 5] = [27, 19, 17, 18, 20];
const TWO_THOUSAND: [u16; 4] = [2, 16, 16, 16];

#[test]
fn a_valid_programme_is_left_as_it_is() {
    let (tape, _) = archimedes(&SQRT);
    let piece =
        pieces(repair(&tape, json!([]), &["--to", "json"]).says("nothing is wrong"), 0).remove(0);
    assert_eq!((values(&piece), piece.get("edits")), (tape, None));
}

#[test]
fn grammar_mends_a_word_and_the_edit_is_recorded() {
    let (tape, at) = archimedes(&SQRT);
    let mut damaged = tape.clone();
    damaged[at + 2] ^= 4;
    assert!(
        repair(&damaged, json!([]), &[])
            .exits(1)
            .contains(&format!("clearly: frame {} as 11, not 15", at + 3))
    );
    let piece = pieces(&repair(&damaged, json!([]), &["--to", "json"]), 0).remove(0);
    assert_eq!(values(&piece), tape);
    let edit = &piece["edits"][0];
    assert_eq!(
        [&edit["index"], &edit["from"], &edit["to"]],
        [&json!(at + 2), &json!(21), &json!(17)]
    );
    assert!(edit["reason"].as_str().unwrap().starts_with("repair: "));
}

#[test]
fn a_lost_shift_is_put_back_and_a_false_one_taken_out() {
    let (tape, at) = archimedes(&SQRT);
    let (mut lost, mut false_one) = (tape.clone(), tape.clone());
    lost.remove(at);
    false_one.insert(at + 2, 0);
    for damaged in [lost, false_one] {
        assert_eq!(values(&pieces(&repair(&damaged, json!([]), &["--to", "json"]), 0)[0]), tape);
    }
}

#[test]
fn a_wrong_hole_is_not_clear_where_a_lost_frame_would_do_as_well() {
    let (tape, at) = archimedes(&SQRT);
    let (shift, plus, label) =
        (at + SQRT.len(), archimedes(&[29, 1, 26]).1 + 2, archimedes(&[13, 1, 6]).1 + 1);
    let without = |lost: usize| [&tape[..lost], &tape[lost + 1..]].concat();
    let of_length = json!([{"index": shift, "cause": "hidden", "join": "length"}]);
    for (damaged, doubts, truth) in [
        (without(shift), json!([]), "`v2=SQRT12`"),
        (without(shift), of_length, "`v2=SQRT12`"),
        (without(plus), json!([]), "`n1=n1+n1`"),
        ([&tape[..=label], &tape[label..]].concat(), json!([]), "`1)PRINTn1,3000`"),
    ] {
        let open = repair(&damaged, doubts, &["--to", "json"]);
        assert_eq!(values(&pieces(open.says("perhaps").says(truth), 1)[0]), damaged);
    }
    let of_a_hole = json!([{"index": shift, "holes": 1}]);
    assert!(repair(&without(shift), of_a_hole, &[]).exits(1).contains("clearly"));
}

#[test]
fn a_digit_stays_open_unless_a_hole_of_it_is_in_doubt() {
    let (tape, at) = archimedes(&TWO_THOUSAND);
    let mut damaged = tape.clone();
    damaged[at + 1] ^= 2;
    let open = repair(&damaged, json!([]), &["--to", "json"]);
    assert_eq!(values(&pieces(&open, 1)[0]), damaged);
    open.says("perhaps").says("2000").says("2200");
    let settled = repair(&damaged, json!([{"index": at + 1, "holes": 2}]), &["--to", "json"]);
    assert_eq!(values(&pieces(&settled, 0)[0]), tape);
}

#[test]
fn faults_on_two_lines_are_both_mended() {
    let (tape, at) = archimedes(&SQRT);
    let (mut damaged, (_, print)) = (tape.clone(), archimedes(&[16, 18, 9, 14, 20]));
    damaged[at + 2] ^= 4;
    damaged[print + 1] ^= 1;
    assert_eq!(values(&pieces(&repair(&damaged, json!([]), &["--to", "json"]), 0)[0]), tape);
}

#[test]
fn parity_and_a_doubt_mend_a_tape_that_is_no_programme() {
    let even = |byte: u8| u16::from(byte | (byte.count_ones() as u8 % 2) << 7);
    let tape: Vec<u16> =
        b"THE RESULTS OF THE SECOND RUN ARE IN THE OTHER BOX\r\n".map(even).to_vec();
    let mut damaged = tape.clone();
    damaged[6] ^= 2;
    let reading = json!({"version": 1, "pieces": [{"kind": "tape", "channels": 8, "values": damaged, "doubts": [{"index": 6, "holes": 2}]}]});
    let ran = Scratch::new().write("tape.json", reading.to_string()).chadless(&[
        "repair",
        "tape.json",
        "--to",
        "json",
    ]);
    assert_eq!(values(&pieces(ran.says("parity"), 0)[0]), tape);
}

#[test]
fn odd_parity_finds_a_wrong_hole_in_a_tape_of_numbers() {
    let tape: Vec<u16> =
        [26, 1, 2, 19, 28, 4, 21, 30, 13, 11, 7, 8, 25, 28, 16, 22, 30, 13].repeat(6);
    let mut damaged = tape.clone();
    damaged[20] ^= 4;
    let ran = repair(
        &damaged,
        json!([{"index": 20, "holes": 4}]),
        &["--to", "json", "--code", "pegasus"],
    );
    assert_eq!(values(&pieces(ran.says("stands in a number"), 0)[0]), tape);
}

#[test]
fn check_offers_the_same_suggestion() {
    let (mut tape, at) = archimedes(&SQRT);
    tape[at + 2] ^= 4;
    let ran = Scratch::new()
        .write("tape.json", tape_json(&tape, json!([])))
        .chadless(&["check", "tape.json"]);
    assert!(
        ran.exits(1).contains(&format!("note: `repair` would take frame {} as 11, not 15", at + 3)),
        "{ran:?}"
    );
}
