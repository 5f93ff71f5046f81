//! Tells a ZIP by its end, where a stub or damage hides its start.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};

use super::content::Content;
use super::pack::HEAD;

pub(super) const CAUSE: &str = "it ends as a ZIP does, so it may hold a bag behind a stub or a damaged start; verify a copy whose name ends in .zip";
/// Windows, Linux and shell.
const PROGRAMS: [&[u8]; 3] = [b"MZ", b"\x7fELF", b"#!"];
/// A program's signature may follow its ZIP.
const PROGRAM_TAIL: usize = 64 << 10;
/// The end record, as far as its disk numbers (APPNOTE.TXT, section 4.3.16).
const END: &[u8] = b"PK\x05\x06\0\0\0\0";

/// `head` is its first bytes, which `Packing` has found to be no pack's.
pub(super) fn is_hidden_zip(name: &str, head: &[u8], content: &Content) -> bool {
    if head.len() < HEAD {
        return has_end(head);
    }
    let is_program = PROGRAMS.iter().any(|mark| head.starts_with(mark));
    let mut tail = Tail { bytes: Vec::new(), least: if is_program { PROGRAM_TAIL } else { HEAD } };
    // What cannot be read has no end to show.
    match content {
        Content::File(path) => _ = File::open(path).and_then(|file| tail.read_end(file)),
        // A member has to be read through, which is too slow to do for all.
        Content::Packed(..) if is_program || !name.contains('.') => _ = content.copy_to(&mut tail),
        Content::Packed(..) => {}
    }
    has_end(&tail.bytes)
}

/// The record gives its count of entries twice.
fn has_end(bytes: &[u8]) -> bool {
    memchr::memmem::find_iter(bytes, END).any(|at| {
        let counts = bytes.get(at + END.len()..at + END.len() + 4);
        counts.is_some_and(|counts| counts[..2] == counts[2..] && counts[..2] != [0, 0])
    })
}

/// Keeps the last bytes that it is given.
struct Tail {
    bytes: Vec<u8>,
    least: usize,
}

impl Tail {
    fn read_end(&mut self, mut file: File) -> io::Result<()> {
        let length = file.metadata()?.len();
        let count = length.min(self.least as u64);
        file.seek(SeekFrom::Start(length - count))?;
        self.bytes.resize(count as usize, 0);
        file.read_exact(&mut self.bytes)
    }
}

impl Write for Tail {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes.drain(..self.bytes.len().saturating_sub(self.least));
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
