//! A picture at every halving of its size. The medium is found in a small copy, and each hole is
//! sampled from the copy in which it is a few pixels wide, so cost does not grow with resolution.

use glam::{Vec2, Vec3A};
use image::RgbImage;
use rayon::prelude::*;

use super::colour::{self, Colour};

const SMALLEST_SIDE: usize = 16;
/// A point is placed to this fraction of a pixel.
const PARTS: u64 = 16;

/// Rows of RGB bytes.
pub(super) struct Level {
    pub width: usize,
    pub height: usize,
    pub bytes: Vec<u8>,
    /// Pixels of the full picture to one of these.
    pub scale: f32,
    to_parts: f32,
    last_part: Vec3A,
}

/// Finest first, and never empty.
pub(super) struct Pyramid(Vec<Level>);

impl Pyramid {
    /// `picture` has at least one pixel.
    pub fn new(picture: RgbImage) -> Self {
        let (width, height) = (picture.width() as usize, picture.height() as usize);
        let full = Level::new(width, height, picture.into_raw(), 1.0);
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
    fn new(width: usize, height: usize, bytes: Vec<u8>, scale: f32) -> Self {
        let last = Vec3A::new(width as f32 - 1.0, height as f32 - 1.0, 0.0);
        Self {
            width,
            height,
            bytes,
            scale,
            to_parts: PARTS as f32 / scale,
            last_part: last * PARTS as f32,
        }
    }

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
        let fine = Vec3A::new(point.x, point.y, 0.0) * self.to_parts - 0.5 * PARTS as f32 + 0.5;
        let fine = fine.max(Vec3A::ZERO).min(self.last_part).as_ivec3();
        let (x, y) = (fine.x as u64, fine.y as u64);
        let first = 3 * ((y / PARTS) as usize * self.width + (x / PARTS) as usize);
        let spread = |pixel: u64| pixel & 0x00ff_00ff | (pixel & 0xff00) << 24;
        let mix = |near: u64, far: u64, part: u64| near * (PARTS - part) + far * part;
        let row = |first: usize| {
            let pair = self.pair(first);
            mix(spread(pair), spread(pair >> 24), x % PARTS)
        };
        let mixed = mix(row(first), row(first + 3 * self.width), y % PARTS);
        let lane = |index: u32| f32::from((mixed >> (16 * index)) as u16);
        colour::from_rgb(Vec3A::new(lane(0), lane(2), lane(1)) * (1.0 / (PARTS * PARTS) as f32))
    }

    /// Two pixels in the low bytes. Past the end they are black, and are given no weight.
    #[inline]
    fn pair(&self, first: usize) -> u64 {
        let rest = self.bytes.get(first..).unwrap_or_default();
        match rest.first_chunk() {
            Some(bytes) => u64::from_le_bytes(*bytes),
            None => rest.iter().rev().fold(0, |pair, &byte| pair << 8 | u64::from(byte)),
        }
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
        Self::new(width, height, bytes, self.scale * 2.0)
    }
}
