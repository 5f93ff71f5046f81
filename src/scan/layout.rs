//! Puts pieces in the upright picture, and in the order that a page is read.

use glam::Vec2;

use super::found::{Bearing, Found};
use super::statistics::median;
use crate::medium::{Piece, Sighting};

/// Pieces run the same way where the cosine between them is more than this: within 37 degrees.
const PARALLEL: f32 = 0.8;

fn at(sighting: &Sighting) -> Vec2 {
    Vec2::new(sighting.x, sighting.y)
}

pub(super) fn middle(found: &Found) -> Vec2 {
    found.piece.sightings.get(found.piece.sightings.len() / 2).map_or(Vec2::ZERO, at)
}

pub(super) fn places(found: &Found) -> impl Iterator<Item = Vec2> {
    let holes = found.piece.sightings.iter().flat_map(|sighting| &sighting.holes);
    holes.map(|hole| Vec2::new(hole.x, hole.y))
}

pub(super) fn pitch(found: &Found) -> f32 {
    median(found.piece.sightings.iter().map(|sighting| sighting.pitch))
}

/// Moves every point of a piece, to a tenth of a pixel.
pub(super) fn carry(piece: &mut Piece, to: impl Fn(Vec2) -> Vec2) {
    let carry = |x: &mut f32, y: &mut f32| {
        [*x, *y] = ((to(Vec2::new(*x, *y)) * 10.0).round() / 10.0).to_array()
    };
    for sighting in &mut piece.sightings {
        carry(&mut sighting.x, &mut sighting.y);
        sighting.pitch = (sighting.pitch * 10.0).round() / 10.0;
        sighting.holes.iter_mut().for_each(|hole| carry(&mut hole.x, &mut hole.y));
    }
}

pub(super) fn lies_on(piece: &Piece, point: Vec2) -> bool {
    piece
        .sightings
        .iter()
        .any(|sighting| at(sighting).distance(point) < width(sighting) / 2.0 + sighting.pitch)
}

fn width(sighting: &Sighting) -> f32 {
    let ends = sighting.holes.first().zip(sighting.holes.last());
    ends.map_or(0.0, |(first, last)| (first.x - last.x).hypot(first.y - last.y))
}

/// From the first frame or column to the last.
fn run(piece: &Piece) -> Vec2 {
    piece
        .sightings
        .first()
        .zip(piece.sightings.last())
        .map_or(Vec2::X, |(first, last)| at(last) - at(first))
}

/// Turns each piece to run rightwards or downwards, and gives the way that the longest runs.
fn align(found: &mut [Found]) -> Vec2 {
    let rightwards = |way: Vec2| {
        if way.x.abs() >= way.y.abs() { way * way.x.signum() } else { way * way.y.signum() }
    };
    let longest = found
        .iter()
        .map(|found| run(&found.piece))
        .max_by(|a, b| a.length().total_cmp(&b.length()));
    let along = rightwards(longest.unwrap_or(Vec2::X)).normalize_or(Vec2::X);
    for found in found.iter_mut() {
        let way = run(&found.piece);
        let is_parallel = way.normalize_or_zero().dot(along).abs() > PARALLEL;
        if way.dot(if is_parallel { along } else { rightwards(way) }) < 0.0 {
            found.piece.reverse();
            if let Bearing::Card(marks) = &mut found.bearing {
                marks.cut.iter_mut().for_each(|cut| cut.by_column_1 ^= true);
                marks.digits_run_forwards.iter_mut().for_each(|forwards| *forwards ^= true);
            }
        }
    }
    along
}

pub(super) fn arrange(found: &mut Vec<Found>) {
    let along = align(found);
    // The page's own axes, which may be tilted in the picture.
    let right = if along.x.abs() >= along.y.abs() { along } else { -along.perp() };
    let is_upright_tape =
        right != along && found.iter().all(|found| matches!(found.bearing, Bearing::Tape { .. }));
    let (along_lines, down) = if is_upright_tape { (along, right) } else { (right, right.perp()) };
    in_lines(found, along_lines, down);
}

/// Sorts into lines that follow one another `down`, and each line `along`.
fn in_lines(found: &mut Vec<Found>, along: Vec2, down: Vec2) {
    let depth = |found: &Found| match found.bearing {
        Bearing::Tape { .. } => found.piece.sightings.first().map_or(0.0, width),
        Bearing::Card(_) => {
            run(&found.piece).dot(down).abs().max(found.piece.sightings.first().map_or(0.0, width))
        }
    };
    found.sort_by(|a, b| middle(a).dot(down).total_cmp(&middle(b).dot(down)));
    let mut rest = std::mem::take(found);
    while let Some(first) = rest.first() {
        let limit = middle(first).dot(down) + 0.5 * depth(first);
        let length = rest.iter().take_while(|next| middle(next).dot(down) <= limit).count().max(1);
        let mut line: Vec<Found> = rest.drain(..length).collect();
        line.sort_by(|a, b| middle(a).dot(along).total_cmp(&middle(b).dot(along)));
        found.extend(line);
    }
}
