use serde_json::json;

use super::{pieces, programme, tape_json, values};
use crate::support::{Ran, Scratch, corpus};

fn random_tape(seed: u64, length: usize) -> Vec<u16> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..length).map(|_| random.u16(..32)).collect()
}

fn merge(reads: &[&[u16]], flags: &[&str]) -> Ran {
    let (scratch, names) =
        (Scratch::new(), (0..reads.len()).map(|read| format!("{read}.json")).collect::<Vec<_>>());
    names
        .iter()
        .zip(reads)
        .for_each(|(name, read)| _ = scratch.write(name, tape_json(read, json!([]))));
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    scratch.chadless(&[&["merge", "--to", "json"], flags, &names].concat())
}

/// Three reads, each with 1% of its frames wrong, dropped or doubled, and no two at one place.
fn three_bad_reads(tape: &[u16], seed: u64) -> [Vec<u16>; 3] {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut places: Vec<usize> = (2..tape.len() / 4 - 2).map(|place| 4 * place).collect();
    // Two reads that drop a frame from one run of like frames agree, and no vote can know better.
    places.retain(|&place| tape[place - 2..place + 3].windows(2).all(|pair| pair[0] != pair[1]));
    random.shuffle(&mut places);
    [(); 3].map(|()| {
        let faults = places.split_off(places.len() - tape.len() / 100);
        let read = |(place, &frame): (usize, &u16)| match faults
            .contains(&place)
            .then(|| random.u8(..3))
        {
            None => vec![frame],
            Some(0) => vec![frame ^ random.u16(1..32)],
            Some(1) => vec![],
            Some(_) => vec![frame; 2],
        };
        tape.iter().enumerate().flat_map(read).collect()
    })
}

#[test]
fn three_reads_with_one_fault_in_a_hundred_merge_exactly() {
    let text = programme("pegasus/equations.txt");
    let tapes = [random_tape(1, 6000), random_tape(2, 900), text.clone(), text.repeat(5)];
    for (seed, tape) in (0..16).zip(tapes.iter().cycle()) {
        let [first, mut second, third] = three_bad_reads(tape, seed);
        second.reverse();
        let merged = pieces(&merge(&[&first, &second, &third], &["--frame-order", "forward"]), 0);
        assert!(merged.len() == 1 && values(&merged[0]) == *tape, "seed {seed}");
        assert_eq!(merged[0]["doubts"], json!([]), "seed {seed}");
    }
}

#[test]
fn faults_side_by_side_in_different_reads_are_told_apart() {
    let tape = random_tape(3, 200);
    let (mut dropped, mut wrong) = (tape.clone(), tape.clone());
    dropped.remove(100);
    wrong[101] ^= 5;
    let merged = pieces(&merge(&[&dropped, &wrong, &tape], &["--strict"]), 0);
    assert_eq!(values(&merged[0]), tape);
}

#[test]
fn overlapping_pieces_join_in_any_order_and_direction() {
    let tape = random_tape(4, 400);
    let backwards: Vec<u16> = tape[130..290].iter().rev().copied().collect();
    let ran = merge(&[&tape[270..], &tape[..150], &backwards], &[]);
    assert_eq!(pieces(&ran, 0).iter().map(values).collect::<Vec<_>>(), [tape]);
    ran.says("frames 1 to 150: 1.json").says("frames 131 to 290: 2.json, reversed");
}

#[test]
fn reads_in_order_join_through_repeating_tape_and_doubt_its_length() {
    let tape = [random_tape(9, 300), [3, 9, 20, 7, 14].repeat(14), random_tape(10, 230)].concat();
    let reads: Vec<&[u16]> = tape.windows(80).step_by(40).collect();
    let ran = merge(&reads, &[]);
    let merged = pieces(&ran, 0);
    assert_eq!(merged.iter().map(values).collect::<Vec<_>>(), [tape]);
    assert_eq!(merged[0]["doubts"][0]["join"], "length");
}

#[test]
fn a_tie_keeps_both_values_and_confidence_breaks_one() {
    let tape = random_tape(5, 100);
    let mut other = tape.clone();
    other[40] ^= 6;
    let tied = merge(&[&tape, &other], &["--strict"]);
    assert_eq!(
        pieces(&tied, 1)[0]["doubts"],
        json!([{"index": 40, "cause": "conflict", "holes": 6, "alternatives": [other[40]]}])
    );
    tied.says("the reads differ at frame 41 (in doubt)");

    let scratch = Scratch::new();
    scratch
        .write("unsure.json", tape_json(&other, json!([{"index": 40}])))
        .write("sure.json", tape_json(&tape, json!([])));
    assert_eq!(
        values(
            &pieces(
                &scratch.chadless(&[
                    "merge",
                    "unsure.json",
                    "sure.json",
                    "--to",
                    "json",
                    "--strict"
                ]),
                0
            )[0]
        ),
        tape
    );
}

