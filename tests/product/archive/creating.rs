use super::{LETTER, assert_has, bagged, collection, sha256};
use crate::support::{Scratch, fixture};

#[test]
fn originals_are_kept_and_results_lie_beside_them() {
    let scratch = collection();
    let before = scratch.tree("box");
    scratch.archive("create box -o bag --md5 --sha512 --info Contact-Name=Curator").exits(0);
    assert_eq!(scratch.tree("box"), before);
    assert_eq!(scratch.tree("bag/data/originals"), before);
    assert_eq!(scratch.text("bag/data/derived/square.txt/output.txt").trim(), "+144");
    assert_has(&scratch.text("bag/data/derived/square.txt/check.txt"), &["0 errors"]);
    assert_eq!(scratch.text("bag/data/derived/letter.bin/text.txt").trim(), LETTER.trim());
    assert_eq!(scratch.read("bag/data/derived/letter.bin/dump.bin"), before["letter.bin"]);
    for name in ["reading.json", "dump.hex", "text.transcript"] {
        let path = format!("bag/data/derived/letter.bin/{name}");
        let flags = ["convert", &path, "--code", "ita2", "-o", "again.bin", "--force"];
        scratch.chadless(&flags).exits(0);
        assert_eq!(scratch.read("again.bin"), before["letter.bin"], "{name}");
    }
    let catalogue = scratch.catalogue("bag");
    let statuses: Vec<_> = catalogue.values().map(|row| row["status"].as_str()).collect();
    assert_eq!(statuses, ["read", "unrecognised", "runs"]);

    let payload = scratch.tree("bag/data");
    let lines = payload.iter().map(|(name, content)| format!("{}  data/{name}\n", sha256(content)));
    assert_eq!(scratch.text("bag/manifest-sha256.txt"), lines.collect::<String>());
    let bytes: usize = payload.values().map(Vec::len).sum();
    let oxum = format!("Payload-Oxum: {bytes}.{}\n", payload.len());
    assert_has(&scratch.text("bag/bag-info.txt"), &[&oxum, "Contact-Name: Curator\n"]);
    for algorithm in ["md5", "sha512"] {
        assert_eq!(
            scratch.text(&format!("bag/manifest-{algorithm}.txt")).lines().count(),
            payload.len()
        );
    }
    let here = scratch.path("").display().to_string();
    assert!(payload.values().all(|content| !String::from_utf8_lossy(content).contains(&here)));
    assert_has(scratch.archive("verify bag --rerun --strict").exits(0), &["3 items rerun"]);
}

#[test]
fn a_bag_of_layout_1_still_opens() {
    let ran =
        Scratch::new().chadless(&["archive", "verify", "--rerun", &fixture("archive/layout-1")]);
    assert_has(ran.exits(0), &[": valid", "3 items rerun"]);
}

#[test]
fn the_same_frames_are_found_whatever_the_format_or_leader() {
    let scratch = collection();
    let frames = scratch.read("box/letter.bin");
    let padded = [&[0; 30][..], &frames, &[0; 9]].concat();
    scratch.write(
        "box/copy.hex",
        padded.iter().map(|frame| format!("{frame:02x} ")).collect::<String>(),
    );
    let mut other = frames.clone();
    other[40] ^= 1;
    scratch
        .write("box/other.bin", other)
        .write("box/blank.bin", [0; 50])
        .write("box/blank2.bin", [0; 60]);
    scratch.archive("create box -o bag").exits(0);
    let catalogue = scratch.catalogue("bag");
    let twins = |item: &str| catalogue[item]["same_frames_as"].as_str();
    let found = ["letter.bin", "copy.hex", "other.bin", "blank.bin"].map(twins);
    assert_eq!(found, ["copy.hex", "letter.bin", "", ""]);
    assert_has(&scratch.text("bag/data/index.html"), &["Same frames as"]);
}

