//! The PDF reader unpacks a stream whole, however large it proves. These find the size first.
//! They also find damage, which it passes over.

use std::borrow::Cow;
use std::io::{ErrorKind, Read};
use std::slice;

use flate2::bufread::DeflateDecoder;
use hayro_syntax::Filter;
use hayro_syntax::object::{Array, Dict, Stream};
use miniz_oxide::{MZ_ADLER32_INIT, mz_adler32_oxide};

use crate::error::{Error, Result};
use crate::scan::load::faults::damaged;
use crate::scan::load::size::{MOST_BYTES_A_PIXEL, check_size};

/// For all that is not an image: in one stream, and in the file.
const MOST_IN_A_STREAM: usize = 16 << 20;
const MOST_IN_A_FILE: usize = 128 << 20;
/// For the headers and tables of an image, however small it is.
const MOST_BESIDE_PIXELS: usize = 1 << 20;
/// The type of a JBIG2 page information segment (ITU-T T.88, section 7.4.8).
const PAGE_INFORMATION: u8 = 48;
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
                // It may be encrypted, so nothing is made of its seeming damaged.
                self.take(|most| {
                    let inflate = |data: Cow<[u8]>, _| inflated(&data, most).map(|it| it.0.into());
                    Ok((0..layers).try_fold(data.into(), inflate)?.len() * layers.min(1))
                })?;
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

/// An image's data, unpacked. It may state a size of its own, which is the one that is decoded, so
/// that is checked too.
pub(super) fn image_data<'a>(image: &Stream<'a>, width: u32, height: u32) -> Result<Cow<'a, [u8]>> {
    let data = unpacked(
        image,
        MOST_BYTES_A_PIXEL * (width as usize + 1) * height as usize + MOST_BESIDE_PIXELS,
    )?;
    let pair_at = |at: usize| {
        let number = |at: usize| Some(u32::from_be_bytes(*data.get(at..)?.first_chunk()?));
        number(at).zip(number(at + 4))
    };
    let own_size = match image.filters().last() {
        Some(Filter::CcittFaxDecode) => fax_columns(image.dict()).map(|columns| (columns, height)),
        // Its width and height follow a header of 11 bytes. The height may be left open.
        Some(Filter::Jbig2Decode) if data.get(4) == Some(&PAGE_INFORMATION) => pair_at(11)
            .map(|(own_width, own)| (own_width, if own == u32::MAX { height } else { own })),
        _ => None,
    };
    own_size.map_or(Ok(()), |(width, height)| check_size(width, height, 0))?;
    Ok(data)
}

fn fax_columns(entries: &Dict) -> Option<u32> {
    let listed = || entries.get::<Array>(b"DecodeParms")?.filter_iter::<Dict>().last();
    let columns: usize = entries.get::<Dict>(b"DecodeParms").or_else(listed)?.get(b"Columns")?;
    Some(columns.try_into().unwrap_or(u32::MAX))
}

/// Nearly all files use no others, but for the coding of an image.
pub(super) fn is_unpacked(filter: &Filter) -> bool {
    matches!(filter, Filter::FlateDecode | Filter::Ascii85Decode)
}

/// As far as its first filters are of those kinds.
fn unpacked<'a>(stream: &Stream<'a>, most: usize) -> Result<Cow<'a, [u8]>> {
    let unpack = |data: Cow<'a, [u8]>, filter: Filter| {
        let (data, is_sound) = match filter {
            Filter::FlateDecode => inflated(&data, most)?,
            _ => (from_ascii85(&data), true),
        };
        is_sound
            .then_some(data.into())
            .ok_or_else(|| damaged("a part of the PDF fails its checksum"))
    };
    stream.filters().into_iter().take_while(is_unpacked).try_fold(stream.raw_data(), unpack)
}

/// With whether it is sound (RFC 1950). Some writers leave off the header or the end.
fn inflated(data: &[u8], most: usize) -> Result<(Vec<u8>, bool)> {
    const DEFLATE: u8 = 8;
    let has_header = data.first_chunk().is_some_and(|&[method, flags]| {
        method & 0xf == DEFLATE && u16::from_be_bytes([method, flags]).is_multiple_of(31)
    });
    let (mut decoder, mut out) =
        (DeflateDecoder::new(&data[if has_header { 2 } else { 0 }..]), Vec::new());
    let outcome = decoder.by_ref().take(most as u64 + 1).read_to_end(&mut out);
    if out.len() > most {
        return Err(too_large(most));
    }
    let is_sound = match outcome {
        Ok(_) => (decoder.into_inner().first_chunk().filter(|_| has_header))
            .is_none_or(|sum| u32::from_be_bytes(*sum) == mz_adler32_oxide(MZ_ADLER32_INIT, &out)),
        Err(error) => error.kind() == ErrorKind::UnexpectedEof,
    };
    Ok((out, is_sound))
}

/// ISO 32000-1, section 7.4.3: five digits from `!` to `u` are four bytes, and `z` is four zeros.
fn from_ascii85(text: &[u8]) -> Vec<u8> {
    let text = text.strip_prefix(b"<~").unwrap_or(text).iter().take_while(|&&byte| byte != b'~');
    let spelt = text.flat_map(|byte| if *byte == b'z' { b"!!!!!" } else { slice::from_ref(byte) });
    let digits: Vec<u8> = spelt.copied().filter(|digit| (b'!'..=b'u').contains(digit)).collect();
    let bytes = |group: &[u8]| {
        let padded = group.iter().chain(b"uuuu").take(5);
        let word = padded.fold(0, |word, digit| 85 * word + u64::from(digit - b'!'));
        (word as u32).to_be_bytes().into_iter().take(group.len() - 1)
    };
    digits.chunks(5).flat_map(bytes).collect()
}

fn too_large(most: usize) -> Error {
    Error::new(format!(
        "a part of the PDF unpacks to over {most} bytes, which is more than it can need"
    ))
}
