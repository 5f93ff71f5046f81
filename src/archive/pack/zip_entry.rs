//! An entry as it lies in a ZIP file: a local header, then its data (APPNOTE.TXT, section 4.3).

use std::io::{self, BufRead, Read, Write};

use rawzip::extra_fields::{ExtraFieldId, ExtraFields};

use super::form::ZIP_ENTRY;
use super::inflate::{Inflater, damaged};
use super::legacy;
use super::member::{Kind, Member, Zipped};
use super::stream::Cursor;
use crate::archive::finding::{Flaw, Problem};

pub(super) const DESCRIPTOR: &[u8] = b"PK\x07\x08";
pub(super) const STORED: u16 = 0;
pub(super) const DEFLATED: u16 = 8;
pub(super) const HEADER_BYTES: u64 = 30;
pub(super) const ENCRYPTED: &str = "it is encrypted";

// Offsets in a local header (section 4.3.7).
const FLAGS: usize = 6;
const METHOD: usize = 8;
const CRC_AND_SIZES: [usize; 3] = [14, 18, 22];
const NAME_LENGTH: usize = 26;
const EXTRA_LENGTH: usize = 28;
// Its flags (section 4.4.4).
const IS_ENCRYPTED: u16 = 1;
const HAS_DESCRIPTOR: u16 = 1 << 3;

pub(super) struct LocalHeader {
    pub has_signature: bool,
    pub is_encrypted: bool,
    pub method: u16,
    /// Unless they follow the data: its CRC-32, packed size and size.
    pub measures: Option<[u64; 3]>,
    pub name: Vec<u8>,
    pub extra: Vec<u8>,
}

impl LocalHeader {
    pub fn read(from: &mut Cursor) -> io::Result<Self> {
        let mut fixed = [0; HEADER_BYTES as usize];
        from.read_exact(&mut fixed)?;
        let short = |at: usize| u16::from_le_bytes([fixed[at], fixed[at + 1]]);
        let measures =
            CRC_AND_SIZES.map(|at| u32::from(short(at)) | u32::from(short(at + 2)) << 16);
        let (mut name, mut extra) =
            (vec![0; short(NAME_LENGTH).into()], vec![0; short(EXTRA_LENGTH).into()]);
        from.read_exact(&mut name)?;
        from.read_exact(&mut extra)?;
        let [is_encrypted, is_deferred] =
            [IS_ENCRYPTED, HAS_DESCRIPTOR].map(|flag| short(FLAGS) & flag != 0);
        Ok(Self {
            has_signature: fixed.starts_with(ZIP_ENTRY),
            is_encrypted,
            method: short(METHOD),
            measures: (!is_deferred).then(|| widened(measures, &extra)),
            name,
            extra,
        })
    }

    fn agrees_with(&self, entry: Zipped, size: u64) -> bool {
        let Some([sum, name_sum]) = entry.sums else { return true };
        let listed = [sum.into(), entry.packed_size, size];
        self.has_signature
            && !self.is_encrypted
            && self.method == if entry.is_deflated { DEFLATED } else { STORED }
            && sum_of_name(&self.name) == name_sum
            && self.measures.is_none_or(|own| own == listed)
    }
}

/// A size of all ones stands for one in the ZIP64 field, which has the packed size second. It
/// should have both sizes (section 4.5.3), but some tools write only the one that is needed.
fn widened([sum, packed_size, size]: [u32; 3], extra: &[u8]) -> [u64; 3] {
    let field = ExtraFields::new(extra).find(|(id, _)| *id == ExtraFieldId::ZIP64);
    let field: &[u8] = field.map(|(_, field)| field).unwrap_or_default();
    let wide = |narrow: u32, from: &[u8]| match from.first_chunk::<8>() {
        Some(bytes) if narrow == u32::MAX => u64::from_le_bytes(*bytes),
        _ => u64::from(narrow),
    };
    let second = if field.len() < 16 { field } else { &field[8..] };
    [sum.into(), wide(packed_size, second), wide(size, field)]
}

