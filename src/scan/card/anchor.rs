//! Which column, or row, of a lattice is the card's first. Each function takes the places of the
//! marks along one axis, with their weights.

use glam::Vec2;

use super::size::{FIRST, LAST, WHOLE};

/// How far an edge may be from where it should be, in columns and in rows.
const EDGE_TOLERANCE: Vec2 = Vec2::new(0.35, 0.16);
/// How many times that for an end with no marks near it, to which the grid is only carried on.
const UNGUIDED: f32 = 2.5;
/// An edge costs the square of its miss in tolerances, and the other costs are on that scale.
/// This is of a hole that is left beyond the columns, and beyond the rows.
const OUTSIDE_COST: [f32; 2] = [3.0, 6.0];
/// For each place by which more is hidden at one side than at the other.
const LOPSIDED_COST: f32 = 0.3;
/// The furthest place that is tried as the first.
const LATEST_FIRST: i32 = 10;

pub(super) struct Anchor {
    pub first: f32,
    /// Whether another would do as well.
    pub is_adrift: bool,
}

/// Printed digits fill columns 1 to 80 exactly, so where they all show they outrank the outline.
pub(super) fn by_digits(marks: &[(f32, f32)]) -> Option<Anchor> {
    /// The marks that make a column full, and how many columns have to be.
    const FULL_COLUMN: usize = 6;
    const LEAST_FULL: usize = 70;
    let mut columns: Vec<f32> = marks.iter().map(|(column, _)| *column).collect();
    columns.sort_by(f32::total_cmp);
    let full: Vec<f32> = columns
        .chunk_by(|one, next| one == next)
        .filter(|same| same.len() >= FULL_COLUMN)
        .map(|same| same[0])
        .collect();
    let (&first, &last) = (full.first()?, full.last()?);
    (full.len() >= LEAST_FULL && last - first == LAST.x)
        .then_some(Anchor { first, is_adrift: false })
}

/// `edges` are the places of the outline's two sides. A side may hide some of the card, above all
/// where it is the picture's border, but the card cannot end short of it.
pub(super) fn by_edges(
    marks: &[(f32, f32)],
    axis: usize,
    edges: [f32; 2],
    is_border: [bool; 2],
) -> Anchor {
    let tolerance = edges.map(|edge| {
        let near = marks.iter().filter(|(place, _)| (place - edge).abs() < WHOLE[axis] / 4.0);
        let is_guided = near.map(|(_, weight)| weight).sum::<f32>() >= 1.0 || axis == 1;
        EDGE_TOLERANCE[axis] * if is_guided { 1.0 } else { UNGUIDED }
    });
    // Where there is room to spare, the picture's border is no guide to the card's edge.
    let is_loose = edges[1] - edges[0] > WHOLE[axis] + 1.0;
    let cost = |first: f32| {
        let beyond =
            [edges[0] - (first - FIRST[axis]), first - FIRST[axis] + WHOLE[axis] - edges[1]];
        let edge = |side: usize| {
            let (most_if_short, most_if_hidden) =
                if is_border[side] { (6.0, 0.5) } else { (12.0, 4.0) };
            match beyond[side] / tolerance[side] {
                ..0.0 if is_border[side] && is_loose => 0.0,
                short @ ..0.0 => (short * short).min(most_if_short),
                hidden => (hidden * hidden).min(most_if_hidden),
            }
        };
        let outside =
            marks.iter().filter(|(place, _)| !(first..=first + LAST[axis]).contains(place));
        let lopsidedness = (beyond[0] - beyond[1]).abs().min(2.0);
        edge(0)
            + edge(1)
            + OUTSIDE_COST[axis] * outside.map(|(_, weight)| weight).sum::<f32>()
            + LOPSIDED_COST * lopsidedness
    };
    let mut tried: Vec<(f32, f32)> = (-(WHOLE[axis] as i32)..=LATEST_FIRST)
        .map(|first| (cost(first as f32), first as f32))
        .collect();
    tried.sort_by(|a, b| a.0.total_cmp(&b.0));
    let ((least, first), (next, _)) = (tried[0], tried[1]);
    let has_hole = |at: f32| marks.iter().any(|&(place, weight)| place == at && weight >= 1.0);
    let spans_all = has_hole(first) && has_hole(first + LAST[axis]);
    // The worse the best one fits, the further it has to lead.
    let has_rival = next < 1.2 + least.max(1.5 * least - 4.0);
    Anchor { first, is_adrift: has_rival && !spans_all }
}
