//! The members of a ZIP file, from its directory, or where that is lost from their own headers.

use std::io::{self, BufRead, Read};

use rawzip::extra_fields::ExtraFields;
use rawzip::time::ZipDateTimeKind;
use rawzip::{CreatorSystem, ZipArchive, ZipFileHeaderRecord};

use super::form::ZIP_ENTRY;
use super::member::{Allowance, Kind, Listing, MOST_RATIO, Member, Place, Zipped};
use super::stream::{Cursor, Stream};
use super::zip_entry::{self, DEFLATED, DESCRIPTOR, ENCRYPTED, HEADER_BYTES, LocalHeader, STORED};
use crate::archive::finding::{Flaw, Problem};

/// The longest path that Linux takes.
const MOST_LINK_BYTES: u64 = 4096;

/// An error means that it could not be read, though it may be sound.
pub(super) fn list(stream: &Stream, mut allowance: Allowance) -> Result<Listing, Flaw> {
    let (mut members, flaws) = match from_directory(stream) {
        Err(flaw) if flaw.is_damage() => {
            let cause = "the ZIP's directory is lost or damaged, as when a file is cut short";
            (from_headers(stream, allowance.0)?, vec![Flaw::new(Problem::Malformed, cause)])
        }
        members => (members?, Vec::new()),
    };
    let mut end = 0;
    for member in &mut members {
        let Kind::File(Place::Zipped(entry)) = member.kind else { continue };
        if entry.header < end {
            member.kind = Kind::Refused(Problem::Unsafe, "it overlaps another entry of the ZIP");
        } else if !allowance.admits(member.size, entry.packed_size) {
            member.kind = Kind::Refused(Problem::Unchecked, Allowance::SPENT);
        }
        let own_end = entry.header.saturating_add(HEADER_BYTES).saturating_add(entry.packed_size);
        end = if own_end <= stream.length { end.max(own_end) } else { end };
    }
    Ok(Listing { members, flaws, ..Listing::default() })
}

fn flaw_of(error: rawzip::Error) -> Flaw {
    match error.into_kind() {
        rawzip::ErrorKind::IO(error) if error.kind() != io::ErrorKind::InvalidInput => error.into(),
        other => Flaw::new(Problem::Malformed, other),
    }
}

fn from_directory(stream: &Stream) -> Result<Vec<Member>, Flaw> {
    let mut buffer = vec![0; rawzip::MAX_CENTRAL_DIRECTORY_RECORD_SIZE];
    let archive = ZipArchive::from_file(stream.file()?, &mut buffer).map_err(flaw_of)?;
    // After its signature, the end record has the number of its disk.
    let [.., low, high] = bytes_at::<6>(stream, archive.eocd_offset())?;
    let begins_with_entry = bytes_at::<4>(stream, 0)? == ZIP_ENTRY;
    if !begins_with_entry && !matches!(u16::from_le_bytes([low, high]), 0 | u16::MAX) {
        let cause = "this is the last part of a split ZIP; join the parts first";
        return Err(Flaw::new(Problem::Unchecked, cause));
    }
    let (mut entries, mut members) = (archive.entries(&mut buffer), Vec::new());
    let mut offsets = Vec::new();
    while let Some(record) = entries.next_entry().map_err(flaw_of)? {
        offsets.push(record.local_header_offset());
        members.push(listed(stream, &record));
    }
    // Old tools let the count wrap round. A ZIP cut short may end in a whole one that it held.
    let is_counted = members.len() as u16 == archive.entries_hint() as u16;
    if !is_counted || begins_with_entry && !offsets.contains(&0) {
        return Err(Flaw::new(Problem::Malformed, "the directory lacks entries"));
    }
    if offsets.is_sorted() {
        return Ok(members);
    }
    let mut placed: Vec<(u64, Member)> = offsets.into_iter().zip(members).collect();
    placed.sort_by_key(|(offset, _)| *offset);
    Ok(placed.into_iter().map(|(_, member)| member).collect())
}

fn bytes_at<const COUNT: usize>(stream: &Stream, offset: u64) -> io::Result<[u8; COUNT]> {
    let mut bytes = [0; COUNT];
    stream.read_at(offset, |cursor| cursor.read_exact(&mut bytes)).map(|()| bytes)
}

