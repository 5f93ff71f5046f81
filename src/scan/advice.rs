//! What to change about a picture in which nothing was found.

use super::pyramid::{Level, Pyramid};
use super::statistics::quantile;

/// Five-hole tape at 75 dpi is 52 pixels wide, and a useful length of it some hundreds long.
const LEAST_SIDES: [f32; 2] = [40.0, 300.0];
/// Of the part of its colour that varies most, where brightness runs to 255.
const LEAST_RANGE: f32 = 25.0;
/// The most pixels in the copy that is looked at.
const PIXELS: usize = 1_000_000;
/// A sharp edge makes at least this share of its change over `EDGE_SPAN` pixels within one.
const LEAST_SHARPNESS: f32 = 0.3;
const EDGE_SPAN: usize = 6;
/// The quantiles that stand for the least and the greatest, so that specks do not.
const EXTREMES: [f32; 2] = [0.005, 0.995];

pub(super) fn why_nothing(pyramid: &Pyramid, is_sharp_enough: bool) -> String {
    let size = pyramid.size();
    let level = pyramid.within(PIXELS);
    if size.min_element() < LEAST_SIDES[0] || size.max_element() < LEAST_SIDES[1] {
        format!(
            "at {} × {} pixels the picture is too small; tape needs 75 dpi and cards 80",
            size.x, size.y
        )
    } else if range(level) < LEAST_RANGE {
        "the picture has almost no contrast; lay pale paper on a dark ground, or light it from behind".into()
    } else if !is_sharp_enough && is_blurred(pyramid) {
        "the picture is blurred; hold the camera still and focus on the holes".into()
    } else {
        "if there is one, it may be too small or too like its ground; show it flat, \
         whole and at 75 dpi or more, on a plain ground of another colour"
            .into()
    }
}

pub(super) fn is_blurred(pyramid: &Pyramid) -> bool {
    let level = pyramid.within(PIXELS);
    steepest(level, 1) < LEAST_SHARPNESS * steepest(level, EDGE_SPAN)
}

/// For a piece that was found and could not be read.
pub(super) fn illegible(what: &str, is_blurred: bool) -> String {
    match is_blurred {
        true => format!("{what} is too blurred to read; hold the camera still and focus on it"),
        false => format!(
            "{what} has holes that cannot be told from its paper; lay it flat, with nothing behind \
             it but a plain ground of another colour"
        ),
    }
}

/// Every third pixel each way, leaving `margin` to the right and below.
fn samples(level: &Level, margin: usize) -> impl Iterator<Item = (usize, usize)> {
    let columns = (0..level.width.saturating_sub(margin)).step_by(3);
    (0..level.height.saturating_sub(margin))
        .step_by(3)
        .flat_map(move |y| columns.clone().map(move |x| (x, y)))
}

fn range(level: &Level) -> f32 {
    let spread = |axis: usize| {
        let mut values: Vec<f32> =
            samples(level, 0).map(|(x, y)| level.pixel(x, y)[axis]).collect();
        quantile(&mut values, EXTREMES[1]) - quantile(&mut values, EXTREMES[0])
    };
    (0..3).map(spread).fold(0.0, f32::max)
}

/// How much the strongest edges change over `span` pixels.
fn steepest(level: &Level, span: usize) -> f32 {
    let change = |(x, y): (usize, usize)| {
        let here = level.pixel(x, y);
        here.distance(level.pixel(x + span, y)).max(here.distance(level.pixel(x, y + span)))
    };
    quantile(&mut samples(level, span).map(change).collect::<Vec<_>>(), EXTREMES[1])
}
