//! TIFF: every page, of any depth, with or without a palette.

mod chunks;
mod directories;

use std::io::Cursor;
use std::ops::Range;

use glam::Vec2;
use image::metadata::Orientation;
use tiff::ColorType;
use tiff::decoder::ifd::Value;
use tiff::decoder::{ChunkType, Decoder, Limits};
use tiff::tags::Tag;

use super::faults::{guarded, unsupported};
use super::picture::{Picture, Visitor};
use super::samples::{Layout, Model};
use super::signatures::{CAMERA_RAW, refusal};
use super::size::{MOST_BYTES_A_PIXEL, check_count, check_size, check_total};
use crate::error::{Error, Result};
use crate::limits::{MOST_MEGAPIXELS, MOST_PICTURES_A_FILE};
use chunks::{GROUP_4, HUFFMAN_RUNS, Pages, fault, number};
use directories::Directories;

// Values of the tags NewSubfileType, FillOrder and PlanarConfiguration.
const THUMBNAIL: u32 = 1;
const LOW_BIT_FIRST: u32 = 2;
const IN_PLANES: u32 = 2;
/// Four inks and opacity.
const MOST_SAMPLES: u16 = 5;

pub(super) fn each_page(bytes: &[u8], visit: Visitor) -> Result<()> {
    let directories = Directories::of(bytes);
    if directories.is_camera_raw() {
        return Err(refusal(CAMERA_RAW));
    }
    let mut bytes = directories.with_palettes_as_grey();
    let survey = guarded(|| Survey::of(open(&bytes)?))?;
    check_count(survey.sizes.len())?;
    check_total(&survey.sizes)?;
    if !survey.low_bit_first.is_empty() {
        reverse_bits(bytes.to_mut(), &survey.low_bit_first);
    }
    let widest = survey.sizes.iter().map(|size| size.0).max().unwrap_or(0);
    let (mut pages, mut before) = (open(&bytes)?, None);
    loop {
        let size = pages.dimensions().map_err(fault)?;
        let kind = number(&mut pages, Tag::NewSubfileType).unwrap_or(0);
        let is_thumbnail = kind & THUMBNAIL != 0 && size.0 < widest;
        let is_level = before.replace(size).is_some_and(|before| is_level(&pages, size, before));
        if !is_thumbnail && !is_level {
            visit(guarded(|| page(&mut pages)));
        }
        if !pages.more_images() {
            return Ok(());
        }
        guarded(|| pages.next_image().map_err(fault))?;
    }
}

/// The spans are in order, and may overlap.
fn reverse_bits(bytes: &mut [u8], spans: &[Range<usize>]) {
    let mut done = 0;
    for span in spans {
        let data = bytes.get_mut(span.start.max(done)..span.end).unwrap_or_default();
        data.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
        done = done.max(span.end);
    }
}

/// Of a tiled pyramid. Not every writer marks those as thumbnails.
fn is_level(pages: &Pages, size: (u32, u32), before: (u32, u32)) -> bool {
    let is_half = size.0.abs_diff(before.0 / 2) <= 1 && size.1.abs_diff(before.1 / 2) <= 1;
    is_half && pages.get_chunk_type() == ChunkType::Tile
}

fn open(bytes: &[u8]) -> Result<Pages<'_>> {
    let mut limits = Limits::default();
    limits.decoding_buffer_size = MOST_MEGAPIXELS as usize * 1_000_000 * MOST_BYTES_A_PIXEL;
    limits.intermediate_buffer_size = limits.decoding_buffer_size;
    Ok(Decoder::new(Cursor::new(bytes)).map_err(fault)?.with_limits(limits))
}

/// Of the pages up to the first that is damaged, or to the first too many.
#[derive(Default)]
struct Survey {
    sizes: Vec<(u32, u32)>,
    /// Data whose bytes are filled from the low bit, as a fax machine sends them. In order.
    low_bit_first: Vec<Range<usize>>,
}

impl Survey {
    fn of(mut pages: Pages) -> Result<Self> {
        let (mut survey, length) = (Self::default(), pages.inner().get_ref().len());
        loop {
            survey.sizes.push(pages.dimensions().map_err(fault)?);
            if number(&mut pages, Tag::FillOrder) == Some(LOW_BIT_FIRST)
                && survey.low_bit_first.len() < length
            {
                survey.low_bit_first.extend(chunks::spans(&mut pages)?);
            }
            let is_last = survey.sizes.len() > MOST_PICTURES_A_FILE || !pages.more_images();
            if is_last || pages.next_image().is_err() {
                survey.low_bit_first.sort_by_key(|span| span.start);
                return Ok(survey);
            }
        }
    }
}

fn page(pages: &mut Pages) -> Result<Picture> {
    let (width, height) = pages.dimensions().map_err(fault)?;
    let colour = pages.colortype().map_err(fault)?;
    if colour.num_samples() > MOST_SAMPLES {
        return Err(Error::new("it has more than five channels; save it as RGB or grey"));
    }
    let (samples, depth) = (usize::from(colour.num_samples()), colour.bit_depth());
    // As stored, cut to 8 bits, and as RGB.
    let bytes_a_pixel = samples as u64 * u64::from(depth / 8 + 1) + 3;
    check_size(width, height, bytes_a_pixel)?;
    let (tile_width, tile_height) = pages.chunk_dimensions();
    check_size(tile_width, tile_height.min(height), bytes_a_pixel)?;
    let is_planar = samples > 1 && number(pages, Tag::PlanarConfiguration) == Some(IN_PLANES);
    if !matches!((depth, is_planar), (8 | 16, _) | (1 | 2 | 4, false)) {
        return Err(unsupported(format!("this kind of TIFF ({depth} bits a sample)")));
    }
    let model = match colour {
        ColorType::RGB(_) | ColorType::RGBA(_) => Model::Rgb,
        ColorType::CMYK(_) | ColorType::CMYKA(_) => Model::Cmyk,
        ColorType::YCbCr(_) => Model::YCbCr,
        _ => palette(pages).map_or(Model::Grey, Model::Palette),
    };
    let (data, bits) = match number(pages, Tag::Compression) {
        Some(fax @ HUFFMAN_RUNS..=GROUP_4) => (chunks::from_fax(pages, fax)?, 8),
        _ if is_planar => (chunks::from_planes(pages, samples)?, 8),
        _ => (chunks::as_bytes(pages.read_image().map_err(fault)?)?, depth.min(8)),
    };
    let pixels = Layout { width, height, bits, samples, model, inverted: false }.to_rgb(&data)?;
    let orientation =
        number(pages, Tag::Orientation).and_then(|code| Orientation::from_exif(code as u8));
    let density = [Tag::XResolution, Tag::YResolution].map(|tag| match pages.find_tag(tag) {
        Ok(Some(Value::Rational(above, below))) => above as f32 / below as f32,
        _ => 0.0,
    });
    let orientation = orientation.unwrap_or(Orientation::NoTransforms);
    Picture { pixels, orientation, damage: chunks::jpeg_damage(pages)? }
        .with_square_pixels(Vec2::from(density))
}

fn palette(pages: &mut Pages) -> Option<Vec<[u8; 3]>> {
    let levels = pages.get_tag_u16_vec(Tag::ColorMap).ok()?;
    let entries = levels.len() / 3;
    Some(
        (0..entries)
            .map(|entry| [0, 1, 2].map(|plane| (levels[plane * entries + entry] >> 8) as u8))
            .collect(),
    )
}
