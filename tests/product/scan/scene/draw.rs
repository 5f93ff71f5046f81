//! Takes the photograph.

use glam::{Mat3, Vec2, Vec3, vec2};
use image::codecs::jpeg::JpegEncoder;
use image::{ImageFormat, Rgb, RgbImage, imageops};
use rayon::prelude::*;

use super::paper::lettering;
use super::{Pattern, Scene};

const CAMERA_HEIGHT: f32 = 350.0;

impl Scene {
    /// A JPEG, or a PNG where it is bitonal.
    pub fn file(&self) -> Vec<u8> {
        let (picture, mut file) = (self.picture(), std::io::Cursor::new(Vec::new()));
        match self.is_bitonal {
            true => picture.write_to(&mut file, ImageFormat::Png).unwrap(),
            false => JpegEncoder::new_with_quality(&mut file, self.jpeg_quality)
                .encode_image(&picture)
                .unwrap(),
        }
        file.into_inner()
    }

    pub fn picture(&self) -> RgbImage {
        let (to_picture, pixel) = (self.projection(), 25.4 / self.dpi);
        let project = |matrix: Mat3, point: Vec2| {
            (matrix * point.extend(1.0)).truncate() / (matrix * point.extend(1.0)).z
        };
        let corners = self.papers.iter().flat_map(|paper| {
            let sag = if let super::Form::Tape { bend, .. } = paper.form {
                bend.abs() * paper.size().x.powi(2) / 8.0
            } else {
                0.0
            };
            let reach = paper.size() / 2.0 + self.margin + vec2(0.0, sag);
            [vec2(-1.0, -1.0), vec2(1.0, -1.0), Vec2::ONE, vec2(-1.0, 1.0)]
                .map(|way| project(to_picture, paper.at + way * reach))
        });
        let (low, high) = corners.fold((Vec2::MAX, Vec2::MIN), |(low, high), corner| {
            (low.min(corner), high.max(corner))
        });
        let (size, to_table) = (((high - low) / pixel).ceil(), to_picture.inverse());
        // Print needs finer sampling than a small picture's pixels.
        let offsets: &[Vec2] = if self.dpi < 140.0 {
            &[vec2(0.25, 0.25), vec2(0.75, 0.25), vec2(0.25, 0.75), vec2(0.75, 0.75)]
        } else {
            &[vec2(0.5, 0.5)]
        };
        let mut sharp = RgbImage::new(size.x as u32, size.y as u32);
        sharp.par_chunks_mut(3 * size.x as usize).enumerate().for_each(|(y, row)| {
            for (x, rgb) in row.chunks_mut(3).enumerate() {
                let sample = |offset: &Vec2| {
                    let from_middle = vec2(x as f32, y as f32) + offset - size / 2.0;
                    let straightened = from_middle
                        * (1.0
                            + self.lens * 4.0 * from_middle.length_squared()
                                / size.length_squared());
                    let table = project(to_table, low + (straightened + size / 2.0) * pixel);
                    self.seen(table, pixel) * self.light(from_middle / size)
                };
                let colour = offsets.iter().map(sample).sum::<Vec3>() / offsets.len() as f32;
                rgb.copy_from_slice(&colour.to_array().map(|level| level as u8));
            }
        });
        self.develop(if self.blur > 0.3 { imageops::blur(&sharp, self.blur) } else { sharp })
    }

    fn projection(&self) -> Mat3 {
        let (azimuth, tilt) = (self.tilt.to_angle(), self.tilt.length());
        let tilted = Mat3::from_cols(
            Vec3::new(tilt.cos(), 0.0, tilt.sin() / CAMERA_HEIGHT),
            Vec3::Y,
            Vec3::Z,
        );
        Mat3::from_angle(self.angle + azimuth) * tilted * Mat3::from_angle(-azimuth)
    }

