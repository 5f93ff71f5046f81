//! Titles punched in a leader or trailer as letters for the eye, which are not in any code.

use std::ops::Range;

use super::codes::Excerpt;
use crate::code::Code;
use crate::medium::{Kind, Piece};

/// So many blank frames part one word of lettering from the next, or from the text.
const WORD_GAP: usize = 3;
/// How far from an end of a strip lettering is looked for, in punched frames.
const REACH: usize = 600;
const MOST_STRIPS: usize = 200;
const LEAST_HEIGHT: u32 = 4;
/// A stretch with more bits of evidence than this is text, whatever its shape.
const MOST_EVIDENCE: f32 = -2.0;
/// In frames: a dash is no longer than this, and a letter that tells no narrower.
const LONGEST_MARK: usize = 5;
const NARROWEST: usize = 3;
/// One figure may be shaped like a letter by chance.
const FEWEST_LETTERS: usize = 2;

/// Whether frames make one figure of about a letter's size, whose holes all touch.
fn is_letter(frames: &[u16], channels: u8) -> bool {
    let all = frames.iter().fold(0, |all, frame| all | frame);
    let height = u16::BITS - all.leading_zeros() - all.trailing_zeros();
    if height < LEAST_HEIGHT || frames.len() > 2 * usize::from(channels) {
        return false;
    }
    let mut reached = vec![0; frames.len()];
    reached[0] = 1 << frames[0].trailing_zeros();
    for _ in 0..frames.len() * usize::from(channels) {
        for at in 0..frames.len() {
            let beside = reached[at.saturating_sub(1)..frames.len().min(at + 2)].iter();
            let near = beside.fold(0, |near: u16, holes| near | holes);
            reached[at] = frames[at] & (near | near << 1 | near >> 1);
        }
    }
    reached == frames
}

#[derive(Default)]
struct Shapes {
    groups: usize,
    letters: usize,
    /// Letters that are not merely a run of one frame, as erases and shifts are.
    telling: usize,
}

fn shapes(frames: &[u16], channels: u8) -> Shapes {
    let mut shapes = Shapes::default();
    for group in frames.split(|&frame| frame == 0).filter(|group| !group.is_empty()) {
        let is_letter = is_letter(group, channels);
        // A dash or a full stop is no letter, but has its place among them.
        let is_mark = group.len() <= LONGEST_MARK && group.iter().all(|&frame| frame == group[0]);
        shapes.groups +=
            usize::from(is_letter || !is_mark) * group.len().div_ceil(2 * usize::from(channels));
        shapes.letters += usize::from(is_letter);
        shapes.telling += usize::from(is_letter && !is_mark && group.len() >= NARROWEST);
    }
    shapes
}

/// The words from one end that are shaped like lettering and that `is_text` does not claim.
fn from_start(
    frames: &[u16],
    channels: u8,
    is_text: impl Fn(Range<usize>) -> bool,
) -> Option<Range<usize>> {
    let (mut found, mut telling, mut passed) = (None::<Range<usize>>, 0, 0);
    while let Some(start) =
        frames[passed..].iter().position(|&frame| frame != 0).map(|at| passed + at)
    {
        let reach = &frames[start..frames.len().min(start + REACH)];
        let gap = reach.windows(WORD_GAP).position(|run| run == [0; WORD_GAP]);
        let word = start..start + gap.unwrap_or(reach.len());
        let shapes = shapes(&frames[word.clone()], channels);
        let is_far = found.as_ref().is_some_and(|found| start > found.start + REACH);
        let is_mark = shapes.telling == 0;
        let is_mostly_letters = shapes.letters * 4 >= shapes.groups * 3;
        if is_far || !is_mostly_letters || !is_mark && is_text(word.clone()) {
            break;
        }
        if !is_mark {
            found = Some(found.map_or(word.start, |found| found.start)..word.end);
        }
        (telling, passed) = (telling + shapes.telling, word.end);
    }
    found.filter(|_| telling >= FEWEST_LETTERS)
}

fn at_both_ends(strip: &Piece, is_text: impl Fn(&[u16]) -> bool) -> Vec<Range<usize>> {
    let (frames, length) = (&strip.values, strip.values.len());
    let leader = from_start(frames, strip.channels, |word| is_text(&frames[word]));
    let rest = &frames[leader.as_ref().map_or(0, |leader| leader.end)..];
    let blanks = rest.iter().rev().take_while(|&&frame| frame == 0).count();
    let backwards: Vec<u16> = rest.iter().rev().skip(blanks).take(3 * REACH).copied().collect();
    let forwards = |word: Range<usize>| length - blanks - word.end..length - blanks - word.start;
    let trailer = from_start(&backwards, strip.channels, |word| is_text(&frames[forwards(word)]));
    leader.into_iter().chain(trailer.map(forwards)).collect()
}

fn may_have_lettering(piece: &Piece) -> bool {
    piece.kind == Kind::Tape && piece.channels <= 8 && piece.lettering.is_empty()
}

/// An excerpt of what is left without all that is shaped like lettering, if that is enough to judge
/// by; otherwise of everything.
pub(super) fn excerpt_without(pieces: &[Piece], most: usize) -> Option<Excerpt> {
    const ENOUGH: usize = 20;
    let shaped = |piece: &Piece| match may_have_lettering(piece) {
        true => at_both_ends(piece, |_| false),
        false => Vec::new(),
    };
    let whole = || Excerpt::of(pieces.iter(), most);
    if !has_shapes(pieces) {
        return whole();
    }
    let masked = |piece: &Piece| Piece {
        lettering: shaped(piece),
        ..Piece::tape(piece.channels, piece.values.clone())
    };
    let masked: Vec<Piece> =
        pieces.iter().filter(|piece| piece.kind == Kind::Tape).map(masked).collect();
    let is_enough =
        |rest: &Excerpt| rest.values.iter().filter(|&&value| value != 0).count() >= ENOUGH;
    Excerpt::of(masked.iter(), most).filter(is_enough).or_else(whole)
}

/// Whether anything that is not marked as lettering has its shape.
pub(super) fn has_shapes(pieces: &[Piece]) -> bool {
    let is_shaped =
        |piece: &Piece| may_have_lettering(piece) && !at_both_ends(piece, |_| false).is_empty();
    pieces.len() <= MOST_STRIPS && pieces.iter().any(is_shaped)
}

/// Marks the lettering of strips whose other frames are text in `code`.
pub(super) fn mark(pieces: &mut [Piece], code: &Code) {
    for strip in pieces.iter_mut().filter(|piece| may_have_lettering(piece)) {
        strip.lettering = at_both_ends(strip, |frames| reads_as_text(frames, strip.channels, code));
    }
}

fn reads_as_text(frames: &[u16], channels: u8, code: &Code) -> bool {
    let word = Excerpt { kind: Kind::Tape, channels, values: frames.to_vec() };
    word.fit(code).is_some_and(|fit| fit.evidence + code.table.rarity > MOST_EVIDENCE)
}
