//! A tape that was joined from many views, as one straightened strip. Each frame is cut from the
//! view that showed it best.

use glam::Vec2;
use image::{Rgb, RgbImage, imageops};

use crate::medium::{Hole, Piece, Sighting};

/// Frames in one picture of the page. The page's script has the same number.
const TILE: usize = 80;
/// Pixels to a pitch. A full reel has fewer, to keep its page under about 40 MB.
const FINE: u32 = 20;
const COARSE: u32 = 12;
const LONGEST_FINE: usize = 20_000;
/// The steps, in pitches, that are taken for one frame.
const ONE_PITCH: std::ops::Range<f32> = 0.7..1.4;

/// Bit 0 is at the top, and a pitch is left above it and below the last channel.
pub(super) struct Ribbon<'a> {
    piece: &'a Piece,
    pitch: u32,
    /// The side of its channels that the tape mostly runs on to: 1 or -1.
    hand: f32,
    /// Those that are begun, each with how many frames it lacks.
    unfinished: Vec<(Option<RgbImage>, usize)>,
    /// Finished, as `encode` gives them.
    tiles: Vec<Option<String>>,
    encode: fn(&RgbImage) -> Option<String>,
}

fn point(hole: &Hole) -> Vec2 {
    Vec2::new(hole.x, hole.y)
}

/// From one row of holes to the next.
fn across(seen: &Sighting) -> Vec2 {
    let ends = seen.holes.first().zip(seen.holes.last());
    ends.map_or(Vec2::Y, |(low, high)| (point(high) - point(low)) / seen.holes.len() as f32)
}

/// To the next frame, if one view shows both.
fn onwards(piece: &Piece, frame: usize) -> Option<Vec2> {
    let (here, next) = (piece.sightings.get(frame)?, piece.sightings.get(frame + 1)?);
    let step = Vec2::new(next.x - here.x, next.y - here.y);
    let is_next = ONE_PITCH.contains(&(step.length() / here.pitch));
    ((here.origin, here.time) == (next.origin, next.time) && is_next).then_some(step)
}

impl<'a> Ribbon<'a> {
    pub fn new(piece: &'a Piece, encode: fn(&RgbImage) -> Option<String>) -> Self {
        let hand = |frame: usize| {
            Some(across(&piece.sightings[frame]).perp().dot(onwards(piece, frame)?).signum())
        };
        Self {
            piece,
            pitch: if piece.values.len() > LONGEST_FINE { COARSE } else { FINE },
            hand: (0..piece.sightings.len()).filter_map(hand).sum::<f32>().signum(),
            unfinished: piece.values.chunks(TILE).map(|frames| (None, frames.len())).collect(),
            tiles: vec![None; piece.values.len().div_ceil(TILE)],
            encode,
        }
    }

    /// `view` is the picture that the frame's sighting is of.
    pub fn add(&mut self, frame: usize, view: &RgbImage) {
        let (seen, pitch) = (&self.piece.sightings[frame], self.pitch);
        let (Some(origin), across) = (seen.holes.first().map(point), across(seen)) else { return };
        let along =
            onwards(self.piece, frame).or_else(|| onwards(self.piece, frame.checked_sub(1)?));
        let along = along.unwrap_or(across.perp() * self.hand);
        let (tile, lacking) = &mut self.unfinished[frame / TILE];
        let height = (u32::from(self.piece.channels) + 2) * pitch;
        let pixels = tile.get_or_insert_with(|| RgbImage::new(TILE as u32 * pitch, height));
        for (x, y) in (0..height).flat_map(|y| (0..pitch).map(move |x| (x, y))) {
            let steps = (Vec2::new(x as f32, y as f32) + 0.5) / pitch as f32 - Vec2::new(0.5, 1.0);
            let at = origin + along * steps.x + across * steps.y - 0.5;
            let colour = at.is_finite().then(|| imageops::interpolate_bilinear(view, at.x, at.y));
            pixels.put_pixel(
                (frame % TILE) as u32 * pitch + x,
                y,
                colour.flatten().unwrap_or(Rgb([0; 3])),
            );
        }
        *lacking -= 1;
        if *lacking == 0 {
            self.tiles[frame / TILE] = tile.take().and_then(|pixels| (self.encode)(&pixels));
        }
    }

    /// A tile that lacks any of its views is left out, and its frames are drawn.
    pub fn into_tiles(self) -> Vec<Option<String>> {
        self.tiles
    }
}
