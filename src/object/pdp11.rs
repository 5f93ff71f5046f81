//! The PDP-11's absolute format: `01 00`, a count that includes the head, an address, data and a
//! byte that brings the sum of them all to 0.

use super::format::Format;
use super::records::{Record, Records};

const HEAD: usize = 6;

pub(super) static FORMAT: Format = Format {
    name: "pdp11-absolute",
    title: "PDP-11 absolute",
    sum_bits: 8,
    read: |frames| {
        Records { format: &FORMAT, head: 4, head_bits: 14.0, parse, directive: |_| None }
            .read(frames)
    },
    is_ended: |last, _| last.len() == HEAD + 1,
    ..Format::PLAIN
};

fn parse(frames: &[u16]) -> Option<Record> {
    let &[1, 0, low, high, ..] = frames else { return None };
    let count = Some(usize::from(low) | usize::from(high) << 8).filter(|&count| count >= HEAD)?;
    Record::of(frames, count + 1, |block| {
        block.iter().fold(0u8, |sum, &frame| sum.wrapping_add(frame as u8)) == 0
    })
}
