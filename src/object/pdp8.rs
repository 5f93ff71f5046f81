//! PDP-8 tape: sections between leaders of hole 8 alone, in words of two six-bit frames. Hole 7 in
//! the first marks an origin. A RIM section has an origin before each word, and no sum. A BIN
//! section ends with the sum of its frames.

use std::ops::Range;

use super::format::{Block, Format, Sum};

const LEADER: u16 = 0x80;
const ORIGIN: u16 = 0x40;
/// The loader skips from one to the next.
const RUBOUT: u16 = 0xff;
/// A run as long as this is a leader for certain, and no chance.
const TRUE_LEADER: usize = 8;
/// An origin, a word and the sum.
const SHORTEST: usize = 6;

// In bits.
const BETWEEN_LEADERS: f32 = 16.0;
const A_FRAME: f32 = 0.25;
const MOST_FOR_FRAMES: f32 = 24.0;

pub(super) static BIN: Format = Format {
    name: "pdp8-bin",
    title: "PDP-8 BIN",
    sum_bits: 12,
    leader: LEADER,
    is_filler: |frame| matches!(frame, 0 | LEADER),
    read: |frames| Some(sections(frames)).filter(|all| has_sums(all)).unwrap_or_default(),
    ..Format::PLAIN
};

pub(super) static RIM: Format = Format {
    name: "pdp8-rim",
    title: "PDP-8 RIM",
    read: |frames| Some(sections(frames)).filter(|all| !has_sums(all)).unwrap_or_default(),
    ..BIN
};

fn has_sums(sections: &[Block]) -> bool {
    sections.iter().any(|section| section.sum != Sum::Absent)
}

fn sections(frames: &[u16]) -> Vec<Block> {
    let (mut blocks, mut at) = (Vec::new(), 0);
    let has_leader = frames.windows(TRUE_LEADER).any(|run| run == [LEADER; TRUE_LEADER]);
    while let Some(start) = (at..frames.len()).find(|&at| !matches!(frames[at], 0 | LEADER)) {
        let before = |is_end: &dyn Fn(&[u16]) -> bool| {
            start..(start..frames.len()).find(|&at| is_end(&frames[at..])).unwrap_or(frames.len())
        };
        // One frame of leader ends a section, but may also be a blank frame with a wrong hole.
        let block = section(frames, before(&|rest| rest[0] == LEADER));
        let block = block
            .filter(|block| block.sum == Sum::Holds)
            .ok_or_else(|| before(&|rest| matches!(rest, [LEADER] | [LEADER, LEADER, ..])));
        at = block.as_ref().map_or_else(|whole| whole.end, |block| block.values.end);
        let block = block.map_or_else(|whole| section(frames, whole), Some);
        blocks.extend(block.filter(|block| has_leader || block.sum == Sum::Holds));
    }
    blocks
}

/// Holes 8 and 7, and the number of the field in holes 6 to 4.
fn sets_field(frame: u16) -> bool {
    frame & 0o307 == 0o300
}

/// The frames that are summed: not those that set the field, nor text between rubouts.
fn summed(mut frames: &[u16]) -> Vec<u16> {
    let mut kept = Vec::new();
    while let Some((&frame, rest)) = frames.split_first() {
        let text =
            (frame == RUBOUT).then(|| rest.iter().position(|&next| next == RUBOUT)).flatten();
        kept.extend((text.is_none() && !sets_field(frame)).then_some(frame));
        frames = &rest[text.map_or(0, |length| length + 1)..];
    }
    kept
}

fn section(frames: &[u16], values: Range<usize>) -> Option<Block> {
    let data = summed(&frames[values.clone()]);
    let (&[ref body @ .., high, low], length) = (&data[..], data.len()) else { return None };
    let count = |test: fn(u16) -> bool| data.iter().filter(|&&frame| test(frame)).count();
    let (strays, origins) = (count(|frame| frame >= LEADER), count(|frame| frame & ORIGIN != 0));
    let sum = body.iter().fold(0u16, |sum, &frame| sum.wrapping_add(frame));
    let comes_to = |sum: u16| (high | low) < ORIGIN && sum % 4096 == high << 6 | low;
    let has_origin = data[0] & ORIGIN != 0;
    let is_rim_pair = |four: &&[u16; 4]| four.map(|frame| frame >> 6) == [1, 0, 0, 0];
    let pairs = data.as_chunks().0.iter().filter(is_rim_pair).count();
    let ends_in_sum = length % 4 == 2 && high & ORIGIN == 0;
    let form = BETWEEN_LEADERS + MOST_FOR_FRAMES.min(A_FRAME * length as f32);
    let (sum, evidence) = if length >= SHORTEST && length % 2 == 0 && has_origin && comes_to(sum) {
        (Sum::of(strays == 0), form + f32::from(BIN.sum_bits))
    } else if pairs > 0 && 5 * pairs >= length / 4 * 4 && !ends_in_sum {
        (Sum::Absent, form)
    } else {
        let has_form = strays <= 1 + length / 100 && origins <= 1 + length / 3;
        let is_begun = has_origin || comes_to(sum.wrapping_add(ORIGIN));
        (length + 1 >= SHORTEST && has_form && is_begun).then_some((Sum::Fails, form))?
    };
    Some(Block { values, sum, evidence })
}
