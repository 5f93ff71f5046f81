//! Checksums: a file is streamed once, through every algorithm that is wanted of it.

use std::cell::RefCell;
use std::fmt::{self, Display};
use std::io::{self, ErrorKind, Read, Write};

use blake2::Blake2bVarCore;
use blake2::digest::block_api::{Buffer, UpdateCore, VariableOutputCore};

const BUFFER_BYTES: usize = 128 << 10;

/// Weakest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Algorithm {
    Crc32,
    Md5,
    Sha1,
    /// Of so many bytes, from 1 to 64.
    Blake2b(u8),
    Blake2s,
    Sha512_224,
    Sha3_224,
    Sha224,
    Sha512_256,
    Sha3_256,
    Sha256,
    Sha3_384,
    Sha384,
    Sha3_512,
    Sha512,
}

pub(super) type Digest = Box<[u8]>;

impl Algorithm {
    /// With their names. Of those of one length, the commonest is first.
    const KNOWN: [(Self, &str); 20] = [
        (Self::Md5, "md5"),
        (Self::Sha1, "sha1"),
        (Self::Sha224, "sha224"),
        (Self::Sha256, "sha256"),
        (Self::Sha384, "sha384"),
        (Self::Sha512, "sha512"),
        (Self::Blake2b(64), "blake2b"),
        (Self::Sha3_224, "sha3-224"),
        (Self::Sha3_256, "sha3-256"),
        (Self::Sha3_384, "sha3-384"),
        (Self::Sha3_512, "sha3-512"),
        (Self::Blake2s, "blake2s"),
        (Self::Blake2b(16), "blake2b-128"),
        (Self::Blake2b(20), "blake2b-160"),
        (Self::Blake2b(28), "blake2b-224"),
        (Self::Blake2b(32), "blake2b-256"),
        (Self::Blake2b(48), "blake2b-384"),
        (Self::Sha512_224, "sha512-224"),
        (Self::Sha512_256, "sha512-256"),
        (Self::Crc32, "crc32"),
    ];

    pub(super) fn hex_digits(self) -> usize {
        match self {
            Self::Crc32 => 8,
            Self::Md5 => 32,
            Self::Sha1 => 40,
            Self::Blake2b(bytes) => 2 * usize::from(bytes),
            Self::Sha224 | Self::Sha3_224 | Self::Sha512_224 => 56,
            Self::Sha256 | Self::Sha3_256 | Self::Sha512_256 | Self::Blake2s => 64,
            Self::Sha384 | Self::Sha3_384 => 96,
            Self::Sha512 | Self::Sha3_512 => 128,
        }
    }

    /// Takes `SHA-256` and OpenSSL's `SHA2-256` as well as `sha256`.
    pub(super) fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase().replacen("sha2-", "sha", 1);
        let name = name.replace(['-', '_', '/'], "");
        let is_it = |known: &str| known.bytes().filter(|&byte| byte != b'-').eq(name.bytes());
        match (name.as_str(), name.strip_prefix("blake2b").map(str::parse::<usize>)) {
            ("b2" | "blake2", _) => Some(Self::Blake2b(64)),
            ("blake2s256", _) => Some(Self::Blake2s),
            (_, Some(Ok(bits))) if bits % 8 == 0 => Self::Blake2b(64).with_hex_digits(bits / 4),
            _ => Self::KNOWN.iter().find(|(_, known)| is_it(known)).map(|known| known.0),
        }
    }

    /// Itself, if it gives so many. BLAKE2b gives as many as it is asked for.
    pub(super) fn with_hex_digits(self, count: usize) -> Option<Self> {
        match self {
            Self::Blake2b(_) if count.is_multiple_of(2) && (2..=128).contains(&count) => {
                Some(Self::Blake2b((count / 2) as u8))
            }
            _ => (self.hex_digits() == count).then_some(self),
        }
    }

    /// All that give so many digits, the commonest first.
    pub(super) fn fitting(hex_digits: usize) -> impl Iterator<Item = Self> {
        let all = Self::KNOWN.into_iter().map(|(algorithm, _)| algorithm);
        all.filter(move |algorithm| algorithm.hex_digits() == hex_digits)
    }

    /// Whether a match is proof even among millions of tries.
    pub(super) fn is_proof(self) -> bool {
        self.hex_digits() >= Self::Md5.hex_digits()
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

    pub(super) fn digest(self, bytes: &[u8]) -> Digest {
        let mut hasher = self.hasher();
        hasher.add(bytes);
        hasher.finish()
    }

    fn hasher(self) -> Box<dyn Hasher> {
        fn fixed<D: sha2::Digest + 'static>() -> Box<dyn Hasher> {
            Box::new(Fixed(D::new()))
        }
        match self {
            Self::Crc32 => Box::new(crc32fast::Hasher::new()),
            Self::Md5 => fixed::<md5::Md5>(),
            Self::Sha1 => fixed::<sha1::Sha1>(),
            Self::Blake2b(bytes) => Box::new(Blake2b::new(bytes.into())),
            Self::Blake2s => fixed::<blake2::Blake2s256>(),
            Self::Sha224 => fixed::<sha2::Sha224>(),
            Self::Sha256 => fixed::<sha2::Sha256>(),
            Self::Sha384 => fixed::<sha2::Sha384>(),
            Self::Sha512 => fixed::<sha2::Sha512>(),
            Self::Sha512_224 => fixed::<sha2::Sha512_224>(),
            Self::Sha512_256 => fixed::<sha2::Sha512_256>(),
            Self::Sha3_224 => fixed::<sha3::Sha3_224>(),
            Self::Sha3_256 => fixed::<sha3::Sha3_256>(),
            Self::Sha3_384 => fixed::<sha3::Sha3_384>(),
            Self::Sha3_512 => fixed::<sha3::Sha3_512>(),
        }
    }
}

