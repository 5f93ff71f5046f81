//! What was read, drawn on its picture: the grid, the holes, the doubts and the characters.

use std::io::Write;

use glam::Vec2;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::imageops::{self, FilterType::Triangle};
use image::{DynamicImage, ImageEncoder, RgbImage};
use tiny_skia::{Color, FillRule, IntSize, Paint, PathBuilder, Pixmap, Stroke, Transform};

use super::lettering;
use crate::code::{Code, Decoder, Token};
use crate::error::{Error, Result};
use crate::medium::{Kind, Piece, Reading, Sighting};

/// A small picture is enlarged until its characters can be read, within reason.
const LEGIBLE_PITCH: f32 = 18.0;
const MOST_ENLARGED_PIXELS: f32 = 30e6;

const GRID: [u8; 4] = [0, 140, 255, 200];
const HOLE: [u8; 4] = [0, 210, 90, 255];
const DOUBT: [u8; 4] = [255, 30, 140, 255];
const LABEL: [u8; 4] = [0, 0, 0, 190];
// In pitches.
const FEED_DOT: f32 = 0.12;
const PLACE_DOT: f32 = 0.07;
const RING: f32 = 0.42;
const RING_LINE: f32 = 0.09;
const CROSS_LINE: f32 = 0.12;
/// From the outermost hole to the middle of its label.
const LABEL_ABOVE_CARD: f32 = 3.6;
const LABEL_ABOVE_TAPE: f32 = 1.9;

/// Writes a PNG of `picture` with the pieces of `origin` drawn on it.
pub(crate) fn write(
    picture: RgbImage,
    reading: &Reading,
    origin: usize,
    code: Option<&Code>,
    out: &mut dyn Write,
) -> Result<()> {
    let is_here = |piece: &&Piece| piece.origin == Some(origin);
    let pitches = reading
        .pieces
        .iter()
        .filter(is_here)
        .filter_map(|piece| piece.sightings.get(piece.sightings.len() / 2));
    let pitch = pitches.map(|sighting| sighting.pitch).fold(LEGIBLE_PITCH, f32::min).max(1.0);
    let room = (MOST_ENLARGED_PIXELS / (picture.width() as f32 * picture.height() as f32)).sqrt();
    let mut canvas =
        Canvas::new(picture, (LEGIBLE_PITCH / pitch).ceil().min(room.floor()).max(1.0))?;
    let mut decoder = code.map(Decoder::new);
    for piece in &reading.pieces {
        let tokens: Vec<Option<Token>> =
            piece.values.iter().map(|&value| Some(decoder.as_mut()?.decode(value))).collect();
        if is_here(&piece) {
            (0..piece.sightings.len()).for_each(|index| canvas.draw_holes(piece, index));
            tokens
                .into_iter()
                .enumerate()
                .for_each(|(index, token)| canvas.draw_label(piece, index, token));
        }
    }
    let (width, height) = (canvas.pixmap.width(), canvas.pixmap.height());
    let encoder = PngEncoder::new_with_quality(out, CompressionType::Fast, FilterType::Sub);
    encoder
        .write_image(canvas.pixmap.data(), width, height, image::ExtendedColorType::Rgba8)
        .map_err(Error::new)
}

struct Canvas {
    pixmap: Pixmap,
    /// From the picture's pixels to the canvas's.
    zoom: Transform,
}

impl Canvas {
    fn new(picture: RgbImage, zoom: f32) -> Result<Self> {
        let (width, height) = (picture.width() * zoom as u32, picture.height() * zoom as u32);
        let picture =
            if zoom > 1.0 { imageops::resize(&picture, width, height, Triangle) } else { picture };
        let bytes = DynamicImage::ImageRgb8(picture).into_rgba8().into_raw();
        let pixmap = IntSize::from_wh(width, height).and_then(|size| Pixmap::from_vec(bytes, size));
        let pixmap = pixmap.ok_or_else(|| Error::new("the picture is too large to draw on"))?;
        Ok(Self { pixmap, zoom: Transform::from_scale(zoom, zoom) })
    }

