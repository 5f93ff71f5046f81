//! A bag appears whole or not at all.

use std::process::{Command, Stdio};

use super::{assert_has, bagged, collection};
use crate::support::Scratch;

const UNFINISHED: &str = ".bag.chadless-unfinished";

/// Kills `create` once it has written `sign`. An endless programme keeps it from finishing.
fn kill_at(scratch: &Scratch, sign: &str, meanwhile: impl FnOnce()) {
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
    meanwhile();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(scratch.tree("box"), before);
    scratch.remove("box/z.txt");
}

#[test]
fn a_killed_create_leaves_no_bag_and_the_next_clears_up() {
    for sign in ["data", "data/originals/z.txt", "data/derived/letter.bin"] {
        let scratch = collection();
        kill_at(&scratch, sign, || ());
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
    kill_at(&scratch, "data/derived/letter.bin", || ());
    assert_eq!(scratch.tree("bag"), before);
}

#[test]
fn a_bag_moved_aside_by_a_killed_process_comes_back() {
    let scratch = bagged();
    let before = scratch.tree("bag");
    std::fs::create_dir(scratch.path(UNFINISHED)).unwrap();
    std::fs::rename(scratch.path("bag"), scratch.path(&format!("{UNFINISHED}/old"))).unwrap();
    scratch.archive("create box -o bag").says("the bag exists").exits(2);
    assert_eq!(scratch.tree("bag"), before);
    assert!(!scratch.path(UNFINISHED).exists());
}

#[test]
fn two_processes_do_not_make_one_bag() {
    let scratch = collection();
    let mut second = None;
    kill_at(&scratch, "data", || second = Some(scratch.archive("create box/notes -o bag")));
    second.unwrap().says("another chadless is making this bag").exits(2);
    assert!(scratch.path(&format!("{UNFINISHED}/new/data")).exists());
}

/// A limit on the size of files fails a write as a full disk does.
#[cfg(unix)]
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

/// Kills a command as soon as `sign` is there, or lets it end if it is too quick for that.
fn kill_once(scratch: &Scratch, line: &str, sign: &str) {
    let arguments: Vec<&str> = line.split(' ').collect();
    let mut child =
        scratch.command(&arguments).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    while !scratch.path(sign).exists() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_micros(200));
    }
    child.kill().unwrap();
    child.wait().unwrap();
}

#[test]
fn a_kill_while_mending_or_packing_leaves_a_whole_bag_or_none() {
    let scratch = bagged();
    for (name, content) in scratch.tree("bag") {
        scratch.write(&format!("broken/{name}"), content);
    }
    scratch.remove("broken/data/originals/letter.bin");
    let cases = [
        ("mend broken --from bag", "new", "new/bagit.txt"),
        ("mend broken --from bag", "new.zip", "packed"),
        ("create box", "made.tar.gz", "packed"),
    ];
    for (command, name, sign) in cases {
        let (line, hidden) =
            (format!("{command} -o {name} --force"), format!(".{name}.chadless-unfinished"));
        kill_once(&scratch, &format!("archive {line}"), &format!("{hidden}/{sign}"));
        if scratch.path(name).exists() {
            scratch.archive(&format!("verify {name} --strict")).exits(0);
        }
        scratch.archive(&line).exits(0);
        assert!(!scratch.path(&hidden).exists());
        scratch.archive(&format!("verify {name} --strict")).exits(0);
    }
}
