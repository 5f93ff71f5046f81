use super::{punched, sample};
use crate::support::Scratch;

#[test]
fn typed_text_is_punched_and_read_back() {
    let scratch = Scratch::new();
    scratch.write("note.txt", "rye 1\n");
    scratch.chadless(&["convert", "note.txt", "--code", "ita2", "-o", "note.bin"]).exits(0);
    assert_eq!(scratch.read("note.bin"), [10, 21, 1, 4, 27, 23, 8, 2]);
    assert_eq!(scratch.chadless(&["convert", "note.bin", "--code", "ita2"]).exits(0), "RYE 1\n");
}

#[test]
fn a_character_that_the_code_lacks_is_placed() {
    let scratch = Scratch::new();
    scratch.write("note.txt", "A\nB%\n");
    let ran = scratch.chadless(&["convert", "note.txt", "--code", "pegasus", "--to", "hex"]);
    ran.says("note.txt: line 2, column 2: the pegasus code has no `%`").exits(2);
}

#[test]
fn a_transcript_keeps_parity_with_no_flags() {
    let scratch = Scratch::new();
    let even = |byte: u8| byte | ((byte.count_ones() as u8 % 2) << 7);
    let mut frames: Vec<u8> = b"\0\0\0THE END OF THE TAPE IS NEAR\r\n".map(even).to_vec();
    frames[4] ^= 0x80;
    scratch.write("tape", &frames);
    let ran = scratch.chadless(&["convert", "tape", "--to", "transcript"]);
    ran.says("1 frame with a parity error (it is even parity): frame 5 (offset 4, hex c8)");
    assert_eq!(ran.exits(0), "{parity even}{blank*3}T{#c8}E END OF THE TAPE IS NEAR\n");
    scratch
        .write("listing", &ran.stdout)
        .chadless(&["convert", "listing", "-o", "back.bin"])
        .exits(0);
    assert_eq!(scratch.read("back.bin"), frames);
    scratch.chadless(&["convert", "tape", "--strict"]).exits(1);
}

#[test]
fn a_dump_refuses_to_lose_holes_but_text_goes_on() {
    let scratch = Scratch::new();
    scratch
        .write("wide.bin", [1, 2, 0xe3])
        .write("deck", format!("~raw4400{}\n", "7777".repeat(79)));
    for flags in [&["--to", "csirac-dat"][..], &["--channels", "5", "--to", "hex"]] {
        let ran = scratch.chadless(&[&["convert", "wide.bin", "-o", "out"], flags].concat());
        ran.says("the holes beyond channel 5 in 1 frame (frame 3: hex e3)")
            .says("--lossy")
            .exits(2);
        assert!(!scratch.path("out").exists());
    }
    let ran =
        scratch.chadless(&["convert", "wide.bin", "--channels", "5", "--to", "hex", "--lossy"]);
    assert_eq!(ran.says("warning").exits(0), "01 02 03\n");

    for format in ["bcd", "ebcdic", "raw"] {
        scratch
            .chadless(&["convert", "deck", "--to", format, "-o", "out"])
            .says("would lose")
            .exits(2);
    }
    let ran = scratch.chadless(&["convert", "deck", "--to", "text"]);
    ran.says("text loses 79 columns (the first at card 1, column 2");
    assert_eq!(ran.exits(0), format!("A{}\n", "\u{fffd}".repeat(79)));
    assert!(scratch.chadless(&["convert", "deck"]).exits(0).starts_with("12 |ooo"));
}

#[test]
fn text_is_transcoded_between_codes_and_media() {
    let scratch = Scratch::new();
    scratch.write("tape", punched(&sample("letter"), "ita2"));
    scratch.chadless(&["convert", "tape", "--to-code", "elliott-803", "-o", "e.bin"]).exits(0);
    assert_eq!(scratch.read("e.bin"), punched(&sample("letter"), "elliott-803"));
    scratch.chadless(&["convert", "tape", "--to-code", "ibm-029", "-o", "deck.cbn"]).exits(0);
    assert_eq!(scratch.chadless(&["convert", "deck.cbn"]).exits(0), sample("letter"));

    scratch.write("programme", punched(&sample("pegasus"), "pegasus"));
    let ran = scratch.chadless(&["convert", "programme", "--to-code", "ascii", "--to", "hex"]);
    ran.says("characters that the ascii code lacks (`×` `→` `≥`").exits(2);
    assert!(
        scratch
            .chadless(&["convert", "programme", "--to-code", "ascii"])
            .exits(0)
            .contains("->7,v30>=2.5")
    );
}

#[test]
fn a_table_of_ones_own_is_a_code() {
    let scratch = Scratch::new();
    let table = scratch.chadless(&["codes", "ita2", "--csv"]).exits(0).replace("13,F,", "13,F,Ä");
    scratch.write("mine.csv", &table).write("tape.bin", [27, 13, 31, 13]);
    assert_eq!(scratch.chadless(&["convert", "tape.bin", "--code", "mine.csv"]).exits(0), "ÄF\n");
    assert!(scratch.chadless(&["codes", "mine.csv"]).exits(0).contains("| F "));
    scratch.write("mine.csv", "# mine\nvalue,character\n1,A\n1,B\n");
    scratch
        .chadless(&["convert", "tape.bin", "--code", "mine.csv"])
        .says("mine.csv: line 4:")
        .exits(2);
    scratch.chadless(&["codes", "pegasos"]).says("choose from ita2, us-tty, pegasus").exits(2);
}

#[test]
fn a_folder_converts_to_a_folder_past_a_bad_file() {
    let scratch = Scratch::new();
    scratch
        .write("box/a.bin", punched(&sample("letter"), "ita2"))
        .write("box/bad.h80", b"H80\x82\xa1");
    scratch
        .write("box/in/b.bin", punched(&sample("table"), "mercury"))
        .write("box/in/b.dat", "bbbbHELLO\n");
    let ran = scratch.chadless(&["convert", "box", "-o", "out"]);
    ran.says("bad.h80: read as h80: card 1, offset 3").says("3 of 4 files converted").exits(2);
    assert_eq!(scratch.read("out/a.txt"), sample("letter").as_bytes());
    assert_eq!(scratch.read("out/in/b.bin.txt"), sample("table").as_bytes());
    assert_eq!(scratch.read("out/in/b.dat.txt"), b"HELLO\n");
    scratch.chadless(&["convert", "box/a.bin", "-o", "out"]).says("--force replaces it").exits(2);
    scratch
        .chadless(&["convert", "box", "-o", "box", "--to", "raw", "--force"])
        .says("never altered")
        .exits(2);

    let both = scratch.chadless(&["convert", "box/a.bin", "box/in/b.bin"]);
    assert_eq!(both.exits(0), sample("letter") + &sample("table"));
}

#[test]
fn the_manual_and_completions_know_every_flag() {
    let scratch = Scratch::new();
    assert!(scratch.chadless(&["man"]).exits(0).contains("to\\-code"));
    assert!(scratch.chadless(&["completions", "bash"]).exits(0).contains("--to-code"));
    assert!(scratch.chadless(&["formats"]).exits(0).contains("| deuce-words"));
}
