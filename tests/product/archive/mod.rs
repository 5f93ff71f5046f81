//! `archive create`, `archive verify` and `archive mend`.

mod catalogue;
mod corpus;
mod creating;
mod foreign;
mod interrupted;
mod lists;
mod mending;
mod names;
mod packed;
mod packing;
mod reports;
mod rerunning;
mod sheet;

use std::collections::BTreeMap;

use sha2::{Digest, Sha256};

use crate::support::{Ran, Scratch};

/// Prints the square of the number that it reads.
const SQUARE: &str = "J1.0\nn1 = TAPE\nn2 = n1 × n1\nPRINT n2, 3000\nSTOP\n(→0)\n";
const LETTER: &str = "THE COMPUTER WILL BE CLOSED FOR MAINTENANCE ON MONDAY AND THE TAPES SHOULD BE LEFT WITH THE OPERATOR\n";

fn sha256(content: impl AsRef<[u8]>) -> String {
    hex::encode(Sha256::digest(content))
}

impl Scratch {
    /// Runs `chadless archive` with the words of `line`.
    fn archive(&self, line: &str) -> Ran {
        self.chadless(&format!("archive {line}").split(' ').collect::<Vec<_>>())
    }

    fn replace(&self, name: &str, old: &str, new: &str) {
        assert!(self.text(name).contains(old), "no `{old}` in {}", self.text(name));
        self.write(name, self.text(name).replace(old, new));
    }

    fn remove(&self, name: &str) {
        std::fs::remove_file(self.path(name)).unwrap();
    }

    /// Makes the manifest agree with the payload, as another tool's "update" does.
    fn reseal(&self, bag: &str) {
        let line = |(name, content)| format!("{}  data/{name}\n", sha256(content));
        let manifest: String = self.tree(&format!("{bag}/data")).into_iter().map(line).collect();
        self.write(&format!("{bag}/manifest-sha256.txt"), manifest);
        self.write(&format!("{bag}/bag-info.txt"), "Chadless-Layout: 1\n");
        let _ = std::fs::remove_file(self.path(&format!("{bag}/tagmanifest-sha256.txt")));
    }

    /// A bag made without chadless. Each file has its name on the disk and in the manifest.
    fn foreign_bag(&self, bag: &str, files: &[(&str, &str)]) {
        let declared = "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n";
        self.write(&format!("{bag}/bagit.txt"), declared);
        let mut manifest = String::new();
        for (name, listed) in files {
            self.write(&format!("{bag}/{name}"), name);
            manifest += &format!("{}  {listed}\n", sha256(name));
        }
        self.write(&format!("{bag}/manifest-sha256.txt"), manifest);
    }

    /// The rows of a bag's catalogue, by item and column.
    fn catalogue(&self, bag: &str) -> BTreeMap<String, BTreeMap<String, String>> {
        let mut reader =
            csv::Reader::from_path(self.path(&format!("{bag}/data/catalogue.csv"))).unwrap();
        let rows = reader.deserialize::<BTreeMap<String, String>>().map(Result::unwrap);
        rows.map(|row| (row["item"].clone(), row)).collect()
    }
}

/// A folder `box` with a programme, a tape and a note.
fn collection() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("box/square.txt", format!("{SQUARE}+12\n")).write("letter.txt", LETTER);
    scratch.write("box/notes/read me.txt", "Found in the loft.\n");
    scratch.chadless(&["convert", "letter.txt", "--code", "ita2", "-o", "box/letter.bin"]).exits(0);
    scratch
}

/// The collection, and its bag `bag`.
fn bagged() -> Scratch {
    let scratch = collection();
    scratch.archive("create box -o bag").exits(0);
    scratch
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no `{part}` in:\n{text}");
    }
}