#[test]
fn faulty_programmes_and_junk_are_kept_and_listed() {
    let scratch = Scratch::new();
    scratch.write("box/loop.txt", "J1.0\nv1 = 0\n1) v1 = v1 × v1\n→1\nSTOP\n(→0)\n");
    scratch.write("box/wrong.txt", "J1.0\nv1 = 0\nv2 = v1 × v1\n→7\nSTOP\n(→0)\n");
    scratch.write("box/empty.bin", "").write("box/cut.jpg", b"\xff\xd8\xff\xe0\0\0");
    scratch.archive("create box -o bag --max-steps 500 --strict").says("loop.txt").exits(1);
    let catalogue = scratch.catalogue("bag");
    let statuses: Vec<_> = catalogue.values().map(|row| row["status"].as_str()).collect();
    assert_eq!(statuses, ["unrecognised", "unrecognised", "stops", "invalid"]);
    assert_has(&scratch.text("bag/data/derived/loop.txt/run.txt"), &["after 500 steps"]);
    assert_has(&scratch.text("bag/data/derived/wrong.txt/check.txt"), &["wrong.txt, line 4"]);
    scratch.archive("verify bag --rerun --strict").exits(0);
    assert_has(scratch.archive("verify bag --rerun --max-steps 9").exits(2), &["500 steps"]);
}

#[test]
fn only_a_bag_is_replaced_and_only_with_force() {
    let scratch = bagged();
    scratch.write("box/new.txt", "new").write("papers/thesis.txt", "the only copy");
    scratch.archive("create box -o bag").says("--force").exits(2);
    scratch.archive("create box -o papers --force").says("not a bag").exits(2);
    scratch.archive("create box -o box/deep/bag").says("inside the collection").exits(2);
    scratch.archive("create bag/data -o bag --force").says("inside this").exits(2);
    assert!(!scratch.path("box/deep").exists());
    scratch.archive("create box -o bag/ --force").exits(0);
    assert_eq!(scratch.tree("bag/data/originals"), scratch.tree("box"));
    assert_eq!(scratch.text("papers/thesis.txt"), "the only copy");
}

#[cfg(unix)]
#[test]
fn awkward_names_and_links_are_kept_or_reported() {
    use std::os::unix::fs::symlink;
    let scratch = Scratch::new();
    let names =
        ["100%.txt", "a%0Ab", "a\nb", "cr\r", "end ", "end", "back\\slash", "e\u{301}", "\u{e9}"];
    for name in names.into_iter().chain(["=1+1", "<script>alert(1)<", "\x1b[2J"]) {
        scratch.write(&format!("box/{name}"), format!("<b>{name}"));
    }
    let kept = scratch.tree("box");
    scratch.write("private.txt", "private");
    symlink("../private.txt", scratch.path("box/out")).unwrap();
    symlink("nowhere", scratch.path("box/broken")).unwrap();
    scratch.shell("mkfifo box/pipe; chmod -R a-w box").exits(0);
    let ran = scratch.archive("create box -o bag");
    scratch.shell("chmod -R u+w box").exits(0);
    ran.says("out: left out").says("broken: left out").says("pipe: left out").exits(0);
    assert!(!ran.stderr.contains('\x1b'));
    assert_eq!(scratch.tree("bag/data/originals"), kept);
    assert_has(
        &scratch.text("bag/manifest-sha256.txt"),
        &["/100%25.txt\n", "/a%250Ab\n", "/a%0Ab\n"],
    );
    assert!(scratch.catalogue("bag").contains_key("'=1+1"));
    let index = scratch.text("bag/data/index.html");
    assert!(!index.contains("<script>alert") && index.contains("&lt;b&gt;=1+1"));
    scratch.archive("verify bag --rerun --strict").exits(0);

    scratch.archive("create box -o wider --follow-links").exits(0);
    assert_eq!(scratch.text("wider/data/originals/out"), "private");
}
