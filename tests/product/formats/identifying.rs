use super::{identified, punched, sample};
use crate::support::{Scratch, fixture};

/// TAPE 7, in letters five holes high.
const LETTERING: [u8; 27] =
    [1, 1, 31, 1, 1, 0, 30, 5, 5, 30, 0, 31, 5, 5, 2, 0, 31, 21, 21, 17, 0, 0, 0, 1, 25, 5, 3];

fn mirrored(frames: &[u8], channels: u32) -> Vec<u8> {
    frames.iter().map(|frame| frame.reverse_bits() >> (8 - channels)).collect()
}

#[test]
fn every_format_is_known_by_its_content() {
    let scratch = Scratch::new();
    let tape = ["raw", "hex", "decimal", "csv", "holes", "json", "csirac-dat"];
    let cards = [
        "h80",
        "h82",
        "card-bin",
        "cbn",
        "cbn-pdp11",
        "bcd",
        "octal",
        "ebcdic",
        "hex",
        "holes",
        "json",
        "deuce-crd",
        "deuce-words",
    ];
    let leader = format!("{{blank*5}}{}", sample("letter"));
    for (formats, code, text, printed) in [
        (&tape[..], "csirac-flexowriter", leader, sample("letter")),
        (&cards[..], "ibm-029", sample("fortran"), sample("fortran")),
    ] {
        scratch.write("typed.txt", text);
        for &format in formats {
            scratch
                .chadless(&[
                    "convert",
                    "typed.txt",
                    "--code",
                    code,
                    "--to",
                    format,
                    "-o",
                    "file",
                    "--force",
                ])
                .exits(0);
            let ran = scratch.chadless(&["convert", "file"]);
            ran.says(&format!("file: {}, {code} code", format.trim_end_matches("-pdp11")));
            assert_eq!(ran.exits(0), printed, "{format}");
        }
    }
}

#[test]
fn a_reversed_or_mirrored_dump_is_turned() {
    let scratch = Scratch::new();
    for (text, code, channels) in [
        ("letter", "ita2", 5),
        ("table", "elliott-803", 5),
        ("pegasus", "pegasus", 5),
        ("pegasus", "pegasus", 8),
        ("fortran", "ascii", 8),
    ] {
        let frames = punched(&format!("{{blank*9}}{}", sample(text)), code);
        let backwards: Vec<u8> = frames.iter().rev().copied().collect();
        for (dump, way) in [
            (mirrored(&frames, channels), ["forward", "mirrored"]),
            (mirrored(&backwards, channels), ["reversed", "mirrored"]),
            (backwards, ["reversed", "normal"]),
        ] {
            let found = identified(scratch.write("dump", &dump), "dump");
            assert_eq!(
                [&found["code"], &found["direction"], &found["bit_order"]],
                [code, way[0], way[1]]
            );
            scratch.chadless(&["convert", "dump", "-o", "out.bin", "--force"]).exits(0);
            assert_eq!(scratch.read("out.bin"), frames, "{code} {way:?}");
        }
    }
    let as_it_is = ["--frame-order", "forward", "--bit-order", "normal", "-o", "same.bin"];
    scratch.chadless(&[&["convert", "dump"], &as_it_is[..]].concat()).exits(0);
    assert_eq!(scratch.read("same.bin"), scratch.read("dump"));
}

#[test]
fn stray_high_bits_are_reported_and_kept() {
    let scratch = Scratch::new();
    let mut frames = punched(&sample("letter"), "elliott-803");
    frames.iter_mut().step_by(9).for_each(|frame| *frame |= 0x40);
    let ran = scratch.write("dump", &frames).chadless(&["convert", "dump"]);
    assert_eq!(ran.says("stray holes beyond the 5 channels").exits(0), sample("letter"));
    scratch.chadless(&["convert", "dump", "-o", "out.bin"]).exits(0);
    assert_eq!(scratch.read("out.bin"), frames);
}

#[test]
fn lettering_in_a_leader_is_passed_over() {
    let scratch = Scratch::new();
    for (text, code) in [("table", "elliott-803"), ("pegasus", "pegasus"), ("letter", "ita2")] {
        let frames = [&[0; 8][..], &LETTERING, &[0; 12], &punched(&sample(text), code)].concat();
        let ran = scratch.write("dump", &frames).chadless(&["convert", "dump"]);
        assert_eq!(ran.says("lettering from frame 9 to 35").exits(0), sample(text));
        scratch.chadless(&["convert", "dump", "-o", "out.bin", "--force"]).exits(0);
        assert_eq!(scratch.read("out.bin"), frames);
    }
}

#[test]
fn noise_is_binary_and_a_scrap_is_unknown() {
    let (scratch, mut random) = (Scratch::new(), fastrand::Rng::with_seed(5));
    for (length, most, content) in
        [(3000, 31, "binary"), (1600, 255, "binary"), (960, 63, "binary"), (6, 31, "unknown")]
    {
        let frames: Vec<u8> = (0..length).map(|_| random.u8(..=most)).collect();
        let found = identified(scratch.write("dump", frames), "dump");
        assert_eq!(
            [&found["format"], &found["content"], &found["direction"]],
            ["raw", content, "forward"]
        );
        assert!(found["code"].is_null() && found["language"].is_null(), "{found}");
    }
}

