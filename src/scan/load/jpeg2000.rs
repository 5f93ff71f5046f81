//! JPEG 2000, in its container or as a bare codestream.

use hayro_jpeg2000::{DecodeSettings, DecoderContext, Image};
use image::metadata::Orientation;

use super::faults::{damaged, unsupported};
use super::picture::Picture;
use super::samples::{Layout, Model};
use super::size::check_size;
use crate::error::Result;

/// The decoder keeps each sample as a float, several times over.
const BYTES_A_SAMPLE: u64 = 14;

pub(super) fn decode(bytes: &[u8]) -> Result<Picture> {
    // Where it is not strict, the decoder leaves blurred or grey whatever is cut off.
    decoded(bytes, true).or_else(|_| {
        let damage = "the JPEG 2000 file is truncated or irregular, so parts may be missing";
        Ok(Picture { damage: Some(damage.into()), ..decoded(bytes, false)? })
    })
}

fn decoded(bytes: &[u8], strict: bool) -> Result<Picture> {
    let image = Image::new(bytes, &DecodeSettings { strict, ..DecodeSettings::default() })
        .map_err(damaged)?;
    let (width, height, colours) =
        (image.width(), image.height(), image.color_space().num_channels());
    let model = match colours {
        1 => Model::Grey,
        3 => Model::Rgb,
        4 => Model::Cmyk,
        _ => return Err(unsupported(format!("JPEG 2000 with {colours} channels"))),
    };
    let samples = usize::from(colours) + usize::from(image.has_alpha());
    check_size(width, height, BYTES_A_SAMPLE * samples as u64)?;
    let mut context = DecoderContext::default();
    let data = image.decode(&mut context).map_err(damaged)?.data_u8().map_err(damaged)?;
    let layout = Layout { width, height, bits: 8, samples, model, inverted: false };
    Ok(Picture::new(layout.to_rgb(&data)?, Orientation::NoTransforms))
}
