//! Motorola's S-records, in ASCII: `S`, a type, and bytes in hex that sum to 255. The first byte
//! counts the others.

use super::format::Format;
use super::records::{Record, Records};

const HEAD: usize = 4;

pub(super) static FORMAT: Format = Format {
    name: "s-record",
    title: "Motorola S-records",
    is_text: true,
    sum_bits: 8,
    is_filler: |frame| !character(frame).is_ascii_graphic(),
    read: |frames| {
        Records { format: &FORMAT, head: HEAD, head_bits: 14.0, parse, directive: |_| None }
            .read(frames)
    },
    is_ended: |last, _| last.get(1).is_some_and(|&kind| matches!(character(kind), '7'..='9')),
    ..Format::PLAIN
};

pub(super) fn begins_record(line: &str) -> bool {
    parse(&line.bytes().take(HEAD).map(u16::from).collect::<Vec<_>>()).is_some()
}

fn character(frame: u16) -> char {
    char::from(frame as u8 & 0x7f)
}

fn bytes(frames: &[u16]) -> impl Iterator<Item = Option<u32>> {
    let digit = |frame: u16| character(frame).to_digit(16);
    frames.as_chunks().0.iter().map(move |&[high, low]| Some(digit(high)? << 4 | digit(low)?))
}

fn parse(frames: &[u16]) -> Option<Record> {
    let &[mark, kind, ..] = frames else { return None };
    if character(mark) != 'S' || !character(kind).is_ascii_digit() {
        return None;
    }
    let count = bytes(&frames[2..]).next()?.filter(|&count| count >= 3)?;
    Record::of(frames, HEAD + 2 * count as usize, |record| {
        bytes(&record[2..]).sum::<Option<u32>>().is_some_and(|sum| sum % 256 == 255)
    })
}
