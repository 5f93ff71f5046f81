//! The PDF reader unpacks a stream whole, however large it proves. These find the size first.

use std::borrow::Cow;
use std::io::Read;

use flate2::bufread::DeflateDecoder;
use hayro_syntax::Filter;
use hayro_syntax::object::{Array, Dict, Stream};

use crate::error::{Error, Result};
use crate::scan::load::jpeg2000::BYTES_A_SAMPLE;
use crate::scan::load::size::check_size;

/// For all that is not an image: in one stream, and in the file.
const MOST_IN_A_STREAM: usize = 16 << 20;
const MOST_IN_A_FILE: usize = 128 << 20;
/// Four inks of 16 bits.
const MOST_BYTES_A_PIXEL: usize = 8;
/// How far before its data a stream's dictionary is looked at.
const DICTIONARY: usize = 600;

/// How many more bytes the file's structure and page descriptions may unpack to.
pub(super) struct Allowance(usize);

impl Allowance {
    pub fn new() -> Self {
        Self(MOST_IN_A_FILE)
    }

    pub fn spend(&mut self, stream: &Stream) -> Result<()> {
        self.take(|most| unpacked_length(stream, most))
    }

    /// Streams of objects and of cross-references are unpacked as the file is opened, so they are
    /// found here by their keywords.
    pub fn spend_on_structure(&mut self, file: &[u8]) -> Result<()> {
        for at in
            memchr::memmem::find_iter(file, b"stream").filter(|&at| !file[..at].ends_with(b"end"))
        {
            let before = String::from_utf8_lossy(&file[at.saturating_sub(DICTIONARY)..at]);
            let entries = before.rsplit(" obj").next().unwrap_or_default();
            if entries.contains("/ObjStm") || entries.contains("/XRef") {
                let data = file[at + b"stream".len()..].trim_ascii_start();
                let layers = entries.matches("/Fl").count();
                self.take(|most| Ok(inflated(data.into(), layers, most)?.len() * layers.min(1)))?;
            }
        }
        Ok(())
    }

    /// A stream that is refused has cost its time all the same.
    fn take(&mut self, length_within: impl Fn(usize) -> Result<usize>) -> Result<()> {
        let most = self.0.min(MOST_IN_A_STREAM);
        let length = length_within(most);
        self.0 = self.0.saturating_sub(*length.as_ref().unwrap_or(&most));
        length.map(drop)
    }
}

pub(super) fn unpacked_length(stream: &Stream, most: usize) -> Result<usize> {
    let length = unpacked(stream, most)?.len();
    if length > most { Err(too_large(most)) } else { Ok(length) }
}

/// An image's data may state a size of its own, which is the one that is decoded.
pub(super) fn check_image(image: &Stream, width: u32, height: u32) -> Result<()> {
    let data =
        unpacked(image, MOST_BYTES_A_PIXEL * (width as usize + 1) * height as usize + (1 << 20))?;
    let pair_at = |at: usize| {
        let number = |at: usize| Some(u32::from_be_bytes(*data.get(at..)?.first_chunk()?));
        number(at).zip(number(at + 4))
    };
    let own_size = match image.filters().last() {
        Some(Filter::CcittFaxDecode) => fax_columns(image.dict()).map(|columns| (columns, height)),
        // The SIZ marker of ITU-T T.800, annex A.5.1.
        Some(Filter::JpxDecode) => {
            memchr::memmem::find(&data, b"\xff\x4f\xff\x51").and_then(|at| pair_at(at + 8))
        }
        // The page information segment of ITU-T T.88, section 7.4.8, whose height may be left open.
        Some(Filter::Jbig2Decode) if data.get(4) == Some(&48) => pair_at(11)
            .map(|(own_width, own)| (own_width, if own == u32::MAX { height } else { own })),
        _ => None,
    };
    let is_wavelets = image.filters().last() == Some(&Filter::JpxDecode);
    let bytes_a_pixel = if is_wavelets { 3 * BYTES_A_SAMPLE } else { 0 };
    own_size.map_or(Ok(()), |(width, height)| check_size(width, height, bytes_a_pixel))
}

fn fax_columns(entries: &Dict) -> Option<u32> {
    let listed = || entries.get::<Array>(b"DecodeParms")?.filter_iter::<Dict>().last();
    let columns: usize = entries.get::<Dict>(b"DecodeParms").or_else(listed)?.get(b"Columns")?;
    Some(columns.try_into().unwrap_or(u32::MAX))
}

/// As far as its first filters are Flate, which is the one that nearly all files use.
pub(super) fn unpacked<'a>(stream: &Stream<'a>, most: usize) -> Result<Cow<'a, [u8]>> {
    let layers =
        stream.filters().iter().take_while(|&&filter| filter == Filter::FlateDecode).count();
    inflated(stream.raw_data(), layers, most)
}

fn inflated(data: Cow<'_, [u8]>, layers: usize, most: usize) -> Result<Cow<'_, [u8]>> {
    (0..layers).try_fold(data, |data, _| {
        let has_header = data.first_chunk().is_some_and(|&[method, flags]| {
            method & 0xf == 8 && u16::from_be_bytes([method, flags]).is_multiple_of(31)
        });
        let (decoder, mut out) =
            (DeflateDecoder::new(&data[if has_header { 2 } else { 0 }..]), Vec::new());
        // Damage is for the PDF reader to judge.
        let _ = decoder.take(most as u64 + 1).read_to_end(&mut out);
        if out.len() > most { Err(too_large(most)) } else { Ok(out.into()) }
    })
}

fn too_large(most: usize) -> Error {
    Error::new(format!(
        "a part of the PDF unpacks to over {most} bytes, which is more than it can need"
    ))
}
