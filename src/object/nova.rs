//! The absolute format of the Nova and the RC3600, in 16-bit words with the low byte first: minus
//! the count, an address, a word that brings the block's sum to 0, and the data.

use super::format::Format;
use super::records::{Record, Records};

const START_BLOCK: i16 = 1;
/// A longer count would let too much that is no block pass for a damaged one.
const LONGEST_FILL: i16 = -4096;

pub(super) static FORMAT: Format = Format {
    name: "nova-absolute",
    title: "Nova absolute",
    sum_bits: 16,
    read: |frames| {
        Records { format: &FORMAT, head: 2, head_bits: 8.0, parse, directive: |_| None }
            .read(frames)
    },
    is_ended: |last, _| words(last).next() == Some(START_BLOCK),
    ..Format::PLAIN
};

fn words(frames: &[u16]) -> impl Iterator<Item = i16> {
    frames.as_chunks().0.iter().map(|[low, high]| (high << 8 | low).cast_signed())
}

fn parse(frames: &[u16]) -> Option<Record> {
    let data = match words(frames).next()? {
        START_BLOCK => 0,
        count @ -16..=-1 => count.unsigned_abs(),
        // One word, to fill so many places with.
        LONGEST_FILL..=-17 => 1,
        _ => return None,
    };
    Record::of(frames, 2 * (3 + usize::from(data)), |block| {
        words(block).fold(0, i16::wrapping_add) == 0
    })
}
