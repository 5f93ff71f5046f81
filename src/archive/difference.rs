//! Which frames or lines differ between what was stored and what is found now.

use std::ops::Range;

use crate::error::counted;
use crate::medium::{Kind, Reading};
use crate::object::values;

const MOST_LISTED: usize = 20;
const MOST_LINE_SHOWN: usize = 120;

/// Two runs, laid side by side with one gap in the shorter: damage is mostly values changed, or
/// one stretch lost or put in.
struct Alignment {
    /// Indices in the old and the new.
    changed: Vec<(usize, usize)>,
    /// Of the old.
    lost: Range<usize>,
    /// Of the new.
    added: Range<usize>,
}

/// Where the shorter of two runs is best opened, to lie beside the longer.
pub(super) fn gap<T: PartialEq>(old: &[T], new: &[T]) -> usize {
    let shared = old.len().min(new.len());
    let (lost, added) = (old.len() - shared, new.len() - shared);
    let (mut gap, mut cost, mut least) = (0, 0_isize, 0);
    for at in 0..shared {
        cost += isize::from(old[at] != new[at]) - isize::from(old[at + lost] != new[at + added]);
        if cost <= least {
            (gap, least) = (at + 1, cost);
        }
    }
    gap
}

impl Alignment {
    fn of<T: PartialEq>(old: &[T], new: &[T]) -> Self {
        let shared = old.len().min(new.len());
        let (lost, added) = (old.len() - shared, new.len() - shared);
        let gap = gap(old, new);
        let pairs = (0..shared).map(|at| if at < gap { (at, at) } else { (at + lost, at + added) });
        let changed = pairs.filter(|&(was, now)| old[was] != new[now]).collect();
        Self { changed, lost: gap..gap + lost, added: gap..gap + added }
    }

    fn list(&self, unit: &str, describe: impl Fn(usize, usize) -> String) -> Vec<String> {
        let listed = self.changed.iter().take(MOST_LISTED);
        let mut lines: Vec<String> = listed.map(|&(was, now)| describe(was, now)).collect();
        if self.changed.len() > MOST_LISTED {
            lines.push(format!("{} differ in all", counted(self.changed.len(), unit)));
        }
        lines
    }
}

/// Of a value counted through all the pieces.
fn place(reading: &Reading, mut index: usize) -> String {
    for (number, piece) in reading.pieces.iter().enumerate() {
        match index.checked_sub(piece.values.len()) {
            Some(beyond) => index = beyond,
            None => return reading.place(number, index),
        }
    }
    "the end".to_owned()
}

/// How many values differ, not counting a stretch lost or put in.
pub(super) fn distance(old: &Reading, new: &Reading) -> usize {
    Alignment::of(&values(&old.pieces), &values(&new.pieces)).changed.len()
}

pub(super) fn frames(old: &Reading, new: &Reading) -> Vec<String> {
    let (was, now) = (values(&old.pieces), values(&new.pieces));
    let alignment = Alignment::of(&was, &now);
    let unit = old.pieces.first().map_or(Kind::Tape, |piece| piece.kind).unit();
    let digits = if old.pieces.iter().any(|piece| piece.channels > 8) { 3 } else { 2 };
    let mut lines = alignment.list(unit, |at, to| {
        format!("{}: was {:0digits$x}, is {:0digits$x}", place(old, at), was[at], now[to])
    });
    for (gap, what) in [(&alignment.lost, "lost from"), (&alignment.added, "added at")] {
        if !gap.is_empty() {
            lines.push(format!("{} {what} {}", counted(gap.len(), unit), place(old, gap.start)));
        }
    }
    lines
}

pub(super) fn lines(old: &str, new: &str) -> Vec<String> {
    let [was, now] = [old, new].map(|text| text.split('\n').collect::<Vec<_>>());
    let alignment = Alignment::of(&was, &now);
    let mut lines = alignment.list("line", |at, to| {
        let same = was[at].chars().zip(now[to].chars()).take_while(|(a, b)| a == b).count();
        let from = if same < MOST_LINE_SHOWN { 0 } else { same - MOST_LINE_SHOWN / 2 };
        format!("line {}: was {}, is {}", at + 1, shown(was[at], from), shown(now[to], from))
    });
    for (gap, text, what) in [(&alignment.lost, &was, "lost"), (&alignment.added, &now, "added")] {
        if !gap.is_empty() {
            let (count, first) = (counted(gap.len(), "line"), shown(text[gap.start], 0));
            lines.push(format!("{count} {what} from line {}: {first}", gap.start + 1));
        }
    }
    lines
}

fn shown(line: &str, from: usize) -> String {
    let mut rest = line.chars().skip(from);
    let part: String = rest.by_ref().take(MOST_LINE_SHOWN).collect();
    let dots = |is_cut: bool| if is_cut { "…" } else { "" };
    format!("`{}{part}{}`", dots(from > 0), dots(rest.next().is_some()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::medium::Piece;

    fn tape(values: &[u16]) -> Reading {
        Reading::of(vec![Piece::tape(5, values.to_vec())])
    }

    #[test]
    fn a_gap_does_not_make_every_later_frame_differ() {
        let old = tape(&[1, 2, 3, 4, 5, 6, 7, 8]);
        let found = frames(&old, &tape(&[1, 2, 5, 6, 31, 8]));
        assert_eq!(found, ["frame 7: was 07, is 1f", "2 frames lost from frame 3"]);
        assert_eq!(frames(&old, &tape(&[9, 1, 2, 3, 4, 5, 6, 7, 8])), ["1 frame added at frame 1"]);
        assert_eq!(frames(&old, &tape(&[])), ["8 frames lost from frame 1"]);
        assert!(frames(&old, &old).is_empty());
    }

    #[test]
    fn lines_are_quoted() {
        let found = lines("a\nb\nc\n", "a\nB\nc\nd\n");
        assert_eq!(found, ["line 2: was `b`, is `B`", "1 line added from line 4: `d`"]);
    }
}
