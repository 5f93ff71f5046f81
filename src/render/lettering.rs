//! Text in pictures, in DejaVu Sans Mono.

use std::sync::LazyLock;

use ab_glyph::{Font, FontRef, OutlineCurve, Point};
use tiny_skia::{Color, FillRule, Paint, Path, PathBuilder, Pixmap, Transform};

/// The width of every character, as a share of the size.
pub(crate) const ADVANCE: f32 = 0.602;
/// From the baseline to the middle of a capital, as a share of the size.
pub(super) const HALF_CAPITAL: f32 = 0.36;

static FONT: LazyLock<Option<FontRef<'static>>> =
    LazyLock::new(|| FontRef::try_from_slice(dejavu::sans_mono::regular()).ok());

pub(crate) fn width(text: &str, size: f32) -> f32 {
    text.chars().count() as f32 * ADVANCE * size
}

/// Draws `text` to the right of the origin of `transform`, on a baseline through it. `size` is the
/// em, in the units that `transform` takes.
pub(crate) fn draw(pixmap: &mut Pixmap, text: &str, size: f32, ink: Color, transform: Transform) {
    let mut paint = Paint::default();
    paint.set_color(ink);
    for (place, glyph) in text.chars().enumerate() {
        if let Some(outline) = outline(glyph) {
            let placed = transform.pre_scale(size, size).pre_translate(place as f32 * ADVANCE, 0.0);
            pixmap.fill_path(&outline, &paint, FillRule::Winding, placed, None);
        }
    }
}

/// In ems, with y downwards. None for a space.
fn outline(glyph: char) -> Option<Path> {
    let font = FONT.as_ref()?;
    let (mut path, mut pen) = (PathBuilder::new(), None::<Point>);
    for curve in font.outline(font.glyph_id(glyph))?.curves {
        let (OutlineCurve::Line(from, to)
        | OutlineCurve::Quad(from, _, to)
        | OutlineCurve::Cubic(from, _, _, to)) = curve;
        if pen.replace(to) != Some(from) {
            path.move_to(from.x, from.y);
        }
        match curve {
            OutlineCurve::Line(..) => path.line_to(to.x, to.y),
            OutlineCurve::Quad(_, by, _) => path.quad_to(by.x, by.y, to.x, to.y),
            OutlineCurve::Cubic(_, a, b, _) => path.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y),
        }
    }
    let em = font.units_per_em()?;
    path.finish()?.transform(Transform::from_scale(1.0 / em, -1.0 / em))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_capital_stands_on_the_baseline() {
        let mut pixmap = Pixmap::new(150, 120).unwrap();
        draw(&mut pixmap, " T", 100.0, Color::BLACK, Transform::from_translate(0.0, 100.0));
        let is_inked = |x, y| pixmap.pixel(x, y).unwrap().alpha() > 128;
        assert!(is_inked(90, 97) && is_inked(70, 30));
        assert!(!is_inked(90, 103) && !is_inked(70, 97) && !is_inked(30, 97));
    }
}