/// As a manifest's name has it.
impl Display for Algorithm {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match Self::KNOWN.iter().find(|(known, _)| known == self) {
            Some((_, name)) => out.write_str(name),
            None => write!(out, "blake2b-{}", 4 * self.hex_digits()),
        }
    }
}

trait Hasher {
    fn add(&mut self, bytes: &[u8]);
    fn finish(self: Box<Self>) -> Digest;
}

struct Fixed<D>(D);

impl<D: sha2::Digest> Hasher for Fixed<D> {
    fn add(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    fn finish(self: Box<Self>) -> Digest {
        self.0.finalize()[..].into()
    }
}

impl Hasher for crc32fast::Hasher {
    fn add(&mut self, bytes: &[u8]) {
        self.update(bytes);
    }

    fn finish(self: Box<Self>) -> Digest {
        self.finalize().to_be_bytes().into()
    }
}

/// The crate's own types fix the length when they are compiled.
struct Blake2b {
    core: Blake2bVarCore,
    buffer: Buffer<Blake2bVarCore>,
    bytes: usize,
}

impl Blake2b {
    fn new(bytes: usize) -> Self {
        let core = Blake2bVarCore::new_with_params(&[], &[], 0, bytes);
        Self { core, buffer: Default::default(), bytes }
    }
}

impl Hasher for Blake2b {
    fn add(&mut self, bytes: &[u8]) {
        self.buffer.digest_blocks(bytes, |blocks| self.core.update_blocks(blocks));
    }

    fn finish(mut self: Box<Self>) -> Digest {
        let mut whole = Default::default();
        self.core.finalize_variable_core(&mut self.buffer, &mut whole);
        whole[..self.bytes].into()
    }
}

pub(super) struct Sums {
    pub bytes: u64,
    /// In the order that they were asked for.
    pub digests: Vec<Digest>,
}

/// Sums what is written through it.
pub(super) struct Summer<W> {
    hashers: Vec<Box<dyn Hasher>>,
    bytes: u64,
    to: W,
}

impl<W: Write> Summer<W> {
    pub fn new(to: W, algorithms: impl IntoIterator<Item = Algorithm>) -> Self {
        Self { hashers: algorithms.into_iter().map(Algorithm::hasher).collect(), bytes: 0, to }
    }

    /// Sums it without writing it.
    pub fn add(&mut self, chunk: &[u8]) {
        self.hashers.iter_mut().for_each(|hasher| hasher.add(chunk));
        self.bytes += chunk.len() as u64;
    }

    pub fn finish(self) -> Sums {
        Sums { bytes: self.bytes, digests: self.hashers.into_iter().map(Hasher::finish).collect() }
    }
}

impl<W: Write> Write for Summer<W> {
    fn write(&mut self, chunk: &[u8]) -> io::Result<usize> {
        self.to.write_all(chunk)?;
        self.add(chunk);
        Ok(chunk.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.to.flush()
    }
}

thread_local! {
    /// Clearing a new one takes longer than summing a small file.
    static BUFFER: RefCell<Vec<u8>> = RefCell::new(vec![0; BUFFER_BYTES]);
}

/// As `io::copy`, in larger pieces.
pub(super) fn pour(mut from: impl Read, to: &mut dyn Write) -> io::Result<()> {
    BUFFER.with_borrow_mut(|buffer| {
        loop {
            match from.read(buffer) {
                Ok(0) => return Ok(()),
                Ok(count) => to.write_all(&buffer[..count])?,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
    })
}

impl Sums {
    pub fn of(
        from: impl Read,
        algorithms: impl IntoIterator<Item = Algorithm>,
    ) -> io::Result<Self> {
        Self::copying(from, io::sink(), algorithms)
    }

    pub fn copying(
        from: impl Read,
        to: impl Write,
        algorithms: impl IntoIterator<Item = Algorithm>,
    ) -> io::Result<Self> {
        let mut summer = Summer::new(to, algorithms);
        pour(from, &mut summer)?;
        Ok(summer.finish())
    }
}
