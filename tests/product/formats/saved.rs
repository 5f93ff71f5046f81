//! Files as people and their programs save them.

use super::sample;
use crate::support::Scratch;

#[test]
fn a_stray_byte_in_text_is_reported_and_not_read_as_a_frame() {
    let scratch = Scratch::new();
    scratch.write("a.txt", sample("letter").replacen("\n", "\n\0", 1));
    let ran = scratch.chadless(&["convert", "a.txt", "--code", "ita2", "--to", "hex"]);
    ran.says("line 2: byte 00").says("--from raw").exits(2);
    scratch.chadless(&["convert", "a.txt", "--from", "png"]).says("not a PNG file").exits(2);
}

#[test]
fn a_reading_keeps_its_sentences_in_any_encoding() {
    let reading = r#"{"version":1,"pieces":[{"kind":"tape","channels":5,"values":[1],"doubts":[],"cautions":["“Å” – torn"]}]}"#;
    let utf16: Vec<u8> = reading.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for saved in [utf16, encoding_rs::WINDOWS_1252.encode(reading).0.into()] {
        let ran = Scratch::new().write("a", saved).chadless(&["convert", "a", "--to", "json"]);
        assert!(ran.exits(0).contains("“Å” – torn"), "{ran:?}");
    }
}

#[test]
fn a_table_starts_in_its_stated_shift_whatever_the_order_of_its_columns() {
    let scratch = Scratch::new();
    scratch.write("a.csv", "# start: figures\nletters,value,figures\nA,1,1\n").write("a.txt", "1");
    assert_eq!(
        scratch.chadless(&["convert", "a.txt", "--code", "a.csv", "--to", "hex"]).exits(0),
        "01\n"
    );
}

#[test]
fn digits_that_may_be_no_frames_are_pointed_out() {
    for text in ["Box 4\n27 04 30 13\n", "27.0\n4.0\n"] {
        let ran = Scratch::new()
            .write("a.ptr", text)
            .chadless(&["convert", "a.ptr", "--from", "decimal", "--strict"]);
        ran.says("line 1: each run of digits").exits(1);
    }
}

#[cfg(unix)]
#[test]
fn a_broken_link_or_an_empty_folder_fails_in_its_turn() {
    let scratch = Scratch::new();
    scratch.write("box/2.txt", sample("letter"));
    let ran = scratch.shell("mkdir empty; ln -s gone box/1.txt; chadless identify empty box");
    ran.says("empty: the folder has no files").says("error: box/1.txt");
    assert!(ran.exits(2).contains("box/2.txt: text"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_checksum_list_may_be_in_a_code_page_or_end_its_lines_in_cr() {
    let scratch = Scratch::new();
    scratch.write("å", "a");
    for made in [
        r"md5sum å | sed 's/å/\xe5/'",
        r"md5sum --tag å å | tr '\n' '\r'",
        r"mv å $'\xe5'; md5sum $'\xe5'",
    ] {
        let ran =
            scratch.shell(&format!("({made}) > MD5SUMS; chadless archive verify --strict MD5SUMS"));
        assert!(ran.exits(0).contains("1 file"), "{ran:?}");
    }
}
