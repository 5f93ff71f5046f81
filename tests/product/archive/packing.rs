//! Makes ZIP and tar files for the tests, with whatever entries they are given.

use std::io::Write;

use flate2::Compression;
use flate2::write::{DeflateEncoder, GzEncoder};

use crate::support::Scratch;

pub type Files = Vec<(Vec<u8>, Vec<u8>)>;

/// The files of a folder, under the name `top`.
pub fn files(scratch: &Scratch, folder: &str, top: &str) -> Files {
    let named = |(name, content)| (format!("{top}{name}").into_bytes(), content);
    scratch.tree(folder).into_iter().map(named).collect()
}

/// Written from APPNOTE.TXT, section 4.3. `is_wide` puts every size and offset in ZIP64 fields.
pub fn zip_with(files: &Files, is_deflated: bool, is_wide: bool, flags: u16) -> Vec<u8> {
    let (mut out, mut directory) = (Vec::new(), Vec::new());
    let le = |value: usize, bytes: usize| (value as u64).to_le_bytes()[..bytes].to_vec();
    let narrow = |value: usize| le(if is_wide { usize::MAX } else { value }, 4);
    for (name, content) in files {
        let mut encoder = DeflateEncoder::new(Vec::new(), Compression::default());
        encoder.write_all(content).unwrap();
        let packed = if is_deflated { encoder.finish().unwrap() } else { content.clone() };
        let wide =
            [le(1, 2), le(24, 2), le(content.len(), 8), le(packed.len(), 8), le(out.len(), 8)];
        let extra = if is_wide { wide.concat() } else { Vec::new() };
        let shared = [
            [le(45, 2), le(flags.into(), 2), le(8 * usize::from(is_deflated), 2), le(0, 4)]
                .concat(),
            le(crc32fast::hash(content) as usize, 4),
            [narrow(packed.len()), narrow(content.len()), le(name.len(), 2), le(extra.len(), 2)]
                .concat(),
        ]
        .concat();
        directory.extend(
            [b"PK\x01\x02\x2d\0", &shared[..], &[0; 10], &narrow(out.len()), name, &extra].concat(),
        );
        out.extend([b"PK\x03\x04", &shared[..], name, &extra, &packed].concat());
    }
    let (start, size, count) = (out.len(), directory.len(), files.len());
    out.extend(directory);
    if is_wide {
        let record = [
            le(44, 8),
            le(45, 2),
            le(45, 2),
            le(0, 8),
            le(count, 8),
            le(count, 8),
            le(size, 8),
            le(start, 8),
        ];
        let locator = [le(0, 4), le(out.len(), 8), le(1, 4)];
        out.extend(
            [b"PK\x06\x06", &record.concat()[..], b"PK\x06\x07", &locator.concat()].concat(),
        );
    }
    let end = [le(0, 4), le(count, 2), le(count, 2), narrow(size), narrow(start), le(0, 2)];
    [&out[..], b"PK\x05\x06", &end.concat()].concat()
}

pub fn zip(files: &Files) -> Vec<u8> {
    zip_with(files, true, false, 0)
}

/// A content of `-> TARGET` makes a symbolic link, and `=> TARGET` a hard one.
pub fn tar(files: &Files) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for (name, content) in files {
        let mut header = tar::Header::new_gnu();
        header.as_old_mut().name[..name.len()].copy_from_slice(name);
        let (kind, target, content) = match content.split_at_checked(3) {
            Some((b"-> ", target)) => (tar::EntryType::Symlink, target, &[][..]),
            Some((b"=> ", target)) => (tar::EntryType::Link, target, &[][..]),
            _ => (tar::EntryType::Regular, &[][..], &content[..]),
        };
        header.as_old_mut().linkname[..target.len()].copy_from_slice(target);
        header.set_entry_type(kind);
        header.set_size(content.len() as u64);
        header.set_cksum();
        builder.append(&header, content).unwrap();
    }
    builder.into_inner().unwrap()
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// In each form, with its extension.
pub fn every_form(files: &Files) -> [(&'static str, Vec<u8>); 5] {
    [
        ("zip", zip(files)),
        ("stored.zip", zip_with(files, false, false, 0)),
        ("64.zip", zip_with(files, true, true, 0)),
        ("tar", tar(files)),
        ("tar.gz", gzip(&tar(files))),
    ]
}

/// Text that deflates, but not to nothing.
pub fn prose(random: &mut fastrand::Rng, length: usize) -> Vec<u8> {
    let words = ["TAPE ", "CARD ", "READER ", "12 ", "PUNCH\n", "STORE ", "7.5 ", "DRUM "];
    std::iter::repeat_with(|| random.choice(words).unwrap().bytes())
        .flatten()
        .take(length)
        .collect()
}
