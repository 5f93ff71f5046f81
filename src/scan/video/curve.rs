//! Fitting and following lines through measured points.

use glam::Vec2;

use crate::scan::statistics::median;

/// A slope that is measured over fewer places than this is taken only in part.
const SHORTEST_SLOPE: f32 = 16.0;

/// What is known at some places, in order, carried to another. Beyond them it goes on by this share
/// of its slope.
pub(super) fn between(known: &[(f32, Vec2)], place: f32, onwards: f32) -> Vec2 {
    let (Some(&first), Some(&last)) = (known.first(), known.last()) else { return Vec2::ZERO };
    let slope = (last.1 - first.1) / (last.0 - first.0).max(SHORTEST_SLOPE) * onwards;
    match known.partition_point(|known| known.0 <= place) {
        0 => first.1 + slope * (place - first.0),
        next if next == known.len() => last.1 + slope * (place - last.0),
        next => {
            let (before, after) = (known[next - 1], known[next]);
            before.1.lerp(after.1, (place - before.0) / (after.0 - before.0))
        }
    }
}

/// The nearest curve of this degree to evenly spaced points, by Gram and Schmidt's projections.
pub(super) fn polynomial(points: &[Vec2], degree: usize) -> Vec<Vec2> {
    let mean = points.iter().sum::<Vec2>() / points.len() as f32;
    let (mut curve, mut bases) = (vec![mean; points.len()], vec![vec![1.0; points.len()]]);
    let dot = |one: &[f32], other: &[f32]| one.iter().zip(other).map(|(a, b)| a * b).sum::<f32>();
    for last in 0..degree {
        let place = |index: usize| 2.0 * index as f32 / points.len() as f32 - 1.0;
        let mut basis: Vec<f32> =
            bases[last].iter().enumerate().map(|(index, it)| it * place(index)).collect();
        for earlier in &bases {
            let share = dot(&basis, earlier) / dot(earlier, earlier);
            basis.iter_mut().zip(earlier).for_each(|(own, other)| *own -= share * other);
        }
        let left =
            points.iter().zip(&curve).zip(&basis).map(|((point, near), it)| (point - near) * it);
        let size = left.sum::<Vec2>() / dot(&basis, &basis);
        curve.iter_mut().zip(&basis).for_each(|(point, it)| *point += size * it);
        bases.push(basis);
    }
    curve
}

/// The height at 0 and the slope, by Theil and Sen's medians, which a finger cannot pull.
pub(super) fn line_through(points: &[Vec2]) -> (f32, f32) {
    let pairs =
        (0..points.len()).flat_map(|far| (0..far).map(move |near| points[far] - points[near]));
    let slope = median(pairs.map(|step| step.y / step.x));
    (median(points.iter().map(|point| point.y - slope * point.x)), slope)
}
