//! From verdicts to what a reading records: values, doubts and confidences.

use glam::Vec2;

use super::verdict::{SURE, Verdict};
use crate::medium::{Cause, Doubt, Hole, Kind, Piece, Sighting};
use crate::scan::statistics::around;

/// The most confidence in a place of a piece whose whole reading is in question.
const CAUTIOUS: f32 = 0.85;

pub(in crate::scan) fn value(row: &[Verdict]) -> u16 {
    mask(row, Verdict::is_hole)
}

fn mask(row: &[Verdict], is_set: impl Fn(&Verdict) -> bool) -> u16 {
    row.iter().enumerate().map(|(bit, verdict)| u16::from(is_set(verdict)) << bit).sum()
}

pub(in crate::scan) fn doubt(index: usize, row: &[Verdict]) -> Option<Doubt> {
    const MOST_ALTERNATIVES: usize = 3;
    let holes = mask(row, |verdict| !verdict.is_sure());
    if holes == 0 {
        return None;
    }
    let mut unclear: Vec<usize> =
        (0..row.len()).filter(|&bit| row[bit].odds.abs() < SURE).collect();
    unclear.sort_by(|&a, &b| row[a].odds.abs().total_cmp(&row[b].odds.abs()));
    let alternatives =
        unclear.iter().take(MOST_ALTERNATIVES).map(|bit| value(row) ^ 1 << bit).collect();
    let cause = row.iter().find_map(|verdict| verdict.unseen).unwrap_or(Cause::Unclear);
    Some(Doubt { index, cause, holes, alternatives })
}

/// Where the grid itself is in question, so is all of a card, and all but the blank runs of a tape.
pub(in crate::scan) fn caution(piece: &mut Piece, why: String) {
    let is_near_holes = |index: usize| {
        piece.values[around(index, 1, piece.values.len())].iter().any(|&value| value != 0)
    };
    let indices = (0..piece.values.len())
        .filter(|&index| piece.kind == Kind::Card || is_near_holes(index))
        .collect();
    distrust(piece, indices, why);
}

fn distrust(piece: &mut Piece, indices: Vec<usize>, why: String) {
    let holes = (1 << piece.channels) - 1;
    let more: Vec<Doubt> = indices
        .into_iter()
        .filter(|&index| piece.doubt_at(index).is_none())
        .map(|index| Doubt { index, holes, ..Doubt::default() })
        .collect();
    for doubt in &more {
        let holes = piece
            .sightings
            .get_mut(doubt.index)
            .into_iter()
            .flat_map(|sighting| &mut sighting.holes);
        holes.for_each(|hole| hole.confidence = hole.confidence.min(CAUTIOUS));
    }
    piece.doubts.extend(more);
    piece.doubts.sort_by_key(|doubt| doubt.index);
    piece.cautions.push(why);
}

/// Where so much is unclear, the rest is not to be trusted either.
pub(in crate::scan) fn distrust_if_mostly_unclear(piece: &mut Piece) {
    let unclear = || piece.doubts.iter().filter(|doubt| doubt.cause == Cause::Unclear);
    let places: u32 = unclear().map(|doubt| doubt.holes.count_ones()).sum();
    let holes: u32 = piece.values.iter().map(|value| value.count_ones()).sum();
    let is_over = |share: usize| 100 * unclear().count() >= share * piece.values.len();
    if unclear().count() >= 10 && (is_over(45) || is_over(33) && 10 * places > 3 * holes) {
        distrust(
            piece,
            (0..piece.values.len()).collect(),
            "so many holes are unclear that none is sure; lay it flat, uncovered and with nothing behind it but a plain ground of another colour"
                .into(),
        );
    }
}

pub(in crate::scan) fn sighting(at: Vec2, pitch: f32, row: &[Verdict]) -> Sighting {
    let hole = |verdict: &Verdict| Hole {
        x: verdict.at.x,
        y: verdict.at.y,
        confidence: (verdict.confidence() * 1000.0).floor().min(999.0) / 1000.0,
    };
    Sighting {
        x: at.x,
        y: at.y,
        pitch,
        holes: row.iter().map(hole).collect(),
        ..Sighting::default()
    }
}
