//! A tape filmed as it is pulled by hand.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use fastrand::Rng;
use glam::Vec2;
use image::RgbImage;

use super::camera::{Camera, Shot};
use super::tape::Tape;
use super::{between, noise, repetitive};

/// Speeds are in frames of tape for each frame of video.
#[derive(Clone, Copy, Debug)]
pub struct Pull {
    pub speed: f32,
    /// The share by which the speed comes and goes.
    pub surging: f32,
    /// How many frames of video it takes to stop or start. 1 is a snag.
    pub stopping: f32,
    /// For each frame of video, the chance of a pause, of slipping back, and of a snatch that is
    /// too fast to read.
    pub pauses: f32,
    pub slips: f32,
    pub snatches: f32,
    /// The share of the time that the shutter is open.
    pub shutter: f32,
    /// Pixels by which the camera wanders.
    pub shake: f32,
    pub has_finger: bool,
    pub is_backwards: bool,
}

impl Pull {
    pub const STEADY: Self = Self {
        speed: 2.3,
        surging: 0.3,
        stopping: 6.0,
        pauses: 0.0,
        slips: 0.0,
        snatches: 0.0,
        shutter: 0.1,
        shake: 0.0,
        has_finger: false,
        is_backwards: false,
    };

    /// From before the tape comes into view until it has gone.
    pub fn shots(&self, tape: &Tape, camera: &Camera, seed: u64) -> Vec<Shot> {
        let (random, wander) = (&mut Rng::with_seed(seed), seed as u32);
        let (length, reach) = (tape.frames.len() as f32, camera.span() * 0.6);
        let finger = Vec2::new(between(random, 0.1, 0.9), between(random, 0.3, 0.75));
        let (mut frame, mut speed, mut event, mut shots) =
            (-reach, self.speed, (1.0, 0), Vec::new());
        while frame < length + reach {
            let time = shots.len() as f32;
            event = match random.f32() {
                _ if event.1 > 0 => (event.0, event.1 - 1),
                chance if chance < self.pauses => (0.0, random.u8(5..25)),
                chance if chance < self.pauses + self.slips => (-0.6, random.u8(8..18)),
                chance if chance > 1.0 - self.snatches => (6.0, random.u8(6..14)),
                _ => (1.0, 0),
            };
            let wanted =
                event.0 * self.speed * (1.0 + self.surging * noise(wander, time / 18.0, 0.0));
            speed += (wanted - speed) / self.stopping;
            frame += speed;
            let shake = |axis: f32| {
                self.shake
                    * (noise(wander, time / 14.0, axis) + 0.15 * noise(wander, time / 3.0, -axis))
            };
            shots.push(Shot {
                frame: if self.is_backwards { length - frame } else { frame }
                    + shake(3.0) / camera.pitch,
                smear: speed * self.shutter,
                offset: shake(6.0),
                turn: 0.02 + shake(9.0) / 500.0,
                zoom: shake(12.0) / 600.0,
                slant: 0.03,
                bow: 0.5 * noise(wander, time / 40.0, 15.0),
                finger: Some(finger)
                    .filter(|_| self.has_finger && noise(wander, time / 50.0, 18.0) > -0.2),
            });
        }
        shots
    }
}

pub struct Film {
    pub tape: Tape,
    pub camera: Camera,
    pub pull: Pull,
    pub seed: u64,
}

impl Film {
    /// With every trouble that a pull has, each now and then.
    pub fn random(seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let (channels, span) = ([5, 5, 7, 8][random.usize(..4)], between(random, 45.0, 65.0));
        let (camera, paper) = Camera::random(random, span);
        let tape = Tape::new(repetitive(random, channels, 250), channels, paper, seed);
        let mut sometimes = |one_in: u8, most: f32| {
            f32::from(random.u8(..one_in) == 0) * between(random, most / 3.0, most)
        };
        let (pauses, slips, snatches, shake) =
            (sometimes(2, 0.02), sometimes(3, 0.01), sometimes(5, 0.01), sometimes(2, 14.0));
        let pull = Pull {
            speed: between(random, 1.5, 5.0),
            surging: between(random, 0.1, 0.7),
            stopping: [1.0, 3.0, 6.0, 10.0][random.usize(..4)],
            pauses,
            slips,
            snatches,
            shutter: between(random, 0.03, 0.15),
            shake,
            has_finger: random.u8(..4) == 0,
            is_backwards: random.bool(),
        };
        Self { tape, camera, pull, seed }
    }

    pub fn pictures(&self) -> impl Iterator<Item = RgbImage> {
        let shots = self.pull.shots(&self.tape, &self.camera, self.seed);
        (0..).zip(shots).map(|(number, shot)| self.camera.take(&[(&self.tape, shot)], number))
    }

    pub fn save(&self, path: &Path) {
        encode(self.pictures(), path, "-c:v libx264 -preset veryfast -crf 24 -pix_fmt yuv420p");
    }
}

/// At 30 a second, with these options for ffmpeg.
pub fn encode(pictures: impl IntoIterator<Item = RgbImage>, path: &Path, options: &str) {
    let mut pictures = pictures.into_iter().peekable();
    let (width, height) = pictures.peek().unwrap().dimensions();
    let input =
        format!("-v error -f rawvideo -pix_fmt rgb24 -r 30 -s {width}x{height} -i - -threads 1");
    let mut ffmpeg = Command::new("ffmpeg");
    ffmpeg.args(input.split(' ')).args(options.split(' ')).arg(path).stdin(Stdio::piped());
    let mut ffmpeg = ffmpeg.spawn().expect("ffmpeg is on the PATH");
    pictures.for_each(|picture| ffmpeg.stdin.as_ref().unwrap().write_all(&picture).unwrap());
    drop(ffmpeg.stdin.take());
    assert!(ffmpeg.wait().unwrap().success());
}
