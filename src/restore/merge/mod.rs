//! Joins overlapping reads and lets repeated ones vote.

mod align;
mod cards;
mod layout;
mod overlap;
mod runs;
mod sequence;
mod tape;
mod ties;
mod vote;

use std::ops::Range;

use crate::error::{Error, Result};
use crate::limits::MOST_MERGED_STRIPS;
use crate::medium::{Kind, Piece, Reading, Turn};

pub(crate) use sequence::order;

/// One strip or card of one input.
pub(crate) struct Read {
    name: String,
    pub piece: Piece,
    /// Cards with the same number here are different cards.
    input: usize,
    /// Whether its input is one file among those of a single folder.
    is_scan_of_folder: bool,
    /// What has been done to it.
    turn: Turn,
}

impl Read {
    /// The pieces of a file, each named after it.
    fn all(file: &str, pieces: Vec<Piece>, input: usize, is_scan_of_folder: bool) -> Vec<Self> {
        let is_alone = pieces.len() == 1;
        let read = |(number, piece): (usize, Piece)| {
            let name = if is_alone {
                file.to_owned()
            } else {
                format!("{file} {} {number}", piece.kind.piece())
            };
            Self { name, piece, input, is_scan_of_folder, turn: Turn::default() }
        };
        (1..).zip(pieces).filter(|(_, piece)| !piece.values.is_empty()).map(read).collect()
    }

    fn turned(mut self, turn: Turn) -> Self {
        turn.apply_to(&mut self.piece);
        Self { turn: self.turn.then(turn), ..self }
    }

    /// As it would be turned, with only what a comparison needs.
    fn bare(&self, turn: Turn) -> Piece {
        let Piece { kind, channels, ref values, ref doubts, .. } = self.piece;
        let mut piece = Piece {
            kind,
            channels,
            values: values.clone(),
            doubts: doubts.clone(),
            ..Piece::default()
        };
        turn.apply_to(&mut piece);
        piece
    }
}

/// One tape or card, and how it came about.
pub(crate) struct Merged {
    pub piece: Piece,
    pub shares: Vec<Share>,
    pub differences: Vec<Difference>,
}

/// The values of a merged piece that one read covers.
pub(crate) struct Share {
    pub name: String,
    pub values: Range<usize>,
    pub is_reversed: bool,
    pub is_mirrored: bool,
}

/// Values of a merged piece on which the reads disagree, with what each has there.
pub(crate) struct Difference {
    pub values: Range<usize>,
    pub reads: Vec<(String, Vec<u16>)>,
    pub is_settled: bool,
    /// Whether it took a checksum to settle it.
    pub is_by_sum: bool,
    /// Whether they differ at such length that they are no longer reads of the same holes.
    pub have_parted: bool,
}

impl Share {
    fn of(read: &Read, values: Range<usize>) -> Self {
        let Turn { is_reversed, is_mirrored } = read.turn;
        Self { name: read.name.clone(), values, is_reversed, is_mirrored }
    }
}

impl Merged {
    /// A vote is not to be trusted in a block whose sum fails, so the sum is asked about it too.
    fn with_votes_checked(mut self) -> Self {
        let has_votes = self.differences.iter().any(|it| it.is_settled && !it.is_by_sum);
        let failing = if has_votes { ties::failing(&self.piece) } else { Vec::new() };
        for difference in self.differences.iter_mut().filter(|it| it.is_settled && !it.is_by_sum) {
            let Range { start, end } = difference.values;
            if failing.iter().any(|block| block.start < end.max(start + 1) && start < block.end) {
                difference.is_settled = false;
                for (_, read) in &difference.reads {
                    ties::reopen(&mut self.piece, start..end, read);
                }
            }
        }
        if failing.is_empty() { self } else { self.with_ties_broken() }
    }

    fn with_ties_broken(mut self) -> Self {
        for (index, is_taken_out) in ties::break_by_sums(&mut self.piece) {
            self.differences.iter_mut().for_each(|it| it.is_by_sum |= it.values.contains(&index));
            let differences = self.differences.iter_mut().map(|it| &mut it.values);
            let all = differences.chain(self.shares.iter_mut().map(|it| &mut it.values));
            for end in all.flat_map(|values| [&mut values.start, &mut values.end]) {
                *end -= usize::from(is_taken_out && *end > index);
            }
        }
        for difference in self.differences.iter_mut().filter(|it| it.is_by_sum) {
            difference.is_settled =
                difference.values.clone().all(|at| self.piece.doubt_at(at).is_none());
        }
        self
    }

    fn alone(read: Read) -> Self {
        Self {
            shares: vec![Share::of(&read, 0..read.piece.values.len())],
            piece: read.piece,
            differences: Vec::new(),
        }
    }
}

/// Tapes first, then cards. Pieces that do not plainly overlap stay apart.
pub(crate) fn merge(reads: Vec<Read>) -> Result<Vec<Merged>> {
    let (strips, cards): (Vec<Read>, _) =
        reads.into_iter().partition(|read| read.piece.kind == Kind::Tape);
    if strips.len() > MOST_MERGED_STRIPS {
        return Err(Error::new(format!(
            "there are over {MOST_MERGED_STRIPS} strips; merge them a part at a time"
        )));
    }
    Ok(tape::merge(strips)
        .into_iter()
        .chain(cards::merge(cards))
        .map(Merged::with_ties_broken)
        .map(Merged::with_votes_checked)
        .collect())
}

/// The reads of several readings, and the reading, with no pieces yet, that has all their origins.
pub(crate) fn gather(
    files: Vec<(String, Reading, usize)>,
    is_one_folder: bool,
) -> (Reading, Vec<Read>) {
    let (mut whole, mut reads) = (Reading::default(), Vec::new());
    let mut counts = Vec::new();
    for (name, reading, input) in files {
        counts.push((name, reading.pieces.len(), input));
        whole.extend(reading);
    }
    let mut pieces = std::mem::take(&mut whole.pieces).into_iter();
    for (name, count, input) in counts {
        reads.extend(Read::all(&name, pieces.by_ref().take(count).collect(), input, is_one_folder));
    }
    (whole, reads)
}

/// Named pieces, each as an input by itself.
pub(crate) fn reads_of(pieces: impl Iterator<Item = (String, Piece)>) -> Vec<Read> {
    let read = |(input, (name, piece)): (usize, (String, Piece))| {
        Read::all(&name, vec![piece], input, false)
    };
    pieces.enumerate().flat_map(read).collect()
}
