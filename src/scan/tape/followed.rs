//! The seeds of a picture, each followed unless a track already runs through it.

use std::collections::HashMap;

use glam::Vec2;

use super::follow;
use super::seeds::Seed;
use super::track::Track;
use crate::scan::pyramid::{Level, Pyramid};

/// Woven and perforated things have seeds without end. This many are followed in a copy, and as
/// many again for each megapixel.
const MOST_TRACKS: usize = 150;

/// The feed holes of the tracks so far, by square of the picture, each with its step.
#[derive(Default)]
pub(super) struct Followed(HashMap<[i32; 3], Vec<(Vec2, Vec2)>>);

impl Followed {
    pub fn tracks(
        &mut self,
        pyramid: &Pyramid,
        level: &Level,
        seeds: Vec<Seed>,
        is_free: &dyn Fn(Vec2) -> bool,
    ) -> Vec<Track> {
        let (mut tracks, mut tries) = (Vec::new(), MOST_TRACKS * (1 + level.pixels() / 1_000_000));
        for seed in seeds {
            if tries == 0 || self.has(seed.at, seed.step) || !is_free(seed.at) {
                continue;
            }
            let Some(track) = follow::from_seed(pyramid, seed) else { continue };
            tries -= 1;
            for frame in (0..track.0.len()).filter(|&frame| track.0[frame].disc.is_some()) {
                let (at, step) = (track.0[frame].at, track.step_at(frame, 1));
                self.0.entry(Self::square(at, Self::octave(step))).or_default().push((at, step));
            }
            tracks.push(track);
        }
        tracks
    }

    fn has(&self, point: Vec2, step: Vec2) -> bool {
        let is_same = |(at, other): &(Vec2, Vec2)| {
            at.distance(point) < 0.5 * step.length()
                && other.distance(step).min(other.distance(-step)) < 0.25 * step.length()
        };
        let squares = (-1..=1).flat_map(|change| {
            let [x, y, octave] = Self::square(point, Self::octave(step) + change);
            (0..9).map(move |near| [x + near % 3 - 1, y + near / 3 - 1, octave])
        });
        squares.filter_map(|square| self.0.get(&square)).flatten().any(is_same)
    }

    fn octave(step: Vec2) -> i32 {
        step.length().max(1.0).log2() as i32
    }

    fn square(point: Vec2, octave: i32) -> [i32; 3] {
        let side = 2f32.powi(octave + 1);
        [(point.x / side) as i32, (point.y / side) as i32, octave]
    }
}