#[test]
fn blank_and_repeating_tape_makes_no_join() {
    for filler in [vec![0; 60], [3, 9, 20, 7, 14, 1].repeat(10)] {
        let (first, second) =
            ([random_tape(6, 80), filler.clone()].concat(), [filler, random_tape(7, 80)].concat());
        let ran = merge(&[&first, &second], &[]);
        assert_eq!(pieces(ran.says("they stay apart"), 0).len(), 2);
        assert_eq!(
            values(&pieces(&merge(&[&first, &second], &["--join"]), 0)[0]),
            [first, second].concat()
        );
    }
}

#[test]
fn a_programme_cut_in_two_is_never_joined_on_its_like_lines() {
    for tape in
        ["pegasus/equations.txt", "pegasus/kepler.txt", "mercury/pendulum.txt"].map(programme)
    {
        for cut in (60..tape.len() - 60).step_by(37) {
            assert_eq!(
                pieces(&merge(&[&tape[..cut], &tape[cut..]], &[]), 0).len(),
                2,
                "cut at {cut}"
            );
        }
    }
}

#[test]
fn reads_of_a_deck_vote_and_its_sequence_columns_order_it() {
    let deck = |cards: &[(&str, u32)]| {
        cards.iter().map(|(text, number)| format!("{text:72}PROG{number:04}\n")).collect::<String>()
    };
    let scratch = Scratch::new();
    let reads = [
        [("PRINT THE TOTAL", 50), ("READ THE FIRST CARD", 10), ("ADD IT TO THE TOTAL", 20)],
        [("PRINT THE TOTAL", 50), ("READ THE FIRST CORD", 10), ("ADD IT TO THE TOTAL", 20)],
        [("READ THE FIRST CARD", 10), ("ADD IT TO THE TOTEL", 20), ("PRINT THE TOTAL", 50)],
    ];
    for (number, read) in reads.iter().enumerate() {
        scratch
            .write("deck.txt", deck(read))
            .chadless(&["convert", "deck.txt", "--code", "ibm-029", "-o", &format!("{number}.h80")])
            .exits(0);
    }
    let ran = scratch.chadless(&["merge", "0.h80", "1.h80", "2.h80", "--sequence"]);
    assert_eq!(ran.exits(0), deck(&[reads[0][1], reads[0][2], reads[0][0]]));
    ran.says("missing between PROG0020 and PROG0050").says("column 17 (settled by vote)");
}

#[test]
fn short_and_strange_reads_never_panic() {
    let mut random = fastrand::Rng::with_seed(8);
    for _ in 0..40 {
        let tape: Vec<u16> =
            (0..120).map(|_| random.u16(..32) * u16::from(random.u8(..4) > 0)).collect();
        let mut read = || {
            let start = random.usize(..60);
            let mut read = tape[start..random.usize(start + 1..=120)].to_vec();
            let at = random.usize(..read.len());
            read.splice(at..at, vec![7; random.usize(..4).pow(3)]);
            read
        };
        assert!(!pieces(&merge(&[&read(), &read(), &read(), &read()], &[]), 0).is_empty());
    }
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn overlapping_photographs_merge_exactly_and_run() {
    let truth = std::fs::read_to_string(corpus("photos/simulated/polar-flatbed.truth")).unwrap();
    for order in [[1, 2, 3], [3, 1, 2], [2, 3, 1], [1, 3, 2]] {
        let pictures =
            order.map(|number| corpus(&format!("photos/simulated/polar-overlapping/{number}.jpg")));
        let run = |command: &[&str]| {
            Scratch::new().chadless(&[command, &pictures.each_ref().map(String::as_str)].concat())
        };
        assert_eq!(run(&["merge", "--to", "hex"]).exits(0).trim(), truth.trim());
        assert_eq!(run(&["scan", "--join", "--to", "hex"]).exits(0).trim(), truth.trim());
        assert!(run(&["run"]).exits(0).contains("+352.052"));
    }
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn the_two_faces_of_a_card_are_one_card() {
    let [back, front] =
        ["back", "front"].map(|face| corpus(&format!("photos/real/card_feeder_nissan_{face}.png")));
    let truth =
        std::fs::read_to_string(corpus("photos/real/card_feeder_nissan_front.truth")).unwrap();
    assert_eq!(
        Scratch::new()
            .chadless(&["merge", &back, &front, "--to", "hex", "--strict"])
            .exits(0)
            .trim(),
        truth.trim()
    );
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn a_ripped_tape_agrees_with_the_whole_one_up_to_the_rip() {
    let tapes =
        ["hcmt", "hcmt-ripped"].map(|name| corpus(&format!("tapes/elliott-803/{name}.hex5")));
    let [whole, ripped] = tapes.each_ref().map(|tape| std::fs::read_to_string(tape).unwrap());
    let alike =
        whole.lines().zip(ripped.lines()).take_while(|(one, other)| one == other).count() as u64;
    let ran = Scratch::new().chadless(&["merge", &tapes[0], &tapes[1], "--to", "json"]);
    let merged = pieces(ran.says("the reads part at frames 24"), 0);
    // The rip is in blank tape, so it cannot be placed to the frame.
    assert!(
        merged.len() == 1 && merged[0]["doubts"][0]["index"].as_u64().unwrap().abs_diff(alike) < 20
    );
}