    /// A dot at each place and an outline round each hole. A doubt is crossed as well as coloured.
    fn draw_holes(&mut self, piece: &Piece, index: usize) {
        let (sighting, value) = (&piece.sightings[index], piece.values[index]);
        let doubted = piece.doubt_at(index).map_or(0, |doubt| doubt.holes);
        let (along, across) = axes(piece, index);
        let [mut dots, mut holes, mut doubts] = [(); 3].map(|()| PathBuilder::new());
        if piece.kind == Kind::Tape {
            dots.push_circle(sighting.x, sighting.y, FEED_DOT * sighting.pitch);
        }
        for (bit, hole) in sighting.holes.iter().enumerate() {
            let at = Vec2::new(hole.x, hole.y);
            let reach = if piece.kind == Kind::Card {
                (0.4 * along, 0.8 * across)
            } else {
                (0.33 * along, 0.33 * across)
            };
            let corners = [
                at - reach.0 - reach.1,
                at + reach.0 - reach.1,
                at + reach.0 + reach.1,
                at - reach.0 + reach.1,
            ];
            match (value >> bit & 1 == 1, piece.kind) {
                (false, _) => dots.push_circle(at.x, at.y, PLACE_DOT * sighting.pitch),
                (true, Kind::Tape) => holes.push_circle(at.x, at.y, RING * sighting.pitch),
                (true, Kind::Card) => polygon(&mut holes, &corners),
            }
            if doubted >> bit & 1 == 1 {
                polygon(&mut doubts, &[corners[0], corners[2]]);
                polygon(&mut doubts, &[corners[1], corners[3]]);
            }
        }
        self.fill(dots, GRID);
        self.stroke(holes, HOLE, RING_LINE * sighting.pitch);
        self.stroke(doubts, DOUBT, CROSS_LINE * sighting.pitch);
    }

    /// Just off the paper, upright to one who reads along the piece.
    fn draw_label(&mut self, piece: &Piece, index: usize, token: Option<Token>) {
        let Some(sighting) = piece.sightings.get(index) else { return };
        let (along, _) = axes(piece, index);
        let up = -along.perp();
        let above = if piece.kind == Kind::Card { LABEL_ABOVE_CARD } else { LABEL_ABOVE_TAPE };
        let Some(at) = outermost(sighting, up).map(|hole| hole + up * above) else { return };
        let mut plate = PathBuilder::new();
        polygon(
            &mut plate,
            &[(-0.5, -0.7), (0.5, -0.7), (0.5, 0.7), (-0.5, 0.7)]
                .map(|(x, y)| at + along * x + up * y),
        );
        self.fill(plate, if piece.doubt_at(index).is_some() { DOUBT } else { LABEL });
        let (text, ink) = match token {
            Some(Token::Char(glyph)) => (glyph.to_string(), Color::WHITE),
            Some(Token::Blank) | None if piece.values[index] == 0 => return,
            Some(Token::Value(_)) | None => (format!("{:02x}", piece.values[index]), Color::WHITE),
            Some(control) => (
                control.to_string().chars().skip(1).take(2).collect(),
                Color::from_rgba8(150, 200, 255, 255),
            ),
        };
        let size = 1.2f32.min(0.9 / lettering::width(&text, 1.0));
        let baseline =
            at - along * lettering::width(&text, size) / 2.0 - up * lettering::HALF_CAPITAL * size;
        let placed = Transform::from_row(along.x, along.y, -up.x, -up.y, baseline.x, baseline.y);
        lettering::draw(&mut self.pixmap, &text, size, ink, placed.post_concat(self.zoom));
    }

    fn fill(&mut self, path: PathBuilder, colour: [u8; 4]) {
        if let Some(path) = path.finish() {
            self.pixmap.fill_path(&path, &paint(colour), FillRule::Winding, self.zoom, None);
        }
    }

    fn stroke(&mut self, path: PathBuilder, colour: [u8; 4], width: f32) {
        if let Some(path) = path.finish() {
            self.pixmap.stroke_path(
                &path,
                &paint(colour),
                &Stroke { width, ..Stroke::default() },
                self.zoom,
                None,
            );
        }
    }
}

fn paint([red, green, blue, opacity]: [u8; 4]) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, opacity);
    paint
}

fn polygon(path: &mut PathBuilder, corners: &[Vec2]) {
    path.move_to(corners[0].x, corners[0].y);
    corners[1..].iter().for_each(|corner| path.line_to(corner.x, corner.y));
    path.close();
}

/// The way to the next value and the way across the channels, each a pitch long.
fn axes(piece: &Piece, index: usize) -> (Vec2, Vec2) {
    let at =
        |index: usize| piece.sightings.get(index).map(|sighting| Vec2::new(sighting.x, sighting.y));
    let here = &piece.sightings[index];
    let run = at(index + 1)
        .or(at(index))
        .zip(at(index.saturating_sub(1)))
        .map_or(Vec2::X, |(next, last)| next - last);
    let ends = here.holes.first().zip(here.holes.last());
    let across = ends.map_or(run.perp(), |(low, high)| Vec2::new(high.x - low.x, high.y - low.y));
    (run.normalize_or(Vec2::X) * here.pitch, across.normalize_or(Vec2::Y) * here.pitch)
}

fn outermost(sighting: &Sighting, towards: Vec2) -> Option<Vec2> {
    let holes = sighting.holes.iter().map(|hole| Vec2::new(hole.x, hole.y));
    holes.max_by(|a, b| a.dot(towards).total_cmp(&b.dot(towards)))
}
