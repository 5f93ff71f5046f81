//! TIFF: every page, of any depth, with or without a palette.

use std::borrow::Cow;
use std::collections::HashSet;
use std::io::Cursor;

use image::metadata::Orientation;
use tiff::ColorType;
use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::tags::Tag;

use super::samples::{Layout, Model};
use super::size::{check_size, check_total};
use super::{Picture, Visitor, damaged, guarded};
use crate::error::{Error, Result};
use crate::limits::{MOST_MEGAPIXELS, MOST_PICTURES_A_FILE};

type Pages<'a> = Decoder<Cursor<&'a [u8]>>;

const THUMBNAIL: u32 = 1;
/// Four inks and opacity.
const MOST_SAMPLES: u16 = 5;

pub(super) fn each_page(bytes: &[u8], visit: Visitor) -> Result<()> {
    let bytes = with_palettes_as_grey(bytes);
    check_total(&guarded(|| sizes(open(&bytes)?))?)?;
    let mut pages = open(&bytes)?;
    let mut is_first = true;
    loop {
        let kind: Option<u32> = pages.find_tag_unsigned(Tag::NewSubfileType).unwrap_or_default();
        if std::mem::take(&mut is_first) || kind.unwrap_or(0) & THUMBNAIL == 0 {
            visit(guarded(|| page(&mut pages)));
        }
        if !pages.more_images() {
            return Ok(());
        }
        guarded(|| pages.next_image().map_err(damaged))?;
    }
}

fn open(bytes: &[u8]) -> Result<Pages<'_>> {
    let mut limits = Limits::default();
    limits.decoding_buffer_size = MOST_MEGAPIXELS as usize * 8_000_000;
    limits.intermediate_buffer_size = limits.decoding_buffer_size;
    Ok(Decoder::new(Cursor::new(bytes)).map_err(damaged)?.with_limits(limits))
}

/// Of the pages up to the first that is damaged, or to the first too many.
fn sizes(mut pages: Pages) -> Result<Vec<(u32, u32)>> {
    let mut sizes = vec![pages.dimensions().map_err(damaged)?];
    while sizes.len() <= MOST_PICTURES_A_FILE && pages.more_images() && pages.next_image().is_ok() {
        sizes.push(pages.dimensions().map_err(damaged)?);
    }
    Ok(sizes)
}

fn page(pages: &mut Pages) -> Result<Picture> {
    let (width, height) = pages.dimensions().map_err(damaged)?;
    check_size(width, height)?;
    let colour = pages.colortype().map_err(damaged)?;
    if colour.num_samples() > MOST_SAMPLES {
        return Err(Error::new("it has more than five channels; save it as RGB or grey"));
    }
    let (tile_width, tile_height) = pages.chunk_dimensions();
    check_size(tile_width, tile_height.min(height))?;
    let model = match colour {
        ColorType::RGB(_) | ColorType::RGBA(_) => Model::Rgb,
        ColorType::CMYK(_) | ColorType::CMYKA(_) => Model::Cmyk,
        ColorType::YCbCr(_) => Model::YCbCr,
        _ => palette(pages).map_or(Model::Grey, Model::Palette),
    };
    let mut stored = DecodingResult::U8(Vec::new());
    let planes = pages.read_image_to_buffer(&mut stored).map_err(damaged)?.planes;
    let (data, bits) = match stored {
        DecodingResult::U8(data) => (data, colour.bit_depth()),
        DecodingResult::U16(data) if colour.bit_depth() == 16 => {
            (data.iter().map(|level| (level >> 8) as u8).collect(), 8)
        }
        _ => {
            return Err(Error::new(
                "its samples are not 1 to 16-bit integers; save it with 8 or 16 bits",
            ));
        }
    };
    let data = if planes > 1 { interleaved(&data, planes) } else { data };
    let layout = Layout {
        width,
        height,
        bits,
        samples: colour.num_samples().into(),
        model,
        inverted: false,
    };
    let orientation =
        pages.find_tag_unsigned(Tag::Orientation).ok().flatten().and_then(Orientation::from_exif);
    Ok(Picture::new(layout.to_rgb(&data)?, orientation.unwrap_or(Orientation::NoTransforms)))
}

fn interleaved(data: &[u8], planes: usize) -> Vec<u8> {
    let pixels = data.len() / planes;
    (0..pixels * planes).map(|sample| data[sample % planes * pixels + sample / planes]).collect()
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

/// The decoder refuses palette pages. Relabelled as grey, they give up their indices.
fn with_palettes_as_grey(bytes: &[u8]) -> Cow<'_, [u8]> {
    const PHOTOMETRIC: usize = 262;
    const PALETTE: usize = 3;
    const GREY: u8 = 1;
    let is_big_endian = bytes.starts_with(b"MM");
    let number = |at: usize, length: usize| {
        let digits = bytes.get(at..at.checked_add(length)?)?.iter().copied();
        let push = |number: usize, digit: u8| number.wrapping_shl(8) | usize::from(digit);
        Some(if is_big_endian { digits.fold(0, push) } else { digits.rev().fold(0, push) })
    };
    // BigTIFF has wider offsets and counts.
    let (offset, count) = if number(2, 2) == Some(43) { (8, 8) } else { (4, 2) };
    let entry_length = 4 + 2 * offset;
    let (mut relabelled, mut seen) = (Cow::Borrowed(bytes), HashSet::new());
    let mut next = number(offset, offset);
    while let Some(directory) = next.filter(|&at| at != 0 && at < bytes.len() && seen.insert(at))
        && seen.len() <= MOST_PICTURES_A_FILE
    {
        let entries = number(directory, count).unwrap_or(0).min(u16::MAX.into());
        let entry = |index: usize| directory + count + index * entry_length;
        let photometric = (0..entries).map(entry).find(|&at| number(at, 2) == Some(PHOTOMETRIC));
        if let Some(value) =
            photometric.map(|at| at + 4 + offset).filter(|&at| number(at, 2) == Some(PALETTE))
        {
            relabelled.to_mut()[value + usize::from(is_big_endian)] = GREY;
        }
        next = number(entry(entries), offset);
    }
    relabelled
}
