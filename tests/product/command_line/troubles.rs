//! A full disk, a read-only folder, a closed pipe, and names that are not UTF-8.

use std::io::PipeWriter;
use std::process::Command;

use super::{INVALID, PRINTS_FOR_EVER, PRINTS_ONCE_AND_LOOPS, desk, words, writers};
use crate::support::Ran;
#[cfg(unix)]
use crate::support::Scratch;

/// Every command that prints.
const PRINTERS: [&str; 17] = [
    "scan box",
    "convert tape.bin",
    "convert tape.bin --to png",
    "convert tape.bin --to csv",
    "merge tape.bin --to json",
    "repair tape.bin",
    "identify tape.bin",
    "check tape.bin --json",
    "run tape.bin",
    "review tape.bin -o -",
    "archive verify bag",
    "archive verify bag --to csv",
    "codes",
    "formats",
    "completions bash",
    "man",
    "--help",
];

const WRITE_FOLDERS: [&str; 2] = ["convert box -o out/ --to svg", "archive create box -o out/bag"];

fn closed_pipe() -> PipeWriter {
    std::io::pipe().unwrap().1
}

fn ran(command: &mut Command) -> Ran {
    command.output().unwrap().into()
}

/// A limit on the size of files fails a write part of the way, as a full disk does.
#[cfg(unix)]
#[test]
fn a_write_that_fails_leaves_nothing_new_and_keeps_the_old() {
    let scratch = desk();
    let limited = |line: &str| scratch.shell(&format!("ulimit -f 1; chadless {line}"));
    for line in writers().iter().map(String::as_str).chain(WRITE_FOLDERS) {
        limited(line).says("error: out/").says("File too large").exits(2);
        assert_eq!(scratch.names("out"), [""; 0], "{line}");
    }
    for line in writers() {
        let name = line.rsplit(' ').next().unwrap();
        scratch.write(name, "earlier");
        limited(&format!("{line} --force")).says("File too large").exits(2);
        assert_eq!(scratch.text(name), "earlier");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_behind_standard_output_is_an_error() {
    let scratch = desk();
    for line in PRINTERS {
        let ran = scratch.shell(&format!("chadless {line} > /dev/full"));
        ran.says("error: standard output: No space left").exits(2);
    }
    assert!(scratch.shell("chadless run tape.bin 2> /dev/full").exits(0).contains("+144"));
}

/// Root may write anywhere, so it runs a copy of the binary as another user.
#[cfg(unix)]
fn as_a_user(scratch: &Scratch, line: &str) -> Ran {
    use std::os::unix::fs::MetadataExt;
    use std::os::unix::process::CommandExt;
    let mut command = Command::new(scratch.path("chadless"));
    if scratch.path("").metadata().unwrap().uid() == 0 {
        command.uid(65534).gid(65534);
    }
    ran(command.args(words(line)).current_dir(scratch.path("")))
}

#[cfg(unix)]
#[test]
fn a_read_only_folder_can_be_read_but_is_refused_as_a_place_to_write() {
    let scratch = desk();
    let prepare = "ln \"$CHADLESS\" chadless || cp \"$CHADLESS\" chadless
        mkdir open && chmod a+rx . && chmod -R a+rX,a-w box bag out && chmod a+rwx open";
    scratch.shell(prepare).exits(0);
    for line in writers().iter().map(String::as_str).chain(WRITE_FOLDERS) {
        as_a_user(&scratch, line).says("error: out/").says("Permission denied").exits(2);
        as_a_user(&scratch, &format!("{} --force", line.replace("out/", "open/"))).exits(0);
    }
    assert_eq!(scratch.names("out"), [""; 0]);
    scratch.shell("chmod -R u+w box bag out; chmod 0 tape.bin").exits(0);
    as_a_user(&scratch, "run tape.bin").says("tape.bin: Permission denied").exits(2);
}

#[test]
fn a_closed_standard_output_is_quiet_and_leaves_the_status() {
    let scratch = desk();
    scratch.write("invalid.txt", INVALID).write("endless.txt", PRINTS_FOR_EVER);
    scratch.write("loop.txt", PRINTS_ONCE_AND_LOOPS);
    let closed = |line: &str| ran(scratch.command(&words(line)).stdout(closed_pipe()));
    for line in PRINTERS {
        assert_eq!(closed(line).stderr, scratch.line(line).stderr);
        closed(line).exits(0);
    }
    closed("run endless.txt --max-steps 999999999999").exits(0);
    closed("run tape.bin --punch out/a.txt").exits(0);
    assert!(scratch.text("out/a.txt").contains("+144"));

    scratch.write("bag/data/extra", "x");
    for line in ["check invalid.txt", "repair invalid.txt", "archive verify bag"] {
        closed(line).exits(1);
    }
    closed("run loop.txt --max-steps 100").says("still running").exits(1);
    for line in ["identify tape.bin missing.bin", "convert tape.bin missing.bin"] {
        closed(line).exits(2);
    }
}

#[test]
fn a_closed_standard_error_changes_no_result() {
    let scratch = desk();
    let closed = |line: &str| ran(scratch.command(&words(line)).stderr(closed_pipe()));
    for line in PRINTERS.into_iter().chain(["run tape.bin --trace"]) {
        assert_eq!(closed(line).exits(0), scratch.line(line).exits(0));
    }
    for line in writers().iter().map(String::as_str).chain(WRITE_FOLDERS) {
        closed(&format!("{line} --force")).exits(0);
    }
    closed("run missing.bin").exits(2);
    closed("run --no-such-flag").exits(2);
}

#[cfg(unix)]
#[test]
fn a_trace_ends_with_its_reader() {
    let scratch = Scratch::new();
    scratch.write("loop.txt", PRINTS_ONCE_AND_LOOPS);
    let line = "chadless run loop.txt --trace --max-steps 999999999999 2>&1 | head -n 20";
    assert_eq!(scratch.shell(&format!("set -o pipefail; {line}")).exits(0).lines().count(), 20);
}

/// Other systems do not allow such names.
#[cfg(target_os = "linux")]
#[test]
fn names_need_not_be_utf_8() {
    let scratch = desk();
    let ran = scratch.shell(
        r#"set -e; e=$'\xe9'
        mkdir "box$e" "out$e"; cp box/tape.png "box$e/a$e.png"; cp tape.bin "b$e.bin"
        echo +3 > "c$e.txt"
        chadless codes pegasus --csv > "mine$e.csv"; chadless codes "mine$e.csv" > /dev/null
        for command in scan convert merge repair; do
          chadless $command "box$e" --code "mine$e.csv" --to-code "mine$e.csv" -o "out$e/$command$e.json"
          chadless run "out$e/$command$e.json" --lang pegasus
        done
        chadless scan "box$e" --overlay "out$e/seen$e.png" > /dev/null
        chadless convert "box$e" "b$e.bin" -o "out$e/each$e/"; test -f "out$e/each$e/box$e/a$e.txt"
        chadless check "b$e.bin" --json > /dev/null; chadless identify "box$e" --json > found.json
        chadless run "b$e.bin" --data "c$e.txt" --punch "out$e/punched$e.bin"
        chadless review "box$e" -o "out$e/page$e.html"
        chadless archive create "box$e" -o "bag$e"
        printf '%s\n' "bag$e" | chadless archive verify - --rerun --report "out$e/audit$e.json" >&2
        ls "out$e" | grep -ac "$e""#,
    );
    assert_eq!(
        ran.exits(0).split_whitespace().collect::<Vec<_>>(),
        ["+144", "+144", "+144", "+144", "+144", "+9", "9"]
    );
    let found: serde_json::Value = serde_json::from_str(&scratch.text("found.json")).unwrap();
    assert_eq!(found[0]["path"], "box\u{fffd}/a\u{fffd}.png");
}
