//! Compares what was read with the truth.

use super::Piece;

/// Torn frames at a tip that the truth may leave out.
const TIP: usize = 3;
/// The lower ends of the bands that confidences are counted in.
pub const CONFIDENCES: [f64; 4] = [0.5, 0.7, 0.95, 0.99];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Score {
    pub values: usize,
    pub doubts: usize,
    pub wrong: usize,
    /// Wrong, and not among the doubts.
    pub silent: usize,
    pub missed: usize,
    pub extra: usize,
    /// Cards that are right only when turned.
    pub turned: usize,
    /// For each of `CONFIDENCES`, the values read and how many of them are wrong.
    pub by_confidence: [[usize; 2]; CONFIDENCES.len()],
}

impl Score {
    pub fn of(truths: &[Vec<u16>], mut pieces: Vec<Piece>) -> Self {
        let mut score = Self::default();
        for truth in truths {
            let tried =
                pieces.iter().enumerate().map(|(index, piece)| (compare(truth, piece), index));
            let Some((found, index)) = tried.min_by_key(|(found, _)| found.wrong) else {
                score.missed += 1;
                continue;
            };
            pieces.remove(index);
            score += found;
        }
        Self { extra: pieces.len(), ..score }
    }

    pub fn is_exact(&self) -> bool {
        self.wrong + self.missed + self.extra == 0
    }
}

impl std::ops::AddAssign for Score {
    fn add_assign(&mut self, other: Self) {
        self.values += other.values;
        self.doubts += other.doubts;
        self.wrong += other.wrong;
        self.silent += other.silent;
        self.missed += other.missed;
        self.extra += other.extra;
        self.turned += other.turned;
        let more = other.by_confidence.as_flattened();
        self.by_confidence
            .as_flattened_mut()
            .iter_mut()
            .zip(more)
            .for_each(|(count, more)| *count += more);
    }
}

fn compare(truth: &[u16], piece: &Piece) -> Score {
    let mirrored: Vec<u16> =
        truth.iter().map(|value| value.reverse_bits() >> (16 - piece.channels)).collect();
    let mut ways = vec![truth.to_vec()];
    ways.extend(
        (piece.is_card || piece.channels == 6 && truth.iter().all(|&value| value < 64))
            .then_some(mirrored),
    );
    let ways = ways.into_iter().flat_map(|way| [way.clone(), way.into_iter().rev().collect()]);
    // Counting the edits of a long tape the wrong way round takes minutes.
    let mut ways: Vec<Vec<u16>> = ways.collect();
    let is_read = |way: &Vec<u16>| way[punched(way)] == piece.values[punched(&piece.values)];
    if !piece.is_card && ways.iter().any(is_read) {
        ways.retain(is_read);
    }
    let errors = ways.into_iter().map(|way| {
        if piece.is_card {
            column_errors(&way, &piece.values)
        } else {
            frame_errors(&way, &piece.values)
        }
    });
    let (way, errors) = errors.enumerate().min_by_key(|(_, errors)| errors.len()).unwrap();
    let mut by_confidence = [[0; 2]; CONFIDENCES.len()];
    for (index, confidence) in piece.confidences.iter().enumerate() {
        let [read, wrong] =
            &mut by_confidence[CONFIDENCES.partition_point(|low| low <= confidence) - 1];
        *read += 1;
        *wrong += usize::from(errors.contains(&[index; 2]));
    }
    Score {
        by_confidence,
        values: piece.values.len(),
        doubts: piece.doubts.len(),
        wrong: errors.len(),
        silent: errors
            .iter()
            .filter(|places| !places.iter().any(|place| piece.doubts.contains(place)))
            .count(),
        turned: usize::from(piece.is_card && way != 0),
        ..Score::default()
    }
}

/// Each error as the two indices of the reading that it lies between, or one index twice.
type Errors = Vec<[usize; 2]>;

fn column_errors(truth: &[u16], read: &[u16]) -> Errors {
    (0..read.len())
        .filter(|&column| truth.get(column) != Some(&read[column]))
        .map(|column| [column; 2])
        .collect()
}

fn punched(values: &[u16]) -> std::ops::Range<usize> {
    values.iter().position(|&value| value != 0).unwrap_or(0)
        ..values.iter().rposition(|&value| value != 0).map_or(0, |last| last + 1)
}

/// The fewest edits, where blank leader and trailer are free.
fn frame_errors(truth: &[u16], read: &[u16]) -> Errors {
    let truth = &truth[punched(truth)];
    if *truth == read[punched(read)] {
        return Errors::new();
    }
    let strays = |frames: std::ops::Range<usize>| -> Errors {
        frames
            .filter(|&frame| read[frame] != 0 && frame >= TIP && frame + TIP < read.len())
            .map(|frame| [frame; 2])
            .collect()
    };
    let with = |errors: &Errors, more: Option<[usize; 2]>| {
        errors.iter().copied().chain(more).collect::<Errors>()
    };
    let mut row: Vec<Errors> = (0..=read.len()).map(|used| strays(0..used)).collect();
    for wanted in truth {
        let mut next = vec![with(&row[0], Some([0, 0]))];
        for (frame, value) in read.iter().enumerate() {
            let options = [
                (&row[frame], (value != wanted).then_some([frame; 2])),
                (&row[frame + 1], Some([frame, frame + 1])),
                (&next[frame], Some([frame; 2])),
            ];
            let (errors, more) = options
                .into_iter()
                .min_by_key(|(errors, more)| errors.len() + more.iter().len())
                .unwrap();
            next.push(with(errors, more));
        }
        row = next;
    }
    let ended = row
        .into_iter()
        .enumerate()
        .map(|(used, errors)| [errors, strays(used..read.len())].concat());
    ended.min_by_key(Vec::len).unwrap()
}

#[test]
fn a_dropped_frame_is_silent_unless_a_neighbour_is_in_doubt() {
    let piece = |doubts: Vec<usize>| Piece {
        is_card: false,
        channels: 5,
        values: vec![0, 9, 8, 7, 5, 4, 3, 0],
        doubts,
        confidences: Vec::new(),
    };
    let truth = [vec![3, 4, 5, 6, 7, 8, 9]];
    let (silent, flagged) =
        (Score::of(&truth, vec![piece(vec![])]), Score::of(&truth, vec![piece(vec![4])]));
    assert_eq!([silent.wrong, silent.silent, flagged.wrong, flagged.silent], [1, 1, 1, 0]);
}
