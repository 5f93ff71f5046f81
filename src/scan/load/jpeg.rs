//! JPEG. The decoder fills in what is missing without a word unless it is told to be strict.

use image::RgbImage;
use image::metadata::Orientation;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::{Picture, check_size, damaged};
use crate::error::{Error, Result};

const START_OF_SCAN: u8 = 0xda;
const END_OF_IMAGE: [u8; 2] = [0xff, 0xd9];

pub(super) fn decode(bytes: &[u8]) -> Result<Picture> {
    let mut header = decoder(bytes, false);
    header.decode_headers().map_err(damaged)?;
    let (width, height) =
        header.info().map_or((0, 0), |info| (info.width.into(), info.height.into()));
    check_size(width, height)?;
    if !has_end(bytes) {
        return Err(Error::new(format!(
            "the JPEG is truncated: it stops after {} bytes with no end mark; copy it again from its source",
            bytes.len()
        )));
    }
    let (pixels, damage) = match decoder(bytes, true).decode() {
        Ok(pixels) => (pixels, None),
        Err(fault) => {
            let damage = format!(
                "the JPEG is damaged ({}), so parts may be shifted",
                fault.to_string().trim()
            );
            (decoder(bytes, false).decode().map_err(damaged)?, Some(damage))
        }
    };
    let pixels = RgbImage::from_raw(width, height, pixels)
        .ok_or_else(|| damaged("its colours are of an unknown kind"))?;
    let orientation = header.exif().and_then(|exif| Orientation::from_exif_chunk(exif));
    Ok(Picture { pixels, orientation: orientation.unwrap_or(Orientation::NoTransforms), damage })
}

fn decoder(bytes: &[u8], strict: bool) -> JpegDecoder<ZCursor<&[u8]>> {
    let options = DecoderOptions::default()
        .set_strict_mode(strict)
        .set_max_width(u16::MAX.into())
        .set_max_height(u16::MAX.into())
        .jpeg_set_out_colorspace(ColorSpace::RGB);
    JpegDecoder::new_with_options(ZCursor::new(bytes), options)
}

/// The segments before the first scan are stepped over, since a thumbnail has an end mark too.
fn has_end(bytes: &[u8]) -> bool {
    let mut rest = bytes.get(2..).unwrap_or_default();
    loop {
        rest = match rest {
            [0xff, START_OF_SCAN, ..] => {
                return rest.windows(2).rev().any(|pair| pair == END_OF_IMAGE);
            }
            [0xff, 0xc0..=0xfe, high, low, ..] => {
                rest.get(2 + usize::from(u16::from_be_bytes([*high, *low]))..).unwrap_or_default()
            }
            [_, after @ ..] => after,
            [] => return false,
        };
    }
}