#[test]
fn the_reason_and_the_runner_up_are_given() {
    let scratch = Scratch::new();
    scratch.write("dump", punched(&sample("letter"), "ita2")).write("empty", "");
    let ran = scratch.chadless(&["identify", "dump"]);
    assert!(ran.exits(0).contains("ita2: 100% of it reads as text"), "{ran:?}");
    assert!(ran.stdout.contains("runner-up: us-tty") && ran.stdout.contains("reads the same"));
    let ran = scratch.chadless(&["identify", "--json", "empty", "dump"]);
    let found: serde_json::Value = serde_json::from_str(ran.exits(2)).unwrap();
    assert_eq!(
        [&found[0]["error"], &found[1]["runner_up"]["code"]],
        ["empty: the file is empty", "us-tty"]
    );
}

#[test]
fn typed_numbers_are_data_and_not_a_dump() {
    let scratch = Scratch::new();
    scratch.write("sum.txt", "J1.0\nv1=TAPE*\nPRINT n0,3000\nSTOP\n(→0)\n");
    let numbers: String = (10..40).map(|number| format!("+{number}\n")).collect();
    for name in ["data", "data.dat", "data.csv"] {
        scratch.write(name, format!("{numbers}L\n"));
        let ran = scratch.chadless(&["run", "sum.txt", "--data", name]);
        assert_eq!(ran.says(&format!("{name}: text")).exits(0).trim(), "+30");
        scratch.write(name, numbers.replace('+', ""));
        scratch.chadless(&["run", "sum.txt", "--data", name]).says(&format!("{name}: text"));
    }
    let ran = scratch.chadless(&["convert", "data", "--to", "hex"]);
    ran.says("taken for decimal, but it could be text (--from text)").exits(0);
}

#[test]
fn a_programme_is_found_in_any_guise() {
    let scratch = Scratch::new();
    let frames = punched(&sample("pegasus"), "pegasus");
    let faulty: Vec<u8> = punched(&sample("pegasus").replace("v9=LOG", "v9=*LUG"), "pegasus")
        .into_iter()
        .rev()
        .collect();
    let typed = sample("pegasus").replace('→', "->").replace('×', "x").replace('≥', ">=");
    let expected = scratch.write("plain", &frames).chadless(&["run", "plain"]).exits(0).to_owned();
    assert!(expected.contains("19.98721"), "log 12! is missing from {expected}");
    for dump in [
        [&LETTERING[..], &[0; 20], &frames].concat(),
        frames.iter().map(|frame| frame | 0xe0).collect(),
        punched(&format!("{{blank*20}}{typed}"), "ascii"),
    ] {
        assert_eq!(scratch.write("dump", dump).chadless(&["run", "dump"]).exits(0), expected);
        scratch.chadless(&["convert", "dump", "-o", "saved.json", "--force"]).exits(0);
        assert_eq!(scratch.chadless(&["run", "saved.json"]).exits(0), expected);
    }
    assert_eq!(identified(scratch.write("dump", faulty), "dump")["language"], "pegasus");
}

#[test]
fn a_rare_code_that_reads_differently_makes_a_guess_shaky() {
    let text = "THE STORE WAS TESTED ON FRIDAY AND ALL THE DRUMS WERE FOUND TO BE IN ORDER.\n\
        THE SIZE OF THE TABLE IS 16*32 AND IT WILL BE PUNCHED IN THE MORNING.\n";
    let scratch = Scratch::new();
    scratch.write("note.bin", punched(text, "ibm-1620-tape"));
    scratch.chadless(&["convert", "note.bin", "--strict"]).says("reads differently").exits(1);
}

#[test]
fn a_twin_code_that_differs_in_one_sign_is_named() {
    let scratch = Scratch::new();
    scratch.write("typed.txt", sample("letter").replace("DRUM", "DRUM ←"));
    scratch.chadless(&["convert", "typed.txt", "--code", "ict-64", "-o", "deck.cbn"]).exits(0);
    scratch.chadless(&["convert", "deck.cbn", "--strict"]).says("--code ict-64").exits(1);
}

#[test]
fn text_that_makes_little_sense_is_a_shaky_guess() {
    let scratch = Scratch::new();
    scratch.chadless(&["convert", &fixture("mercury/pendulum.txt"), "-o", "tape.bin"]).exits(0);
    let wrongly = ["--frame-order", "forward", "--bit-order", "mirrored"];
    let ran = scratch.chadless(&[&["convert", "tape.bin", "--strict"], &wrongly[..]].concat());
    ran.says("warning").exits(1);
}

#[test]
fn a_picture_of_tape_that_was_punched_mirrored_is_warned_of() {
    let scratch = Scratch::new();
    scratch.write("tape.bin", mirrored(&punched(&sample("letter"), "ita2")[..100], 5));
    let as_it_is = ["--frame-order", "forward", "--bit-order", "normal", "--dpi", "100"];
    scratch
        .chadless(&[&["convert", "tape.bin", "-o", "tape.png"], &as_it_is[..]].concat())
        .exits(0);
    scratch
        .chadless(&["scan", "tape.png", "--strict"])
        .says("channels in the other order")
        .exits(1);
}
