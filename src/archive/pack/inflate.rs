//! Deflate and gzip (RFC 1951 and 1952), in a state that can be copied and so resumed from.

use std::io::{self, BufRead, ErrorKind};
use std::ops::Range;

use miniz_oxide::inflate::TINFLStatus;
use miniz_oxide::inflate::core::inflate_flags::TINFL_FLAG_HAS_MORE_INPUT;
use miniz_oxide::inflate::core::{DecompressorOxide, decompress};

/// As far back as deflate refers.
const WINDOW: usize = 32 << 10;

pub(super) fn damaged() -> io::Error {
    io::Error::new(ErrorKind::InvalidData, "its packed data is damaged")
}

#[derive(Clone)]
pub(super) struct Inflater {
    core: Box<DecompressorOxide>,
    window: Vec<u8>,
    /// What has been inflated and not yet taken.
    ready: Range<usize>,
    status: TINFLStatus,
}

impl Inflater {
    pub fn new() -> Self {
        let status = TINFLStatus::NeedsMoreInput;
        Self { core: Box::default(), window: vec![0; WINDOW], ready: 0..0, status }
    }

    /// Empty at the stream's end. All that precedes damage is given before the error is.
    pub fn fill(&mut self, input: &mut dyn BufRead) -> io::Result<&[u8]> {
        while self.ready.is_empty() && self.status != TINFLStatus::Done {
            let (packed, at) = (input.fill_buf()?, self.ready.end % WINDOW);
            match self.status {
                TINFLStatus::NeedsMoreInput if packed.is_empty() => {
                    return Err(ErrorKind::UnexpectedEof.into());
                }
                TINFLStatus::NeedsMoreInput | TINFLStatus::HasMoreOutput => {}
                _ => return Err(damaged()),
            }
            let (status, read, written) =
                decompress(&mut self.core, packed, &mut self.window, at, TINFL_FLAG_HAS_MORE_INPUT);
            input.consume(read);
            (self.status, self.ready) = (status, at..at + written);
        }
        Ok(&self.window[self.ready.clone()])
    }

    pub fn consume(&mut self, count: usize) {
        self.ready.start += count;
    }
}

/// A gzip file may be several streams, end to end.
#[derive(Clone, Default)]
pub(super) struct Gunzip {
    stream: Option<Inflater>,
    has_begun: bool,
    sum: crc32fast::Hasher,
    length: u32,
    /// Whether a stream that has ended was not what its trailer says.
    pub fails_sum: bool,
}

impl Gunzip {
    pub fn fill(&mut self, mut input: &mut dyn BufRead) -> io::Result<&[u8]> {
        loop {
            let Some(stream) = &mut self.stream else {
                // Padding may follow the last stream, and gzip ignores it.
                if self.has_begun && input.fill_buf()?.first() != Some(&0x1f) {
                    return Ok(&[]);
                }
                flate2::bufread::GzDecoder::new(&mut input).header().ok_or_else(damaged)?;
                (self.stream, self.has_begun) = (Some(Inflater::new()), true);
                continue;
            };
            let is_fresh = stream.ready.is_empty();
            let chunk = stream.fill(input)?;
            if is_fresh {
                self.sum.update(chunk);
                self.length = self.length.wrapping_add(chunk.len() as u32);
            }
            if !chunk.is_empty() {
                break;
            }
            let mut trailer = [0; 8];
            input.read_exact(&mut trailer)?;
            let found =
                [std::mem::take(&mut self.sum).finalize(), std::mem::take(&mut self.length)];
            self.fails_sum |= trailer != *found.map(u32::to_le_bytes).as_flattened();
            self.stream = None;
        }
        Ok(self.stream.as_ref().map_or(&[], |stream| &stream.window[stream.ready.clone()]))
    }

    pub fn consume(&mut self, count: usize) {
        self.stream.iter_mut().for_each(|stream| stream.consume(count));
    }
}

/// Whether these are the bytes of a whole gzip file, whose sums hold.
pub(in crate::archive) fn is_sound_gzip(mut bytes: &[u8]) -> bool {
    let mut gunzip = Gunzip::default();
    loop {
        match gunzip.fill(&mut bytes).map(<[u8]>::len) {
            Ok(0) => return !gunzip.fails_sum,
            Ok(count) => gunzip.consume(count),
            Err(_) => return false,
        }
    }
}
