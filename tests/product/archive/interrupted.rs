//! A bag appears whole or not at all.
#![cfg(unix)]

use std::process::{Command, Stdio};

use super::{assert_has, bagged, collection};
use crate::support::Scratch;

const UNFINISHED: &str = ".bag.chadless-unfinished";

/// Kills `create` once it has written `sign`. An endless programme keeps it from finishing.
fn kill_at(scratch: &Scratch, sign: &str) {
    scratch.write("box/z.txt", "J1.0\nv1 = 0\n1) v1 = v1 × v1\n→1\nSTOP\n(→0)\n");
    let before = scratch.tree("box");
    let mut child = Command::new(env!("CARGO_BIN_EXE_chadless"))
        .args("archive create box -o bag --force --max-steps 5000000000".split(' '))
        .current_dir(scratch.path(""))
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while !scratch.path(&format!("{UNFINISHED}/new/{sign}")).exists() {
        assert!(child.try_wait().unwrap().is_none(), "it ended before it wrote {sign}");
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(scratch.tree("box"), before);
    scratch.remove("box/z.txt");
}

#[test]
fn a_killed_create_leaves_no_bag_and_the_next_clears_up() {
    for sign in ["data", "data/originals/z.txt", "data/derived/letter.bin"] {
        let scratch = collection();
        kill_at(&scratch, sign);
        assert!(!scratch.path("bag").exists());
        assert_has(scratch.archive("verify .").exits(2), &["was stopped", "no bag"]);
        scratch.archive("create box -o bag").exits(0);
        assert!(!scratch.path(UNFINISHED).exists());
        scratch.archive("verify . --strict").exits(0);
    }
}

#[test]
fn a_killed_replacement_leaves_the_old_bag() {
    let scratch = bagged();
    let before = scratch.tree("bag");
    kill_at(&scratch, "data/derived/letter.bin");
    assert_eq!(scratch.tree("bag"), before);
}

/// A limit on the size of files fails a write as a full disk does.
#[test]
fn a_failed_write_leaves_nothing() {
    // The larger fails among the originals, and the smaller only at the index.
    for bytes in [100_000, 10] {
        let scratch = collection();
        scratch.write("box/large", vec![b'x'; bytes]);
        let ran =
            scratch.shell("trap '' XFSZ; ulimit -f 8; \"$CHADLESS\" archive create box -o bag");
        ran.says("bag was not made").says(if bytes > 10 { "large" } else { "index.html" }).exits(2);
        assert!(!scratch.path("bag").exists() && !scratch.path(UNFINISHED).exists());
    }
}
