//! The HP 2100's records, of 16-bit words with the high byte first. The first byte is a count.

use super::format::{Block, Format};
use super::records::{Record, Records};

/// In the top three bits of a relocatable record's second word.
const END_RECORD: u16 = 5;

pub(super) static ABSOLUTE: Format = Format {
    name: "hp2100-absolute",
    title: "HP 2100 absolute",
    sum_bits: 16,
    read: |frames| read(&ABSOLUTE, absolute, frames),
    ..Format::PLAIN
};

pub(super) static RELOCATABLE: Format = Format {
    name: "hp2100-relocatable",
    title: "HP 2100 relocatable",
    sum_bits: 16,
    read: |frames| read(&RELOCATABLE, relocatable, frames),
    is_ended: |last, _| last.get(2).is_some_and(|kind| kind >> 5 == END_RECORD),
    ..Format::PLAIN
};

fn read(
    format: &'static Format,
    parse: fn(&[u16]) -> Option<Record>,
    frames: &[u16],
) -> Vec<Block> {
    Records { format, head: 2, head_bits: 8.0, parse, directive: |_| None }.read(frames)
}

fn sum(frames: &[u16]) -> u16 {
    frames.as_chunks().0.iter().fold(0, |sum, [high, low]| sum.wrapping_add(high << 8 | low))
}

/// A stray frame in blank tape would pass for a record of zeros.
fn is_punched(frames: &[u16]) -> bool {
    frames.iter().any(|&frame| frame != 0)
}

/// The count of data words, an address, the data, and the sum of address and data.
fn absolute(frames: &[u16]) -> Option<Record> {
    let &[count @ 1..=255, 0, ..] = frames else { return None };
    Record::of(frames, 2 * (usize::from(count) + 3), |block| {
        let (summed, stated) = block[2..].split_at(block.len() - 4);
        sum(summed) == sum(stated) && is_punched(summed)
    })
}

/// The count of all its words. The third is the sum of the second and of those from the fourth on.
fn relocatable(frames: &[u16]) -> Option<Record> {
    let &[count @ 4..=255, 0, ..] = frames else { return None };
    Record::of(frames, 2 * usize::from(count), |block| {
        sum(&block[2..4]).wrapping_add(sum(&block[6..])) == sum(&block[4..6])
            && is_punched(&block[2..4])
    })
}
