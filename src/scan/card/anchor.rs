//! Which column, or row, of a lattice is the card's first. Each function takes the places of the
//! marks along one axis, with their weights.

use glam::Vec2;

use super::size::{FIRST, LAST, WHOLE};

/// How far an edge may be from where it should be, in columns and in rows.
const EDGE_TOLERANCE: Vec2 = Vec2::new(0.35, 0.16);

pub(super) struct Anchor {
    pub first: f32,
    /// Whether another would do as well.
    pub is_adrift: bool,
}

/// Printed digits fill columns 1 to 80 exactly, so where they all show they outrank the outline.
pub(super) fn by_digits(marks: &[(f32, f32)]) -> Option<Anchor> {
    const FULL_COLUMN: usize = 6;
    let mut columns: Vec<f32> = marks.iter().map(|(column, _)| *column).collect();
    columns.sort_by(f32::total_cmp);
    let full: Vec<f32> = columns
        .chunk_by(|one, next| one == next)
        .filter(|same| same.len() >= FULL_COLUMN)
        .map(|same| same[0])
        .collect();
    let (&first, &last) = (full.first()?, full.last()?);
    (full.len() >= 70 && last - first == LAST.x).then_some(Anchor { first, is_adrift: false })
}

/// `edges` are the places of the outline's two sides. A side may hide some of the card, above all
/// where it is the picture's border, but the card cannot end short of it.
pub(super) fn by_edges(
    marks: &[(f32, f32)],
    axis: usize,
    edges: [f32; 2],
    is_border: [bool; 2],
) -> Anchor {
    // The grid is only carried on to an edge that has no marks near it.
    let tolerance = edges.map(|edge| {
        let near = marks.iter().filter(|(place, _)| (place - edge).abs() < WHOLE[axis] / 4.0);
        let is_guided = near.map(|(_, weight)| weight).sum::<f32>() >= 1.0 || axis == 1;
        EDGE_TOLERANCE[axis] * if is_guided { 1.0 } else { 2.5 }
    });
    // Where there is room to spare, the picture's border is no guide to the card's edge.
    let is_loose = edges[1] - edges[0] > WHOLE[axis] + 1.0;
    let cost = |first: f32| {
        let beyond =
            [edges[0] - (first - FIRST[axis]), first - FIRST[axis] + WHOLE[axis] - edges[1]];
        let edge = |side: usize| match beyond[side] / tolerance[side] {
            ..0.0 if is_border[side] && is_loose => 0.0,
            short @ ..0.0 => (short * short).min(if is_border[side] { 6.0 } else { 12.0 }),
            hidden => (hidden * hidden).min(if is_border[side] { 0.5 } else { 4.0 }),
        };
        let outside =
            marks.iter().filter(|(place, _)| !(first..=first + LAST[axis]).contains(place));
        let lopsidedness = (beyond[0] - beyond[1]).abs().min(2.0);
        edge(0)
            + edge(1)
            + [3.0, 6.0][axis] * outside.map(|(_, weight)| weight).sum::<f32>()
            + 0.3 * lopsidedness
    };
    let mut tried: Vec<(f32, f32)> =
        (-(WHOLE[axis] as i32)..=10).map(|first| (cost(first as f32), first as f32)).collect();
    tried.sort_by(|a, b| a.0.total_cmp(&b.0));
    let has_hole = |at: f32| marks.iter().any(|&(place, weight)| place == at && weight >= 1.0);
    let spans_all = has_hole(tried[0].1) && has_hole(tried[0].1 + LAST[axis]);

    Anchor {
        first: tried[0].1,
        is_adrift: !spans_all && tried[1].0 < 1.2 + tried[0].0.max(1.5 * tried[0].0 - 4.0),
    }
}