fn kind_of(is_encrypted: bool, method: u16, entry: Zipped) -> Kind {
    let other = "it is packed by another method than deflate, so unpack the ZIP to verify it";
    match method {
        _ if is_encrypted => Kind::Refused(Problem::Unchecked, ENCRYPTED),
        STORED | DEFLATED => Kind::File(Place::Zipped(entry)),
        _ => Kind::Refused(Problem::Unchecked, other),
    }
}

fn listed(stream: &Stream, record: &ZipFileHeaderRecord) -> Member {
    let (name, size) = (record.file_path().as_bytes(), record.uncompressed_size_hint());
    let method = record.compression_method().as_u16();
    let entry = Zipped {
        header: record.local_header_offset(),
        packed_size: record.compressed_size_hint(),
        is_deflated: method == DEFLATED,
        sums: Some([record.crc32(), zip_entry::sum_of_name(name)]),
    };
    let mut kind = kind_of(record.flags().is_encrypted(), method, entry);
    if record.mode().is_symlink() && matches!(kind, Kind::File(_)) {
        let (mut target, most) = (Vec::new(), size.min(MOST_LINK_BYTES));
        // A target that cannot be read leaves a broken link, which is reported.
        let _ = stream.read_at(entry.header, |at| zip_entry::copy(at, entry, most, &mut target));
        kind = Kind::Link(String::from_utf8_lossy(&target).into_owned());
    }
    let system = record.version_made_by().creator_system();
    let is_from_unix = [CreatorSystem::UNIX, CreatorSystem::MACOS].contains(&system);
    let seconds = match record.last_modified() {
        ZipDateTimeKind::Utc(time) => time.to_unix().try_into().unwrap_or(0),
        ZipDateTimeKind::Local(_) => 0,
    };
    Member { size, seconds, ..zip_entry::member(name, record.extra_fields(), is_from_unix, kind) }
}

fn from_headers(stream: &Stream, allowance: u64) -> io::Result<Vec<Member>> {
    let (mut cursor, mut members) = (stream.cursor(0)?, Vec::new());
    let mut most = allowance.saturating_add(stream.length.saturating_mul(MOST_RATIO));
    while let Some(start) = find(&mut cursor, ZIP_ENTRY)? {
        let Ok(header) = LocalHeader::read(&mut cursor) else {
            cursor.go_to(start + 1)?;
            continue;
        };
        let data = cursor.position;
        let (packed_size, size) = match header.measures {
            Some([_, packed, size]) if packed < stream.length.max(u32::MAX.into()) => {
                (packed, size)
            }
            _ if header.method == DEFLATED => {
                let mut counted = flate2::CrcWriter::new(io::sink());
                let size = zip_entry::inflate(&mut cursor, most, &mut counted);
                let size = size.unwrap_or_else(|_| counted.crc().amount().into());
                most = most.saturating_sub(size);
                (cursor.position - data, size)
            }
            _ => {
                let size = find(&mut cursor, DESCRIPTOR)?.unwrap_or(stream.length) - data;
                (size, size)
            }
        };
        let is_deflated = header.method == DEFLATED;
        let entry = Zipped { header: start, packed_size, is_deflated, sums: None };
        let kind = kind_of(header.is_encrypted, header.method, entry);
        let member = zip_entry::member(&header.name, ExtraFields::new(&header.extra), true, kind);
        members.push(Member { size, ..member });
        cursor.go_to(data + packed_size)?;
    }
    Ok(members)
}

/// Moves to the next place where `signature` stands.
fn find(cursor: &mut Cursor, signature: &[u8]) -> io::Result<Option<u64>> {
    loop {
        let chunk = cursor.fill_buf()?;
        let (length, found) = (chunk.len(), memchr::memchr(signature[0], chunk));
        cursor.consume(found.unwrap_or(length));
        let (start, mut next) = (cursor.position, Vec::new());
        if length == 0 {
            return Ok(None);
        } else if found.is_some() {
            cursor.take(signature.len() as u64).read_to_end(&mut next)?;
            cursor.go_to(start + u64::from(next != signature))?;
            if next == signature {
                return Ok(Some(start));
            }
        }
    }
}
