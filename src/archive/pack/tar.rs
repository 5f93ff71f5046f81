//! The members of a tar or tar.gz file. After a damaged header the next sound one is sought.

use std::io::{self, BufRead, ErrorKind, Read};

use tar::Archive;

use super::ahead::Ahead;
use super::form::{BLOCK, is_header};
use super::inflate::damaged;
use super::legacy::spell;
use super::member::{Allowance, Kind, Listing, MOST_RATIO, Member, Place};
use super::sparse::Pax;
use super::stream::{Cursor, Stream};
use crate::archive::finding::{Flaw, Problem};

/// Long names and extended attributes are held in memory.
const MOST_HEADER_BYTES: u64 = 16 << 20;
/// How much is inflated between one look at the allowance and the next.
const STRIDE: u64 = 256 << 10;
/// Deflate gives at most so many bytes for one.
const DEFLATE_LIMIT: u64 = 1032;

/// An error means that it could not be read to its end, though it may be sound.
pub(super) fn list(stream: &mut Stream, allowance: Allowance) -> Result<Listing, Flaw> {
    let cursor = stream.cursor(0)?;
    let mut scan = Scan {
        stream,
        cursor,
        allowance,
        listing: Listing::default(),
        ahead: Ahead::default(),
        next_look: 0,
    };
    match scan.all() {
        Err(flaw) if flaw.is_damage() => {
            let place =
                scan.listing.members.last().map(|last| format!(" in or after {}", last.name));
            let cause = format!("{}{}", flaw.cause, place.unwrap_or_default());
            scan.report(Problem::Malformed, cause);
        }
        ended => ended?,
    }
    if scan.cursor.gunzip.as_ref().is_some_and(|gunzip| gunzip.fails_sum) {
        scan.report(Problem::Malformed, "the gzip file fails its own CRC-32".to_owned());
    }
    Ok(Listing { summed: scan.ahead.finish(), ..scan.listing })
}

struct Scan<'a> {
    stream: &'a mut Stream,
    cursor: Cursor,
    allowance: Allowance,
    listing: Listing,
    ahead: Ahead,
    next_look: u64,
}

/// What lies since the last member.
#[derive(Default)]
struct Gap {
    start: u64,
    /// Bytes of zero at its start. A block of them ends a tar.
    zeros: u64,
    has_junk: bool,
}

impl Scan<'_> {
    fn report(&mut self, problem: Problem, cause: String) {
        self.listing.flaws.push(Flaw::new(problem, cause));
    }

    fn all(&mut self) -> Result<(), Flaw> {
        let mut gap = Gap::default();
        while !self.cursor.fill_buf()?.is_empty() {
            let start = self.cursor.position;
            let mut watched = Watched {
                cursor: &mut self.cursor,
                failure: None,
                is_blank: true,
                block: Vec::new(),
            };
            let header = read_header(&mut watched, start)
                .or_else(|| is_label(&watched.block).then_some((None, 0)));
            let Watched { failure, is_blank, .. } = watched;
            failure.map_or(Ok(()), Err)?;
            match header {
                Some((member, stored)) => {
                    if start > gap.start {
                        let what = if gap.has_junk { "a damaged header" } else { "an end mark" };
                        let cause =
                            format!("the tar has {what} at offset {}, before its end", gap.start);
                        self.report(Problem::Malformed, cause);
                    }
                    self.pass(member, stored)?;
                    gap = Gap { start: self.cursor.position, ..Gap::default() };
                }
                None if is_blank && !gap.has_junk => gap.zeros = self.cursor.position - gap.start,
                None => gap.has_junk = true,
            }
            self.look()?;
        }
        let (problem, cause) = match gap {
            Gap { has_junk: true, zeros, start } if zeros < 2 * BLOCK as u64 => {
                (Problem::Malformed, format!("the tar is damaged or cut short at offset {start}"))
            }
            Gap { has_junk: true, .. } => {
                (Problem::Irregular, "other bytes follow the tar's end mark".to_owned())
            }
            Gap { zeros: 0, .. } => {
                (Problem::Irregular, "the tar has no end mark, so it may be cut short".to_owned())
            }
            _ => return Ok(()),
        };
        self.report(problem, cause);
        Ok(())
    }

    /// Lists a member, and goes past the `stored` bytes that follow its header.
    fn pass(&mut self, member: Option<Member>, stored: u64) -> Result<(), Flaw> {
        let end = self.cursor.position.checked_add(stored);
        let end = end.and_then(|end| end.checked_next_multiple_of(BLOCK as u64));
        let end = end.ok_or_else(damaged)?;
        if let Some(mut member) = member {
            if !self.allowance.admits(member.size, stored) {
                member.kind = Kind::Refused(Problem::Unchecked, Allowance::SPENT);
            }
            self.listing.members.push(member);
        }
        if self.cursor.gunzip.is_none() {
            let is_there = end <= self.stream.length;
            return Ok(if is_there {
                self.cursor.go_to(end)
            } else {
                Err(ErrorKind::UnexpectedEof.into())
            }?);
        }
        // A file that promises more than it could inflate to is only cut short.
        if stored / DEFLATE_LIMIT <= self.stream.length {
            self.allow(stored, self.stream.length)?;
        }
        let (start, last) = (self.cursor.position, self.listing.members.last());
        let own =
            last.filter(|last| matches!(last.kind, Kind::File(Place::Whole(at)) if at == start));
        if own.is_some_and(|member| self.ahead.wants(&member.name)) {
            while let left @ 1.. = start + stored - self.cursor.position {
                self.cursor.copy(left.min(STRIDE), &mut self.ahead)?;
                self.look()?;
            }
            self.ahead.end(self.listing.members.len() - 1);
        }
        while self.cursor.position < end {
            self.cursor.go_to(end.min(self.cursor.position + STRIDE))?;
            self.look()?;
        }
        Ok(())
    }

    fn look(&mut self) -> Result<(), Flaw> {
        if self.cursor.position < self.next_look {
            return Ok(());
        }
        self.next_look = self.cursor.position + STRIDE;
        self.stream.mark(&mut self.cursor)?;
        let packed = self.cursor.packed_position()?;
        self.allow(self.cursor.position, packed)
    }

    fn allow(&self, size: u64, packed_size: u64) -> Result<(), Flaw> {
        if size <= self.allowance.0.saturating_add(packed_size.saturating_mul(MOST_RATIO)) {
            return Ok(());
        }
        let name = self.listing.members.last().map_or("its start", |last| &last.name);
        Err(Flaw::new(Problem::Unchecked, format!("not read beyond {name}: {}", Allowance::SPENT)))
    }
}

