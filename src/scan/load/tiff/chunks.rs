//! Pages that the decoder cannot put together itself, read strip by strip or tile by tile.

use std::io::Cursor;

use hayro_ccitt::{DecodeSettings, EncodingMode};
use tiff::TiffError;
use tiff::decoder::{ChunkType, Decoder, DecodingResult};
use tiff::tags::Tag;

use crate::error::{Error, Result};
use crate::scan::load::faults::{damaged, unsupported};
use crate::scan::load::jpeg;

// Values of the tag Compression.
pub(super) const HUFFMAN_RUNS: u32 = 2;
const GROUP_3: u32 = 3;
pub(super) const GROUP_4: u32 = 4;
const JPEG: u32 = 7;

pub(super) type Pages<'a> = Decoder<Cursor<&'a [u8]>>;

pub(super) fn fault(error: TiffError) -> Error {
    match error {
        TiffError::UnsupportedError(what) => unsupported(format!("this kind of TIFF ({what})")),
        other => damaged(other),
    }
}

pub(super) fn number(pages: &mut Pages, tag: Tag) -> Option<u32> {
    pages.find_tag_unsigned(tag).ok().flatten()
}

/// Where in the file each chunk of the page lies.
pub(super) fn spans(pages: &mut Pages) -> Result<Vec<std::ops::Range<usize>>> {
    let [starts, lengths] = match pages.get_chunk_type() {
        ChunkType::Strip => [Tag::StripOffsets, Tag::StripByteCounts],
        ChunkType::Tile => [Tag::TileOffsets, Tag::TileByteCounts],
    }
    .map(|tag| pages.get_tag_u64_vec(tag).map_err(fault));
    let span = |(start, length): (u64, u64)| start as usize..start.saturating_add(length) as usize;
    Ok(starts?.into_iter().zip(lengths?).map(span).collect())
}

/// The decoder passes over damage in a page of JPEG.
pub(super) fn jpeg_damage(pages: &mut Pages) -> Result<Option<String>> {
    if number(pages, Tag::Compression) != Some(JPEG) {
        return Ok(None);
    }
    let tables = pages.get_tag_u8_vec(Tag::JPEGTables).unwrap_or_default();
    let (spans, file) = (spans(pages)?, *pages.inner().get_ref());
    Ok(spans.into_iter().find_map(|span| jpeg::damage_in_chunk(&tables, file.get(span)?)))
}

/// Samples of 16 bits are cut to 8.
pub(super) fn as_bytes(stored: DecodingResult) -> Result<Vec<u8>> {
    match stored {
        DecodingResult::U8(data) => Ok(data),
        DecodingResult::U16(data) => Ok(data.iter().map(|level| (level >> 8) as u8).collect()),
        _ => Err(unsupported("a TIFF whose samples are not integers of 1 to 16 bits")),
    }
}

/// A page that has each colour in a plane of its own, as whole pixels.
pub(super) fn from_planes(pages: &mut Pages, planes: usize) -> Result<Vec<u8>> {
    assembled(pages, planes, |pages, chunk| {
        let width = pages.chunk_data_dimensions(chunk as u32).0 as usize;
        Ok((as_bytes(pages.read_chunk(chunk as u32).map_err(fault)?)?, width))
    })
}

/// A page in one of the fax codings (TIFF 6.0, sections 10 and 11), as a grey byte a pixel.
pub(super) fn from_fax(pages: &mut Pages, compression: u32) -> Result<Vec<u8>> {
    const T4_OPTIONS: Tag = Tag::Unknown(292);
    const TWO_DIMENSIONAL: u32 = 1;
    const BLACK_IS_ZERO: u32 = 1;
    let encoding = match (compression, number(pages, T4_OPTIONS).unwrap_or(0) & TWO_DIMENSIONAL) {
        (GROUP_4, _) => EncodingMode::Group4,
        (GROUP_3, TWO_DIMENSIONAL) => EncodingMode::Group3_2D,
        _ => EncodingMode::Group3_1D,
    };
    let first =
        if number(pages, Tag::PhotometricInterpretation) == Some(BLACK_IS_ZERO) { 0 } else { 255 };
    let (spans, file) = (spans(pages)?, *pages.inner().get_ref());
    assembled(pages, 1, |pages, chunk| {
        let settings = DecodeSettings {
            columns: pages.chunk_dimensions().0,
            rows: pages.chunk_data_dimensions(chunk as u32).1,
            end_of_block: compression != HUFFMAN_RUNS,
            end_of_line: compression == GROUP_3,
            rows_are_byte_aligned: compression == HUFFMAN_RUNS,
            encoding,
            strict: true,
            cancel: None,
        };
        let data = spans.get(chunk).and_then(|span| file.get(span.clone()));
        let mut rows = FaxRows { width: settings.columns as usize, first, levels: Vec::new() };
        hayro_ccitt::decode(data.unwrap_or_default(), &mut rows, &settings).map_err(damaged)?;
        Ok((rows.levels, rows.width))
    })
}

struct FaxRows {
    width: usize,
    /// The level that each row begins with.
    first: u8,
    levels: Vec<u8>,
}

impl hayro_ccitt::Decoder for FaxRows {
    fn push_row(&mut self, changes: &[u32]) {
        let (start, mut level) = (self.levels.len(), self.first);
        for end in changes.iter().map(|&change| self.width.min(change as usize)).chain([self.width])
        {
            self.levels.resize(start + end, level);
            level = !level;
        }
    }
}

/// `read` gives a chunk's samples, and how many there are to a row.
fn assembled(
    pages: &mut Pages,
    planes: usize,
    read: impl Fn(&mut Pages, usize) -> Result<(Vec<u8>, usize)>,
) -> Result<Vec<u8>> {
    let wide = |(across, down): (u32, u32)| [across, down].map(|side| side.max(1) as usize);
    let ([width, height], [across, down]) =
        (wide(pages.dimensions().map_err(fault)?), wide(pages.chunk_dimensions()));
    let mut data = vec![0; width * height * planes];
    let tops = (0..planes).flat_map(|plane| (0..height).step_by(down).map(move |top| (plane, top)));
    let corners = tops.flat_map(|at| (0..width).step_by(across).map(move |left| (at, left)));
    for (chunk, ((plane, top), left)) in corners.enumerate() {
        let (samples, row_length) = read(pages, chunk)?;
        let mut rows = samples.chunks_exact(row_length.max(1));
        for y in top..height.min(top + down) {
            let row =
                rows.next().ok_or_else(|| damaged("it has fewer pixels than its size says"))?;
            for (x, &sample) in (left..width).zip(row) {
                data[(y * width + x) * planes + plane] = sample;
            }
        }
    }
    Ok(data)
}
