//! A table, a lamp and a camera.

use fastrand::Rng;
use glam::{Vec2, Vec3A, Vec4};
use image::RgbImage;

use super::tape::{Paper, Tape};
use super::{between, hash, noise};

const SKIN: Vec3A = Vec3A::new(200.0, 145.0, 120.0);

pub struct Camera {
    pub size: [u32; 2],
    /// Pixels to a pitch.
    pub pitch: f32,
    /// The table, lit.
    table: RgbImage,
    /// How much darker the left of the picture is than the right.
    shading: f32,
    pub noise: f32,
}

/// How a tape lies in one picture.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shot {
    /// The frame in the middle of the picture, and how far it moves while the shutter is open.
    pub frame: f32,
    pub smear: f32,
    /// Pixels down from the middle, and radians.
    pub offset: f32,
    pub turn: f32,
    /// Shares by which it is nearer, and by which its right end is nearer than its middle.
    pub zoom: f32,
    pub slant: f32,
    /// Pitches by which its ends lie off the straight.
    pub bow: f32,
    /// The tip of a finger that comes from below, as shares of the picture.
    pub finger: Option<Vec2>,
}

impl Camera {
    pub fn new(size: [u32; 2], pitch: f32, ground: Vec3A, streaks: f32, shading: f32) -> Self {
        let table = RgbImage::from_fn(size[0], size[1], |x, y| {
            let streak = 1.0 + streaks * noise(5, x as f32 / 90.0, y as f32 / 4.0);
            image::Rgb((ground * streak).to_array().map(|part| part as u8))
        });
        Self { size, pitch, table, shading, noise: 2.0 }
    }

    pub fn plain(size: [u32; 2], pitch: f32) -> Self {
        Self::new(size, pitch, Vec3A::splat(30.0), 0.0, 0.2)
    }

    /// A camera that shows so many frames, and paper that stands out from its table.
    pub fn random(random: &mut Rng, frames: f32) -> (Self, Paper) {
        let (ground, streaks, colours) = match random.u8(..3) {
            0 => ([28.0, 28.0, 30.0], 0.05, [[230.0, 225.0, 215.0], [160.0, 195.0, 220.0]]),
            1 => ([95.0, 58.0, 32.0], 0.3, [[225.0, 205.0, 160.0], [230.0, 170.0, 190.0]]),
            _ => ([235.0, 238.0, 235.0], 0.0, [[70.0, 95.0, 70.0], [60.0, 60.0, 62.0]]),
        };
        let pitch = between(random, 9.0, 14.0);
        let size = [frames, 21.0].map(|pitches| (pitches * pitch) as u32 & !1);
        let paper = Paper {
            colour: colours[random.usize(..2)].into(),
            grain: [0.0, 0.015, 0.03, 0.06][random.usize(..4)],
            marks: [0.0, 0.0, 1.0, 4.0][random.usize(..4)],
            printed_every: (random.u8(..5) == 0).then(|| random.usize(25..70)),
            ..Paper::PLAIN
        };
        (Self::new(size, pitch, ground.into(), streaks, between(random, 0.0, 0.35)), paper)
    }

    /// How many frames a picture shows.
    pub fn span(&self) -> f32 {
        self.size[0] as f32 / self.pitch
    }

    /// `seed` is for the sensor's noise.
    pub fn take(&self, shots: &[(&Tape, Shot)], seed: u32) -> RgbImage {
        let (mut picture, size) =
            (self.table.clone(), Vec2::new(self.size[0] as f32, self.size[1] as f32));
        let ways: Vec<Vec2> = shots.iter().map(|(_, shot)| Vec2::from_angle(-shot.turn)).collect();
        for (x, y, pixel) in picture.enumerate_pixels_mut() {
            let point = Vec2::new(x as f32 + 0.5, y as f32 + 0.5);
            let mut colour = Vec3A::new(pixel[0].into(), pixel[1].into(), pixel[2].into());
            for ((tape, shot), way) in shots.iter().zip(&ways) {
                let flat = way.rotate(point - size / 2.0 - Vec2::Y * shot.offset);
                let side = 2.0 * flat.x / size.x;
                let on_tape = flat / (self.pitch * (1.0 + shot.zoom) * (1.0 + shot.slant * side))
                    + Vec2::new(shot.frame, tape.breadth / 2.0 + shot.bow * side * side);
                if (-0.2..tape.breadth + 0.2).contains(&on_tape.y) {
                    let moments = 1 + (shot.smear.abs() * 8.0).min(23.0) as usize;
                    let at = |moment: usize| {
                        tape.at(on_tape
                            + Vec2::X * shot.smear * ((moment as f32 + 0.5) / moments as f32 - 0.5))
                    };
                    let seen = (0..moments).map(at).sum::<Vec4>() / moments as f32;
                    colour = colour * (1.0 - seen.w / 255.0) + Vec3A::from_vec4(seen);
                }
                if let Some(tip) = shot.finger.map(|tip| tip * size) {
                    let from_bone =
                        point.distance(Vec2::new(tip.x, point.y.max(tip.y))) / self.pitch;
                    colour = colour.lerp(
                        SKIN * (1.0 - 0.02 * from_bone * from_bone),
                        ((3.2 - from_bone) * 4.0).clamp(0.0, 1.0),
                    );
                }
            }
            let light = 1.0 - self.shading * (1.0 - point.x / size.x);
            let colour = colour * light + 1.7 * self.noise * hash(seed, x as i32, y as i32);
            pixel.0 = [colour.x as u8, colour.y as u8, colour.z as u8];
        }
        picture
    }
}
