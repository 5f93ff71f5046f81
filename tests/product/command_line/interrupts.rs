//! Ctrl-C leaves no part of a file, and keeps what a run has printed.

use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};

use super::{PRINTS_FOR_EVER, PRINTS_ONCE_AND_LOOPS, WRITE_HOLES, desk, words};
use crate::support::Scratch;

const SIGINT: i32 = 2;
const SIGTERM: i32 = 15;

/// Starts a command, and waits for a line of standard error with `sign` in it.
fn start(scratch: &Scratch, line: &str, sign: Option<&str>) -> Child {
    let mut command = scratch.command(&words(line));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut said = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(sign.is_none_or(|sign| said.any(|line| line.unwrap().contains(sign))), "{line}");
    child
}

fn wait_until(child: &mut Child, is_so: impl Fn() -> bool) {
    while !is_so() {
        assert!(child.try_wait().unwrap().is_none(), "it ended too soon");
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
}

/// Gives what it had printed, which is read only once it has died of the signal.
fn interrupt(scratch: &Scratch, mut child: Child, signal: i32) -> String {
    scratch.shell(&format!("kill -{signal} {}", child.id())).exits(0);
    assert_eq!(child.wait().unwrap().signal(), Some(signal));
    std::io::read_to_string(child.stdout.unwrap()).unwrap()
}

#[test]
fn a_file_that_is_half_written_goes() {
    let scratch = desk();
    // It takes seconds to draw this programme's tape, or its result, at such a resolution.
    let title = "A LONG TITLE\n".repeat(50);
    scratch.write("long.txt", format!("N\n{title}{{blank*4}}\nJ1.0\nSTOP\n(→0)\n"));
    scratch.write("out/a.png", "earlier");
    let lines = WRITE_HOLES.map(|command| command.replace("IN", "long.txt") + " out/a.png");
    let lines = lines.iter().map(String::as_str).chain(["convert long.txt -o out/ --to png"]);
    for (line, signal) in lines.zip([SIGINT, SIGTERM].into_iter().cycle()) {
        let mut child = start(&scratch, &format!("{line} --force --dpi 1200"), Some("long.txt"));
        wait_until(&mut child, || scratch.names("out").len() > 1);
        interrupt(&scratch, child, signal);
        assert_eq!(scratch.names("out"), ["a.png"], "{line}");
        assert_eq!(scratch.text("out/a.png"), "earlier");
    }
}

#[test]
fn a_bag_that_is_half_made_goes_and_the_old_one_stays() {
    let scratch = desk();
    scratch.line("archive create texts -o out/bag").exits(0);
    let before = scratch.tree("out");
    scratch.write("texts/loop.txt", PRINTS_ONCE_AND_LOOPS);
    for number in 0..100 {
        scratch.write(&format!("texts/{number}/note.txt"), "A note.");
    }
    for sign in ["data", "data/derived"] {
        let line = "archive create texts -o out/bag --force --max-steps 999999999999";
        let mut child = start(&scratch, line, None);
        let sign = scratch.path("out/.bag.chadless-unfinished/new").join(sign);
        wait_until(&mut child, || sign.exists());
        interrupt(&scratch, child, SIGINT);
        assert_eq!(scratch.names("out"), ["bag"]);
        assert_eq!(scratch.tree("out"), before);
    }
}

#[test]
fn what_a_run_has_printed_stays() {
    let scratch = desk();
    scratch.write("loop.txt", PRINTS_ONCE_AND_LOOPS);
    let line = "run loop.txt --max-steps 999999999999 --punch out/a.bin";
    let is_kept = |pause: u64| {
        let child = start(&scratch, line, Some("loop.txt"));
        std::thread::sleep(std::time::Duration::from_millis(pause));
        interrupt(&scratch, child, SIGINT).trim() == "+7"
    };
    // Nothing shows from outside when it has printed, and a busy machine takes longer.
    assert!([50, 500, 5000].into_iter().any(is_kept));
    assert_eq!(scratch.names("out"), [""; 0]);
}

#[test]
fn a_run_whose_reader_has_stalled_still_ends() {
    let scratch = Scratch::new();
    scratch.write("endless.txt", PRINTS_FOR_EVER);
    let mut child = start(&scratch, "run endless.txt", Some("endless.txt"));
    std::io::Read::read_exact(child.stdout.as_mut().unwrap(), &mut [0; 1]).unwrap();
    assert!(interrupt(&scratch, child, SIGINT).contains("+7"));
}
