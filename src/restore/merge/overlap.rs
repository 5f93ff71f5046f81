//! Where a read overlaps the tape so far. Only runs of frames that occur once in each can say, so
//! blank and repeating tape never makes a join.

use super::align::{BAND, Column, Step, align};
use super::runs::Runs;

/// Runs that must agree: twelve frames in a row, on a short tape.
const LEAST_ANCHORS: usize = 8;
/// With so many, two reads are of one tape even where they go on to differ.
const PROOF_ANCHORS: usize = 150;
/// Of the overlap, the share that may differ. A torn tip may add a frame or two.
const MOST_DIFFERING: f32 = 0.08;
/// How many matches back the one before it in a chain is looked for.
const CHAIN_REACH: usize = 40;
/// What a slip costs a chain, in matches, for the square root of its length.
const A_SLIP: f32 = 3.0;
/// A short overlap may differ in one frame for so many runs beyond the least.
const ANCHORS_A_DIFFERENCE: f32 = 4.0;
const WIDEST_BAND: usize = 300;

pub(super) struct Overlap {
    /// The column and the frame that the steps start from. One of them is 0.
    pub start: (usize, usize),
    pub steps: Vec<Step>,
    pub anchors: usize,
}

pub(super) fn find(tape: &Runs, read: &Runs) -> Option<Overlap> {
    let (columns, frames) = (&tape.columns[..], &read.columns[..]);
    let chain = longest_chain(&tape.shared_with(read));
    if chain.len() < LEAST_ANCHORS {
        return as_whole_reads(columns, frames);
    }
    let overlap = through(&chain, columns, frames);
    let is_proved =
        chain.len() >= PROOF_ANCHORS && 3 * chain.len() >= columns.len().min(frames.len());
    (is_proved || overlap.agrees(columns, frames))
        .then_some(overlap)
        .or_else(|| as_whole_reads(columns, frames))
}

/// The matches that run on in both, with the fewest slips between them.
fn longest_chain(matches: &[(usize, usize)]) -> Vec<(usize, usize)> {
    let mut best: Vec<(f32, Option<usize>)> = Vec::with_capacity(matches.len());
    for (index, &(column, frame)) in matches.iter().enumerate() {
        let follow = |earlier: usize| {
            let advance = frame.checked_sub(matches[earlier].1).filter(|&advance| advance > 0)?;
            let slip = advance.abs_diff(column - matches[earlier].0) as f32;
            Some((best[earlier].0 + 1.0 - A_SLIP * slip.sqrt(), Some(earlier)))
        };
        // The match just before has weighed all the others already.
        let runs_on =
            index > 0 && (matches[index - 1].0 + 1, matches[index - 1].1 + 1) == (column, frame);
        let reach = if runs_on { 1 } else { CHAIN_REACH };
        let options = (index.saturating_sub(reach)..index).filter_map(follow).chain([(1.0, None)]);
        best.push(options.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((1.0, None)));
    }
    let last = (0..best.len()).max_by(|&a, &b| best[a].0.total_cmp(&best[b].0));
    let mut chain: Vec<(usize, usize)> =
        std::iter::successors(last, |&link| best[link].1).map(|link| matches[link]).collect();
    chain.reverse();
    chain
}

fn through(chain: &[(usize, usize)], columns: &[Column], frames: &[Column]) -> Overlap {
    let (first, last) = (chain[0], chain[chain.len() - 1]);
    let backwards = |before: &[Column]| before.iter().rev().copied().collect::<Vec<_>>();
    let mut steps =
        align(&backwards(&columns[..first.0]), &backwards(&frames[..first.1]), BAND, false);
    steps.reverse();
    let used = |skipped: Step| steps.iter().filter(|&&step| step != skipped).count();
    let start = (first.0 - used(Step::FrameOnly), first.1 - used(Step::ColumnOnly));
    for pair in chain.windows(2) {
        let (columns, frames) = (&columns[pair[0].0..pair[1].0], &frames[pair[0].1..pair[1].1]);
        match (columns.len(), frames.len()) {
            (1, 1) => steps.push(Step::Both),
            (ours, theirs) => steps.extend(align(
                columns,
                frames,
                (BAND + ours.abs_diff(theirs)).min(WIDEST_BAND),
                true,
            )),
        }
    }
    steps.extend(align(&columns[last.0..], &frames[last.1..], BAND, false));
    Overlap { start, steps, anchors: chain.len() }
}

/// A tape that repeats itself has no unique run, but two whole reads of it still begin and end
/// together: they are as long as each other, and have their leaders or are reels.
fn as_whole_reads(columns: &[Column], frames: &[Column]) -> Option<Overlap> {
    // In frames.
    const REEL: usize = 2000;
    const LEADER: usize = 3;
    const SHORTEST: usize = 4;
    let punched = |read: &[Column]| {
        let span = read.iter().position(|column| column.value != 0)?
            ..read.iter().rposition(|column| column.value != 0)? + 1;
        let has_ends = span.start >= LEADER && span.end + LEADER <= read.len();
        (has_ends && span.len() >= SHORTEST || span.len() >= REEL).then_some(span)
    };
    let (ours, theirs) = (punched(columns)?, punched(frames)?);
    if ours.len().abs_diff(theirs.len()) > 1 + ours.len() / 100 {
        return None;
    }
    let overlap = through(&[(ours.start, theirs.start)], columns, frames);
    let differing = overlap.differing(columns, frames);
    (differing as f32 <= MOST_DIFFERING * ours.len() as f32).then_some(overlap)
}

impl Overlap {
    fn agrees(&self, columns: &[Column], frames: &[Column]) -> bool {
        // Like lines of a programme can overlap nearly, so a short overlap has to be exact.
        let allowed = (MOST_DIFFERING * self.steps.len() as f32)
            .min((self.anchors - LEAST_ANCHORS) as f32 / ANCHORS_A_DIFFERENCE);
        self.differing(columns, frames) as f32 <= allowed
    }

    /// Differences where neither side is in doubt.
    fn differing(&self, columns: &[Column], frames: &[Column]) -> usize {
        let (mut columns, mut frames) =
            (columns[self.start.0..].iter(), frames[self.start.1..].iter());
        let differs = |step: &&Step| match step {
            Step::Both => columns.next().zip(frames.next()).is_some_and(|(column, frame)| {
                !column.holds(frame.value) && !column.is_doubtful && !frame.is_doubtful
            }),
            Step::ColumnOnly => {
                columns.next().is_some_and(|column| !column.is_optional && !column.is_doubtful)
            }
            Step::FrameOnly => frames.next().is_some_and(|frame| !frame.is_doubtful),
        };
        self.steps.iter().filter(differs).count()
    }
}
