//! Tells a packed file by its first bytes, or failing that by its name.

use std::io::Read;

/// How much of a file is needed to tell.
pub(in crate::archive) const HEAD: usize = 4096;
pub(super) const BLOCK: usize = 512;
/// Where `ustar` stands in a tar header.
const TAR_MAGIC: usize = 257;
pub(super) const ZIP_ENTRY: &[u8] = b"PK\x03\x04";
const GZIP: &[u8] = b"\x1f\x8b\x08";

/// Archives that are known, and cannot be read.
const ARCHIVES: [(&[u8], &str); 6] = [
    (b"7z\xbc\xaf\x27\x1c", "7z"),
    (b"Rar!\x1a\x07", "RAR"),
    (b"MSCF\0\0\0\0", "CAB"),
    (b"07070100", "cpio"),
    (b"PK\x07\x08PK", "split ZIP"),
    (b"age-encryption.org/", "encrypted"),
];
/// Each holds one file, which may be a tar.
const COMPRESSORS: [(&[u8], &str); 5] = [
    (b"\xfd7zXZ\0", "xz"),
    (b"BZh91AY&SY", "bzip2"),
    (b"\x28\xb5\x2f\xfd", "Zstandard"),
    (b"\x04\x22\x4d\x18", "LZ4"),
    (b"LZIP\x01", "lzip"),
];
const ARCHIVE_EXTENSIONS: [&str; 16] = [
    "7z", "rar", "iso", "dmg", "cpio", "lzh", "lha", "arj", "sitx", "zipx", "wim", "txz", "tbz",
    "tbz2", "tzst", "tlz",
];
/// What is put after a pack's name by a compressor, a cipher or an unfinished download.
const WRAPPINGS: [&str; 15] = [
    "xz",
    "bz2",
    "zst",
    "lz",
    "lz4",
    "lzma",
    "z",
    "br",
    "gz",
    "gpg",
    "pgp",
    "age",
    "enc",
    "aes",
    "crdownload",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::archive) enum Form {
    Zip,
    Tar,
    TarGz,
}

impl Form {
    pub fn title(self) -> &'static str {
        match self {
            Self::Zip => "ZIP",
            Self::Tar => "tar",
            Self::TarGz => "tar.gz",
        }
    }

    /// What a name's ending asks for, and the name without that.
    pub fn named(name: &str) -> Option<(Self, &str)> {
        let endings = [
            (".zip", Self::Zip),
            (".tar", Self::Tar),
            (".tar.gz", Self::TarGz),
            (".tgz", Self::TarGz),
        ];
        endings.into_iter().find_map(|(ending, form)| {
            let (stem, last) = name.split_at_checked(name.len().checked_sub(ending.len())?)?;
            last.eq_ignore_ascii_case(ending).then_some((form, stem))
        })
    }
}

pub(in crate::archive) enum Packing {
    /// `is_certain` if its name and its first bytes both say that it is packed.
    Readable { form: Form, is_certain: bool },
    /// It may hold a bag, and this is why that cannot be seen.
    Closed(String),
}

impl Packing {
    /// None for a file that is no pack. `head` may be empty, to go by the name alone.
    pub fn of(name: &str, head: &[u8]) -> Option<Self> {
        let closed = |what: &str| {
            let cause = "only ZIP, tar and tar.gz are read, so unpack it to verify what it holds";
            Some(Self::Closed(format!("this {what} file may hold a bag; {cause}")))
        };
        let name = name.to_ascii_lowercase();
        let (stem, extension) = name.rsplit_once('.').unwrap_or((&name, ""));
        let by_name = Form::named(&name).map(|(form, _)| form);
        let is_wrapped = by_name.is_none() && Form::named(stem).is_some();
        if is_wrapped && is_part(extension) {
            return Some(Self::Closed("this is one part of a pack; join the parts first".into()));
        }
        let inner = inflated(head);
        let by_content = match &inner {
            Some(inner) if is_tar(inner) => Some(Form::TarGz),
            Some(inner) if inner.starts_with(GZIP) || Self::of("", inner).is_some() => {
                return closed("twice packed");
            }
            Some(_) if by_name == Some(Form::TarGz) => Some(Form::TarGz),
            None if is_tar(head) => Some(Form::Tar),
            _ => head.starts_with(ZIP_ENTRY).then_some(Form::Zip),
        };
        let known = |all: &[(&[u8], &'static str)]| {
            all.iter().find(|(mark, _)| head.starts_with(mark)).map(|(_, what)| *what)
        };
        // Such a name as `notes.txt.xz` says that it holds one plain file.
        let holds_one = !is_wrapped
            && stem.rsplit_once('.').is_some_and(|(_, last)| last.chars().all(char::is_alphabetic));
        let compressor = known(&COMPRESSORS).filter(|_| !holds_one || by_name.is_some());
        match (by_content, known(&ARCHIVES).or(compressor), by_name) {
            (Some(form), ..) => Some(Self::Readable { form, is_certain: by_name.is_some() }),
            (_, Some(what), _) => closed(what),
            (_, _, Some(form)) => Some(Self::Readable { form, is_certain: false }),
            _ if ARCHIVE_EXTENSIONS.contains(&extension) => closed(&format!(".{extension}")),
            _ if is_wrapped && WRAPPINGS.contains(&extension) => closed(&format!(".{extension}")),
            _ => None,
        }
    }
}

/// As `split`, 7-Zip and browsers end the names of parts.
fn is_part(extension: &str) -> bool {
    let is_counted = extension.starts_with('0') && extension.bytes().all(|b| b.is_ascii_digit());
    is_counted
        || extension.starts_with("part")
        || extension.len() == 2 && extension.starts_with('a')
}

/// The start of what a gzip file holds.
fn inflated(head: &[u8]) -> Option<Vec<u8>> {
    head.starts_with(GZIP).then(|| {
        let mut inner = Vec::new();
        // The head ends before the stream does.
        let _ =
            flate2::bufread::MultiGzDecoder::new(head).take(BLOCK as u64).read_to_end(&mut inner);
        inner
    })
}

/// The oldest tar files have no mark but the sum of their first header.
fn is_tar(head: &[u8]) -> bool {
    head.get(..BLOCK)
        .is_some_and(|block| block[TAR_MAGIC..].starts_with(b"ustar") || is_header(block))
}

/// Whether it is one block of a tar, with a sum that holds.
pub(super) fn is_header(block: &[u8]) -> bool {
    block.len() == BLOCK && {
        let mut header = tar::Header::from_byte_slice(block).clone();
        header.cksum().is_ok_and(|stated| {
            header.set_cksum();
            header.cksum().is_ok_and(|found| found == stated)
        })
    }
}
