//! Checksums: a file is streamed once, through every algorithm that is wanted of it.

use std::cell::RefCell;
use std::io::{self, ErrorKind, Read, Write};

use sha2::digest::DynDigest;

const BUFFER_BYTES: usize = 128 << 10;

/// Weakest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Algorithm {
    Md5,
    Sha1,
    Sha224,
    Sha256,
    Sha384,
    Sha512,
}

pub(super) type Digest = Box<[u8]>;

impl Algorithm {
    const ALL: [Self; 6] =
        [Self::Md5, Self::Sha1, Self::Sha224, Self::Sha256, Self::Sha384, Self::Sha512];

    /// As a manifest's name has it.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Md5 => "md5",
            Self::Sha1 => "sha1",
            Self::Sha224 => "sha224",
            Self::Sha256 => "sha256",
            Self::Sha384 => "sha384",
            Self::Sha512 => "sha512",
        }
    }

    pub(super) fn hex_digits(self) -> usize {
        match self {
            Self::Md5 => 32,
            Self::Sha1 => 40,
            Self::Sha224 => 56,
            Self::Sha256 => 64,
            Self::Sha384 => 96,
            Self::Sha512 => 128,
        }
    }

    /// Takes `SHA-256` as well as `sha256`.
    pub(super) fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase().replace(['-', '_'], "");
        Self::ALL.into_iter().find(|algorithm| algorithm.name() == name)
    }

    pub(super) fn with_hex_digits(count: usize) -> Option<Self> {
        Self::ALL.into_iter().find(|algorithm| algorithm.hex_digits() == count)
    }

    pub(super) fn parse(self, digits: &str) -> Option<Digest> {
        // Random digits defeat a decoder that branches on each.
        const VALUES: [u8; 256] = {
            let (mut values, mut digit) = ([u8::MAX; 256], 0);
            while digit < 16 {
                values[b"0123456789abcdef"[digit] as usize] = digit as u8;
                values[b"0123456789ABCDEF"[digit] as usize] = digit as u8;
                digit += 1;
            }
            values
        };
        let value = |digit: &u8| VALUES[usize::from(*digit)];
        let is_hex = digits.as_bytes().iter().fold(0, |all, digit| all | value(digit)) < 16;
        let bytes =
            digits.as_bytes().as_chunks().0.iter().map(|[high, low]| value(high) << 4 | value(low));
        (is_hex && digits.len() == self.hex_digits()).then(|| bytes.collect())
    }

    fn hasher(self) -> Box<dyn DynDigest> {
        match self {
            Self::Md5 => Box::new(md5::Md5::default()),
            Self::Sha1 => Box::new(sha1::Sha1::default()),
            Self::Sha224 => Box::new(sha2::Sha224::default()),
            Self::Sha256 => Box::new(sha2::Sha256::default()),
            Self::Sha384 => Box::new(sha2::Sha384::default()),
            Self::Sha512 => Box::new(sha2::Sha512::default()),
        }
    }
}

pub(super) struct Sums {
    pub bytes: u64,
    /// In the order that they were asked for.
    pub digests: Vec<Digest>,
}

thread_local! {
    /// Clearing a new one takes longer than summing a small file.
    static BUFFER: RefCell<Vec<u8>> = RefCell::new(vec![0; BUFFER_BYTES]);
}

impl Sums {
    pub fn of(
        from: impl Read,
        algorithms: impl IntoIterator<Item = Algorithm>,
    ) -> io::Result<Self> {
        Self::copying(from, io::sink(), algorithms)
    }

    pub fn copying(
        mut from: impl Read,
        mut to: impl Write,
        algorithms: impl IntoIterator<Item = Algorithm>,
    ) -> io::Result<Self> {
        let mut hashers: Vec<_> = algorithms.into_iter().map(Algorithm::hasher).collect();
        let mut bytes = 0;
        BUFFER.with_borrow_mut(|buffer| {
            loop {
                let chunk = match from.read(buffer) {
                    Ok(0) => return Ok(()),
                    Ok(count) => &buffer[..count],
                    Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                    Err(error) => return Err(error),
                };
                hashers.iter_mut().for_each(|hasher| hasher.update(chunk));
                to.write_all(chunk)?;
                bytes += chunk.len() as u64;
            }
        })?;
        Ok(Self { bytes, digests: hashers.into_iter().map(DynDigest::finalize).collect() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The examples of RFC 1321 and FIPS 180.
    #[test]
    fn one_pass_gives_every_digest() {
        let sums = Sums::of(&b"abc"[..], Algorithm::ALL).unwrap();
        let starts: Vec<_> = sums.digests.iter().map(|digest| hex::encode(&digest[..4])).collect();
        assert_eq!(
            starts,
            ["90015098", "a9993e36", "23097d22", "ba7816bf", "cb00753f", "ddaf35a1"]
        );
        for (algorithm, digest) in Algorithm::ALL.iter().zip(&sums.digests) {
            assert_eq!(algorithm.hex_digits(), 2 * digest.len());
        }
    }
}