    fn seen(&self, table: Vec2, pixel: f32) -> Vec3 {
        let ground =
            self.second_ground.filter(|_| table.y + 0.15 * table.x > 1.0).unwrap_or(self.ground);
        let mut colour = ground * (1.0 + self.grain * self.mottle(table * vec2(0.04, 0.7)));
        if let Some((pattern, ink)) = self.pattern {
            colour =
                colour.lerp(ink, pattern.ink(Vec2::from_angle(self.seed as f32).rotate(table)));
        }
        for paper in &self.papers {
            let point = paper.local(table);
            let shaded = (paper.depth(paper.local(table - self.shadow.0)) / pixel.max(0.35) + 0.5)
                .clamp(0.0, 1.0);
            colour *= 1.0 - self.shadow.1 * shaded;
            let covered = (paper.depth(point) / pixel + 0.5).clamp(0.0, 1.0);
            if covered > 0.0 {
                colour = colour.lerp(
                    paper.surface(point, pixel) * (1.0 + 0.015 * self.mottle(point * 0.3)),
                    covered,
                );
            }
        }
        for &(middle, half, tint) in &self.films {
            let inside = (half - (table - middle).abs()).min_element();
            colour =
                colour.lerp(colour * tint + 25.0 * tint, (inside / pixel + 0.5).clamp(0.0, 1.0));
        }
        if let Some((middle, radius, strength)) = self.glare {
            let share = strength * (-table.distance_squared(middle) / (radius * radius)).exp();
            colour = colour.lerp(Vec3::splat(255.0), share);
        }
        self.covers.iter().fold(colour, |colour, &(middle, radii, cover)| {
            let inside = (1.0 - ((table - middle) / radii).length()) * radii.min_element();
            colour.lerp(
                cover * (1.0 + 0.03 * self.mottle(table * 0.5)),
                (inside / pixel.max(0.2) + 0.5).clamp(0.0, 1.0),
            )
        })
    }

    /// `share` runs from -0.5 to 0.5 across the picture.
    fn light(&self, share: Vec2) -> f32 {
        let way = Vec2::from_angle(self.seed as f32);
        let hand = (share.dot(way.perp() + 0.4 * way) * 14.0 + 0.5).clamp(0.0, 1.0);
        (1.0 - self.falloff * (share.dot(way) + 0.5).clamp(0.0, 1.0))
            * (1.0 - self.hand_shadow * hand)
    }

    /// Smooth noise from -1 to 1.
    fn mottle(&self, point: Vec2) -> f32 {
        let (cell, part) = (point.floor(), point - point.floor());
        let at = |x: f32, y: f32| {
            let key = ((cell.x + x) as i64 * 7919 + (cell.y + y) as i64 * 104_729) as u64;
            fastrand::Rng::with_seed(key ^ self.seed).f32() * 2.0 - 1.0
        };
        let across = |y: f32| at(0.0, y) + part.x * (at(1.0, y) - at(0.0, y));
        across(0.0) + part.y * (across(1.0) - across(0.0))
    }

    fn develop(&self, mut picture: RgbImage) -> RgbImage {
        let mut random = fastrand::Rng::with_seed(self.seed);
        let mut jitter = || self.noise * 2.0 * (random.f32() + random.f32() + random.f32() - 1.5);
        for Rgb(rgb) in picture.pixels_mut() {
            let (shared, colour) = (jitter(), Vec3::from_array(rgb.map(f32::from)));
            let grey = colour.dot(Vec3::new(0.3, 0.59, 0.11)) + shared;
            *rgb = match (self.is_bitonal, self.is_grey) {
                (true, _) => [if grey > 125.0 { 255 } else { 0 }; 3],
                (_, true) => [grey as u8; 3],
                _ => colour.to_array().map(|level| (level + shared + 0.5 * jitter()) as u8),
            };
        }
        picture
    }
}

impl Pattern {
    fn ink(self, point: Vec2) -> f32 {
        match self {
            Self::CuttingMat => {
                let from_line = (point.rem_euclid(Vec2::splat(10.0)) - 5.0).abs().min_element();
                (2.0 - 7.0 * from_line).clamp(0.0, 1.0)
            }
            Self::PrintedPage => lettering(point, vec2(2.54, 4.23), 1.0),
            Self::Cloth => 0.5 + 0.5 * (point.x * 4.5).sin() * (point.y * 4.5).sin(),
        }
    }
}
