//! Bags and lists from other tools.

use super::{assert_has, sha256};
use crate::support::Scratch;

#[test]
fn names_that_other_tools_respell_pass_with_a_warning() {
    let scratch = Scratch::new();
    let cases = [
        ("data/e\u{301}", "data/\u{e9}", "normal form"),
        ("data/\u{e9}", "data/e\u{301}", "normal form"),
        ("data/a/b", "data\\a\\b", "`\\` for `/`"),
        ("data/5%", "data/5%", "`%` for `%25`"),
        ("data/5%25", "data/5%25", "`%` for `%25`"),
        ("data/end", "data/end ", "white space"),
        #[cfg(unix)]
        ("data/end ", "data/end", "white space"),
        #[cfg(unix)]
        ("data/Icon\r", "data/Icon\r", "white space"),
        ("data/Thumbs.db", "data/Thumbs.db", "file manager"),
    ];
    for (number, (name, listed, warning)) in cases.into_iter().enumerate() {
        scratch.foreign_bag(&number.to_string(), &[(name, listed)]);
        assert_has(scratch.archive(&format!("verify {number}")).exits(0), &[warning]);
        scratch.write(&format!("{number}/{name}"), "changed");
        assert_has(scratch.archive(&format!("verify {number}")).exits(1), &["changed: "]);
    }
}

/// Only Unix has names that hold a line end, or end in a space.
#[test]
fn line_ends_and_letter_case_do_not_matter() {
    let scratch = Scratch::new();
    let files = match cfg!(unix) {
        true => [("data/a\rb", "data/a%0db"), ("data/c ", "data/c "), ("data/d\re", "data/d\re")],
        false => ["data/a b", "data/cc", "data/d e"].map(|name| (name, name)),
    };
    scratch.foreign_bag("bag", &files);
    let manifest = scratch.text("bag/manifest-sha256.txt");
    let digest = sha256(files[1].0);
    for end in ["\n", "\r\n", "\r"] {
        let respelt = manifest.replace('\n', end).replace(&digest, &digest.to_uppercase());
        scratch.write("bag/manifest-sha256.txt", respelt).archive("verify bag --strict").exits(0);
    }
    // A rename that changes only the case may do nothing where case is ignored.
    let manifest = scratch.read("bag/manifest-sha256.txt");
    scratch.remove("bag/manifest-sha256.txt");
    scratch.write("bag/manifest-SHA256.txt", manifest);
    std::fs::create_dir(scratch.path("bag/data/empty")).unwrap();
    scratch.write("bag/data/.DS_Store", "view").write("bag/bag-info.txt", "Payload-Oxum: 23.3\n");
    let warnings = ["should be named", "empty folder", "data/.DS_Store"];
    assert_has(scratch.archive("verify bag").exits(0), &warnings);
    scratch.write("bag/bag-info.txt", "Payload-Oxum: 24.3\n");
    assert_has(scratch.archive("verify bag").exits(1), &["the payload is 23.3"]);
}

#[test]
fn a_like_name_does_not_stand_in_for_a_lost_file() {
    let scratch = Scratch::new();
    scratch.foreign_bag("bag", &[("data/a", "data/a "), ("data/a", "data/a")]);
    assert_has(scratch.archive("verify bag").exits(1), &["missing: data/a :"]);
}

/// Each path leads to a file with the listed checksum, so reading it would pass.
#[cfg(unix)]
#[test]
fn nothing_outside_a_bag_is_read() {
    let scratch = Scratch::new();
    scratch.write("out/file", "outside").foreign_bag("bag", &[("data/a", "data/a")]);
    let links =
        "ln -s ../../out/file link; ln -s ../../out folder; ln -s none broken; ln -s a inner";
    scratch.shell(&format!("cd bag/data; {links}; mkfifo pipe")).exits(0);
    let absolute = scratch.path("out/file").display().to_string();
    let paths = [
        &absolute,
        "data/../../out/file",
        "data\\..\\..\\out\\file",
        "data/link",
        "data/folder/file",
        "data/broken",
        "data/pipe",
        "data/far",
    ];
    let mut manifest: String =
        paths.iter().map(|path| format!("{}  {path}\n", sha256("outside"))).collect();
    manifest += &format!("{0}  data/a\n{0}  data/inner\n", sha256("data/a"));
    scratch.write("bag/manifest-sha256.txt", manifest);
    scratch.write(
        "bag/fetch.txt",
        format!("file://{absolute} - data/far\nfile://{absolute} - ../x\n"),
    );
    let ran = scratch.archive("verify bag");
    let named = paths
        .iter()
        .enumerate()
        .map(|(at, path)| format!("{}: {path}:", if at < 4 { "unsafe" } else { "missing" }));
    named.for_each(|line| assert_has(ran.exits(1), &[&line]));
    assert_has(&ran.stdout, &["2 files, 12 bytes", "never fetches", "unsafe: ../x"]);
}

#[test]
fn a_reading_beside_a_dump_shows_its_damage() {
    let scratch = super::collection();
    scratch.foreign_bag("bag", &[]);
    let mut frames = scratch.read("box/letter.bin");
    scratch.write("bag/data/tape.bin", &frames);
    scratch.chadless(&["convert", "bag/data/tape.bin", "-o", "bag/data/tape.json"]).exits(0);
    scratch.reseal("bag");
    frames[30] ^= 1;
    scratch.write("bag/data/tape.bin", frames);
    assert_has(scratch.archive("verify bag").exits(1), &["frame 31: was", "data/tape.json"]);
}

#[test]
fn checksum_lists_are_verified() {
    let scratch = Scratch::new();
    // Only Unix has names that need an escape.
    let (odd, escaped) = if cfg!(unix) { ("c\\\nd", "c\\\\\\nd") } else { ("cd", "cd") };
    scratch
        .write("set/a b", "abc")
        .write(&format!("set/sub/{odd}"), "abc")
        .write("set/gone", "abc");
    let (sha, md5) = (sha256("abc"), "900150983cd24fb0d6963f7d28e17f72");
    scratch.write("set/SHA256SUMS", format!("{sha}  ./a b\n\\{sha} *sub/{escaped}\n{sha}  gone\n"));
    scratch.write("set/one.md5", format!("MD5 (a b) = {md5}\r\n"));
    scratch.write("set/from-above", format!("{md5}  set/a b\n"));
    assert_eq!(scratch.archive("verify set").exits(0).matches(": valid").count(), 3);
    scratch.remove("set/from-above");

    scratch.write("set/a b", "abd").write("set/new", "").remove("set/gone");
    let faults = ["changed: ./a b", "missing: gone", "warning: new: an extra file"];
    assert_has(scratch.archive("verify set/SHA256SUMS").exits(1), &faults);
    scratch.write("up", "abc").write("set/out.md5", format!("{md5}  ../up\n"));
    assert_has(scratch.archive("verify set/out.md5").exits(1), &["unsafe: ../up"]);
    assert_has(scratch.archive("verify up").exits(2), &["neither a bag nor a list"]);
    // The copy in the current folder must not pass for the list's own.
    scratch.write("set/lost.md5", format!("{md5}  up\n"));
    assert_has(scratch.archive("verify set/lost.md5").exits(1), &["missing: up"]);
    scratch.archive("verify set/lost.md5 --base .").exits(0);
}
