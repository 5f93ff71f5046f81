//! A tape photographed a length at a time.

use std::f32::consts::PI;

use fastrand::Rng;
use image::codecs::jpeg::JpegEncoder;

use super::camera::{Camera, Shot};
use super::tape::Tape;
use super::{between, repetitive};
use crate::support::Scratch;

#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// In the middle of the picture.
    pub frame: f32,
    pub is_upside_down: bool,
}

pub struct Run {
    pub tape: Tape,
    pub camera: Camera,
    pub steps: Vec<Step>,
    /// How far the tape is from lying the same in each picture, from 0 to 1.
    pub carelessness: f32,
}

impl Run {
    /// Even steps from one end to the other.
    pub fn even(tape: Tape, camera: Camera, overlap: f32) -> Self {
        let steps = steps(&tape, &camera, || overlap);
        Self { tape, camera, steps, carelessness: 0.5 }
    }

    /// With every trouble that a run of pictures has, each now and then.
    pub fn random(seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let (channels, span) = ([5, 5, 7, 8][random.usize(..4)], between(random, 70.0, 110.0));
        let (camera, mut paper) = Camera::random(random, span);
        paper.unevenness *= (seed % 2) as f32;
        let tape = Tape::new(repetitive(random, channels, 450), channels, paper, seed);
        let most = between(random, 16.0, 50.0);
        let mut steps = steps(&tape, &camera, || between(random, 12.0, most));
        for trouble in 0..5 {
            let at = random.usize(1..steps.len() - 1);
            match (trouble, random.u8(..4)) {
                (0, 0) => _ = steps.remove(at),
                (1, 0) => steps.insert(
                    at,
                    Step { frame: steps[at].frame + between(random, -2.0, 2.0), ..steps[at] },
                ),
                (2, 0) => steps.insert(
                    at + 1,
                    Step { frame: steps[at].frame - between(random, 5.0, 30.0), ..steps[at] },
                ),
                (3, 0) => steps[at].is_upside_down = true,
                (4, 0 | 1) => steps.reverse(),
                _ => {}
            }
        }
        Self { tape, camera, steps, carelessness: random.f32() }
    }

    /// Saves the pictures as `FOLDER/1.jpg` and so on, with `strips` steps in each.
    pub fn save(&self, scratch: &Scratch, folder: &str, strips: usize) {
        let random = &mut Rng::with_seed(self.steps.len() as u64);
        for (number, steps) in (1..).zip(self.steps.chunks(strips)) {
            let mut shot = |(row, step): (usize, &Step)| {
                let mut off = |most: f32| self.carelessness * between(random, -most, most);
                let row = (row as f32 + 0.5) / strips as f32 - 0.5;
                let shot = Shot {
                    frame: step.frame,
                    offset: row * self.camera.size[1] as f32 + off(self.camera.pitch),
                    turn: off(0.04) + if step.is_upside_down { PI } else { 0.0 },
                    zoom: off(0.01),
                    slant: off(0.02),
                    bow: off(1.0),
                    ..Shot::default()
                };
                (&self.tape, shot)
            };
            let shots: Vec<_> = steps.iter().enumerate().map(&mut shot).collect();
            let mut jpeg = Vec::new();
            JpegEncoder::new_with_quality(&mut jpeg, 85)
                .encode_image(&self.camera.take(&shots, number))
                .unwrap();
            scratch.write(&format!("{folder}/{number}.jpg"), jpeg);
        }
    }
}

fn steps(tape: &Tape, camera: &Camera, mut overlap: impl FnMut() -> f32) -> Vec<Step> {
    const TABLE_BEYOND_AN_END: f32 = 6.0;
    let last = tape.frames.len() as f32 + TABLE_BEYOND_AN_END - camera.span() / 2.0;
    let next = |&frame: &f32| (frame < last).then(|| (frame + camera.span() - overlap()).min(last));
    let frames = std::iter::successors(Some(camera.span() / 2.0 - TABLE_BEYOND_AN_END), next);
    frames.map(|frame| Step { frame, is_upside_down: false }).collect()
}
