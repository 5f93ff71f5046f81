//! Where a tape that was joined from many views is not whole, and what to take again.

use std::ops::RangeInclusive;

use super::doubt::Cause;
use super::piece::Piece;
use super::reading::Reading;

/// `1:07.5`.
pub(crate) fn clock(seconds: f32) -> String {
    let tenths = (seconds * 10.0).round() as u64;
    format!("{}:{:02}.{}", tenths / 600, tenths / 10 % 60, tenths % 10)
}

impl Reading {
    /// A sentence for each gap in a piece, and for each stretch of uncertain length.
    pub fn breaks(&self, piece: &Piece) -> Vec<String> {
        let runs = piece
            .doubts
            .chunk_by(|one, next| next.index == one.index + 1 && next.cause == one.cause)
            .filter(|run| run[0].cause.is_of_a_join());
        runs.map(|run| self.a_break(piece, run[0].cause, run[0].index..=run[run.len() - 1].index))
            .collect()
    }

    /// The picture that a value was read from, or the time in its video.
    pub fn view_of(&self, piece: &Piece, index: usize) -> Option<String> {
        if let Some(time) = piece.sightings.get(index).and_then(|seen| seen.time) {
            return Some(clock(time));
        }
        let origin = self.origins.get(piece.origin_at(index)?)?;
        let name = origin.path.rsplit(['/', '\\']).next().unwrap_or_default();
        Some(origin.page.map_or(name.to_owned(), |page| format!("{name} page {page}")))
    }

    fn a_break(&self, piece: &Piece, cause: Cause, frames: RangeInclusive<usize>) -> String {
        let (first, last) = frames.into_inner();
        let is_video = piece.sightings.get(first).is_some_and(|seen| seen.time.is_some());
        let mut ends = [first, last];
        ends.sort_by_key(|&at| {
            (piece.origin_at(at), piece.sightings.get(at).map(|seen| seen.time.map(f32::to_bits)))
        });
        let views = match ends.map(|at| self.view_of(piece, at)) {
            [Some(one), Some(other)] if one != other => format!(" between {one} and {other}"),
            [Some(only), _] => format!(" {} {only}", if is_video { "at" } else { "in" }),
            _ => String::new(),
        };
        let (first, last) = (first + 1, last + 1);
        match (cause, is_video) {
            (Cause::Gap, _) if first == last => format!(
                "the tape runs out of view at frame {first},{views}, and what lies beyond is missing"
            ),
            (Cause::Gap, false) => {
                format!("a gap after frame {first}: photograph the tape again{views}")
            }
            (Cause::Gap, true) => format!(
                "a gap after frame {first}: the tape was too fast or hidden{views}; film it again"
            ),
            (_, false) => format!(
                "the length of frames {first} to {last} is in doubt: the overlap{views} is short, \
                 blank or repeats itself, and may hide a gap; add a picture there, or count the frames"
            ),
            (_, true) => format!(
                "the length of frames {first} to {last} is in doubt: the holes there repeat, and \
                 the tape's motion{views} could not be counted; film it again at a slow and even pace, or count the frames"
            ),
        }
    }
}
