//! PDP-1 tape. Only frames with hole 8 count, and three make an 18-bit word. A loader comes first,
//! in read-in mode and with no sum. Each block has `dio first`, `dio last+1`, its words, and the sum
//! of all those with end-around carry. A `jmp` ends the loader, and another the tape.

use super::format::{Block, Format, Sum, end_around_sum};
use super::records::{Record, Records};

const HOLE_8: u16 = 0x80;
const DIO: u64 = 0o32;
const JMP: u64 = 0o60;
/// An order's six bits, less one since programmes use some orders often.
const ORDER_BITS: f32 = 5.0;
/// Lettering may come before the loader, in so many pieces.
const MOST_STARTS: usize = 200;
/// Blank tape as long as this is never within a block.
const LONGEST_PAUSE: usize = 16;

pub(super) static FORMAT: Format = Format {
    name: "pdp1",
    title: "PDP-1 binary",
    sum_bits: 18,
    is_filler: |frame| frame & HOLE_8 == 0,
    read,
    is_ended: |_, after| {
        let next = after.iter().position(|frame| frame & HOLE_8 != 0);
        next.is_some_and(|at| directive(&after[at..]).is_some())
    },
    ..Format::PLAIN
};

/// Each word, and how many frames have gone by at its end.
fn words(frames: &[u16]) -> impl Iterator<Item = (u64, usize)> {
    let mut at = 0;
    let mut six_bits = move || {
        let mut near = frames[at..].iter().take(LONGEST_PAUSE);
        at += near.position(|frame| frame & HOLE_8 != 0)? + 1;
        Some((u64::from(frames[at - 1] & 0o77), at))
    };
    std::iter::from_fn(move || {
        let ((high, _), (middle, _), (low, end)) = (six_bits()?, six_bits()?, six_bits()?);
        Some((high << 12 | middle << 6 | low, end))
    })
}

fn read(frames: &[u16]) -> Vec<Block> {
    let is_start =
        |&at: &usize| frames[at] & HOLE_8 != 0 && (at == 0 || frames[at - 1] & HOLE_8 == 0);
    let mut starts = (0..frames.len()).filter(is_start).take(MOST_STARTS);
    let loader = starts.find_map(|start| read_in(frames, start));
    let records =
        Records { format: &FORMAT, head: 6, head_bits: 2.0 * ORDER_BITS, parse, directive };
    let mut blocks = records.read(frames);
    let Some(loader) = loader else { return blocks };
    let overlaps = |block: &Block| {
        block.values.start < loader.values.end && loader.values.start < block.values.end
    };
    if blocks.iter().all(|block| block.sum != Sum::Holds || !overlaps(block)) {
        blocks.retain(|block| !overlaps(block));
        let at = blocks.partition_point(|block| block.values.start < loader.values.start);
        blocks.insert(at, loader);
    }
    blocks
}

/// Pairs of `dio` and a word, up to a `jmp`.
fn read_in(frames: &[u16], start: usize) -> Option<Block> {
    let mut orders = words(&frames[start..]).step_by(2).enumerate();
    let (pairs, (last, end)) = orders.find(|(_, (order, _))| order >> 12 != DIO)?;
    let evidence = ORDER_BITS * (pairs + 1) as f32;
    let loader = Block { values: start..start + end, sum: Sum::Absent, evidence };
    (pairs > 0 && last >> 12 == JMP).then_some(loader)
}

fn parse(frames: &[u16]) -> Option<Record> {
    let mut words = words(frames);
    let (first, _) = words.next().filter(|(order, _)| order >> 12 == DIO)?;
    // The last block of a full store ends at 10000 octal, which carries into the order.
    let (beyond, _) =
        words.next().filter(|&(order, _)| order > first && order <= (DIO + 1) << 12)?;
    let count = (beyond - first) as usize;
    let data = words.by_ref().take(count).map(|(word, _)| word);
    let sum = end_around_sum([first, beyond].into_iter().chain(data), FORMAT.sum_bits);
    Some(match words.next() {
        Some((stated, length)) => Record { length, holds: stated == sum },
        None => Record { length: 3 * (count + 3), holds: false },
    })
}

fn directive(frames: &[u16]) -> Option<usize> {
    words(frames).next().filter(|(order, _)| order >> 12 == JMP).map(|(_, length)| length)
}