/// Whether a data descriptor at `offset` has another CRC-32 than `sum`.
fn is_belied(cursor: &mut Cursor, offset: u64, sum: u32) -> bool {
    let mut bytes = [0; 8];
    cursor.go_to(offset).and_then(|()| cursor.read_exact(&mut bytes)).is_ok()
        && bytes.starts_with(DESCRIPTOR)
        && !bytes.chunks(4).any(|word| word == sum.to_le_bytes())
}

/// Some tools spell a name in one way in the directory and in another before the data.
pub(super) fn sum_of_name(name: &[u8]) -> u32 {
    let is_plain = |byte: &u8| byte.is_ascii() && !matches!(byte, b'/' | b'\\');
    crc32fast::hash(&name.iter().copied().filter(is_plain).collect::<Vec<u8>>())
}

/// `is_from_unix` if a `\` in a name may be no more than that.
pub(super) fn member(name: &[u8], extra: ExtraFields, is_from_unix: bool, kind: Kind) -> Member {
    // Info-ZIP's field holds a version, the CRC-32 of the name that it stands for, and UTF-8.
    let mut fields = extra.filter(|(id, _)| *id == ExtraFieldId::INFO_ZIP_UNICODE_PATH);
    let unicode = fields.next().and_then(|(_, field)| {
        field
            .get(1..)?
            .strip_prefix(&crc32fast::hash(name).to_le_bytes())
            .filter(|it| !it.is_empty())
    });
    let text = str::from_utf8(unicode.unwrap_or(name)).ok();
    let mut written = text.map_or_else(|| legacy::in_page_437(name), String::from);
    if !is_from_unix || !written.contains('/') {
        written = written.replace('\\', "/");
    }
    let kind = if written.ends_with('/') { Kind::Folder } else { kind };
    Member { legacy_name: text.is_none().then(|| name.into()), ..Member::new(&written, kind, 0) }
}

/// Inflates up to the stream's end, or until it has given more than `most`. Gives how much it has.
pub(super) fn inflate(from: &mut dyn BufRead, most: u64, to: &mut dyn Write) -> io::Result<u64> {
    let (mut inflater, mut length) = (Inflater::new(), 0);
    loop {
        let chunk = inflater.fill(from)?;
        let count = chunk.len();
        to.write_all(&chunk[..(count as u64).min(most - length) as usize])?;
        inflater.consume(count);
        length += count as u64;
        if count == 0 || length > most {
            return Ok(length);
        }
    }
}

/// The cursor is at the entry's header.
pub(super) fn copy(
    cursor: &mut Cursor,
    entry: Zipped,
    size: u64,
    to: &mut dyn Write,
) -> Result<(), Flaw> {
    let header = LocalHeader::read(cursor)?;
    let end = cursor.position.saturating_add(entry.packed_size);
    let mut summed = flate2::CrcWriter::new(to);
    let length = if entry.is_deflated && entry.packed_size > 0 {
        let inflated = inflate(&mut cursor.take(entry.packed_size), size, &mut summed);
        let is_short = |error: &io::Error| error.kind() == io::ErrorKind::UnexpectedEof;
        inflated.map_err(|error| if is_short(&error) { damaged() } else { error })?
    } else {
        cursor.copy(entry.packed_size.min(size), &mut summed).map(|()| entry.packed_size)?
    };
    let (problem, cause) = if length > size {
        (Problem::Changed, "it is longer than the ZIP says, and the rest was not read")
    } else if length < size || entry.sums.is_some_and(|[sum, _]| sum != summed.crc().sum()) {
        (Problem::Changed, "it fails the length or the CRC-32 that the ZIP gives for it")
    } else if !header.agrees_with(entry, size)
        || header.measures.is_none()
            && entry.sums.is_some_and(|[sum, _]| is_belied(cursor, end, sum))
    {
        (Problem::Malformed, "its header is not as the ZIP's directory has it")
    } else {
        return Ok(());
    };
    Err(Flaw::new(problem, cause))
}
