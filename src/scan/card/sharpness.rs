//! How blurred the paper's own edges are. Past a point, holes run together and look like print.

use glam::Vec2;

use crate::scan::colour::Colour;
use crate::scan::pyramid::Pyramid;
use crate::scan::statistics::quantile_of;

const STEP_MILLIMETRES: f32 = 0.3;
const STEPS: i32 = 6;
/// The share of an edge that falls within 0.6 mm under a blur whose deviation is 0.55 mm.
const LEAST_SHARPNESS: f32 = 0.42;

/// Each probe is a point near an edge and a millimetre's step across that edge.
pub(super) fn is_too_blurred(
    pyramid: &Pyramid,
    probes: impl Iterator<Item = (Vec2, Vec2)>,
) -> bool {
    let sharpness = |(at, millimetre): (Vec2, Vec2)| {
        let (step, level) =
            (millimetre * STEP_MILLIMETRES, pyramid.showing(millimetre.length(), 5.0));
        let points = || (-STEPS..=STEPS).map(|steps| at + step * steps as f32);
        let line: Vec<Colour> = points().map(|point| level.at(point)).collect();
        let whole = line[0].distance(line[line.len() - 1]);
        let steepest = line.windows(3).map(|near| near[0].distance(near[2])).fold(0.0, f32::max);
        (whole > 10.0 && points().all(|point| pyramid.contains(point))).then(|| steepest / whole)
    };
    let measured: Vec<f32> = probes.filter_map(sharpness).collect();
    // A shadow widens the edges on one side, so the sharper ones speak.
    measured.len() >= 8 && quantile_of(measured, 0.75) < LEAST_SHARPNESS
}
