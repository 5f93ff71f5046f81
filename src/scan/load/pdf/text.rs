//! Roughly where text falls (ISO 32000-1, section 9.4). No font is opened, so each byte is given an
//! em, which few glyphs exceed.

use glam::{Affine2, Vec2};
use hayro_syntax::object::Object;

use super::bounds::Bounds;

/// How far letters hang below their line, in ems.
const DESCENT: f32 = 0.25;
/// The rendering mode in which OCR lays its words over a scan.
const INVISIBLE: u8 = 3;

#[derive(Clone, Copy, Default)]
pub(super) struct Lettering {
    size: f32,
    leading: f32,
    mode: u8,
    line: Affine2,
    /// The ems that have been shown on the line.
    length: f32,
}

impl Lettering {
    /// Any operator but those of text is passed over.
    pub fn obey(&mut self, operator: &[u8], numbers: &[f32]) {
        let moved =
            |line: Affine2, x: f32, y: f32| line * Affine2::from_translation(Vec2::new(x, y));
        match (operator, numbers) {
            (b"Tf", &[size]) => self.size = size,
            (b"Tr", &[mode]) => self.mode = mode as u8,
            (b"TL", &[leading]) => self.leading = leading,
            (b"BT", _) => self.begin(Affine2::IDENTITY),
            (b"Tm", &[_, _, _, _, _, _]) => self.begin(Affine2::from_cols_slice(numbers)),
            (b"Td", &[x, y]) => self.begin(moved(self.line, x, y)),
            (b"TD", &[x, y]) => {
                self.leading = -y;
                self.begin(moved(self.line, x, y));
            }
            (b"T*" | b"'" | b"\"", _) => self.begin(moved(self.line, 0.0, -self.leading)),
            _ => {}
        }
    }

    fn begin(&mut self, line: Affine2) {
        (self.line, self.length) = (line, 0.0);
    }

    /// Round the line so far, if it can be seen.
    pub fn show(&mut self, text: &Object, placing: Affine2) -> Option<Bounds> {
        let ems = |part: &Object| match part {
            Object::String(bytes) => bytes.len() as f32,
            // A step back, in thousandths.
            other => -other.clone().into_f32().unwrap_or(0.0).min(0.0) / 1000.0,
        };
        self.length += match text {
            Object::Array(parts) => parts.iter::<Object>().map(|part| ems(&part)).sum(),
            whole => ems(whole),
        };
        let [low, high] =
            [Vec2::new(0.0, -DESCENT), Vec2::new(self.length, 1.0)].map(|ems| ems * self.size);
        (self.mode != INVISIBLE).then(|| Bounds::of(low, high, placing * self.line))
    }

    /// Whether what is drawn next shows only within the letters.
    pub fn clips(&self) -> bool {
        self.mode > INVISIBLE
    }
}