/// Tells a failure of the stream from a header that is at fault.
struct Watched<'a> {
    cursor: &'a mut Cursor,
    failure: Option<io::Error>,
    /// Whether all that was read is zero.
    is_blank: bool,
    /// The first that was read.
    block: Vec<u8>,
}

impl Read for Watched<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.cursor.read(out).map_err(|error| self.failure.insert(error).kind())?;
        self.is_blank = self.is_blank && out[..count].iter().all(|&byte| byte == 0);
        self.block.extend_from_slice(&out[..count.min(BLOCK - self.block.len())]);
        Ok(count)
    }
}

/// GNU tar leaves the size out of a volume's label, which the crate does not allow.
fn is_label(block: &[u8]) -> bool {
    is_header(block) && tar::Header::from_byte_slice(block).entry_type().as_byte() == b'V'
}

/// The member, unless it only describes the tar, and how many bytes it has there.
fn read_header(from: &mut Watched, start: u64) -> Option<(Option<Member>, u64)> {
    let mut archive = Archive::new(from.take(MOST_HEADER_BYTES));
    let mut entry = archive.entries().ok()?.next()?.ok()?;
    let (flag, size) = (entry.header().entry_type().as_byte(), entry.size());
    // A global pax header, or a volume's label.
    if matches!(flag, b'g' | b'V') {
        return Some((None, size));
    }
    let (pax, data) = (Pax::of(&mut entry), start + entry.raw_file_position());
    let (is_sparse, Pax { name, size: true_size }) = (pax.is_some(), pax.unwrap_or_default());
    let name = name.unwrap_or_else(|| entry.path_bytes().into_owned());
    let target = || spell(&entry.link_name_bytes().unwrap_or_default()).into_owned();
    let unread = |cause| Kind::Refused(Problem::Unchecked, cause);
    // The type flags of POSIX are digits: two kinds of link, two of device, a folder and a pipe. GNU
    // adds `D` for a folder with its listing, `S` for a sparse file and `M` for one that is continued.
    let (kind, stored) = match flag {
        b'1' => (Kind::HardLink(target()), 0),
        b'2' => (Kind::Link(target()), 0),
        b'3' | b'4' | b'6' => (Kind::Refused(Problem::Missing, "it is not a plain file"), 0),
        b'5' => (Kind::Folder, 0),
        b'D' => (Kind::Folder, size),
        b'S' => (Kind::File(Place::GnuSparse(start)), entry.header().entry_size().ok()?),
        b'M' => (unread("it begins in another volume of the tar"), size),
        _ if name.ends_with(b"/") => (Kind::Folder, size),
        _ if true_size.is_some() => (Kind::File(Place::PaxSparse(data)), size),
        _ if is_sparse => (unread("it is sparse in an old pax form, which is not read"), size),
        _ => (Kind::File(Place::Whole(data)), size),
    };
    let size = true_size.unwrap_or(if flag == b'S' { size } else { stored });
    let member = Member {
        seconds: entry.header().mtime().unwrap_or(0),
        legacy_name: str::from_utf8(&name).is_err().then(|| name[..].into()),
        ..Member::new(&spell(&name), kind, size)
    };
    Some((Some(member), stored))
}
