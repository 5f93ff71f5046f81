//! JPEG. The decoder fills in what is missing without a word, so the file is checked beside it.

mod huffman;
mod segments;
mod soundness;

use glam::Vec2;
use image::RgbImage;
use image::codecs::jpeg::JpegEncoder;
use image::metadata::Orientation;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::faults::{damaged, guarded, unsupported};
use super::picture::Picture;
use super::samples::{Layout, Model};
use super::size::check_size;
use crate::error::{Error, Result};
use segments::{
    ARITHMETIC_FRAME, END_OF_IMAGE, EXIF, HUFFMAN_TABLES, JFIF, LOSSLESS_FRAME, PROGRESSIVE_FRAME,
    START_OF_SCAN, Segment, segments,
};

pub(super) fn decode(bytes: &[u8]) -> Result<Picture> {
    let parts = segments(bytes);
    let after = |marker: u8, name: &[u8]| {
        let named = parts.iter().filter(|part| part.marker == marker);
        named.filter_map(|part| part.body.strip_prefix(name)).next()
    };
    let orientation = after(EXIF, b"Exif\0\0").and_then(Orientation::from_exif_chunk);
    let density = match after(JFIF, b"JFIF\0") {
        Some(&[_, _, _, x1, x0, y1, y0, ..]) => {
            [[x1, x0], [y1, y0]].map(|bytes| f32::from(u16::from_be_bytes(bytes))).into()
        }
        _ => Vec2::ONE,
    };
    Picture { orientation: orientation.unwrap_or(Orientation::NoTransforms), ..as_stored(bytes)? }
        .with_square_pixels(density)
}

/// With no heed to how the file says that it is to be shown.
pub(super) fn as_stored(bytes: &[u8]) -> Result<Picture> {
    let parts = segments(bytes);
    let Header { width, height, components, is_progressive } = Header::of(&parts)?;
    let scans = parts.iter().filter(|part| part.marker == START_OF_SCAN).count();
    // With several scans, all the coefficients are kept until the last.
    check_size(width, height, if scans > 1 { 5 + 2 * components } else { 3 })?;
    if parts.last().is_none_or(|last| last.marker != END_OF_IMAGE) {
        return Err(Error::new(format!(
            "the JPEG is truncated: it stops after {} bytes with no end mark; copy it again from its source",
            bytes.len()
        )));
    }
    if !parts.iter().any(|part| part.marker == HUFFMAN_TABLES) {
        return as_stored(&[b"\xff\xd8", &usual_tables()?[..], &bytes[2..]].concat());
    }
    let decode = || match scans > 1 && !is_progressive {
        true => colour_by_colour(bytes, width, height),
        false => pixels(bytes, width, height),
    };
    let (pixels, damage) = rayon::join(|| guarded(decode), || damage(&parts));
    Ok(Picture { pixels: pixels?, orientation: Orientation::NoTransforms, damage })
}

/// Of a strip or tile of a TIFF, which may keep the `tables` for all of them apart.
pub(super) fn damage_in_chunk(tables: &[u8], chunk: &[u8]) -> Option<String> {
    let parts = [segments(tables), segments(chunk)].concat();
    parts.iter().any(|part| part.marker == HUFFMAN_TABLES).then(|| damage(&parts))?
}

fn damage(parts: &[Segment]) -> Option<String> {
    let fault = soundness::fault(parts)?;
    Some(format!("the JPEG is damaged ({fault}), so parts may be shifted"))
}

struct Header {
    width: u32,
    height: u32,
    components: u64,
    is_progressive: bool,
}

impl Header {
    fn of(parts: &[Segment]) -> Result<Self> {
        match parts.iter().find(|part| part.is_frame()).map(|part| (part.marker, part.body)) {
            Some((ARITHMETIC_FRAME.., _)) => Err(unsupported("JPEG with arithmetic coding")),
            Some((LOSSLESS_FRAME.., _)) => Err(unsupported("lossless or hierarchical JPEG")),
            Some((_, [12, ..])) => Err(unsupported("JPEG of 12 bits")),
            Some((marker, &[_, y1, y0, x1, x0, components, ..])) => Ok(Self {
                width: u16::from_be_bytes([x1, x0]).into(),
                height: u16::from_be_bytes([y1, y0]).into(),
                components: components.into(),
                is_progressive: marker == PROGRESSIVE_FRAME,
            }),
            _ => Err(damaged("the JPEG has no frame header")),
        }
    }
}

/// Webcams leave out the Huffman tables of ITU-T T.81, annex K.3. The encoder writes just those.
fn usual_tables() -> Result<Vec<u8>> {
    let mut file = Vec::new();
    JpegEncoder::new(&mut file).encode_image(&RgbImage::new(1, 1)).map_err(damaged)?;
    let tables = segments(&file).into_iter().filter(|part| part.marker == HUFFMAN_TABLES);
    Ok(tables.flat_map(Segment::to_bytes).collect())
}

fn pixels(bytes: &[u8], width: u32, height: u32) -> Result<RgbImage> {
    let options = DecoderOptions::default()
        .set_strict_mode(false)
        .set_max_width(u16::MAX.into())
        .set_max_height(u16::MAX.into())
        .jpeg_set_out_colorspace(ColorSpace::RGB);
    let data =
        JpegDecoder::new_with_options(ZCursor::new(bytes), options).decode().map_err(damaged)?;
    RgbImage::from_raw(width, height, data).ok_or_else(|| unsupported("this JPEG's kind of colour"))
}

/// The faster decoder garbles a picture that has a scan for each colour.
fn colour_by_colour(bytes: &[u8], width: u32, height: u32) -> Result<RgbImage> {
    let data = jpeg_decoder::Decoder::new(bytes).decode().map_err(damaged)?;
    let samples = data.len() / (width as usize * height as usize);
    let model = match samples {
        3 => Model::Rgb,
        4 => Model::Cmyk,
        _ => Model::Grey,
    };
    Layout { width, height, bits: 8, samples, model, inverted: false }.to_rgb(&data)
}
