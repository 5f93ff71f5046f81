//! Simulated strips and cards, as functions of a point in millimetres. The dimensions are the
//! manufacturers' and are written out again here, so that the scanner is not its own witness.

use std::sync::LazyLock;

use ab_glyph::{Font, FontRef};
use glam::{Vec2, Vec3, vec2};

const PITCH: f32 = 2.54;
const CARD: Vec2 = vec2(187.325, 82.55);
const COLUMN: f32 = 2.2098;
const ROW: f32 = 6.35;

#[derive(Clone)]
pub enum Form {
    Tape {
        channels: u8,
        /// One over the radius of its curve on the table.
        bend: f32,
        /// How much its pitch swells and shrinks as it curls towards the camera.
        curl: f32,
        /// How far its ends are torn to a V.
        vee: f32,
        /// Frames whose feed holes are torn into one slit.
        torn: std::ops::Range<usize>,
    },
    Card {
        /// -1 for the top left corner, 1 for the right and 0 for neither.
        cut: f32,
        radius: f32,
        /// How black its digits are, and how bold.
        print: f32,
        weight: f32,
        has_bars: bool,
    },
}

#[derive(Clone)]
pub struct Paper {
    pub form: Form,
    pub values: Vec<u16>,
    pub colour: Vec3,
    /// Its middle on the table.
    pub at: Vec2,
    pub is_face_down: bool,
    /// Each a middle and a radius.
    pub stains: Vec<(Vec2, f32)>,
    /// A pen line through these points.
    pub scrawl: Vec<Vec2>,
    pub ink: Vec3,
    /// How strongly its maker has printed on it: lettering on tape, and a form on a card.
    pub overprint: f32,
    /// The share of the code holes in which a chad still hangs, and how much of each it fills.
    pub chads: (f32, f32),
}

impl Paper {
    pub fn size(&self) -> Vec2 {
        match self.form {
            Form::Tape { channels, .. } => vec2(
                self.values.len() as f32 * PITCH,
                [17.46, 22.23, 22.23, 25.4][usize::from(channels) - 5],
            ),
            Form::Card { .. } => CARD,
        }
    }

    /// From the table to the paper's own top left corner.
    pub fn local(&self, table: Vec2) -> Vec2 {
        let mut point = table - self.at;
        if let Form::Tape { bend, curl, .. } = self.form {
            if bend.abs() > 1e-5 {
                let (across, along) = (1.0 - point.y * bend, point.x * bend);
                point = vec2(along.atan2(across) / bend, (1.0 - across.hypot(along)) / bend);
            }
            point.x += curl * 25.0 * (point.x / 25.0).sin();
        }
        point * vec2(if self.is_face_down { -1.0 } else { 1.0 }, 1.0) + self.size() / 2.0
    }

    /// How far inside the paper a point is: negative in a hole or beyond the edge.
    pub fn depth(&self, point: Vec2) -> f32 {
        let size = self.size();
        let within = point.min(size - point);
        if within.min_element() < -8.0 {
            return -8.0;
        }
        match &self.form {
            Form::Tape { channels, vee, torn, .. } => {
                let (feed, low) = if *channels == 5 { (7.5, 2) } else { (9.96, 3) };
                let frame = ((point.x / PITCH) as usize).min(self.values.len() - 1);
                let channel = ((point.y - feed) / PITCH).round() as i32;
                let offset =
                    point - vec2((frame as f32 + 0.5) * PITCH, feed + channel as f32 * PITCH);
                let bit = channel + low - i32::from(channel > 0);
                let hole = match channel {
                    0 if torn.contains(&frame) => offset.y.abs() - 0.5,
                    0 => offset.length() - 0.585,
                    _ if (0..i32::from(*channels)).contains(&bit)
                        && self.values[frame] >> bit & 1 == 1 =>
                    {
                        (offset.length() - 0.915).max(self.chad(
                            frame * 12 + bit as usize,
                            offset,
                            0.915,
                        ))
                    }
                    _ => 1.0,
                };
                let slope = (2.0 * point.y / size.y - 1.0).abs();
                hole.min(within.y)
                    .min(point.x - vee * slope)
                    .min(size.x - point.x - vee * (1.0 - slope))
            }
            Form::Card { cut, radius, .. } => {
                let (column, row, offset) = place(point);
                let is_punched = self.values[column] >> (11 - row) & 1 == 1;
                let hole = if is_punched {
                    (offset.abs() - vec2(0.7, 1.59)).max_element().max(self.chad(
                        column * 12 + row,
                        offset,
                        1.59,
                    ))
                } else {
                    1.0
                };
                let rounded = radius - (Vec2::splat(*radius) - within).max(Vec2::ZERO).length();
                let from_cut = if *cut < 0.0 { point.x } else { size.x - point.x };
                let corner = if *cut == 0.0 { 1.0 } else { 0.866 * from_cut + 0.5 * point.y - 5.0 };
                hole.min(within.min_element()).min(corner).min(if *radius > 0.0 {
                    rounded
                } else {
                    1.0
                })
            }
        }
    }

