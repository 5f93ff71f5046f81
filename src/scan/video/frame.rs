//! One picture of a video, kept as it was decoded. Only the few that are scanned become RGB.

use glam::Vec2;
use image::RgbImage;

use crate::limits::LONGEST_VIDEO_SIDE;
use crate::scan::colour::Colour;

/// Cells of a thumbnail each way, and samples of a cell each way.
const CELLS: usize = 24;
const SAMPLES: usize = 4;
/// More than noise and compression change the mean of a cell by.
const A_CHANGE: f32 = 10.0;
/// A quarter of the way up the range from 16 to 235.
const DARK: f32 = 70.0;
/// Hue is given more weight than brightness, as shadows leave it alone.
const HUE_WEIGHT: f32 = 1.6;

/// Planar Y′CbCr 4:2:0, of even width and height.
pub(crate) struct Frame {
    pub(super) width: usize,
    pub(super) height: usize,
    pub(super) planes: Vec<u8>,
    /// From the start of the video.
    pub seconds: f32,
}

#[derive(Clone)]
pub(super) struct Thumbnail(Vec<f32>);

impl Thumbnail {
    /// Whether even its brightest part is dark.
    pub fn is_dark(&self) -> bool {
        self.0.iter().all(|&cell| cell < DARK)
    }

    pub fn differs(&self, other: &Self) -> bool {
        self.changes(other).next().is_some()
    }

    /// The middles of the cells that differ, as shares of the picture.
    pub fn changes(&self, other: &Self) -> impl Iterator<Item = Vec2> {
        let changed = (0..CELLS * CELLS).filter(|&at| (self.0[at] - other.0[at]).abs() > A_CHANGE);
        changed.map(|at| (Vec2::new((at % CELLS) as f32, (at / CELLS) as f32) + 0.5) / CELLS as f32)
    }
}

impl Frame {
    /// The inverse of `to_picture`. An odd last row or column is left out.
    pub fn from_picture(picture: &RgbImage, seconds: f32) -> Option<Self> {
        let (full_width, pixels) = (picture.width() as usize, picture.as_raw());
        let (width, height) = (full_width & !1, picture.height() as usize & !1);
        if width.min(height) == 0 || width.max(height) > LONGEST_VIDEO_SIDE {
            return None;
        }
        let mut planes = vec![0; width * height * 3 / 2];
        let (luma, chroma) = planes.split_at_mut(width * height);
        let (blues, reds) = chroma.split_at_mut(width * height / 4);
        for (cell, (blue, red)) in blues.iter_mut().zip(reds).enumerate() {
            let (x, y) = (cell % (width / 2) * 2, cell / (width / 2) * 2);
            let (mut blueness, mut redness) = (0, 0);
            for (x, y) in [(x, y), (x + 1, y), (x, y + 1), (x + 1, y + 1)] {
                let at = 3 * (y * full_width + x);
                let (r, g, b) = (pixels[at] as i32, pixels[at + 1] as i32, pixels[at + 2] as i32);
                luma[y * width + x] = (16 + ((47 * r + 157 * g + 16 * b + 128) >> 8)) as u8;
                blueness += 112 * b - 26 * r - 86 * g;
                redness += 112 * r - 102 * g - 10 * b;
            }
            *blue = (128 + ((blueness + 512) >> 10)) as u8;
            *red = (128 + ((redness + 512) >> 10)) as u8;
        }
        Some(Self { width, height, planes, seconds })
    }

    pub(super) fn size(&self) -> Vec2 {
        Vec2::new(self.width as f32, self.height as f32)
    }

    pub(super) fn contains(&self, point: Vec2) -> bool {
        point.cmpge(Vec2::ZERO).all() && point.cmple(self.size()).all()
    }

    /// The brightness of the nearest pixel. Beyond the border it is the border's.
    #[inline]
    pub(super) fn nearest(&self, point: Vec2) -> f32 {
        let (x, y) =
            ((point.x as usize).min(self.width - 1), (point.y as usize).min(self.height - 1));
        self.planes[y * self.width + x].into()
    }

    /// The brightness between pixels.
    #[inline]
    pub(super) fn brightness(&self, point: Vec2) -> f32 {
        // Just short of the last pixel, so that there is one beyond it.
        let point = (point - 0.5).max(Vec2::ZERO).min(self.size() - 1.001);
        let (x, y) = (point.x as usize, point.y as usize);
        let (right, down) = (point.x - x as f32, point.y - y as f32);
        let row = |first: usize| {
            f32::from(self.planes[first]) * (1.0 - right)
                + f32::from(self.planes[first + 1]) * right
        };
        row(y * self.width + x) * (1.0 - down) + row((y + 1) * self.width + x) * down
    }

    pub(super) fn thumbnail(&self) -> Thumbnail {
        let step = self.size() / (CELLS * SAMPLES) as f32;
        let cell = |cell: usize| {
            let sample = |sample: usize| {
                let x = cell % CELLS * SAMPLES + sample % SAMPLES;
                let y = cell / CELLS * SAMPLES + sample / SAMPLES;
                self.nearest((Vec2::new(x as f32, y as f32) + 0.5) * step)
            };
            (0..SAMPLES * SAMPLES).map(sample).sum::<f32>() / (SAMPLES * SAMPLES) as f32
        };
        Thumbnail((0..CELLS * CELLS).map(cell).collect())
    }

    /// Brightness, then blue and red against it.
    pub(super) fn colour(&self, point: Vec2) -> Colour {
        let (x, y) =
            ((point.x as usize).min(self.width - 1), (point.y as usize).min(self.height - 1));
        let (pixels, at) = (self.width * self.height, y / 2 * (self.width / 2) + x / 2);
        let hue = |plane: usize| HUE_WEIGHT * (f32::from(self.planes[plane + at]) - 128.0);
        Colour::new(self.brightness(point), hue(pixels), hue(pixels + pixels / 4))
    }

    /// By ITU-R BT.709 at studio range, in 256ths. Another matrix only shifts hues, harmlessly.
    pub fn to_picture(&self) -> RgbImage {
        let (luma, chroma) = self.planes.split_at(self.width * self.height);
        let (blue, red) = chroma.split_at(chroma.len() / 2);
        let mut picture = RgbImage::new(self.width as u32, self.height as u32);
        let rows = picture.chunks_exact_mut(3 * self.width).zip(luma.chunks_exact(self.width));
        for (y, (out, luma)) in rows.enumerate() {
            let first = y / 2 * (self.width / 2);
            let hues = blue[first..].iter().zip(&red[first..]);
            for ((out, pair), (&blue, &red)) in
                out.chunks_exact_mut(6).zip(luma.chunks_exact(2)).zip(hues)
            {
                let (blue, red) = (i32::from(blue) - 128, i32::from(red) - 128);
                let hue = [459 * red, -55 * blue - 136 * red, 541 * blue];
                for (at, out) in out.iter_mut().enumerate() {
                    *out = ((298 * (i32::from(pair[at / 3]) - 16) + hue[at % 3] + 128) >> 8)
                        .clamp(0, 255) as u8;
                }
            }
        }
        picture
    }
}
