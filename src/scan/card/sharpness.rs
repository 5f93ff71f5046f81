//! How blurred the paper's own edges are. Past a point, holes run together and look like print.

use glam::Vec2;

use super::face::Face;
use crate::medium::dimensions::card;
use crate::scan::colour::Colour;
use crate::scan::statistics::quantile_of;

const STEP_MILLIMETRES: f32 = 0.3;
const STEPS: i32 = 6;
const PIXELS_A_MILLIMETRE: f32 = 5.0;
/// The least change of colour that is an edge, and the fewest edges that are judged by.
const LEAST_CONTRAST: f32 = 10.0;
const LEAST_EDGES: usize = 8;
/// The share of an edge that falls within 0.6 mm under a blur whose deviation is 0.55 mm.
const LEAST_SHARPNESS: f32 = 0.42;

pub(super) fn is_too_blurred(face: &Face) -> bool {
    let (pyramid, corners) = (face.pyramid, face.quad.corners);
    let millimetre = face.pitch() / card::COLUMN_PITCH;
    // A point at each eighth of a side, and a millimetre's step across it.
    let probes = (0..4).flat_map(|side| {
        let (from, to) = (corners[side], corners[(side + 1) % 4]);
        let across = (to - from).normalize_or_zero().perp() * millimetre;
        (1..8).map(move |step| (from.lerp(to, step as f32 / 8.0), across))
    });
    let sharpness = |(at, millimetre): (Vec2, Vec2)| {
        let step = millimetre * STEP_MILLIMETRES;
        let level = pyramid.showing(millimetre.length(), PIXELS_A_MILLIMETRE);
        let points = || (-STEPS..=STEPS).map(|steps| at + step * steps as f32);
        let line: Vec<Colour> = points().map(|point| level.at(point)).collect();
        let whole = line[0].distance(line[line.len() - 1]);
        let steepest = line.windows(3).map(|near| near[0].distance(near[2])).fold(0.0, f32::max);
        (whole > LEAST_CONTRAST && points().all(|point| pyramid.contains(point)))
            .then(|| steepest / whole)
    };
    let measured: Vec<f32> = probes.filter_map(sharpness).collect();
    // A shadow widens the edges on one side, so the sharper ones speak.
    measured.len() >= LEAST_EDGES && quantile_of(measured, 0.75) < LEAST_SHARPNESS
}
