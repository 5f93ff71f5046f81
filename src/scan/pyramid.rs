//! A picture at every halving of its size. The medium is found in a small copy, and each hole is
//! sampled from the copy in which it is a few pixels wide, so cost does not grow with resolution.

use glam::{Vec2, Vec3A};
use image::RgbImage;
use rayon::prelude::*;

use super::colour::{self, Colour};

const SMALLEST_SIDE: usize = 16;

/// Rows of RGB bytes.
pub(super) struct Level {
    pub width: usize,
    pub height: usize,
    pub bytes: Vec<u8>,
    /// Pixels of the full picture to one of these.
    pub scale: f32,
}

/// Finest first, and never empty.
pub(super) struct Pyramid(Vec<Level>);

impl Pyramid {
    /// `picture` has at least one pixel.
    pub fn new(picture: RgbImage) -> Self {
        let (width, height) = (picture.width() as usize, picture.height() as usize);
        let full = Level { width, height, bytes: picture.into_raw(), scale: 1.0 };
        let halved = |level: &Level| {
            (level.width.min(level.height) >= 2 * SMALLEST_SIDE).then(|| level.halved())
        };
        Self(std::iter::successors(Some(full), halved).collect())
    }

    pub fn levels(&self) -> &[Level] {
        &self.0
    }

    pub fn size(&self) -> Vec2 {
        Vec2::new(self.0[0].width as f32, self.0[0].height as f32)
    }

    pub fn contains(&self, point: Vec2) -> bool {
        point.cmpge(Vec2::ZERO).all() && point.cmple(self.size()).all()
    }

    /// The smallest copy in which a length of the full picture still spans `pixels`.
    pub fn showing(&self, length: f32, pixels: f32) -> &Level {
        self.0.iter().rev().find(|level| length / level.scale >= pixels).unwrap_or(&self.0[0])
    }

    /// The largest copy of at most `pixels`, or else the smallest.
    pub fn within(&self, pixels: usize) -> &Level {
        self.0.iter().find(|level| level.pixels() <= pixels).unwrap_or(&self.0[self.0.len() - 1])
    }
}

impl Level {
    pub fn pixels(&self) -> usize {
        self.width * self.height
    }

    pub fn row(&self, y: usize) -> &[u8] {
        &self.bytes[3 * y * self.width..3 * (y + 1) * self.width]
    }

    #[inline]
    pub fn pixel(&self, x: usize, y: usize) -> Colour {
        colour::from_rgb(self.rgb(x, y))
    }

    /// The colour at a point of the full picture. Beyond the border it is the border's.
    #[inline(never)]
    pub fn at(&self, point: Vec2) -> Colour {
        // Fixed point, with the three channels side by side in one integer.
        const PARTS: u32 = 64;
        const LANE: u32 = 21;
        let fine = (point * self.scale.recip() - 0.5) * PARTS as f32;
        let (x, y) = (fine.x as u32, fine.y as u32);
        let (left, top) = (
            ((x / PARTS) as usize).min(self.width - 1),
            ((y / PARTS) as usize).min(self.height - 1),
        );
        let first = 3 * (top * self.width + left);
        let right = if left + 1 < self.width { 3 } else { 0 };
        let below = if top + 1 < self.height { 3 * self.width } else { 0 };
        let lanes = |at: usize| {
            let rgb = &self.bytes[at..at + 3];
            u64::from(rgb[0]) | u64::from(rgb[1]) << LANE | u64::from(rgb[2]) << (2 * LANE)
        };
        let mix = |near: u64, far: u64, part: u32| {
            near * u64::from(PARTS - part % PARTS) + far * u64::from(part % PARTS)
        };
        let row = |at: usize| mix(lanes(at), lanes(at + right), x);
        let mixed = mix(row(first), row(first + below), y);
        let channel = |index: u32| (mixed >> (index * LANE) & ((1 << LANE) - 1)) as i32 as f32;
        colour::from_rgb(
            Vec3A::new(channel(0), channel(1), channel(2)) * (1.0 / (PARTS * PARTS) as f32),
        )
    }

    #[inline]
    fn rgb(&self, x: usize, y: usize) -> Vec3A {
        let first = 3 * (y * self.width + x);
        let rgb = &self.bytes[first..first + 3];
        Vec3A::new(rgb[0].into(), rgb[1].into(), rgb[2].into())
    }

    fn halved(&self) -> Self {
        let (width, height) = (self.width / 2, self.height / 2);
        let mut bytes = vec![0; 3 * width * height];
        let rows = bytes.par_chunks_mut(3 * width).enumerate().with_min_len(32);
        rows.for_each_init(Vec::new, |means: &mut Vec<u8>, (y, row)| {
            // Averaging every pixel with the next, and then keeping every other one, vectorises.
            let (upper, lower) = (self.row(2 * y), self.row(2 * y + 1));
            let pairs = upper.iter().zip(&upper[3..]).zip(lower.iter().zip(&lower[3..]));
            means.clear();
            means.extend(pairs.map(|((&a, &b), (&c, &d))| {
                ((u16::from(a) + u16::from(b) + u16::from(c) + u16::from(d) + 2) / 4) as u8
            }));
            means.extend([0; 3]);
            for (pixel, pair) in row.chunks_exact_mut(3).zip(means.chunks_exact(6)) {
                pixel.copy_from_slice(&pair[..3]);
            }
        });
        Self { width, height, bytes, scale: self.scale * 2.0 }
    }
}
