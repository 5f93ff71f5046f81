//! What holds for every command: its inputs, its outputs, its help, and a machine that fails it.

mod help;
mod inputs;
#[cfg(unix)]
mod interrupts;
mod outputs;
mod troubles;
#[cfg(windows)]
mod windows;

use crate::support::{Ran, Scratch};

/// Prints and punches the square of the number that follows it.
const SQUARE: &str = "J1.0\nn1 = TAPE\nn2 = n1 × n1\nPRINT n2, 3060\nSTOP\n(→0)\n+12\n";
const INVALID: &str = "J1.0\nv1 = 2\n→7\nSTOP\n(→0)\n";
const PRINTS_ONCE_AND_LOOPS: &str = "J1.0\nn1 = 7\nPRINT n1, 3020\n1) n2 = n1\n→1\n(→0)\n";
const PRINTS_FOR_EVER: &str = "J1.0\nn1 = 7\n1) PRINT n1, 3020\n→1\n(→0)\n";

/// The commands that write holes, up to the name of the file.
const WRITE_HOLES: [&str; 5] =
    ["scan IN -o", "convert IN -o", "merge IN -o", "repair IN -o", "run IN --punch"];

/// Every command line that writes one file, with the input `box/tape.png`, into the folder `out`.
fn writers() -> Vec<String> {
    let holes = WRITE_HOLES.map(|command| format!("{command} out/result.svg"));
    let others = [
        "scan IN --overlay out/result.png",
        "review IN -o out/result.html",
        "archive verify bag --report out/result.html",
    ];
    let all = holes.iter().map(String::as_str).chain(others);
    all.map(|line| line.replace("IN", "box/tape.png")).collect()
}

impl Scratch {
    /// Runs `chadless` with the words of `line`.
    fn line(&self, line: &str) -> Ran {
        self.chadless(&words(line))
    }

    /// Everything in a folder, hidden or not.
    fn names(&self, folder: &str) -> Vec<String> {
        let name = |entry: std::fs::DirEntry| entry.file_name().to_string_lossy().into_owned();
        let mut names: Vec<_> = self.path(folder).read_dir().unwrap().flatten().map(name).collect();
        names.sort();
        names
    }
}

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

/// One programme as `tape.txt`, `tape.bin` and `box/tape.png`, a `bag` of it, and an empty `out`.
fn desk() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("tape.txt", SQUARE).write("texts/tape.txt", SQUARE);
    for folder in ["box", "out"] {
        std::fs::create_dir(scratch.path(folder)).unwrap();
    }
    scratch.line("convert tape.txt -o tape.bin").exits(0);
    scratch.line("convert tape.txt -o box/tape.png --dpi 100").exits(0);
    scratch.line("archive create texts -o bag").exits(0);
    scratch
}
