//! Lines frames up against columns, allowing for wrong, dropped and doubled ones, in linear time.

/// How far the alignment may stray from its best course so far.
pub(super) const BAND: usize = 20;
const MATCH: i32 = 2;
const MISMATCH: i32 = -3;
const GAP: i32 = -4;
const LOST: i32 = i32::MIN / 2;

/// What the reads so far have at one place of the tape.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Column {
    pub value: u16,
    /// Another read's value, or else `value` again.
    pub other: u16,
    /// Whether some read has no frame here.
    pub is_optional: bool,
    pub is_doubtful: bool,
}

impl Column {
    pub fn sure(value: u16) -> Self {
        Self { value, other: value, is_optional: false, is_doubtful: false }
    }

    pub fn holds(&self, value: u16) -> bool {
        value == self.value || value == self.other
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Step {
    Both,
    ColumnOnly,
    FrameOnly,
}

/// Steps from the start of both until one runs out. With `to_both_ends` they use up both.
pub(super) fn align(
    columns: &[Column],
    frames: &[Column],
    band: usize,
    to_both_ends: bool,
) -> Vec<Step> {
    let width = 2 * band + 1;
    // Row `i` holds the scores after `i` columns, for `width` counts of frames from `firsts[i]`.
    let (mut firsts, mut steps) = (vec![0], vec![Step::FrameOnly; width]);
    let mut scores: Vec<i32> = (0..width)
        .map(|used| if used <= frames.len() { GAP * used as i32 } else { LOST })
        .collect();
    let mut end = (scores.get(frames.len()).copied().unwrap_or(LOST), 0, frames.len());
    let mut row = vec![LOST; width];
    for (done, column) in (1..).zip(columns) {
        let above_first = firsts[done - 1];
        let leader = above_first + leading(&scores);
        let first = (leader + 1).saturating_sub(band).max(above_first).min(frames.len());
        let above = |used: usize| {
            used.checked_sub(above_first).and_then(|at| scores.get(at)).copied().unwrap_or(LOST)
        };
        for (at, used) in (first..first + width).enumerate() {
            let paired = used
                .checked_sub(1)
                .and_then(|last| Some(above(last) + worth(column, frames.get(last)?)));
            let options = [
                (if at > 0 { row[at - 1] + GAP } else { LOST }, Step::FrameOnly),
                (above(used) + if column.is_optional { 0 } else { GAP }, Step::ColumnOnly),
                (paired.unwrap_or(LOST), Step::Both),
            ];
            let (score, step) =
                options.into_iter().max_by_key(|(score, _)| *score).unwrap_or(options[0]);
            row[at] = if used <= frames.len() { score.max(LOST) } else { LOST };
            steps.push(step);
        }
        std::mem::swap(&mut scores, &mut row);
        firsts.push(first);
        if let Some(&score) = scores.get(frames.len() - first).filter(|&&score| score > end.0) {
            end = (score, done, frames.len());
        }
    }
    let (last_first, leader) = (firsts[columns.len()], leading(&scores));
    let (_, done, used) = match to_both_ends {
        true => (0, columns.len(), frames.len().min(last_first + width - 1)),
        false => end.max((scores[leader], columns.len(), last_first + leader)),
    };
    let mut path = trace(&firsts, &steps, width, done, used);
    path.extend(std::iter::repeat_n(
        Step::FrameOnly,
        if to_both_ends { frames.len() - used } else { 0 },
    ));
    path
}

fn leading(scores: &[i32]) -> usize {
    (0..scores.len()).max_by_key(|&at| scores[at]).unwrap_or(0)
}

fn worth(column: &Column, frame: &Column) -> i32 {
    match (column.holds(frame.value), column.is_doubtful || frame.is_doubtful) {
        (true, _) => MATCH,
        (false, true) => 0,
        (false, false) => MISMATCH,
    }
}

fn trace(
    firsts: &[usize],
    steps: &[Step],
    width: usize,
    mut done: usize,
    mut used: usize,
) -> Vec<Step> {
    let mut path = Vec::new();
    while done + used > 0 {
        let step = match used.checked_sub(firsts[done]) {
            _ if done == 0 => Step::FrameOnly,
            _ if used == 0 => Step::ColumnOnly,
            Some(at) if at < width => steps[done * width + at],
            Some(_) => Step::FrameOnly,
            None => Step::ColumnOnly,
        };
        done -= usize::from(step != Step::FrameOnly);
        used -= usize::from(step != Step::ColumnOnly);
        path.push(step);
    }
    path.reverse();
    path
}
