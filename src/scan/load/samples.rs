//! Packed samples, as TIFF and PDF store them, to RGB.

use image::{DynamicImage, RgbImage};

use super::faults::damaged;
use crate::error::Result;

/// What shows through a transparent pixel: a deep blue, unlike any paper.
const GROUND: [u8; 3] = [20, 30, 110];

pub(super) enum Model {
    Grey,
    Rgb,
    YCbCr,
    Cmyk,
    Palette(Vec<[u8; 3]>),
}

impl Model {
    /// To a pixel, without opacity.
    pub fn samples(&self) -> usize {
        match self {
            Self::Grey | Self::Palette(_) => 1,
            Self::Rgb | Self::YCbCr => 3,
            Self::Cmyk => 4,
        }
    }
}

/// Rows start on whole bytes, and wide samples have their high byte first.
pub(super) struct Layout {
    pub width: u32,
    pub height: u32,
    pub bits: u8,
    /// Samples to a pixel. One more than the model needs is opacity.
    pub samples: usize,
    pub model: Model,
    pub inverted: bool,
}

impl Layout {
    pub fn to_rgb(&self, data: &[u8]) -> Result<RgbImage> {
        let row_length = (self.width as usize * self.samples * usize::from(self.bits)).div_ceil(8);
        let needed = self.model.samples();
        if !matches!(self.bits, 1 | 2 | 4 | 8 | 16) || self.samples < needed {
            return Err(damaged(format!(
                "{} samples of {} bits make no known colour",
                self.samples, self.bits
            )));
        }
        if data.len() / row_length.max(1) < self.height as usize {
            return Err(damaged("it has fewer pixels than its size says"));
        }
        let mut picture = RgbImage::new(self.width, self.height);
        for (pixels, row) in picture.rows_mut().zip(data.chunks_exact(row_length.max(1))) {
            for (x, pixel) in pixels.enumerate() {
                let colour = self.colour(row, x * self.samples);
                let has_opacity = self.samples == needed + 1;
                pixel.0 = if has_opacity {
                    over_ground(colour, self.level(row, x * self.samples + needed))
                } else {
                    colour
                };
            }
        }
        Ok(picture)
    }

    fn colour(&self, row: &[u8], first: usize) -> [u8; 3] {
        let level = |sample: usize| self.level(row, first + sample);
        match &self.model {
            Model::Grey => [level(0); 3],
            Model::Rgb => [0, 1, 2].map(level),
            Model::Cmyk => from_inks([0, 1, 2, 3].map(level)),
            Model::Palette(palette) => {
                palette.get(usize::from(self.stored(row, first))).copied().unwrap_or_default()
            }
            // ITU-T T.871, section 7.
            Model::YCbCr => {
                let [y, blue, red] = [0, 1, 2].map(|sample| f32::from(level(sample)));
                let (blue, red) = (blue - 128.0, red - 128.0);
                [y + 1.402 * red, y - 0.344 * blue - 0.714 * red, y + 1.772 * blue]
                    .map(|level| level as u8)
            }
        }
    }

    fn level(&self, row: &[u8], sample: usize) -> u8 {
        let level = self.stored(row, sample) * (u8::MAX / self.mask());
        if self.inverted { !level } else { level }
    }

    fn stored(&self, row: &[u8], sample: usize) -> u8 {
        let (bits, first_bit) = (usize::from(self.bits.min(8)), sample * usize::from(self.bits));
        row[first_bit / 8] >> (8 - bits - first_bit % 8) & self.mask()
    }

    fn mask(&self) -> u8 {
        u8::MAX >> (8 - self.bits.min(8))
    }
}

pub(super) fn from_inks([cyan, magenta, yellow, black]: [u8; 4]) -> [u8; 3] {
    [cyan, magenta, yellow].map(|ink| (u16::from(!ink) * u16::from(!black) / 255) as u8)
}

fn over_ground(colour: [u8; 3], opacity: u8) -> [u8; 3] {
    let mix = |top: u8, under: u8| {
        (u32::from(top) * u32::from(opacity) + u32::from(under) * u32::from(!opacity)) / 255
    };
    [0, 1, 2].map(|channel| mix(colour[channel], GROUND[channel]) as u8)
}

/// Lays a picture with see-through holes on a ground that no paper has.
pub(super) fn opaque(picture: DynamicImage) -> RgbImage {
    if !picture.color().has_alpha() {
        return picture.into_rgb8();
    }
    let (width, height) = (picture.width(), picture.height());
    let mut bytes = picture.into_rgba8().into_raw();
    let count = bytes.len() / 4;
    for pixel in 0..count {
        let colour = [bytes[4 * pixel], bytes[4 * pixel + 1], bytes[4 * pixel + 2]];
        let seen = over_ground(colour, bytes[4 * pixel + 3]);
        bytes[3 * pixel..3 * pixel + 3].copy_from_slice(&seen);
    }
    bytes.truncate(3 * count);
    RgbImage::from_raw(width, height, bytes).unwrap_or_default()
}
