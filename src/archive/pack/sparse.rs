//! Files that a tar holds without their stretches of zeros (the GNU tar manual, "Sparse Formats").

use std::io::{self, BufRead, ErrorKind, Read, Write};

use tar::{Archive, Entry};

use super::form::BLOCK;
use super::inflate::damaged;
use super::stream::Cursor;

/// A number of 64 bits, and its line end.
const MOST_LINE_BYTES: u64 = 21;

/// What the pax records of such a file say.
#[derive(Default)]
pub(super) struct Pax {
    /// It stands for the made-up name in the header.
    pub name: Option<Vec<u8>>,
    /// Given only by version 1.0, which bsdtar and GNU tar write.
    pub size: Option<u64>,
}

impl Pax {
    /// None for a file that is not sparse in this manner.
    pub fn of(entry: &mut Entry<impl Read>) -> Option<Self> {
        let mut found: Option<Self> = None;
        for record in entry.pax_extensions().into_iter().flatten().flatten().flatten() {
            let Some(key) = record.key_bytes().strip_prefix(b"GNU.sparse.") else { continue };
            let pax = found.get_or_insert_default();
            match key {
                b"name" => pax.name = Some(record.value_bytes().to_vec()),
                b"realsize" => pax.size = record.value().ok().and_then(|size| size.parse().ok()),
                _ => {}
            }
        }
        found
    }
}

/// The old GNU form. The cursor is at the member's header.
pub(super) fn copy_gnu(cursor: &mut Cursor, to: &mut dyn Write) -> io::Result<()> {
    let mut archive = Archive::new(cursor);
    let mut entry = archive.entries()?.next().ok_or_else(damaged)??;
    let is_whole = io::copy(&mut entry, to)? == entry.size();
    if is_whole { Ok(()) } else { Err(ErrorKind::UnexpectedEof.into()) }
}

/// The cursor is at the member's data, which begins with a count of its stretches, and the offset
/// and length of each.
pub(super) fn copy_pax(cursor: &mut Cursor, size: u64, to: &mut dyn Write) -> io::Result<()> {
    let mut number = || -> io::Result<u64> {
        let mut line = String::new();
        cursor.take(MOST_LINE_BYTES).read_line(&mut line)?;
        line.trim_end().parse().map_err(|_| damaged())
    };
    let mut stretches = Vec::new();
    for _ in 0..number()? {
        stretches.push((number()?, number()?));
    }
    cursor.go_to(cursor.position.next_multiple_of(BLOCK as u64))?;
    let mut done = 0;
    for (start, length) in stretches.into_iter().chain([(size, 0)]) {
        let end = start.checked_add(length).filter(|&end| start >= done && end <= size);
        let zeros = start - std::mem::replace(&mut done, end.ok_or_else(damaged)?);
        io::copy(&mut io::repeat(0).take(zeros), to)?;
        cursor.copy(length, to)?;
    }
    Ok(())
}