    /// How far inside a hole's hanging chad a point is.
    fn chad(&self, hole: usize, offset: Vec2, reach: f32) -> f32 {
        let has_chad = fastrand::Rng::with_seed(hole as u64).f32() < self.chads.0;
        if has_chad { offset.y - reach * (1.0 - 2.0 * self.chads.1) } else { -1.0 }
    }

    fn overprinted(&self, point: Vec2) -> f32 {
        match self.form {
            Form::Tape { .. } if (9.0..15.0).contains(&point.y) && point.x % 60.0 < 38.0 => {
                lettering(point - vec2(0.0, 9.0), vec2(3.7, 6.0), 1.7)
            }
            Form::Tape { .. } => 0.0,
            Form::Card { .. } => match point.y {
                ..3.5 => lettering(point, vec2(COLUMN, 3.5), 0.9),
                8.0..15.0 => lettering(point - vec2(0.0, 8.0), vec2(1.9, 3.5), 0.8),
                31.0..39.0 => 0.35,
                _ => f32::from(point.x % 23.0 < 0.4 || point.y % 17.0 < 0.4),
            },
        }
    }

    /// `pixel` is the size of one in millimetres.
    pub fn surface(&self, point: Vec2, pixel: f32) -> Vec3 {
        let mut colour = self.colour;
        for (middle, radius) in &self.stains {
            let strength = ((radius - point.distance(*middle)) / 4.0 + 0.5).clamp(0.0, 1.0);
            colour *= Vec3::ONE
                .lerp(Vec3::new(0.72, 0.58, 0.4), strength * strength * (3.0 - 2.0 * strength));
        }
        if let Form::Card { print, weight, has_bars, .. } = self.form
            && !self.is_face_down
        {
            let (column, row, offset) = place(point);
            let digit = if row >= 2 { digit_ink(row - 2, offset, weight) } else { 0.0 };
            let is_bar = has_bars
                && column % 2 == 0
                && offset.x.abs() < 0.55
                && (point.y - CARD.y + 2.0).abs() < 1.6;
            let is_rule = has_bars && column % 10 == 9 && (offset.x - 1.05).abs() < 0.12;
            colour =
                colour.lerp(Vec3::splat(20.0), print * if is_bar || is_rule { 1.0 } else { digit });
        }
        if !self.is_face_down && self.overprint > 0.0 {
            colour = colour.lerp(self.ink, self.overprint * self.overprinted(point));
        }
        let from_line = |ends: &[Vec2]| {
            let share = ((point - ends[0]).dot(ends[1] - ends[0])
                / ends[0].distance_squared(ends[1]))
            .clamp(0.0, 1.0);
            point.distance(ends[0].lerp(ends[1], share))
        };
        let from_pen = self.scrawl.windows(2).map(from_line).fold(9.0, f32::min);
        colour.lerp(self.ink, ((0.4 - from_pen) / pixel + 0.5).clamp(0.0, 0.92))
    }
}

/// The nearest column and row of a card, and the way from there.
fn place(point: Vec2) -> (usize, usize, Vec2) {
    let (first, step) = (vec2(6.375, 6.35), vec2(COLUMN, ROW));
    let nearest = ((point - first) / step).round().clamp(Vec2::ZERO, vec2(79.0, 11.0));
    (nearest.x as usize, nearest.y as usize, point - first - nearest * step)
}

/// Lines of figures and spaces, each in a cell of this size.
pub fn lettering(point: Vec2, cell: Vec2, scale: f32) -> f32 {
    let place = (point / cell).floor();
    match fastrand::Rng::with_seed((place.x + 999.0 * place.y) as i64 as u64).usize(..12) {
        10.. => 0.0,
        digit => digit_ink(digit, (point - (place + 0.5) * cell) / scale, 0.5),
    }
}

const CELL: usize = 48;

fn digit_ink(digit: usize, offset: Vec2, weight: f32) -> f32 {
    static DIGITS: LazyLock<Vec<Vec<f32>>> = LazyLock::new(|| {
        let faces = [dejavu::sans_mono::regular(), dejavu::sans_mono::bold()]
            .map(|face| FontRef::try_from_slice(face).unwrap());
        let cell = |font: &FontRef, digit: char| {
            let (glyph, mut cell) = (
                font.outline_glyph(font.glyph_id(digit).with_scale(52.0)).unwrap(),
                vec![0.0; CELL * CELL],
            );
            let bounds = glyph.px_bounds();
            let (left, top) =
                ((CELL - bounds.width() as usize) / 2, (CELL - bounds.height() as usize) / 2);
            glyph.draw(|x, y, ink| cell[(top + y as usize) * CELL + left + x as usize] = ink);
            cell
        };
        faces.iter().flat_map(|font| ('0'..='9').map(|digit| cell(font, digit))).collect()
    });
    let at = offset * 15.0 + CELL as f32 / 2.0;
    if at.min_element() < 0.0 || at.max_element() >= CELL as f32 {
        return 0.0;
    }
    let ink = |face: usize| DIGITS[10 * face + digit][at.y as usize * CELL + at.x as usize];
    ink(0) + weight * (ink(1) - ink(0))
}
