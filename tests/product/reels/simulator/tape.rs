//! A whole tape, drawn flat.

use fastrand::Rng;
use glam::{Vec2, Vec3A, Vec4};

use super::{between, noise};

/// Pixels of the drawing to a pitch.
const FINE: f32 = 12.0;
// In pitches of a tenth of an inch.
const CODE_HOLE: f32 = 0.72;
const FEED_HOLE: f32 = 0.46;
const FEED_FROM_THREE_HOLE_EDGE: f32 = 3.92;

#[derive(Clone, Copy, Debug)]
pub struct Paper {
    pub colour: Vec3A,
    /// The share of the light that its fibres take or add.
    pub grain: f32,
    /// Pitches by which a frame may be punched out of its place.
    pub unevenness: f32,
    /// Stains and pen strokes for each hundred frames.
    pub marks: f32,
    /// Frames from one printed maker's mark to the next.
    pub printed_every: Option<usize>,
}

impl Paper {
    pub const PLAIN: Self = Self {
        colour: Vec3A::new(225.0, 210.0, 170.0),
        grain: 0.05,
        unevenness: 0.04,
        marks: 0.0,
        printed_every: None,
    };
}

pub struct Tape {
    pub frames: Vec<u8>,
    /// Across, in pitches.
    pub breadth: f32,
    /// Colour times cover, and cover, by columns.
    pixels: Vec<[u8; 4]>,
    size: [usize; 2],
}

impl Tape {
    pub fn new(frames: Vec<u8>, channels: u8, paper: Paper, seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let (low, breadth) = match channels {
            5 => (2, 6.875),
            6 | 7 => (3, 8.75),
            _ => (3, 10.0),
        };
        let feed = if channels == 5 {
            breadth - FEED_FROM_THREE_HOLE_EDGE
        } else {
            FEED_FROM_THREE_HOLE_EDGE
        };
        // A clear pixel lies all round.
        let size =
            [(frames.len() as f32 * FINE) as usize + 2, (breadth * FINE).round() as usize + 2];
        let (fibres, stretch) = (random.u32(..), random.u32(..));
        let blots = blots(&mut random, paper, frames.len(), breadth);
        let mut pixels = vec![[0; 4]; size[0] * size[1]];
        for (x, column) in pixels.chunks_mut(size[1]).enumerate().take(size[0] - 1).skip(1) {
            let along = (x as f32 - 0.5) / FINE;
            let (frame, uneven) =
                (along as usize, paper.unevenness * noise(stretch, along.floor() / 5.0, 0.0));
            let near = &blots[blots.partition_point(|blot| blot.at.x < along - 4.0)
                ..blots.partition_point(|blot| blot.at.x < along + 4.0)];
            for (y, pixel) in column.iter_mut().enumerate().take(size[1] - 1).skip(1) {
                let at = Vec2::new(along, (y as f32 - 0.5) / FINE);
                let row = (at.y - feed).round() as i32;
                let bit = row + low - i32::from(row > 0);
                let is_punched =
                    (0..channels.into()).contains(&bit) && frames[frame] >> bit & 1 == 1;
                let hole = if row == 0 {
                    FEED_HOLE
                } else {
                    CODE_HOLE * f32::from(is_punched) - f32::from(!is_punched)
                };
                let from_middle =
                    at.distance(Vec2::new(frame as f32 + 0.5 + uneven, feed + row as f32));
                let cover = ((from_middle - hole / 2.0) * FINE + 0.5).clamp(0.0, 1.0);
                let fibre =
                    noise(fibres, 3.0 * at.x, 4.0 * at.y) + 0.6 * noise(!fibres, 0.8 * at.x, at.y);
                let colour =
                    near.iter().fold(paper.colour * (1.0 + paper.grain * fibre), |colour, blot| {
                        let depth =
                            ((1.0 - at.distance(blot.at) / blot.radius) * 3.0).clamp(0.0, 1.0);
                        colour * Vec3A::ONE.lerp(blot.tint, depth)
                    });
                *pixel = (colour.extend(255.0) * cover).to_array().map(|part| part as u8);
            }
        }
        Self { frames, breadth, pixels, size }
    }

    /// Colour times cover, and cover up to 255. `at` is in pitches from a corner at its start.
    pub fn at(&self, at: Vec2) -> Vec4 {
        let at = at * FINE + 0.5;
        if at.min_element() < 0.0
            || at.x >= (self.size[0] - 1) as f32
            || at.y >= (self.size[1] - 1) as f32
        {
            return Vec4::ZERO;
        }
        let (x, y) = (at.x as usize, at.y as usize);
        let pixel = |x: usize, y: usize| {
            let [red, green, blue, cover] = self.pixels[x * self.size[1] + y];
            Vec4::new(red.into(), green.into(), blue.into(), cover.into())
        };
        let column = |x: usize| pixel(x, y).lerp(pixel(x, y + 1), at.y - y as f32);
        column(x).lerp(column(x + 1), at.x - x as f32)
    }
}

struct Blot {
    at: Vec2,
    radius: f32,
    tint: Vec3A,
}

/// Stains, and strokes made of small blots, in order along the tape.
fn blots(random: &mut Rng, paper: Paper, frames: usize, breadth: f32) -> Vec<Blot> {
    let stroke = |start: Vec2, seed: u32, tint: Vec3A| {
        (0..40).map(move |step| {
            let wander =
                Vec2::new(noise(seed, step as f32 / 5.0, 0.0), noise(seed, step as f32 / 5.0, 9.0));
            Blot { at: start + Vec2::X * step as f32 * 0.12 + wander, radius: 0.14, tint }
        })
    };
    let mut blots = Vec::new();
    for _ in 0..(paper.marks * frames as f32 / 100.0) as usize {
        let at = Vec2::new(between(random, 0.0, frames as f32), between(random, 0.0, breadth));
        match random.bool() {
            true => blots.push(Blot {
                at,
                radius: between(random, 1.0, 3.5),
                tint: Vec3A::new(0.85, 0.78, 0.65),
            }),
            false => blots.extend(stroke(at, random.u32(..), Vec3A::new(0.7, 0.72, 0.92))),
        }
    }
    let printed = paper.printed_every.into_iter().flat_map(|every| (0..frames).step_by(every));
    blots.extend(
        printed.flat_map(|frame| stroke(Vec2::new(frame as f32, 1.5), 7, Vec3A::splat(0.85))),
    );
    blots.sort_by(|a, b| a.at.x.total_cmp(&b.at.x));
    blots
}
